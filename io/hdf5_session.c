#include "io/hdf5_session.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void pp_h5_begin(pp_h5 *h5, const char *path, pp_fault *fault) {
    *h5 = (pp_h5){.path = path, .ok = true, .fault = fault};
    pthread_mutex_lock(&lock);
    H5Eget_auto2(H5E_DEFAULT, &h5->printer, &h5->printer_data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

bool pp_h5_end(pp_h5 *h5) {
    pp_h5_release(h5, 0);
    free(h5->handles.items);
    /* HDF5 leaks a header that fails its checksum, and at exit would print a page about that. */
    if (h5->ok || !h5->path) H5Eset_auto2(H5E_DEFAULT, h5->printer, h5->printer_data);
    pthread_mutex_unlock(&lock);
    return h5->ok;
}

bool pp_h5_check(pp_h5 *h5, bool good, const char *what) {
    if (h5->ok && !good && h5->path)
        h5->ok = pp_fail(h5->fault, PP_FAULT_INPUT, "%s: '%s' is missing or damaged; solve the scene again",
                         h5->path, what);
    if (h5->ok && !good)
        h5->ok =
            pp_fail(h5->fault, PP_FAULT_SYSTEM, "HDF5 failed to write '%s'; memory may have run out", what);
    return h5->ok;
}

hid_t pp_h5_own(pp_h5 *h5, hid_t handle, const char *what) {
    if (pp_h5_check(h5, handle >= 0, what) && (h5->ok = PP_PUSH(h5->handles, handle, h5->fault)))
        return handle;
    if (handle >= 0) H5Idec_ref(handle);
    return H5I_INVALID_HID;
}

void pp_h5_release(pp_h5 *h5, size_t mark) {
    while (h5->handles.count > mark)
        pp_h5_check(h5, H5Idec_ref(h5->handles.items[--h5->handles.count]) >= 0, "the file");
}

hid_t pp_h5_text_type(pp_h5 *h5) {
    hid_t type = pp_h5_own(h5, H5Tcopy(H5T_C_S1), "a string");
    pp_h5_check(h5, H5Tset_size(type, H5T_VARIABLE) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0,
                "a string");
    return type;
}
