/* A small, even sample of a trace of unknown length: one access from each of its equal stretches.
 * The place within a stretch is random, so that a loop's period cannot hide one of its streams,
 * and seeded, so that the sample repeats. {0} is an empty one. */
#pragma once

#include "harness/base/base.h"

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
