/* A stretch of HDF5 calls. The first failure sticks, later helpers do nothing, and the end of the session
 * closes every handle, so that the code in between reads like the layout that it writes. */
#pragma once

#include "core/memory.h"

#include <hdf5.h>

typedef struct {
    const char *path; /* of the file being read; NULL when writing */
    bool ok;
    pp_fault *fault;
    PP_LIST(hid_t) handles;
    H5E_auto2_t printer;
    void *printer_data;
} pp_h5;

/* Takes the lock that serial HDF5 needs, and stops it from printing. */
void pp_h5_begin(pp_h5 *h5, const char *path, pp_fault *fault);
bool pp_h5_end(pp_h5 *h5);

/* Records a failure unless `good`; `what` names the object. Returns whether all is still well. */
bool pp_h5_check(pp_h5 *h5, bool good, const char *what);

/* Checks a new handle and has it closed later. */
hid_t pp_h5_own(pp_h5 *h5, hid_t handle, const char *what);

/* Closes the handles taken since handles.count was `mark`. */
void pp_h5_release(pp_h5 *h5, size_t mark);

/* Variable-length UTF-8, which h5py reads as str. */
hid_t pp_h5_text_type(pp_h5 *h5);
