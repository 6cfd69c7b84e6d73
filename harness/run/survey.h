/* What a workload needs and gives, found once in a process by untimed runs under a plain copying
 * collector, without ballast, stress or verification. */
#pragma once

#include "harness/run/child.h"

typedef struct {
    outcome outcome; /* unless ok, only `message` and `heap_bytes` are known */
    const char *message;
    uint64_t heap_bytes; /* in which it ran */
    int64_t result;      /* ABSENT if the program observed collection */
    uint64_t allocated_bytes;
    uint64_t live_bytes;     /* at the end */
    uint64_t survived_bytes; /* the most that was live at a collection, once built or at the end */
    int64_t peak_live_bytes; /* ABSENT until survey_peak_live has been called */

    /* The bytes allocated by that peak, by the peak of the live objects, and by the start of the
     * request that allocates most. */
    uint64_t peak_at, most_objects_at, busiest_request_at;
} survey;

/* Each goes by the plan's workload and conditions. NULL as run_probe is false. */
const survey *survey_workload(const run_plan *asked, problem *why);

/* The same with peak_live_bytes, which takes a profile. It stays ABSENT unless that run is ok. */
const survey *survey_peak_live(const run_plan *asked, problem *why);

/* ABSENT if the peak is. */
int64_t peak_with_ballast(const survey *found, const run_conditions *conditions);

/* The largest heap that gclab picks by itself: half of the memory that this process may use. */
uint64_t largest_automatic_heap(const run_conditions *conditions);

/* For a workload that is too large to survey, a lower bound on its peak. Otherwise ABSENT. */
int64_t hopeless_live_bytes(const run_plan *plan);

/* Refuses, with no run, live data that could not fit that largest heap. */
bool check_live_data(const run_plan *plan, problem *why);

/* The profiler's, with room for as much live data as this machine allows. */
run_plan profiling_plan(const chosen_workload *workload, run_conditions conditions);

/* As run_probe, for such a plan. The findings are the fields of a profile record. */
bool run_profiler(const run_plan *plan, execution *ran, problem *why);

/* A workload must give one result, whatever the collector and the heap. This sets that result, if
 * it is the first to be known, and not ABSENT. `source` is who gave it. */
void expect_result(const run_plan *plan, int64_t result, const char *source);

/* Where the first run to finish might be a user's collector's, which is the likelier to be at
 * fault, this has a survey set it first. */
bool expect_surveyed_result(const run_plan *plan, problem *why);

/* Turns an ok run with another result into a wrong one. A run that observed collection may rightly
 * have any result, so it is passed over. Those that did not have all seen the same, and must agree
 * even if others of the same program did. */
void check_agreement(const run_plan *plan, int64_t result, bool observed_collection,
                     any_record *run);
