/* Measuring, shortening and drawing text. Any bytes are safe: what is not UTF-8 shows as '?'. */
#pragma once

#include "viz/pen.h"

typedef struct {
    double size;
    pp_colour colour;
    bool bold;
    bool turned; /* reads upwards */
} pp_font;

#define PP_TITLE_FONT ((pp_font){.size = 12.5, .colour = PP_INK, .bold = true})
#define PP_LABEL_FONT ((pp_font){.size = 9.5, .colour = PP_INK})
#define PP_NOTE_FONT ((pp_font){.size = 9, .colour = PP_SOFT_INK})
#define PP_SMALL_FONT ((pp_font){.size = 8.5, .colour = PP_INK})

/* Which point of the text, along its baseline, stands at the given place. */
typedef enum { PP_ALIGN_START, PP_ALIGN_MIDDLE, PP_ALIGN_END } pp_alignment;

/* Returned by value, like pp_short_text. */
typedef struct {
    char text[512];
} pp_label;

pp_label pp_label_of(const char *format, ...) PP_PRINTF(1, 2);
pp_label pp_superscript(int number);

double pp_text_width(pp_canvas *canvas, pp_font font, const char *text);

/* Cuts the middle out of a text that is too wide: names tend to differ at their ends. */
pp_label pp_text_fit(pp_canvas *canvas, pp_font font, const char *text, double width);

/* False if the font lacks one of the characters. */
bool pp_text_is_legible(pp_canvas *canvas, const char *text);

/* `at` is level with the middle of the capitals. */
void pp_draw_text(pp_canvas *canvas, pp_vec2 at, pp_alignment alignment, pp_font font, const char *text);

/* Wraps a list after its commas, and returns the number of lines. */
int pp_draw_list(pp_canvas *canvas, pp_vec2 at, pp_font font, const char *text, double width, double pitch);

/* Wraps the text to the page's width, below all that is drawn. */
void pp_draw_paragraph(pp_canvas *canvas, pp_font font, const char *text);
