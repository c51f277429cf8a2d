/* How rank 0 collects what the others hold. */
#pragma once

#include "cluster/orders.h"
#include "cluster/records.h"

/* Takes a rank's records up to its report, which it does even after a failure, so that none is left behind.
 * `sink` may be NULL if there are none. False if it or the rank failed. */
bool pp_gather_from(const pp_cluster *cluster, int rank, pp_record_sink *sink, void *user, pp_report *report,
                    pp_fault *fault);

/* A report's failure, with the rank that it is from. */
bool pp_fail_as_reported(const pp_report *report, int rank, pp_fault *fault);

/* In place of pp_field_finish, for a field whose other blocks stay with the ranks that swept them. */
bool pp_finish_shared_field(const pp_cluster *cluster, uint64_t number, pp_field *field, pp_control *control,
                            pp_fault *fault);
