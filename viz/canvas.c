/* Drawing is recorded and played back into the file, because a page's height is known only at the end. */
#include "viz/canvas.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <png.h>

enum { TALLEST_PAGE = 4000 };
static const double PIXELS_PER_UNIT = 2.5, POINTS_PER_UNIT = 0.8;

void pp_canvas_open(pp_canvas *canvas, pp_fault *fault) {
    cairo_surface_t *record = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, PP_PAGE_WIDTH, TALLEST_PAGE});
    *canvas = (pp_canvas){.cairo = cairo_create(record), .bottom = PP_PAGE_MARGIN, .fault = fault};
    cairo_surface_destroy(record);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);

    /* Unhinted text has the same width at every scale, so one layout serves all formats. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(canvas->cairo, options);
    cairo_font_options_destroy(options);
}

void pp_canvas_close(pp_canvas *canvas) {
    cairo_surface_finish(cairo_get_target(canvas->cairo)); /* SVG leaves it in a circle of references */
    cairo_destroy(canvas->cairo);
    pp_arena_free(&canvas->arena);
}

static bool check(cairo_status_t status, pp_fault *fault) {
    return status == CAIRO_STATUS_SUCCESS ||
           pp_fail(fault, status == CAIRO_STATUS_NO_MEMORY ? PP_FAULT_MEMORY : PP_FAULT_SYSTEM,
                   "cannot draw the picture: %s", cairo_status_to_string(status));
}

double pp_page_height(const pp_canvas *canvas) {
    return pp_least(canvas->bottom + PP_PAGE_MARGIN, TALLEST_PAGE);
}

bool pp_canvas_play_back(pp_canvas *canvas, cairo_surface_t *surface, double scale) {
    if (!check(cairo_status(canvas->cairo), canvas->fault)) return false;
    cairo_t *cairo = cairo_create(surface);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, scale, scale);
    cairo_set_source_surface(cairo, cairo_get_target(canvas->cairo), 0, 0);
    cairo_paint(cairo);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    return check(status, canvas->fault);
}

static bool encode_png(pp_canvas *canvas, cairo_surface_t *surface, FILE *out) {
    cairo_surface_flush(surface);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)cairo_image_surface_get_width(surface),
                       .height = (png_uint_32)cairo_image_surface_get_height(surface),
                       .format = PNG_FORMAT_RGB};
    png_byte *bytes;
    if (!PP_NEW(&canvas->arena, bytes, (size_t)3 * image.width * image.height, canvas->fault)) return false;
    png_byte *next = bytes;
    for (size_t y = 0; y < image.height; y++) {
        const uint32_t *row = (const uint32_t *)(cairo_image_surface_get_data(surface) +
                                                 y * cairo_image_surface_get_stride(surface));
        for (size_t x = 0; x < image.width; x++)
            for (int shift = 16; shift >= 0; shift -= 8) *next++ = (png_byte)(row[x] >> shift);
    }
    return png_image_write_to_stdio(&image, out, 0, bytes, 0, NULL) ||
           pp_fail(canvas->fault, PP_FAULT_SYSTEM, "cannot write the picture: %s", image.message);
}

static cairo_status_t write_bytes(void *out, const unsigned char *bytes, unsigned count) {
    return fwrite(bytes, 1, count, out) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

static cairo_surface_t *create_surface(pp_picture_format format, double width, double height, FILE *out) {
    switch (format) {
    case PP_PICTURE_SVG: return cairo_svg_surface_create_for_stream(write_bytes, out, width, height);
    case PP_PICTURE_PDF: return cairo_pdf_surface_create_for_stream(write_bytes, out, width, height);
    default: return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    }
}

bool pp_canvas_write(pp_canvas *canvas, pp_picture_format format, FILE *out) {
    double scale = format == PP_PICTURE_PNG ? PIXELS_PER_UNIT : POINTS_PER_UNIT;

    cairo_surface_t *surface =
        create_surface(format, round(PP_PAGE_WIDTH * scale), ceil(pp_page_height(canvas) * scale), out);
    bool ok = pp_canvas_play_back(canvas, surface, scale) &&
              (format != PP_PICTURE_PNG || encode_png(canvas, surface, out));
    cairo_surface_finish(surface);
    ok = ok && check(cairo_surface_status(surface), canvas->fault);
    cairo_surface_destroy(surface);
    return ok;
}
