/* One rate for all of a workload's runs, and a row's latency at the others. */
#pragma once

#include "harness/results/comparison.h"
#include "harness/store/rates.h"

/* Moves the runs that were given no --rate to the one that suits their fastest row. So it is the
 * same for all collectors and heaps, whichever is the baseline. */
void settle_rate(const record_list *runs);

/* Whether that is under the usual rate, and so is no one's requirement. */
bool has_lowered_rate(const comparison *c);

/* Those that were asked for if they are several, those around a lowered one, and otherwise none. */
rate_list swept_rates(const comparison *c);

/* As row_median, of a latency or the load. */
estimate row_at_rate(const row *r, double rate, measure what);

/* The highest percentile that there are enough requests for. */
measure tail_latency(const comparison *c);
