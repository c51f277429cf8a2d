/* The code that calls HDF5, Cairo, Bullet, Qhull or Assimp is loaded when first needed. Linking those
 * libraries into the program would add some 25 ms to every start, which is more than most scenes take to
 * solve. */
#pragma once

#include "core/fault.h"

/* Each module exports one table of functions, named pp_<name>_module. */
#define PP_MODULE_EXPORT __attribute__((visibility("default")))

/* Returns the table of module "hdf5", "cairo", "bullet", "qhull" or "assimp". Modules stay loaded. */
const void *pp_module_load(const char *name, pp_fault *fault);
