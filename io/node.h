/* Typed values out of a document. Each failure names the line, the value and what would be right.
 * `what` is the value's name in that message. */
#pragma once

#include "io/yaml.h"

/* A map's value; NULL if the key is missing or null. */
const pp_node *pp_node_get(const pp_node *map, const char *key);
const pp_node *pp_node_need(const pp_node *map, const char *key, const char *what, pp_fault *fault);

/* Fails with "`what` is <the node>; expected `expected`". */
void pp_node_complain(const pp_node *node, const char *what, const char *expected, pp_fault *fault);
#define pp_node_reject(...) (pp_node_complain(__VA_ARGS__), false)

/* A map with no other keys than those in the NULL-terminated list. */
bool pp_node_is_map_of(const pp_node *node, const char *what, const char *const *keys, pp_fault *fault);

typedef enum { PP_ANY_SIGN, PP_NOT_NEGATIVE, PP_POSITIVE } pp_sign;

/* These leave `out` alone for a NULL node, so that it can hold a default. */
bool pp_node_number(const pp_node *node, const char *what, pp_sign sign, double *out, pp_fault *fault);
bool pp_node_whole(const pp_node *node, const char *what, pp_sign sign, int *out, pp_fault *fault);
/* A rate or cost of at most three decimals, times PP_RATE_SCALE. */
bool pp_node_rate(const pp_node *node, const char *what, int64_t *out, pp_fault *fault);
bool pp_node_flag(const pp_node *node, const char *what, bool *out, pp_fault *fault);
/* The index of the node's word in the NULL-terminated list. */
bool pp_node_choice(const pp_node *node, const char *what, const char *const *words, int *out,
                    pp_fault *fault);

/* A list of exactly `count` numbers; `form` shows it, as in "[length, width]". */
bool pp_node_numbers(const pp_node *node, const char *what, const char *form, int count, pp_sign sign,
                     double *out, pp_fault *fault);

/* A list of two whole numbers of 0 or more, such as a grid's [column, row]. */
bool pp_node_cell(const pp_node *node, const char *what, int cell[2], pp_fault *fault);

/* The edits that turn one word into the other, for "did you mean". */
int pp_edit_distance(const char *a, const char *b);
