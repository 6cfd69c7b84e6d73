/* ICOT's trees and lists, which the mutator copies again and again, with a collection for each
 * copy. They are timed on this processor, and simulated on the paper's. */
#pragma once

#include "harness/papers/lab/lab.h"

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

/* A figure of cost against a structure's size or shape, with a line for each collector. The first
 * collector is the one that the others are taken over. */

enum {
    MOST_SWEPT = 9
};

typedef struct {
    const char *name, *title; /* of the file, and of the figure */
    plot_axis x;
    const char *unit;            /* what 1 stands for */
    void (*mark)(lab *, plot *); /* adds the published values, or is NULL */
    bool has_own_base; /* each point is over the first collector's there, not at the start */
    structure structures[MOST_SWEPT];
    int at[MOST_SWEPT];
    size_t count;
} sweep;

void sweep_add(sweep *along, int x, structure of);

/* Draws the simulation and, in a full run, this processor's times. */
void show_sweep(lab *self, const sweep *along);

/* Judging claims by simulated cycles. The cost of a miss is an assumption, so each claim is also
 * judged at every cost from half of it to twice it, in steps of a twelfth. */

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
