/* A COLLADA file's XML: its elements, the numbers inside them, and the references between them. */
#pragma once

#include "io/xml.h"

typedef struct {
    const pp_element *element;
    const char *id; /* NULL if it has none */
} pp_dae_entry;

typedef PP_LIST(double) pp_numbers;

typedef struct {
    const pp_element *root;
    size_t size; /* of the text */
    pp_dae_entry *by_element, *by_id;
    size_t element_count, id_count;
    pp_fault *fault;
} pp_dae;

/* `dae` starts zeroed. */
bool pp_dae_parse(const pp_source *text, pp_dae *dae, pp_arena *arena, pp_fault *fault);

/* Its entry in `by_element`. */
const pp_dae_entry *pp_dae_entry_of(const pp_dae *dae, const pp_element *element);

/* The first child of that name; fails if there is none, or without a word if `parent` is NULL. */
const pp_element *pp_dae_need(const pp_dae *dae, const pp_element *parent, const char *name);

/* The element called `name` that the attribute `key` refers to. The same holds for `from` as for `parent`. */
const pp_element *pp_dae_follow(const pp_dae *dae, const pp_element *from, const char *key, const char *name);

/* An attribute that is a whole number of 0 or more. Leaves `value` alone without it. */
bool pp_dae_whole(const pp_dae *dae, const pp_element *element, const char *key, size_t *value);

/* Replaces the list by the numbers inside the element. */
bool pp_dae_numbers(const pp_dae *dae, const pp_element *element, pp_numbers *numbers);

/* As pp_parse_number, for text that is not terminated. */
bool pp_dae_number(const char *text, size_t length, double *value);
