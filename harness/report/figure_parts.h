/* What the plots of a comparison share. */
#pragma once

#include "harness/report/document/plot.h"
#include "harness/results/comparison.h"

/* More collectors than this are in the tables alone. */
enum {
    MOST_SERIES = 48
};

size_t series_count(const contest *k);

plot_axis measure_axis(measure what);

/* A time is as paired_time gives it, from that anchor, and any other measure is the median. */
estimate plotted_value(const contest *k, const entry *e, measure what, const contest *anchor);

/* The entry's value with its interval, or its failure, in the current series. */
void plot_entry(plot *figure, double x, const entry *e, estimate value);

/* A bar from zero, with its interval and its value, in the latest row. */
void plot_estimate_bar(plot *figure, estimate value, quantity_unit unit);

void plot_pause_limit(plot *figure, const contest *k);

/* Lines against the sweep's heaps, with a tick at each, and where on that axis a heap is. */
plot *plot_against_heap(const heap_sweep *s, const char *topic, plot_axis y);
double heap_position(const heap_sweep *s, const contest *k);

/* `unit` is UNIT_BYTES for a size, and UNIT_NUMBER for a multiple of the live data. */
void plot_heap_tick(plot *figure, quantity_unit unit, double at);

/* Logarithmic only if an overhead is so large that it would flatten the others. */
plot_axis overhead_axis(double greatest);

#define PAIRED_TIME_CAPTION                                                                        \
    "Wall time, as the median of the collector marked base in the tables, times each ratio to it " \
    "within rounds. A whisker is that ratio's 95% confidence interval."
