/* Finding an option that takes several values among some specs, and the frame of its plot. */
#pragma once

#include "harness/report/document/plot.h"

enum {
    MOST_SWEEPS = 8,
    MOST_SEARCHED = 400
};

/* One value of the option. */
typedef struct {
    double value;
    const char *spec;
    const void *results;
} sweep_point;

typedef LIST(sweep_point) point_list;

/* "tree:arity=2:depth=9" at "arity=" is the key, and what comes before and after its value. */
typedef struct {
    const char *spec, *key, *value, *rest;
} option_place;

/* Start with `spec` and `rest` both at the spec. */
bool next_option(option_place *at);

/* The value in `spec`, if it is a number or a size and nothing else differs; otherwise NAN. */
double value_in(const option_place *at, const char *spec);

/* Sorts the points. A sweep is drawn once: when it is met at its least value. */
bool begins_sweep(point_list *points, const option_place *at);

/* With no series yet, and titled "TOPIC against OPTION: SPEC, SETTING". */
plot *plot_along(const option_place *at, const point_list *points, const char *topic, plot_axis y,
                 const char *setting);
