/* A workload must give one result, whatever the collector and the heap. */
#pragma once

#include "harness/measure/experiment.h"

/* What the runs of one workload must agree with. {0} until it is known. */
typedef struct {
    int64_t result;
    const char *source; /* who gave it */
} reference_result;

/* Warns if the result is that of a program that prints nothing, since any two such runs agree. */
void warn_if_unchecked(const chosen_workload *workload, int64_t result);

/* The first run to finish sets the reference. Where that might be a user's collector, which is the
 * likelier to be at fault, an untimed run sets it first. False as for `execute`. */
bool establish_reference(reference_result *reference, const experiment *self,
                         const chosen_workload *workload, problem *why);

/* Turns an ok run with another result into a wrong one. */
void check_agreement(reference_result *reference, const run_plan *plan, int64_t result,
                     any_record *run);
