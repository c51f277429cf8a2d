#include "viz/gif.h"

#include "viz/swatches.h"

#include <gif_lib.h>

static const double PIXELS_PER_UNIT = 1.25;

typedef struct {
    const pp_film *film;
    GifFileType *file;
    pp_swatches *swatches;
    cairo_surface_t *page;
    int width, height;
    uint8_t *shown, *next; /* by pixel: a swatch */
    pp_arena arena;
    pp_fault *fault;
} projector;

static bool check(const projector *run, int status) {
    return status != GIF_ERROR || pp_fail(run->fault, PP_FAULT_SYSTEM, "cannot write the animation: %s",
                                          GifErrorString(run->file->Error));
}

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count) {
    return (int)fwrite(bytes, 1, (size_t)count, file->UserData);
}

static bool render(projector *run, int frame) {
    pp_canvas canvas;
    pp_canvas_open(&canvas, run->fault);
    bool ok = run->film->draw(&canvas, frame, run->film->user);
    if (ok && !run->page) {
        run->width = (int)(PP_PAGE_WIDTH * PIXELS_PER_UNIT);
        run->height = (int)ceil(pp_page_height(&canvas) * PIXELS_PER_UNIT);
        run->page = cairo_image_surface_create(CAIRO_FORMAT_RGB24, run->width, run->height);
    }
    ok = ok && pp_canvas_play_back(&canvas, run->page, PIXELS_PER_UNIT);
    pp_canvas_close(&canvas);
    if (ok) cairo_surface_flush(run->page);
    return ok;
}

static const uint32_t *pixel_row(const projector *run, int y) {
    return (const uint32_t *)(cairo_image_surface_get_data(run->page) +
                              (size_t)y * cairo_image_surface_get_stride(run->page));
}

/* A few frames show which colours there are. */
static bool choose_colours(projector *run) {
    const int samples = 5;
    if (!PP_NEW(&run->arena, run->swatches, 1, run->fault)) return false;
    for (int k = 0; k < samples; k++) {
        if (!render(run, (run->film->frames - 1) * k / (samples - 1))) return false;
        for (int y = 0; y < run->height; y++) pp_swatches_count(run->swatches, pixel_row(run, y), run->width);
    }
    size_t pixels = (size_t)run->width * (size_t)run->height;
    if (!pp_swatches_choose(run->swatches, run->fault) ||
        !PP_NEW(&run->arena, run->shown, pixels, run->fault) ||
        !PP_NEW(&run->arena, run->next, pixels, run->fault))
        return false;
    memset(run->shown, PP_CLEAR_SWATCH, pixels);
    return true;
}

static bool write_header(const projector *run) {
    static const GifByteType loop_for_ever[] = {1, 0, 0};
    GifColorType colours[PP_CLEAR_SWATCH + 1] = {0};
    for (int k = 0; k < run->swatches->count; k++) {
        uint32_t colour = run->swatches->colours[k];
        colours[k] =
            (GifColorType){(GifByteType)(colour >> 16), (GifByteType)(colour >> 8), (GifByteType)colour};
    }
    EGifSetGifVersion(run->file, true);
    return check(run, EGifPutScreenDesc(run->file, run->width, run->height, 8, 0,
                                        &(ColorMapObject){PP_CLEAR_SWATCH + 1, 8, false, colours})) &&
           check(run, EGifPutExtensionLeader(run->file, APPLICATION_EXT_FUNC_CODE)) &&
           check(run, EGifPutExtensionBlock(run->file, 11, "NETSCAPE2.0")) &&
           check(run, EGifPutExtensionBlock(run->file, sizeof loop_for_ever, loop_for_ever)) &&
           check(run, EGifPutExtensionTrailer(run->file));
}

/* A frame is the box around what has changed, and in that only what has. */
static bool write_frame(const projector *run, int hundredths) {
    int left = run->width - 1, right = 0, top = run->height - 1, bottom = 0;
    for (int y = 0; y < run->height; y++) {
        const uint32_t *pixels = pixel_row(run, y);
        uint8_t *shown = run->shown + (size_t)y * run->width, *next = run->next + (size_t)y * run->width;
        for (int x = 0; x < run->width; x++) {
            uint8_t swatch = pp_swatch_of(run->swatches, pixels[x]);
            next[x] = swatch == shown[x] ? PP_CLEAR_SWATCH : swatch;
            if (swatch != shown[x])
                left = PP_MIN(left, x), right = PP_MAX(right, x), top = PP_MIN(top, y), bottom = y;
            shown[x] = swatch;
        }
    }
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false, hundredths, PP_CLEAR_SWATCH}, control);
    int width = PP_MAX(right - left, 0) + 1, height = PP_MAX(bottom - top, 0) + 1;
    bool ok = check(run, EGifPutExtension(run->file, GRAPHICS_EXT_FUNC_CODE, sizeof control, control)) &&
              check(run, EGifPutImageDesc(run->file, left, top, width, height, false, NULL));
    for (int y = top; ok && y < top + height; y++)
        ok = check(run, EGifPutLine(run->file, run->next + (size_t)y * run->width + left, width));
    return ok;
}

bool pp_write_gif(const pp_film *film, FILE *out, pp_fault *fault) {
    projector run = {.film = film, .fault = fault};
    int error;
    bool ok = choose_colours(&run) &&
              ((run.file = EGifOpen(out, write_bytes, &error)) ||
               pp_fail(fault, PP_FAULT_MEMORY, "out of memory for the animation")) &&
              write_header(&run);
    for (int frame = 0; ok && frame < film->frames; frame++)
        ok = render(&run, frame) &&
             write_frame(&run, frame + 1 < film->frames ? film->hundredths : film->last_hundredths);
    if (run.file) EGifCloseFile(run.file, &error); /* the stream keeps any error of writing */
    cairo_surface_destroy(run.page);
    pp_arena_free(&run.arena);
    return ok;
}
