/* A looping GIF of pages that all have one size. */
#pragma once

#include "viz/canvas.h"

typedef struct {
    int frames;
    int hundredths, last_hundredths; /* how long a frame stays */
    bool (*draw)(pp_canvas *canvas, int frame, const void *user);
    const void *user;
} pp_film;

bool pp_write_gif(const pp_film *film, FILE *out, pp_fault *fault);
