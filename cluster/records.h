/* A paused sweep is the tiles that are swept, with their blocks, and the faces that wait in its mailboxes.
 * Each of those is a record: its kind, the tile that it is for, and its contents. */
#pragma once

#include "cluster/parcel.h"
#include "dp/sweeper.h"

typedef enum { PP_RECORD_TILE, PP_RECORD_FACE } pp_record_kind;

typedef struct {
    uint64_t kind, tile;
} pp_record_head;

typedef bool pp_record_sink(void *user, const void *record, size_t size, pp_fault *fault);

/* Gives the tiles that are not saved yet, which then count as saved, and all waiting faces. */
bool pp_dump_records(pp_sweeper *run, pp_record_sink *sink, void *user, pp_fault *fault);

bool pp_restore_record(pp_sweeper *run, const void *record, size_t size, pp_fault *fault);

/* A record that is too short has a tile that does not exist. */
static inline pp_record_head pp_head_of(const void *record, size_t size) {
    pp_record_head head = {PP_RECORD_TILE, UINT64_MAX};
    if (size >= sizeof head) memcpy(&head, record, sizeof head);
    return head;
}
