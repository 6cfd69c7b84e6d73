/* Running a workload to watch one of its collections. */
#pragma once

#include "harness/runner/execute.h"

/* Only `finish` is required. An incremental collection has several pauses, and is watched from the
 * start of its first to the end of its last. The heap may be walked in any but the tracer. */
typedef struct {
    /* Its number from 1, as a run's `collections` counts them. 0 forces a full collection: once
     * the workload has built its structure or, if it never says so, at its end. */
    uint64_t collection;
    void *context;
    void (*begin)(void *context, gc_heap *heap);
    void (*resume)(void *context, gc_heap *heap); /* before each later pause */
    void (*phase)(void *context, const char *name);
    gc_tracer *tracer;
    json_t *(*finish)(void *context, gc_heap *heap); /* returns an object of findings */
    int64_t dead_pairs; /* allocated and dropped before the workload starts */
    /* After each pause but the last. With this, the tracer also sees what the collector does
     * between the pauses, in its barriers and its allocator. */
    void (*suspend)(void *context, gc_heap *heap);
    void (*take_note)(void *context, const gc_note *note);
} collection_watcher;

/* If the outcome is ok, either `findings` has those of `finish`, with `moment` and `kind`, or it is
 * NULL and the message says that the run ended too soon. False as for execute_here. */
bool watch_collection(const run_plan *plan, const collection_watcher *watcher, execution *ran,
                      problem *why);

/* Why this collector's accesses cannot be traced, or NULL if they can. One with no arena may yet
 * have a step view, which needs no pages. */
const char *why_untraceable(const chosen_collector *collector);
bool may_have_steps(const chosen_collector *collector);

void leave_dead_pairs(gc_heap *heap, int64_t count);

enum {
    MAX_PAGE_WORDS = 1 << 24,

    /* A structure that has just been built holds no garbage, so the step view leaves these before
     * it. They fill one of immix's lines, and give a compactor a gap to close. */
    DEAD_PAIRS = 8
};

/* A word's number, counted from the start of the arena; arena_words or more if it is outside. */
static inline size_t word_number(const gc_heap *heap, const gc_word *address) {
    return ((uintptr_t)address - (uintptr_t)heap->arena) / GC_WORD_BYTES;
}
