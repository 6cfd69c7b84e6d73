/* The repeats of one measurement, and a measure's statistics over those that have it. */
#pragma once

#include "harness/results/measures.h"
#include "harness/results/statistics.h"
#include "harness/store/record_types.h"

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

/* The same for the times of two that may have run in different heats, and so at different moments.
 * Each is first taken over the time of `via`, the baseline, in its own heat. */
estimate repeats_rivals_ratio(const repeats *of, const repeats *to, const repeats *via);
