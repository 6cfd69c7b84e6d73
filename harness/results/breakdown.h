/* The figures that a collector names for itself: its phases and its counters. */
#pragma once

#include "harness/results/repeats.h"

typedef enum {
    PHASES_IN_PAUSES, /* these two as shares of the run's time, which a slow spell leaves alone */
    PHASES_BETWEEN_PAUSES,
    COUNTERS
} breakdown_kind;

typedef struct {
    const char *name; /* borrowed from a run */
    double value;
} named_value;

typedef LIST(named_value) breakdown; /* the caller frees `items` */

/* The median of each name that any run has. It counts as 0 in a run that lacks it. */
breakdown breakdown_of(const repeats *runs, breakdown_kind kind);
