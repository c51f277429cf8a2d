/* STL, binary or text. Normals are not read: exporters often leave them 0 or NaN. */
#include "io/mesh_words.h"

#include "core/format.h"

#include <endian.h>
#include <string.h>

enum { COUNT_AT = 80, HEADER_BYTES = 84, VECTOR_BYTES = 12, TRIANGLE_BYTES = 50 };

static uint32_t integer_at(const char *bytes) {
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return le32toh(value);
}

static double float_at(const char *bytes) {
    uint32_t bits = integer_at(bytes);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* A binary header may begin with "solid" too, but the count after it has a zero byte. Text has none, unless
 * its characters are wide. */
static bool is_text(const pp_source *file) {
    size_t head = PP_MIN(file->size, HEADER_BYTES);
    if (!memchr(file->text, 0, head)) return true;
    if (head == HEADER_BYTES &&
        file->size - head == (uint64_t)TRIANGLE_BYTES * integer_at(file->text + COUNT_AT))
        return false;
    char narrow[HEADER_BYTES + 1] = {0};
    for (size_t k = 0, kept = 0; k < head; k++)
        if (file->text[k]) narrow[kept++] = file->text[k];
    return strcasestr(narrow, "solid") && memchr(file->text, 0, 4);
}

/* Some exporters fill up a block after the last triangle. */
static bool is_padding(const char *bytes, size_t size) {
    return size == 0 || size % TRIANGLE_BYTES != 0 || memcmp(bytes, bytes + 1, size - 1) == 0;
}

static bool read_binary(const pp_source *file, pp_soup *soup) {
    pp_place place = {file->name, 0};
    if (file->size < HEADER_BYTES)
        return pp_fail_at(soup->fault, place, "the file is truncated: it ends at byte %zu, within the header",
                          file->size);
    size_t count = integer_at(file->text + COUNT_AT), held = (file->size - HEADER_BYTES) / TRIANGLE_BYTES;
    if (held < count)
        return pp_fail_at(soup->fault, place,
                          "the file is truncated, or no STL: it ends at byte %zu, after %zu of %zu triangles",
                          file->size, held, count);
    size_t end = HEADER_BYTES + count * TRIANGLE_BYTES;
    if (!is_padding(file->text + end, file->size - end))
        return pp_fail_at(soup->fault, place,
                          "the header counts %zu triangles, but the file holds %zu; export it again", count,
                          held);
    for (size_t at = HEADER_BYTES; at < end; at += TRIANGLE_BYTES) {
        for (size_t k = 1; k <= 3; k++) {
            const char *xyz = file->text + at + k * VECTOR_BYTES;
            if (pp_soup_add_vertex(soup, (pp_vec3){float_at(xyz), float_at(xyz + 4), float_at(xyz + 8)}, 0))
                continue;
            pp_append(soup->fault->message, sizeof soup->fault->message, " (byte %td)", xyz - file->text);
            return false;
        }
        if (!pp_soup_close_triangle(soup, 0)) return false;
    }
    return true;
}

static bool next_word(pp_words *words) {
    while (!pp_words_next(words))
        if (!pp_words_next_line(words)) return false;
    return true;
}

static bool reject_word(const pp_words *words, const char *expected, pp_fault *fault) {
    pp_words rest = *words;
    if (!next_word(&rest))
        return pp_fail_at(fault, pp_line_place(&words->line),
                          "the file is truncated: it ends where %s should follow", expected);
    return pp_fail_at(fault, pp_line_place(&words->line), "found '%s' where an STL file has %s", words->word,
                      expected);
}

static bool expect(pp_words *words, const char *keyword, pp_fault *fault) {
    if (next_word(words) && pp_word_is(words, keyword)) return true;
    char quoted[16];
    pp_format(quoted, sizeof quoted, "'%s'", keyword);
    return reject_word(words, quoted, fault);
}

static bool read_facet(pp_words *words, pp_soup *soup) {
    for (int skipped = 0; !next_word(words) || !pp_word_is(words, "outer"); skipped++)
        if (skipped == 4) return reject_word(words, "'outer loop'", soup->fault); /* after "normal x y z" */
    if (!expect(words, "loop", soup->fault)) return false;
    for (int k = 0; k < 3; k++)
        if (!expect(words, "vertex", soup->fault) || !pp_words_vertex(words, soup)) return false;
    return expect(words, "endloop", soup->fault) && expect(words, "endfacet", soup->fault) &&
           pp_soup_close_triangle(soup, words->line.number);
}

static bool read_text(const pp_source *text, pp_soup *soup) {
    pp_words words = {.line.source = text};
    if (!pp_words_next_line(&words)) return true;
    for (; next_word(&words); soup->object++) {
        if (!pp_word_is(&words, "solid")) return reject_word(&words, "'solid'", soup->fault);
        words.used = words.line.length; /* its name */
        while (next_word(&words) && pp_word_is(&words, "facet"))
            if (!read_facet(&words, soup)) return false;
        if (!pp_word_is(&words, "endsolid")) return reject_word(&words, "'facet' or 'endsolid'", soup->fault);
        words.used = words.line.length;
    }
    return true;
}

bool pp_read_stl(const pp_source *file, pp_soup *soup, pp_arena *scratch) {
    if (!is_text(file)) return read_binary(file, soup);
    pp_source text;
    return pp_text_decode(file->name, file->text, file->size, scratch, &text, soup->fault) &&
           read_text(&text, soup);
}
