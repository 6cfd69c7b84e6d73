/* Variables, the trail and choice points: what backtracking needs. */
#ifndef WORKLOADS_PROLOG_CHOICES_H
#define WORKLOADS_PROLOG_CHOICES_H

#include "workloads/prolog/program.h"

/* Integers are fixnums, atoms specials, and lists pairs. */
enum {
    VARIABLE, /* the clock at its making, and a slot that is nil while it is unbound */
    STRUCTURE /* its functor, and its arguments */
};

typedef struct choice {
    const clause *next_clause;
    size_t trail_mark;
    uint64_t clock;
} choice;

typedef struct choices {
    gc_run *run;
    gc_range goals; /* for each choice point, the goals to go back to */
    choice *points;
    size_t capacity;
    uint64_t clock;  /* choice points ever made */
    gc_value *trail; /* weak: bound variables that are older than a choice point */
    size_t trail_count, trail_capacity;
    gc_weak_hook hook;
} choices;

void choices_open(choices *stack, gc_run *run, bool early_reset);
void choices_push(choices *stack, gc_value goals, const clause *next_clause);

/* Undoes the bindings since the last choice point, and takes it off. NULL if there is none. */
const clause *choices_backtrack(choices *stack, gc_value *goals);

/* Leaves only the first `count` choice points. */
void choices_cut(choices *stack, size_t count);

void choices_bind(choices *stack, gc_value variable, gc_value value);

GC_INLINE gc_value *binding_of(gc_value variable) {
    return gc_slots_after(variable, 1);
}

#endif
