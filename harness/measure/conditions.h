/* What a run is asked to do, beyond its workload and its collector. */
#pragma once

#include "harness/store/record_types.h"

/* A heap size as the user gave it. Exactly one member is not 0, or neither for the default. */
typedef struct {
    uint64_t bytes;
    double multiple; /* of the workload's peak live bytes */
} heap_request;

typedef LIST(heap_request) heap_list;

typedef struct ballast_file ballast_file;

/* --ballast: a size, or a file, whose reading gives the size. */
typedef struct {
    uint64_t bytes;
    const char *path;
    ballast_file *file; /* an experiment reads it, and owns it */
} ballast_request;

typedef struct {
    double trigger; /* 0.5 for 50% */
    ballast_request ballast;
    uint64_t word_bytes; /* of the target, in whose bytes every size is */
    bool verify;
    uint64_t stress;       /* 0 for none */
    uint64_t collections;  /* of a snapshot or a dump */
    uint64_t request_rate; /* arrivals a second, where the workload marks requests */
    int64_t timeout_ns;
    bool cuts_off; /* a collector that is far slower than the rest: see patience.h */
} run_conditions;

#define DEFAULT_CONDITIONS                                                                         \
    ((run_conditions){.trigger = 1,                                                                \
                      .word_bytes = sizeof(uint64_t),                                              \
                      .collections = 10,                                                           \
                      .request_rate = USUAL_REQUEST_RATE,                                          \
                      .timeout_ns = INT64_C(300000000000)})

/* Each of the target's words takes one of this machine's. */
static inline uint64_t host_bytes_per_byte(const run_conditions *conditions) {
    return sizeof(uint64_t) / conditions->word_bytes;
}
