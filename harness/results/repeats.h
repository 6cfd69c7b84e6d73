/* The repeats of one measurement, and a measure's statistics over those that have it. */
#pragma once

#include "harness/results/measures.h"
#include "harness/results/statistics.h"

estimate repeats_median(const repeats *of, measure what);
double repeats_greatest(const repeats *of, measure what);

/* The median of the ratios within rounds: of runs that one command made in one round, and so at
 * nearly one moment. `pairs` is how many rounds had both. */
estimate repeats_paired_ratio(const repeats *of, measure what, const repeats *to, measure to_what,
                              size_t *pairs);

/* Whether enough of the runs were interleaved for that to be the ratio. */
bool repeats_are_paired(const repeats *of, const repeats *to);

/* That if they are, and otherwise the ratio of the two medians.
 *
 * Rounds that stop at a precision stop when the interval happens to be narrow, and often within one
 * spell of the machine. So the interval is then never narrower than that precision, as in any
 * fixed-width sequential procedure. */
estimate repeats_ratio(const repeats *of, measure what, const repeats *to, measure to_what);

/* The same for the times of two that may have run in different parts of a round.
 * Each is first taken over the time of `via`, the baseline, in its own part. */
estimate repeats_rivals_ratio(const repeats *of, const repeats *to, const repeats *via);

/* The figures that a collector names for itself. */
typedef enum {
    PHASES_IN_PAUSES, /* these two as shares of the run's time, which a slow spell leaves alone */
    PHASES_BETWEEN_PAUSES,
    COUNTERS
} breakdown_kind;

typedef struct {
    const char *name; /* borrowed from a run */
    double value;
} named_value;

typedef LIST(named_value) breakdown;

/* The median of each name that any run has. It counts as 0 in a run that lacks it. */
breakdown breakdown_of(const repeats *runs, breakdown_kind kind);
