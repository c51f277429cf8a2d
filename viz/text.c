#include "viz/text.h"

#include "core/format.h"

#include <string.h>

pp_label pp_label_of(const char *format, ...) {
    pp_label label;
    va_list arguments;
    va_start(arguments, format);
    pp_vformat(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

pp_label pp_superscript(int number) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    pp_label digits = pp_label_of("%d", number), label = {""};
    for (const char *digit = digits.text; *digit; digit++)
        pp_append(label.text, sizeof label.text, "%s", *digit == '-' ? "⁻" : raised[*digit - '0']);
    return label;
}

static bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

/* The bytes of the first character; 0 for a control code, or for one that Cairo would refuse. */
static size_t character_size(const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)*text;
    if (lead < 0xC0 || lead >= 0xF8) return lead >= ' ' && lead < 0x7F;
    size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    uint32_t code = lead & 0x7F >> size;
    for (size_t k = 1; k < size; k++) {
        if (!is_continuation(text[k])) return 0;
        code = code << 6 | (text[k] & 0x3F);
    }
    bool reserved =
        (code >= 0xD800 && code < 0xE000) || (code >= 0xFDD0 && code < 0xFDF0) || (code & 0xFFFE) == 0xFFFE;
    return code < least[size] || code > 0x10FFFF || reserved ? 0 : size;
}

static pp_label cleaned(const char *text) {
    pp_label label = pp_label_of("%s", text);
    for (char *at = label.text; *at; at += character_size(at))
        if (character_size(at) == 0) *at = '?';
    return label;
}

static void select_font(pp_canvas *canvas, pp_font font) {
    cairo_select_font_face(canvas->cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           font.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(canvas->cairo, font.size);
}

double pp_text_width(pp_canvas *canvas, pp_font font, const char *text) {
    cairo_text_extents_t extents;
    select_font(canvas, font);
    cairo_text_extents(canvas->cairo, cleaned(text).text, &extents);
    return extents.x_advance;
}

pp_label pp_text_fit(pp_canvas *canvas, pp_font font, const char *text, double width) {
    pp_label label = pp_label_of("%s", text);
    size_t length = strlen(text);
    for (size_t kept = PP_MIN(length, 200); kept > 0 && pp_text_width(canvas, font, label.text) > width;) {
        kept--;
        size_t head = (kept + 1) / 2, tail = length - kept / 2;
        while (head > 0 && is_continuation(text[head])) head--;
        while (is_continuation(text[tail])) tail++;
        label = pp_label_of("%.*s…%s", (int)head, text, text + tail);
    }
    return label;
}

bool pp_text_is_legible(pp_canvas *canvas, const char *text) {
    cairo_glyph_t *glyphs = NULL;
    int count = 0;
    select_font(canvas, PP_LABEL_FONT);
    bool legible =
        cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(canvas->cairo), 0, 0, cleaned(text).text, -1,
                                         &glyphs, &count, NULL, NULL, NULL) == CAIRO_STATUS_SUCCESS;
    for (int k = 0; legible && k < count; k++) legible = glyphs[k].index != 0;
    cairo_glyph_free(glyphs);
    return legible;
}

void pp_draw_text(pp_canvas *canvas, pp_vec2 at, pp_alignment alignment, pp_font font, const char *text) {
    cairo_t *cairo = canvas->cairo;
    double width = pp_text_width(canvas, font, text);
    cairo_save(cairo);
    cairo_translate(cairo, at.x, at.y);
    if (font.turned) cairo_rotate(cairo, -PP_PI / 2);
    cairo_move_to(cairo, -width * alignment / 2, 0.36 * font.size);
    pp_set_colour(canvas, font.colour);
    cairo_show_text(cairo, cleaned(text).text);
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

/* The bytes that go on the first line: whole words, unless the first alone is too wide. */
static size_t line_length(pp_canvas *canvas, pp_font font, const char *text) {
    size_t length = 0, words = 0;
    while (text[length]) {
        size_t next = length + PP_MAX(character_size(text + length), 1);
        if (text[length] == ' ') words = length;
        if (next >= sizeof(pp_label) ||
            pp_text_width(canvas, font, pp_label_of("%.*s", (int)next, text).text) > PP_PAGE_INNER_WIDTH)
            return words > 0 ? words : PP_MAX(length, 1);
        length = next;
    }
    return length;
}

void pp_draw_paragraph(pp_canvas *canvas, pp_font font, const char *text) {
    while (*(text += strspn(text, " "))) {
        size_t length = line_length(canvas, font, text);
        pp_draw_text(canvas, (pp_vec2){PP_PAGE_MARGIN, canvas->bottom + font.size / 2}, PP_ALIGN_START, font,
                     pp_label_of("%.*s", (int)length, text).text);
        canvas->bottom += 1.45 * font.size;
        text += length;
    }
}

int pp_draw_list(pp_canvas *canvas, pp_vec2 at, pp_font font, const char *text, double width, double pitch) {
    int lines = 0;
    for (; *text; lines++, at.y += pitch) {
        pp_label line = pp_label_of("%s", text);
        for (size_t k = strlen(line.text); k-- > 1;)
            if (line.text[k] == ' ' && line.text[k - 1] == ',' &&
                pp_text_width(canvas, font, line.text) > width)
                line.text[k] = '\0';
        pp_draw_text(canvas, at, PP_ALIGN_START, font, pp_text_fit(canvas, font, line.text, width).text);
        text += strlen(line.text);
        text += *text == ' ';
    }
    return lines;
}
