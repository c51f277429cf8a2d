/* What rank 0 and the others say to each other. Each message begins with a word, and a parcel follows. */
#pragma once

#include "cluster/cluster.h"
#include "cluster/parcel.h"

typedef enum {
    PP_SAY_OPEN,    /* a pp_assignment and a convoy */
    PP_SAY_RECORD,  /* either way: see cluster/records.h */
    PP_SAY_RUN,     /* answered by a report once the rank's tiles are swept, or it has stopped */
    PP_SAY_STOP,    /* no answer of its own, since it may come too late */
    PP_SAY_DUMP,    /* answered by the records that a checkpoint needs, and a report */
    PP_SAY_MEASURE, /* answered by a record of each block's pages, and a report with the field's widths */
    PP_SAY_WIDEN,   /* the widths of all; answered by a report */
    PP_SAY_CLOSE,   /* the rank keeps its part of a widened field, under the sweep's number */
    PP_SAY_STREAM,  /* that number; answered by its blocks as records, and a report */
    PP_SAY_RELEASE, /* that number */
    PP_SAY_QUIT,
    PP_SAY_REPORT, /* a pp_report */
} pp_order_word;

typedef struct {
    uint64_t number, memory_limit;
    int32_t threads, tile_states; /* each 0 for the rank's own default, as the limit is */
    int32_t keeps_field, unused;
} pp_assignment;

typedef struct {
    pp_fault fault; /* PP_FAULT_NONE unless the rank itself failed */
    int32_t is_torn;
    int32_t widths[PP_FIELD_ARRAYS];
    uint64_t face_bytes;
} pp_report;

typedef struct {
    pp_message message;
    pp_order_word word;
    pp_unpacker rest;
} pp_order;

void pp_say(const pp_cluster *cluster, int to, pp_order_word word, const void *body, size_t size);

/* The same to every other rank. */
void pp_announce(const pp_cluster *cluster, pp_order_word word, const void *body, size_t size);

/* The same for one of many, which waits while the receiver lags. */
void pp_pass_record(const pp_cluster *cluster, int to, const void *record, size_t size);

/* Free the order's message. */
bool pp_hear(const pp_cluster *cluster, int from, pp_order *order);
pp_order pp_await(const pp_cluster *cluster, int from);

/* For a loop that waits on others: at first it only yields, and then it sleeps. */
void pp_idle(int round);
