/* What each part of the heap holds before and after one collection. */
#pragma once

#include "harness/measure/execute.h"
#include "harness/store/record_types.h"

/* A `heap_map` record of the Nth collection, from an untimed run. NULL as `execute` is false. */
heap_map_record *map_heap(const run_plan *plan, uint64_t n, problem *why);
