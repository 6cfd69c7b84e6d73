/* A sheet is a plot laid out tightly, with its key on top: every PDF, and a grid on the page.
 * Lengths are in pixels, 96 to the inch, from the top left. */
#pragma once

#include "harness/report/document/plot_data.h"

enum {
    COLUMN_WIDTH = 316, /* 3.3 in */
    TEXT_WIDTH = 664    /* 6.9 in */
};

/* What has no place on the scale is marked in bands above the graph, in this order. */
typedef enum {
    BAND_FAILED,
    BAND_OVER_LIMIT,
    BAND_OFF_SCALE,
    BANDS
} band_kind;

typedef struct {
    size_t series;
    band_kind band;
    double at;
    double x, y; /* from the left of the graph, and from the top of its band */
} band_mark;

typedef struct {
    const char *name;
    scale x, y;
    mark_list x_ticks;
    LIST(band_mark) marks;
    double band_heights[BANDS];
    double left, top, width, height;
    double name_y;
} graph;

typedef struct {
    const char *name;
    size_t series;  /* unless it is a band's */
    band_kind band; /* or BANDS */
    double x, y;
} key_entry;

typedef struct {
    bool is_for_paper;
    double em; /* the size of its type */
    double width, height, left, right, top, bottom;
    size_t across; /* panels in a row */
    double gap, row_gap;
    LIST(graph) graphs; /* one for each panel of a grid, and otherwise one */
    LIST(key_entry) key;
    double published_y;           /* of the line that explains the rings */
    string_list x_label, y_label; /* in lines */
} sheet;

/* On paper it is one column wide if all fits in that, and otherwise two. */
sheet sheet_lay_out(const plot *p, bool is_for_paper);
void sheet_free(sheet *s);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(sheet, sheet_free)

/* The length of a line in the key, with the space after it, in ems. */
#define KEY_SAMPLE 2.9

/* Between the bands and their graph, in ems. */
#define BANDS_CLEARANCE 0.45

/* sheet_graph.c: what lies within one graph. */

/* It errs long, being for the widest font that may stand in for Helvetica. */
double text_width(const char *string, double em);

/* Sets its scales, and finds what goes in its bands. */
graph graph_of(const plot *p, size_t panel, size_t most_x_ticks, size_t most_y_ticks);

/* Once it has a width: names the ticks that have room, and places the marks. */
void graph_arrange(graph *g, double em);
double graph_bands_height(const graph *g);
