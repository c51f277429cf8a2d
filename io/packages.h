/* Finding a file of a ROS package without ROS. */
#pragma once

#include "core/fault.h"

#include <limits.h>

typedef struct {
    const char *package, *file; /* the two halves of package://package/file */
    const char *owner;          /* the path of the file that gave the address */
    const char *folders;        /* to try first, with colons between them; may be NULL */

    /* Where the file is. If it was not found: where the first such package lacks it, or else empty. */
    char path[PATH_MAX];
} pp_package_search;

/* Tries the folders, the owner's folder and its parents, ROS_PACKAGE_PATH, and AMENT_PREFIX_PATH. */
bool pp_find_in_package(pp_package_search *search);
