/* Google Benchmark, for bodies written in C. */
#pragma once

#include "gclab/heap.h"

GC_BEGIN_C

typedef struct bench_state bench_state;

/* What a body measures: a collector, if it has one, and its own description of the case. */
typedef void bench_body(bench_state *state, const gc_collector *collector, const void *what);

void bench_register(const char *name, bench_body *body, const gc_collector *collector,
                    const void *what);

/* Takes the standard flags out of the arguments, leaving any others. */
void bench_take_flags(int *argc, char **argv, void (*print_own_help)(void));

/* The exit status: 1 if a body failed, and 2 if the filter chose none. */
int bench_run(void);

/* A body loops while this is true. The clock runs from its first call. */
bool bench_keep_running(bench_state *state);
void bench_pause(bench_state *state);
void bench_resume(bench_state *state);

/* After the loop: the work of one iteration, and what its items are. Neither count may be 0. */
void bench_report(bench_state *state, uint64_t items, uint64_t bytes, const char *label);

/* Ends the loop at its next test. The clock must not be paused or resumed afterwards. */
void bench_fail(bench_state *state, const char *message);

GC_END_C
