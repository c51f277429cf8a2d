/* The words of a mesh file's text, line by line. */
#pragma once

#include "io/mesh_soup.h"

/* Start with {source}. */
typedef struct {
    pp_line line;
    size_t used;    /* of the line */
    char word[128]; /* a longer one ends in "..." */
} pp_words;

bool pp_words_next_line(pp_words *words);

/* False at the end of the line or at a comment. A backslash at the end continues the line. */
bool pp_words_next(pp_words *words);

/* In any case. */
bool pp_word_is(const pp_words *words, const char *keyword);

/* Whether the file stops in the current line, without ending it. */
bool pp_words_break_off(const pp_words *words);

/* Adds the vertex that the next three words give. */
bool pp_words_vertex(pp_words *words, pp_soup *soup);
