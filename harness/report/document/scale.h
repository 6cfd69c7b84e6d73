/* An axis's range, and round numbers for its ticks. */
#pragma once

#include "harness/report/document/plot_data.h"

/* Starts as SCALE_EMPTY, takes values, and is then settled. */
typedef struct {
    double least, least_positive, greatest;
    double from, to;
    bool logarithmic;
    double zero, start; /* where 0 is drawn, and where its band gives way to the true scale */
    mark_list ticks;
} scale;

#define SCALE_EMPTY ((scale){.least = INFINITY, .least_positive = INFINITY, .greatest = -INFINITY})

void scale_include(scale *s, double value);

/* A linear axis reaches zero. The range is never empty. */
void scale_settle(scale *s, plot_axis axis, size_t most_ticks);

bool scale_has_zero_band(const scale *s);

/* Where a value is drawn, in the axis's own units; and that as a share of the axis's length. */
double scale_place(const scale *s, double value);
double scale_share(const scale *s, double value);
