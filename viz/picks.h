/* The distinct strategies that objectives and orders of priority pick, each with a letter and
 * a description. */
#pragma once

#include "core/comparison.h"
#include "viz/subject.h"

enum { PP_MOST_PICKS = 16 };

#define PP_PICK_FONT ((pp_font){.size = 9, .colour = PP_INK, .bold = true})

typedef struct {
    const pp_choice *choice; /* the first that picks it */
    pp_label pickers;        /* "sum, cart first" */
} pp_lettered_pick;

typedef struct {
    const pp_subject *subject;
    pp_overview overview;
    pp_lettered_pick picks[PP_MOST_PICKS]; /* lettered from A */
    int count;
    int left_out; /* orders of priority whose strategies got no letter */
} pp_picks;

bool pp_find_picks(pp_canvas *canvas, const pp_subject *subject, pp_picks *picks);

/* A strategy is supported if its row of each factor is. */
bool pp_is_supported(const pp_picks *picks, const int *rows);

/* "A–C, F" for a set with a bit for each pick. */
pp_label pp_pick_letters(unsigned set);

/* A line for each pick, below all that is drawn. */
void pp_draw_pick_table(pp_canvas *canvas, const pp_picks *picks);
