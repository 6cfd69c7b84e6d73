/* ICOT's trees and lists, which the mutator copies again and again, with a collection for each
 * copy. They are timed on this processor, and simulated on the paper's. */
#pragma once

#include "harness/papers/lab/series.h"

typedef struct {
    char workload[48];
    const char *collectors; /* all that are to run on it, as -c takes them */
    long words;
} structure;

structure tree_structure(int arity, int depth, const char *collectors);
structure list_structure(int cells, const char *collectors);

/* One collector on one structure. */
typedef struct {
    structure of;
    const char *collector;
} copying;

/* Before any ratio of times is taken between structures: see lab_interleave. */
void time_together(lab *self, const structure *structures, size_t count);

/* Total time per word, over that of another. */
estimate relative_time(lab *self, copying of, copying base);

/* Per word, for one copy and one collection, on the simulated SPARCstation 1. */
typedef struct {
    double gc_instructions, mutator_instructions, misses;
    double miss_cycles; /* what that machine charges for each */
} word_costs;

word_costs simulated_costs(lab *self, copying it);

/* Cycles per word, over those of another, with a miss costing `dearer` times what is assumed. */
double relative_cycles(lab *self, copying of, copying base, double dearer);
