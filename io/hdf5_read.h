/* Reading a file that may be damaged or hostile. Nothing here follows a link out of the file, reads external
 * or virtual storage, or loads a filter plug-in. */
#pragma once

#include "io/hdf5_session.h"

#include <stdint.h>

bool pp_h5_has(hid_t group, const char *name);
hid_t pp_h5_open_group(pp_h5 *h5, hid_t parent, const char *name);
size_t pp_h5_child_count(pp_h5 *h5, hid_t group);

/* On failure these give "" and 0. */
const char *pp_h5_get_text(pp_h5 *h5, hid_t owner, const char *name, pp_arena *arena);
double pp_h5_get_number(pp_h5 *h5, hid_t owner, const char *name);

#define PP_H5_ANY_SIZE ((hsize_t)-1)

/* All of an array; NULL on failure. It must have the given sizes; those that are PP_H5_ANY_SIZE are filled
 * in. */
void *pp_h5_get_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, hsize_t *sizes,
                      pp_arena *arena);

/* A block of an array; NULL on failure. */
void *pp_h5_get_block(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, const hsize_t *start,
                      const hsize_t *count, pp_arena *arena);
