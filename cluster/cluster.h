/* The processes that share a sweep, and how they reach each other. Only paretoplan-mpi has any. */
#pragma once

#include "core/control.h"

#include <stdint.h>

/* Messages from one rank on one channel keep their order. */
typedef enum { PP_CHANNEL_ORDERS, PP_CHANNEL_FACES } pp_channel;

enum { PP_ANY_RANK = -1 };

typedef struct {
    int from;
    size_t size;
    void *bytes; /* to be freed */
} pp_message;

/* Any thread may call these. They cannot fail: a cluster that breaks ends the whole job. */
typedef struct {
    int rank, ranks;
    /* Copies the two parts, and does not wait. */
    void (*send)(int to, pp_channel channel, const void *head, size_t head_size, const void *body,
                 size_t body_size);
    /* False if none has come. */
    bool (*receive)(int from, pp_channel channel, pp_message *message);
    /* The bytes that were sent and are not yet taken. */
    size_t (*backlog)(void);
} pp_cluster;

/* Rank 0 calls this once, before any solving, and its sweeps on paths are then shared. */
void pp_lead_cluster(const pp_cluster *cluster);

/* NULL unless this process leads one. */
const pp_cluster *pp_led_cluster(void);

/* Rank 0 ends with this. */
void pp_dismiss_cluster(const pp_cluster *cluster);

/* Every other rank does nothing else. `progress` can stop a sweep. */
void pp_serve_cluster(const pp_cluster *cluster, pp_progress_hook *progress);
