/* Geometric means, across workloads, of the ratios of simulated cycles. */
#pragma once

#include "harness/results/groups.h"

typedef struct {
    const any_record *named; /* one of this collector's */
    double ratio;            /* NAN unless both it and the baseline finished every workload */
} cycle_mean;

/* Two or more workloads that were given their heap in the same way, on one simulated machine. */
typedef struct {
    const char *title; /* as in "heap 3x, D1 32K,8,64, LL 8M,16,64" */
    LIST(const record_group *) workloads;
    const any_record *baseline;
    LIST(cycle_mean) means;
} cycle_suite;

typedef LIST(cycle_suite) cycle_suites;

/* Takes the groups of `cache` records. `baseline` may be NULL. */
cycle_suites find_cycle_suites(const record_groups *groups, const char *baseline);
void cycle_suites_free(cycle_suites *suites);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(cycle_suites, cycle_suites_free)

/* That of the record's collector, in the suite that has its group. NAN if there is none. */
double cycle_mean_of(const cycle_suites *suites, const record_group *group,
                     const any_record *record);
