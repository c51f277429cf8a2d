/* Labels inside a panel. Each takes the emptiest spot near its subject, and never covers another. */
#pragma once

#include "viz/text.h"

typedef struct {
    pp_canvas *canvas;
    pp_box box;
    int columns, rows;
    uint8_t *cells; /* what lies in each small square of the box */
    pp_vec2 lean;   /* if not zero, labels prefer this side of their subjects */
} pp_callouts;

bool pp_callouts_init(pp_callouts *callouts, pp_canvas *canvas, pp_box box);

/* Notes a drawn line, which labels keep off where they can. */
void pp_callouts_avoid(pp_callouts *callouts, pp_vec2 from, pp_vec2 to);

/* Notes a mark, which no label may cover. */
void pp_callouts_reserve(pp_callouts *callouts, pp_vec2 at, double radius);

/* Labels a subject of some radius, with a leader if it has to stand off. False if there is no room. */
bool pp_callouts_add(pp_callouts *callouts, pp_vec2 at, double radius, pp_font font, const char *text);

/* For a label that can be spared: it goes right beside its subject and over nothing, or not at all. */
bool pp_callouts_add_if_clear(pp_callouts *callouts, pp_vec2 at, double radius, pp_font font,
                              const char *text);

/* A label that stands on its line, or beside it if that spot is taken. */
bool pp_callouts_add_on(pp_callouts *callouts, pp_vec2 at, pp_font font, const char *text);
