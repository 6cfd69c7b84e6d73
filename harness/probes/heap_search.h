/* The search for the smallest heap, as a function of the sizes tried so far. So it can be stopped
 * after any try, and taken up again. */
#pragma once

#include "harness/base/base.h"

typedef enum {
    TRY_TOO_SMALL,
    TRY_FINISHED,
    TRY_UNDECIDED /* it was stopped to save time, and the search looks above it for now */
} try_result;

typedef struct {
    uint64_t bytes;
    try_result result;
} heap_try;

typedef struct {
    uint64_t floor; /* the peak live size, below which few collectors can finish */
    uint64_t ceiling;
    size_t finishes; /* if not 0, it only bisects, to 1%, and the answer must finish this often */
    LIST(heap_try) tries;
} heap_search;

/* Finds a roomy size, and bisects to within 0.5%. A collector that fragments may fail in a larger
 * heap than one in which it finishes, so it then tries sizes on both sides of that answer. If any
 * surprises it, it goes over the whole range, and closely above the highest failure. 0 when there
 * is no more to try. */
uint64_t next_heap_to_try(const heap_search *search);

/* Each size is 0 if there is none. */
typedef struct {
    uint64_t smallest;  /* that finished */
    uint64_t too_small; /* the largest below it that did not */
    uint64_t hole;      /* the largest above it that did not */
    uint64_t safe;      /* the smallest above which every try finished */
    size_t mixed,
        mixed_failures; /* the tries between `smallest` and `safe`, and the failures among them */
    size_t undecided;
} heap_findings;

heap_findings heap_search_findings(const heap_search *self);
