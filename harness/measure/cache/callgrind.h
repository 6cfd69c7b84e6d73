/* Reading callgrind's profile, written with --cache-sim=yes and no compression. */
#pragma once

#include "harness/base/base.h"

/* Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw */
typedef enum {
    INSTRUCTIONS,
    READS,
    WRITES,
    I1_MISSES,
    D1_READ_MISSES,
    D1_WRITE_MISSES,
    LL_INSTRUCTION_MISSES,
    LL_READ_MISSES,
    LL_WRITE_MISSES,
    CACHE_EVENT_COUNT
} cache_event;

typedef struct {
    int64_t total[CACHE_EVENT_COUNT];
    /* Calls of one function with all that they call, and all that other threads do. */
    int64_t within[CACHE_EVENT_COUNT];
    GString *cachegrind; /* the same profile as cg_annotate reads it */
} callgrind_profile;

/* The profile's text needs freeing whatever the result. */
bool read_callgrind(const char *contents, const char *function, callgrind_profile *profile,
                    problem *why);
