/* A plot: series of points or bars, saved as a data file and the gnuplot script that draws it as
 * SVG and PDF. Ranges and ticks are worked out here, so no data can make gnuplot fail. */
#pragma once

#include "harness/base/base.h"

typedef struct plot plot;

typedef enum {
    PLOT_LINES,  /* a marker at each point, with its interval, joined by lines */
    PLOT_CURVES, /* lines through many points, with a few markers along each */
    PLOT_EVENTS, /* a panel for each series, and a spot at each point */
    PLOT_TRACES, /* a panel for each series, and a line through its points */
    PLOT_DOTS,   /* a panel for each series, and a speck at each of thousands of points */
    PLOT_BARS,   /* horizontal bars in named rows, along the x axis */
    PLOT_STRIPS, /* as PLOT_BARS, but each row is a profile along the x axis */
    PLOT_GRID,   /* panels of PLOT_LINES under one key */
} plot_kind;

/* A logarithmic axis shows zero in a band of its own, and turns linear if it has nothing else to
 * show. A bar has no length there, so only its end is marked. */
typedef struct {
    const char *label;
    quantity_unit unit;
    bool logarithmic;
} plot_axis;

/* A PLOT_BARS ignores `y`. */
plot *plot_new(plot_kind kind, const char *title, plot_axis x, plot_axis y);

/* The same, with the title "TOPIC: SUBJECT". */
plot *plot_about(plot_kind kind, const char *topic, const char *subject, plot_axis x, plot_axis y);
void plot_free(plot *p);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plot, plot_free)

/* PLOT_GRID: starts a panel, which takes the points, failures and ticks that follow. Each has its
 * own scales, unless they share that of y. */
void plot_panel(plot *p, const char *name);
void plot_share_y(plot *p);

/* In a grid and in a PDF, values so high that they would flatten the rest are marked as off the
 * scale. */
void plot_cut_outliers(plot *p);

/* For an axis whose scale depends on the values. */
void plot_set_y(plot *p, plot_axis y);

/* Starts a series, or goes back to one of that name. A collector has the same colour and marker in
 * every plot. */
void plot_collector(plot *p, const char *label);

/* One of several series about a collector, named "COLLECTOR, PART". `number` picks its dashes. */
void plot_collector_part(plot *p, const char *label, const char *part, size_t number);

/* The same for anything else, in a colour such as "#0072b2"; NULL picks one. */
void plot_series(plot *p, const char *name, const char *colour);

/* Points come in the order in which they are joined. A NAN `y` breaks the line. */
void plot_point(plot *p, double x, double y);
void plot_interval(plot *p, double x, double y, double low, double high);

/* A run that gave no value: marked above the plot, with its outcome, and the line is broken. */
void plot_failure(plot *p, double x, const char *outcome);

/* A value beyond the plot's limit. It is marked above the plot too, where no other can hide it. */
#define OVER_THE_LIMIT "over the limit"
void plot_excess(plot *p, double x);

/* PLOT_BARS: starts a row, under the last. Bars and remarks go in the latest row. */
void plot_row(plot *p, const char *name);
void plot_collector_row(plot *p, const char *label); /* named and coloured for it */
void plot_bar(plot *p, double from, double to);
void plot_whisker(plot *p, double low, double high);
void plot_remark(plot *p, const char *text); /* after the row's bars: a value or an outcome */

/* PLOT_STRIPS: fills each slice of the latest row to its height, 0 to 1, over earlier series. */
void plot_strip(plot *p, const double *heights, size_t slices, double slice_width);

/* Names a place on the x axis, which then has only the ticks so named. A name that would
 * run into the one before is left off. */
void plot_tick(plot *p, double x, const char *name);

/* A dashed line across the plot: a limit, or a level. Along x for PLOT_BARS, else y. */
void plot_limit(plot *p, double value, const char *name);

/* A value that someone else published: a ring, in the current series' colour. In
 * PLOT_BARS it goes in the latest row, and `y` is ignored. `meaning` is for the key. */
void plot_published(plot *p, double x, double y, const char *meaning);
