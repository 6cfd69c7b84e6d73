/* The side of `gclab cache` that runs inside callgrind. It counts only while a run's clock would
 * go, and makes each pause a call of one function, whose cost is then the collector's. */
#pragma once

#include "harness/measure/execute.h"

/* Callgrind has a switch for each thread, so it counts a collector's threads only if all start with
 * theirs on. This variable of the environment says that they do. */
#define COUNTING_AT_START "GCLAB_COLLECT_ATSTART"

/* The function whose calls are charged to the collector. It is in harness/exports.list, so that it
 * keeps its name in a stripped executable. */
#define PAUSE_FUNCTION "gclab_simulated_pause"
gc_pause_kind gclab_simulated_pause(const gc_collector *collector, gc_heap *heap, gc_reason reason,
                                    size_t words);

/* Why this build cannot run under callgrind, or NULL if it can. */
const char *why_unsimulable(void);

/* Runs the plan in this process. Returns its `outcome`, `message`, `result`, `collections` and
 * `pauses`, or NULL as `execute` is false. */
json_t *run_simulated(const run_plan *plan, problem *why);
