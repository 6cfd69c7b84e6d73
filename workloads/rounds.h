/* The `rounds` option that ICOT's two programs share. */
#ifndef WORKLOADS_ROUNDS_H
#define WORKLOADS_ROUNDS_H

#include "gclab/workload.h"

#define ROUNDS_OPTION                                                                              \
    {                                                                                              \
        .name = "rounds", .summary = "copies made; auto is 256, or fewer for a large structure",   \
        .fallback = GC_AUTO, .max = 1000000000, .unit = "copies"                                   \
    }

/* Enough to copy about 32 million slots. */
static inline int64_t default_rounds(int64_t slots) {
    int64_t rounds = ((int64_t)1 << 25) / (slots > 0 ? slots : 1);
    return rounds > 256 ? 256 : rounds < 1 ? 1 : rounds;
}

#endif
