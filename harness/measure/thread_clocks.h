/* The processor time of this process, with that of its other threads up to date. */
#pragma once

#include "harness/base/base.h"

#include <time.h>

#include "gclab/worker.h"

typedef struct {
    clockid_t others[GC_MAX_THREADS];
    size_t count;
} thread_clocks;

/* Finds the threads that there are now, but for the caller's. */
void find_thread_clocks(thread_clocks *clocks);

int64_t processor_ns_of_all(const thread_clocks *clocks);
