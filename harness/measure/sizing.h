/* From --heap, or the lack of it, to a number of bytes. */
#pragma once

#include "harness/measure/patience.h"

enum {
    SMALLEST_MULTIPLE_HEAP = 64 * 1024
};

typedef struct {
    uint64_t bytes;
    double multiple;         /* NAN unless the size is a multiple of the peak */
    int64_t peak_live_bytes; /* with the ballast; ABSENT unless it was needed */
} heap_size;

/* With {0} as the request, finds and tells a size in which all these collectors finish,
 * but for one that leaks or wastes so much that the others would never collect. The
 * ceiling of heaps that grow is then the largest that gclab picks.
 * False as for `execute`. */
bool size_heap(heap_request request, const chosen_workload *workload,
               const collector_list *collectors, const run_conditions *conditions, heap_size *size,
               problem *why);

/* Gives the plan the largest heap that, with its collector's memory outside, stays within `memory`.
 * One with threads is left a margin. False as for `execute`. */
bool size_within_memory(run_plan *plan, uint64_t memory, patience *waiting, problem *why);
