/* The rates at which requests arrive, and a run's latencies at each.
 *
 * Latency is worked out from service times, so one run gives it at any number of rates. Without
 * --rate, those are a ladder of round rates, from which a report picks one for the whole workload.
 */
#pragma once

#include "harness/store/record_types.h"

typedef LIST(double) rate_list;

/* From the `rates` of a run. They rise. */
rate_list rates_from_text(const char *rates);
double highest_rate(const char *rates);

/* The usual rate and the rungs below it, as far as suits requests that take this long. They rise.
 */
rate_list rate_ladder(double request_ns);

/* The highest rung at which such requests keep a server busy a third of the time at most. */
double comfortable_rate(double request_ns);

/* Adds the run's present rate and latencies to its `latency_by_rate`. */
void keep_latency_at_rate(run_record *run);

/* One of those, or ABSENT throughout. */
latency_summary latency_at_rate(const run_record *run, double rate);

/* Makes that the run's present rate. */
void move_to_rate(run_record *run, double rate);
