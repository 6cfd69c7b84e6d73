/* What a workload needs and gives, found by untimed runs under a plain copying collector.
 * A workload is surveyed once in a process, without ballast, stress or verification. */
#pragma once

#include "harness/measure/execute.h"

typedef struct {
    outcome outcome; /* unless ok, only `message` and `heap_bytes` are known */
    char message[GC_MESSAGE_SIZE];
    uint64_t heap_bytes; /* in which it ran */
    int64_t result;
    uint64_t allocated_bytes;
    uint64_t live_bytes;     /* at the end */
    uint64_t survived_bytes; /* the most that was live at a collection, once built or at the end */
    int64_t peak_live_bytes; /* ABSENT until survey_peak_live has been called */
} survey;

/* NULL for bad input or after Ctrl-C. The survey lasts as long as the process. */
const survey *survey_workload(const chosen_workload *workload, const run_conditions *conditions,
                              problem *why);

/* The same with peak_live_bytes, which takes a profile. It stays ABSENT unless that run is ok. */
const survey *survey_peak_live(const chosen_workload *workload, const run_conditions *conditions,
                               problem *why);

/* ABSENT if the peak is. */
int64_t peak_with_ballast(const survey *found, const run_conditions *conditions);

/* The largest heap that gclab picks by itself: half of the memory that this process may use. */
uint64_t largest_automatic_heap(const run_conditions *conditions);

/* For a workload that is too large to survey, a lower bound on its peak. Otherwise ABSENT. */
int64_t hopeless_live_bytes(const chosen_workload *workload, const run_conditions *conditions);

/* Refuses, with no run, live data that could not fit that largest heap. */
bool check_live_data(const chosen_workload *workload, const run_conditions *conditions,
                     problem *why);
