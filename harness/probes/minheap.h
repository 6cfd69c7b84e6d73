/* The searches for a least heap, which minheap.c runs for its own command and for xmin.c. */
#pragma once

#include "harness/probes/heap_search.h"
#include "harness/probes/probes.h"

#define CHECKPOINT_NS INT64_C(15000000000)

typedef struct {
    run_plan plan;
    minheap_record *record;
    any_record *kept; /* its last stage to be saved */
    heap_search sizes;
    slow_run_cutoff *cutoff;
    int64_t share_ns, longest_undecided_ns;
    bool was_lost; /* and so left for the next command */
    bool is_over;  /* and so saved */
} search;

typedef struct search_pool {
    experiment *design;
    const record_type *type;
    record_list *answers;
    bool (*measure)(job *one, problem *why);            /* a try, whose context is its search */
    void (*after_round)(const struct search_pool *all); /* optional */
    LIST(search) searches;
    int64_t deadline_ns, checkpoint_ns, share_ns;
    problem *why;
} search_pool;

static inline int64_t size_or_absent(uint64_t bytes) {
    return bytes ? (int64_t)bytes : ABSENT;
}

/* Gives it a saved record to go on from, or a new one. */
void take_up_search(search *self, const record_type *type);
bool begin_search(search_pool *all, search *self);
void note_try(search *self, const run_record *run, bool was_hurried);

/* Runs them all, saves them and frees them. `going` is false if they could not all begin. */
bool finish_searches(search_pool *all, bool going, measuring_event task);
