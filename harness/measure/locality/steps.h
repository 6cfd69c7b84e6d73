/* Every load and store of one collection of a small heap, for the step view. */
#pragma once

#include "harness/measure/execute.h"
#include "harness/store/record_types.h"

enum {
    MAX_STEPPED_WORDS = 2048, /* live */
    MAX_STEPPED_ROOTS = 256,  /* that hold references; the page shows no more */
    MAX_STEPS = 20000,
    /* A structure that has just been built holds no garbage, so without `at` these are left before
     * it. They fill one of immix's lines, and give a compactor a gap to close. */
    DEAD_PAIRS = 8,
    DEAD_PAIRS_ROOM = 8 * DEAD_PAIRS /* words: enough with headers, and in both halves of a heap */
};

/* A `steps` record; `at` is a collection_watcher's `collection`. Past MAX_STEPS it holds only a
 * message. NULL as `execute` is false, and past MAX_STEPPED_WORDS. */
steps_record *record_steps(const run_plan *plan, uint64_t at, problem *why);
