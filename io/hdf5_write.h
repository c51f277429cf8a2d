/* Writing groups, attributes and arrays with named dimensions. */
#pragma once

#include "io/hdf5_session.h"

#include <stdint.h>

/* A file that is built in memory. HDF5 does not recover from a full disk, so it never gets to see one. */
typedef struct {
    void *bytes;
    size_t size, room;
} pp_h5_image;

/* The image is whole once the session has ended; free its bytes either way. */
hid_t pp_h5_create_file(pp_h5 *h5, pp_h5_image *image);

hid_t pp_h5_create_group(pp_h5 *h5, hid_t parent, const char *name);

void pp_h5_put_text(pp_h5 *h5, hid_t owner, const char *name, const char *text);
void pp_h5_put_texts(pp_h5 *h5, hid_t owner, const char *name, const char *const *texts, size_t count);
void pp_h5_put_number(pp_h5 *h5, hid_t owner, const char *name, double value);
void pp_h5_put_numbers(pp_h5 *h5, hid_t owner, const char *name, const double *values, size_t count);
void pp_h5_put_integer(pp_h5 *h5, hid_t owner, const char *name, int64_t value);

typedef struct {
    hid_t scale;
    hsize_t size;
} pp_h5_axis;

/* A dimension in netCDF's manner, so that xarray knows its name. */
pp_h5_axis pp_h5_create_axis(pp_h5 *h5, hid_t group, const char *name, size_t size);

/* The same with a value for each index. */
pp_h5_axis pp_h5_put_coordinates(pp_h5 *h5, hid_t group, const char *name, const double *values, size_t size);

/* An array with no values yet, deflated in chunks of the given shape, or plain if that is NULL. */
hid_t pp_h5_create_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                         const pp_h5_axis *axes, const hsize_t *chunk);

/* The same with its bytes sorted by significance, which suits real numbers. */
hid_t pp_h5_create_shuffled_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank,
                                  const pp_h5_axis *axes, const hsize_t *chunk);

/* An array with its values, compressed unless it is small. */
hid_t pp_h5_put_array(pp_h5 *h5, hid_t group, const char *name, hid_t type, int rank, const pp_h5_axis *axes,
                      const void *values);
