/* The cluster of MPI_COMM_WORLD. */
#pragma once

#include "cluster/cluster.h"

const pp_cluster *join_world(int *count, char ***words);

/* Waits until all that was sent has been taken. */
void leave_world(void);
