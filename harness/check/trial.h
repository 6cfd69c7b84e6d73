/* Putting one collector through one case. */
#pragma once

#include "harness/check/cases.h"
#include "harness/run/catalogue.h"
#include "harness/store/record.h"

typedef struct {
    const chosen_collector *collector;
    uint64_t seed;
    int64_t timeout_ns; /* for each process */
} candidate;

/* Of the trial that failed, or else of the last. */
typedef struct {
    outcome outcome; /* anything but ok is a failure */
    char message[GC_MESSAGE_SIZE];
    uint64_t heap_bytes, stress;
    int64_t free_bytes;  /* at its end; ABSENT if it had none */
    int64_t collections; /* of all the case's trials */
} case_result;

/* Why the case does not apply to the collector, or NULL. */
const char *reason_to_skip(const check_case *which, const chosen_collector *collector);

/* False only if the case could not be run: the options are refused, or after Ctrl-C. */
bool run_case(const check_case *which, const candidate *tried, case_result *result, problem *why);
