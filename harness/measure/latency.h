/* What a queue of requests would have seen, worked out from the time that each took to serve. */
#pragma once

#include "harness/records/run_record.h"

/* Fills in the run's requests, service time and latencies, for arrivals at `rate` a second. The
 * times are overwritten. */
void add_latencies(run_record *run, double rate, size_t threads, int64_t *service_ns, size_t count);
