/* One collection's page faults, from cold memory under LRU, at every memory size. */
#pragma once

#include "harness/measure/execute.h"
#include "harness/store/record_types.h"

enum {
    MAX_PAGE_WORDS = 1 << 24
};

typedef struct {
    uint64_t page_words;
    uint64_t at;            /* as a collection_watcher's `collection` */
    const uint64_t *frames; /* the memory sizes that `extra_faults` is to hold */
    size_t frame_count;
} fault_question;

/* The plan's collector must be traceable. NULL as `execute` is false. */
faults_record *measure_faults(const run_plan *plan, const fault_question *question, problem *why);
