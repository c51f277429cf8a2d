#include "viz/module.h"

#include "core/format.h"
#include "core/module.h"
#include "viz/animation.h"
#include "viz/views.h"

#include <string.h>

static const struct {
    const char *name;
    bool (*draw)(pp_canvas *canvas, const pp_subject *subject);
} views[] = {{"front", pp_draw_front}, {"scene", pp_draw_scene},     {"diagram", pp_draw_diagram},
             {"gantt", pp_draw_gantt}, {"compare", pp_draw_compare}, {"field", pp_draw_field},
             {"animation", NULL}};

static bool refuse_view(const char *view, pp_fault *fault) {
    char known[256] = "";
    for (size_t k = 0; k < PP_COUNT_OF(views); k++)
        pp_append(known, sizeof known, "%s%s",
                  k == 0                        ? ""
                  : k + 1 == PP_COUNT_OF(views) ? " or "
                                                : ", ",
                  views[k].name);
    return pp_fail(fault, PP_FAULT_INPUT, "there is no view '%s'; expected %s", view, known);
}

static bool draw(const pp_subject *subject, const char *view, pp_picture_format format, FILE *out,
                 pp_fault *fault) {
    size_t k = 0;
    while (k < PP_COUNT_OF(views) && strcmp(view, views[k].name) != 0) k++;
    if (k == PP_COUNT_OF(views)) return refuse_view(view, fault);
    if (!views[k].draw != (format == PP_PICTURE_GIF))
        return pp_fail(fault, PP_FAULT_INPUT,
                       views[k].draw
                           ? "the view '%s' is a still picture; end the name with .png, .svg or .pdf"
                           : "the view '%s' is a film; end the name with .gif",
                       view);
    pp_canvas canvas;

    pp_canvas_open(&canvas, fault);
    bool ok = views[k].draw ? views[k].draw(&canvas, subject) && pp_canvas_write(&canvas, format, out)
                            : pp_write_animation(&canvas, subject, out);
    pp_canvas_close(&canvas);
    return ok;
}

PP_MODULE_EXPORT const pp_cairo_functions pp_cairo_module = {.draw = draw};
