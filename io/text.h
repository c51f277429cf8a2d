/* The one way in for text: whatever the encoding and line ends, readers see UTF-8 with "\n". */
#pragma once

#include "core/scene.h"

/* Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and Windows-1252 where the text looks
 * Western. No-break spaces and minus signs become ASCII. */
bool pp_text_decode(const char *name, const void *bytes, size_t size, pp_arena *arena, pp_source *source,
                    pp_fault *fault);

/* Reads and decodes the file at `path`. `wanted_at` is where it was asked for, or NULL; then "-" is standard
 * input. */
bool pp_text_load(const char *path, const pp_place *wanted_at, pp_arena *arena, pp_source *source,
                  pp_fault *fault);

/* The same two for a file that may be binary: its bytes stay as they are. */
bool pp_bytes_keep(const char *name, const void *bytes, size_t size, pp_arena *arena, pp_source *source,
                   pp_fault *fault);
bool pp_bytes_load(const char *path, const pp_place *wanted_at, pp_arena *arena, pp_source *source,
                   pp_fault *fault);

/* Walks the lines of a source. Start with {source}. */
typedef struct {
    const pp_source *source;
    const char *text; /* not terminated */
    size_t length;
    int number;
} pp_line;

bool pp_next_line(pp_line *line);

static inline pp_place pp_line_place(const pp_line *line) {
    return (pp_place){line->source->name, line->number};
}
