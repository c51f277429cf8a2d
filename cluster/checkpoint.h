/* Checkpoints on disk. Their folder has two files for each group. Swept tiles are appended to `<g>.tiles`.
 * `<g>.faces` is replaced as a whole: it has the waiting faces, and says how much of the other file counts.
 * So a kill at any moment leaves the checkpoint before. */
#pragma once

#include "io/output.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *folder;
    double interval; /* seconds of sweeping */
    bool resumes;
    uint32_t run; /* a checksum of the scene and of the options that matter */
} pp_checkpoints;

/* Fails if the folder holds a checkpoint of another run, or a damaged one. */
bool pp_checkpoints_match(const pp_checkpoints *checkpoints, pp_fault *fault);

bool pp_checkpoints_exist(const char *folder);

/* Removes only the files that are checkpoints, and then the folder if it is empty. */
void pp_checkpoints_remove(const char *folder);

/* One group's. Starts with the first three set. */
typedef struct {
    const pp_checkpoints *checkpoints;
    int group;
    uint32_t sweep; /* a checksum of all that decides the tiles' contents */
    uint64_t tile_bytes;
    FILE *tiles;
    pp_output faces;
    char faces_path[4096];
} pp_journal;

/* Gives the sink every record; there may be none. */
bool pp_journal_replay(pp_journal *journal,
                       bool (*sink)(void *user, const void *record, size_t size, pp_fault *fault), void *user,
                       pp_fault *fault);

bool pp_journal_begin(pp_journal *journal, pp_fault *fault);
bool pp_journal_add(void *journal, const void *record, size_t size, pp_fault *fault);

/* Puts the checkpoint in place if `complete`. */
bool pp_journal_end(pp_journal *journal, bool complete, pp_fault *fault);
