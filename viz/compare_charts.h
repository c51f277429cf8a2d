/* The compare view's two kinds of chart. Each completes the legend and draws it. */
#pragma once

#include "viz/legend.h"
#include "viz/picks.h"

/* For two or three robots: a scatter plot of each pair. */
bool pp_compare_pairs(pp_canvas *canvas, const pp_picks *picks, pp_legend *legend);

/* Parallel coordinates of each robot's price: its loss above its ideal. */
bool pp_compare_columns(pp_canvas *canvas, const pp_picks *picks, pp_legend *legend);
