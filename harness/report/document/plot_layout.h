/* Where a plot's parts go: its scales, its size and its margins. */
#pragma once

#include "harness/report/document/scale.h"

/* In pixels, but for the limits on text, which are in characters. */
enum {
    PLOT_WIDTH = 860,
    PANEL_GAP = 80,
    FAILURES_TOP = 30, /* of the band in which failed runs are marked */
    FAILURE_LINE = 17,
    NAME_LIMIT = 40,
    TITLE_LIMIT = 100,
};

typedef struct {
    scale x, y;
    mark_list x_ticks; /* the plot's own if it names any, and otherwise the scale's */
    bool keyed;
    size_t across; /* panels in a row, or 0 */
    size_t height, left, right, top, bottom;
} plot_layout;

plot_layout plot_lay_out(const plot *p);
void plot_layout_free(plot_layout *layout);
