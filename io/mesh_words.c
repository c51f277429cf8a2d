#include "io/mesh_words.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\v\f"

bool pp_words_next_line(pp_words *words) {
    if (!pp_next_line(&words->line)) return false;
    words->used = 0;
    return true;
}

bool pp_words_next(pp_words *words) {
    const char *text;
    for (;;) {
        words->used += strspn(words->line.text + words->used, BLANKS);
        text = words->line.text + words->used;
        bool is_continued = *text == '\\' && words->used + 1 + strspn(text + 1, BLANKS) == words->line.length;
        if (!is_continued || !pp_words_next_line(words)) break;
    }
    size_t length = *text == '\\' ? 1 : strcspn(text, BLANKS "\n#\\");
    words->used += length;
    if (length < sizeof words->word) {
        memcpy(words->word, text, length);
        words->word[length] = '\0';
    } else {
        pp_format(words->word, 32, "%.40s", text);
        pp_append(words->word, sizeof words->word, "...");
    }
    return length > 0;
}

bool pp_word_is(const pp_words *words, const char *keyword) { return strcasecmp(words->word, keyword) == 0; }

bool pp_words_break_off(const pp_words *words) { return words->line.text[words->line.length] == '\0'; }

bool pp_words_vertex(pp_words *words, pp_soup *soup) {
    double xyz[3];
    for (int k = 0; k < 3; k++) {
        bool has_word = pp_words_next(words);
        if (has_word && pp_parse_number(words->word, &xyz[k])) continue;
        pp_place place = pp_line_place(&words->line);
        if (words->used == words->line.length && pp_words_break_off(words))
            return pp_fail_at(soup->fault, place, "the file is truncated: it ends within a vertex");
        if (!has_word) return pp_fail_at(soup->fault, place, "a vertex has %d of its 3 coordinates", k);
        return pp_fail_at(soup->fault, place, "a coordinate is '%s'; expected a finite number, such as 0.25",
                          words->word);
    }
    return pp_soup_add_vertex(soup, (pp_vec3){xyz[0], xyz[1], xyz[2]}, words->line.number);
}
