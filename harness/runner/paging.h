/* Page faults under LRU at every memory size, in one pass (Mattson et al., 1970).
 *
 * A page's stack distance is its place, from 1, in the order of most recent use. An access faults
 * in exactly those memories that have fewer frames than that, so a count of each distance is the
 * whole curve. Memory is proportional to the pages, however long the trace.
 */
#pragma once

#include "harness/base/base.h"

#define LRU_MAX_PAGES ((size_t)1 << 30)

typedef struct lru_stack lru_stack;

/* For pages numbered below `pages`. NULL past LRU_MAX_PAGES, or if the memory cannot be had. */
lru_stack *lru_new(size_t pages);
void lru_free(lru_stack *stack);

void lru_touch(lru_stack *stack, size_t page);

/* Also the faults that no memory avoids: first touches. */
size_t lru_pages_touched(const lru_stack *stack);

/* The fewest frames with no fault beyond first touches; 0 if nothing was touched. */
size_t lru_frames_needed(const lru_stack *stack);

/* Faults beyond first touches, indexed by frames from 0 to lru_frames_needed, where there are none.
 * The caller frees it. NULL if the memory cannot be had. */
uint64_t *lru_extra_faults(const lru_stack *stack);

/* A small, even sample of a trace of unknown length: one access from each of its equal stretches.
 * The place within a stretch is random, so that a loop's period cannot hide one of its streams,
 * and seeded, so that the sample repeats. {0} is an empty one. */

enum {
    ACCESS_SAMPLE_SIZE = 2048
};

typedef struct {
    uint64_t time; /* the access's number, from 0 */
    size_t word;
    bool is_store;
} sampled_access;

typedef struct {
    sampled_access accesses[ACCESS_SAMPLE_SIZE];
    size_t count;
    uint64_t due; /* the time of the next one to keep */
    unsigned stretch_bits;
    uint64_t random;
} access_sample;

/* For the access whose time is `due`. */
void access_sample_keep(access_sample *sample, size_t word, bool is_store);
