/* Wavefront OBJ: its vertices, faces, objects and groups. */
#include "io/mesh_words.h"

#include <string.h>

typedef struct {
    pp_words words;
    pp_soup *soup;
    long vertices_above; /* negative indices count back from here */
    bool *is_used;       /* by vertex */
    PP_LIST(int32_t) corners;
} reader;

/* Moves to the first word of the next line that has one. */
static bool next_statement(pp_words *words) {
    while (words->line.number > 0 && pp_words_next(words)) continue;
    while (pp_words_next_line(words))
        if (pp_words_next(words)) return true;
    return false;
}

/* A pass of their own, since a face may name vertices that come after it. */
static bool read_vertices(const pp_source *text, pp_soup *soup) {
    for (pp_words words = {.line.source = text}; next_statement(&words);)
        if (pp_word_is(&words, "v") && !pp_words_vertex(&words, soup)) return false;
    return true;
}

static bool read_corner(reader *in) {
    const char *word = in->words.word;
    char *end;
    long index = strtol(word, &end, 10), count = (long)in->soup->vertices.count;
    pp_place place = pp_line_place(&in->words.line);
    if (end == word || (*end != '\0' && *end != '/') || end[strspn(end, "/-0123456789")] != '\0')
        return pp_fail_at(in->soup->fault, place,
                          "a face's corner is '%s'; expected a vertex's number, as in 7, 7/2, 7//3 or 7/2/3",
                          word);
    long vertex = index < 0 ? in->vertices_above + index : index - 1;
    if (vertex < 0 || vertex >= count)
        return pp_fail_at(in->soup->fault, place,
                          "vertex %.*s is out of range: there are %ld%s, counted from 1", (int)(end - word),
                          word, index < 0 ? in->vertices_above : count, index < 0 ? " so far" : "");
    in->is_used[vertex] = true;
    return PP_PUSH(in->corners, (int32_t)vertex, in->soup->fault);
}

static int count_slashes(const char *word) {
    int count = 0;
    for (; *word; word++) count += *word == '/' && word[1] != '\0';
    return count;
}

static bool read_face(reader *in) {
    int first_slashes = 0, last_slashes = 0;
    for (in->corners.count = 0; pp_words_next(&in->words);) {
        last_slashes = count_slashes(in->words.word);
        if (in->corners.count == 0) first_slashes = last_slashes;
        if (!read_corner(in)) return false;
    }
    int count = (int)in->corners.count;
    pp_place place = pp_line_place(&in->words.line);
    if (pp_words_break_off(&in->words) && (count < 3 || last_slashes < first_slashes))
        return pp_fail_at(in->soup->fault, place, "the file is truncated: it ends within a face");
    if (count < 3)
        return pp_fail_at(in->soup->fault, place, "a face has %d corners; expected 3 or more", count);
    return pp_soup_add_face(in->soup, in->corners.items, count, place.line);
}

static bool read_statement(reader *in) {
    const pp_words *words = &in->words;
    if (pp_word_is(words, "f")) return read_face(in);
    in->vertices_above += pp_word_is(words, "v");
    in->soup->object += pp_word_is(words, "o") || pp_word_is(words, "g");
    if (pp_word_is(words, "surf"))
        return pp_fail_at(in->soup->fault, pp_line_place(&words->line),
                          "free-form surfaces are not read; export the mesh as polygons");
    char first = (char)(words->word[0] | ('a' - 'A'));
    return (first >= 'a' && first <= 'z') ||
           pp_fail_at(in->soup->fault, pp_line_place(&words->line),
                      "found '%s' where an OBJ file has a keyword, such as 'v' or 'f'", words->word);
}

/* The format has no counts and no end mark. What gives a cut away is a last line without its end, together
 * with vertices that no face came to use. */
static bool check_end(reader *in, bool ends_in_vertex) {
    pp_soup *soup = in->soup;
    if (soup->vertices.count > 0 && soup->facets.count == 0)
        return pp_fail_at(
            soup->fault, pp_line_place(&in->words.line),
            "the file has vertices but no faces; it is truncated, or holds only points or lines");
    if (!memchr(in->is_used, false, soup->vertices.count) || !pp_words_break_off(&in->words)) return true;
    soup->doubtful_line = in->words.line.number;
    return !ends_in_vertex || pp_fail_at(soup->fault, pp_line_place(&in->words.line),
                                         "the file is truncated: it ends among vertices that have no faces");
}

bool pp_read_obj(const pp_source *file, pp_soup *soup, pp_arena *scratch) {
    pp_source text;
    reader in = {.words.line.source = &text, .soup = soup};
    bool ends_in_vertex = false;
    bool ok = pp_text_decode(file->name, file->text, file->size, scratch, &text, soup->fault) &&
              read_vertices(&text, soup) && PP_NEW(scratch, in.is_used, soup->vertices.count, soup->fault);
    while (ok && next_statement(&in.words)) {
        ends_in_vertex = in.words.word[0] == 'v';
        ok = read_statement(&in);
    }
    free(in.corners.items);
    return ok && check_end(&in, ends_in_vertex);
}
