/* Judging claims by simulated cycles. The cost of a miss is an assumption, so each claim is also
 * judged at every cost from half of it to twice it, in steps of a twelfth. */
#pragma once

#include "harness/papers/lab/study_verdict.h"
#include "harness/papers/parts/structures.h"

enum {
    ASSUMED_TWELFTHS = 12,
    LEAST_TWELFTHS = ASSUMED_TWELFTHS / 2,
    MOST_TWELFTHS = ASSUMED_TWELFTHS * 2
};

typedef struct {
    lab *lab;
    table *grid;
    agreement at[MOST_TWELFTHS + 1];
    bool changed; /* some claim has another verdict at some cost */
    double miss_cycles;
} cost_trial;

typedef struct {
    copying of, base;
} cost_ratio;

cost_trial cost_trial_begin(lab *self);

/* Judges the claim `prefix`/`last` by that ratio, or by its quotient with `over` if that is given.
 */
void judge_cost(cost_trial *trial, cost_ratio ratio, const cost_ratio *over, const char *prefix,
                const char *last);

/* Remarks on whether the study's verdict depends on the cost, and tabulates each claim's. */
void cost_trial_end(cost_trial *trial, const char *name);
