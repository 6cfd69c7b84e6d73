/* How much of the heap was in use, through one run. */
#pragma once

#include "harness/store/record_types.h"

typedef struct {
    double progress; /* the share of the run's time that has passed */
    double bytes;
} use_sample;

typedef LIST(use_sample) use_samples; /* the caller frees `items` */

/* In order of time: the most before a pause and the least after one, in each of some equal slices
 * of the run. Empty if its pauses cannot be read, or do not say. */
use_samples heap_use_of(const run_record *run);
