/* A Prolog program, parsed. It is code, and lies outside the heap.
 *
 * The syntax is atoms, integers, variables, compound terms, lists, % comments and clauses, with no
 * operators but `:-` and the comma.
 */
#ifndef WORKLOADS_PROLOG_PROGRAM_H
#define WORKLOADS_PROLOG_PROGRAM_H

#include "gclab/workload.h"

#define PROLOG_MAX_ARITY GC_MAX_MADE_SLOTS
#define PROLOG_MAX_VARIABLES 128 /* in one clause */
#define PROLOG_MAX_DEPTH 64      /* of nesting, where each element of a list is one deeper */
#define PROLOG_MAX_FUNCTORS 256

/* A functor is a name with an arity, and an atom is one of arity 0. These have fixed numbers. */
enum {
    PROLOG_NONE,
    PROLOG_EMPTY_LIST,
    PROLOG_PAIR,
    PROLOG_CUT,    /* the first built-in predicate */
    PROLOG_LESS,   /* less(A, B) */
    PROLOG_PLUS,   /* plus(A, B, Sum) */
    PROLOG_ANSWER, /* answer(Term) adds it to the checksum */
    PROLOG_MAIN    /* the first that a program may define */
};

typedef enum pattern_kind {
    PATTERN_VARIABLE,
    PATTERN_CONSTANT,
    PATTERN_COMPOUND
} pattern_kind;

typedef struct pattern {
    pattern_kind kind;
    gc_word value; /* a variable's number, a constant as on the heap, or a functor */
    size_t arity;
    const struct pattern *arguments[PROLOG_MAX_ARITY];
} pattern;

typedef struct body_goal {
    const pattern *goal;
    const struct body_goal *before;
} body_goal;

typedef struct clause {
    const pattern *head;
    const body_goal *last_goal;
    size_t variables;
    struct clause *next;
} clause;

typedef struct functor {
    const char *name;
    size_t arity;
    clause *clauses;
} functor;

typedef struct prolog_program {
    functor functors[PROLOG_MAX_FUNCTORS];
    size_t functor_count;
} prolog_program;

/* Ends the run as bad input, with the line, if the text is not a program. */
const prolog_program *prolog_parse(gc_run *run, const char *text);

/* Finds every solution of main(0), then of main(1), up to main(rounds - 1), and ends the run with
 * the checksum of the answers. */
_Noreturn void prolog_solve(gc_run *run, const prolog_program *program, int64_t rounds,
                            bool early_reset);

#endif
