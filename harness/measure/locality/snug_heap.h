/* The heap in which ICOT's conditions hold: a structure stands as it was built, in halves that are
 * page-aligned and just large enough. */
#pragma once

#include "harness/measure/execute.h"

/* Rounds up to an even number of pages, so that both halves of a semispace heap begin a page. */
uint64_t whole_page_pairs(uint64_t bytes, uint64_t page_bytes);

/* The bytes allocated when the workload says that it has built its structure, or 0 if it does not
 * get that far or never says so. The plan's heap is ignored. False only for the system's failure
 * or Ctrl-C. */
bool find_built_bytes(const run_plan *plan, uint64_t *built_bytes, problem *why);

/* Twice the built bytes, or as much more as this collector needs to build them with no full
 * collection; 0 if no such heap was found. False as above. */
bool find_snug_heap(const run_plan *plan, uint64_t built_bytes, uint64_t page_words,
                    uint64_t *heap_bytes, problem *why);
