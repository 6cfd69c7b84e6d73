/* What a plot holds, for the files that write one. */
#pragma once

#include "harness/report/document/plot.h"

/* A collector's colour, marker and dashes. No two share a marker, so grey will do. */
typedef struct {
    char colour[8];
    char marker[8]; /* a gnuplot point type: a number, or a character in quotes */
    int dashes;
} series_style;

/* The variants and plug-ins met so far in one document. {0} is an empty one. */
enum {
    PALETTE_GUESTS = 34,
    PALETTE_SHAPES = 15 /* gnuplot's point types */
};
typedef struct {
    uint64_t holders[PALETTE_GUESTS];
    uint64_t shape_holders[PALETTE_SHAPES];
} palette;

/* A built-in collector at its defaults has the same style in every document. Any other gets the
 * next that is free in this document: eight colours and shapes of their own, and then letters. */
series_style collector_style(palette *styles, const char *label);

/* A character makes a poor marker in small print, so a collector that has one borrows a shape that
 * no other in the document has. Reserve every collector's own shape first. */
void reserve_shape(palette *styles, const char *label);
series_style with_plain_shape(palette *styles, const char *label, series_style style);

/* For one of several lines about one collector: part 0 is unchanged, and the others differ in
 * dashes. */
series_style part_style(series_style whole, size_t part);

/* For the nth series of a plot that is not about collectors. */
series_style numbered_style(size_t n);

/* A bar is in row `y`, and runs from `from` to `x`. Unless low < high there is no interval. */
typedef struct {
    double x, y, low, high, from;
    size_t panel;
} plot_datum;

typedef struct {
    double at;
    const char *name;
    size_t panel;
} plot_mark;

typedef LIST(plot_mark) mark_list;

typedef struct {
    const char *name;
    const char *collector; /* its label, or NULL */
    size_t part;           /* as for part_style */
    series_style style;    /* of a series that is no collector's */
    LIST(plot_datum) data;
    mark_list failures, excesses; /* each has a line above the plot */
} data_series;

typedef struct {
    const char *name, *remark;
    double end; /* of its bars and whiskers */
} bar_row;

typedef struct {
    double x, y;
    size_t series;
} published_point;

struct plot {
    plot_kind kind;
    const char *title;
    plot_axis x, y;
    LIST(data_series) series;
    size_t current;
    LIST(bar_row) rows;
    mark_list ticks, limits;
    LIST(published_point) published;
    const char *published_meaning;
    string_list panels; /* their names */
    bool shares_y, cuts_outliers;
};

bool plot_has_rows(const plot *p);
bool plot_has_panel_for_each_series(const plot *p);

/* Fits its names to NAME_LIMIT, where that hides no difference between them. */
void plot_shorten_names(plot *p);

/* An axis's range and ticks. It takes values, and is then settled. */
typedef struct {
    double least, least_positive, greatest;
    double from, to;
    bool logarithmic;
    double zero, start; /* where 0 is drawn, and where its band gives way to the true scale */
    mark_list ticks;
} scale;

#define EMPTY_SCALE ((scale){.least = INFINITY, .least_positive = INFINITY, .greatest = -INFINITY})
void scale_include(scale *s, double value);

/* A linear axis reaches zero. The range is never empty. */
void scale_settle(scale *s, plot_axis axis, size_t most_ticks);

/* Where a value is drawn, in the axis's own units. */
double scale_place(const scale *s, double value);

/* The same, as a share of the axis's length. */
double scale_share(const scale *s, double value);

/* In pixels, but for the limits on text, which are in characters. */
enum {
    PLOT_WIDTH = 860,
    PANEL_GAP = 80,
    FAILURES_TOP = 30, /* of the band in which failed runs are marked */
    FAILURE_LINE = 17,
    NAME_LIMIT = 40,
    LONGEST_NAME = 64, /* where less would hide what sets it apart */
    TITLE_LIMIT = 100,
};

typedef struct {
    scale x, y;
    mark_list x_ticks; /* the plot's own if it names any, and otherwise the scale's */
    bool keyed;
    size_t across; /* panels in a row, or 0 */
    size_t height, left, right, top, bottom;
} plot_layout;

/* For the page: a heading above, and the key at the side. */
plot_layout plot_lay_out(const plot *p);
void plot_layout_free(plot_layout *layout);

void plot_write_data(const plot *p, FILE *out);

/* The script reads NAME.dat, and writes NAME.svg and NAME.pdf, in the current folder. */
void plot_write_script(const plot *p, const char *name, palette *styles, FILE *out);
