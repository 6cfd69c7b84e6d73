/* What can be measured. Each function submits an experiment's jobs, and leaves their records in its
 * `answers`. With a folder, a record is saved as it is made, and one that is there is taken up.
 * False as for run_probe and check_losses, and after a failed write. */
#pragma once

#include "harness/run/experiment.h"

typedef bool probe(experiment *design, problem *why);

probe measure_times;     /* each row in rounds, and its heap map if that is asked for */
probe run_trials;        /* what a verdict on rows that have been timed still needs */
probe find_minheaps;     /* a search that the budget ends is saved, and goes on from there */
probe count_faults;      /* of one workload, and its steps if they are asked for */
probe count_cycles;      /* each row's, under callgrind */
probe profile_workloads; /* the collectors play no part */

/* Fills `least_heaps` instead, if any size is a multiple of them. No budget ends these searches,
 * and this is false unless all have an answer. */
probe find_least_heaps;

/* Refuses, before any run, a --fail-above that would have nothing to go by. */
probe check_gate;

/* Writes the run as a GarCoSim trace, whole or not at all. The findings count what it holds. */
bool record_trace(const run_plan *plan, const char *path, execution *ran, problem *why);

/* The parts of `gclab cache`: the simulated machines, and callgrind's profiles. */

/* False, with what to do about it, unless valgrind is installed and can run this build. */
bool can_simulate_caches(problem *why);
bool check_simulable_threads(const experiment *design, problem *why);

/* A cache's shape, written SIZE,WAYS,LINE as in 32K,8,64. */
typedef struct {
    uint64_t bytes, ways, line;
} cache_geometry;

/* Refuses what valgrind cannot simulate. */
bool parse_geometry(const char *written, cache_geometry *geometry, problem *why);

const char *geometry_text(cache_geometry geometry);

/* The machines that `gclab cache` simulates. None comes from the real one, so that figures repeat
 * elsewhere. */

typedef struct {
    const char *name;
    cache_geometry i1, d1, ll;
    int64_t d1_miss_cycles, ll_miss_cycles; /* a miss of both levels costs both */
} simulated_machine;

/* NULL names the default. */
bool find_simulated_machine(const char *name, simulated_machine *found, problem *why);

/* One for each instruction, and the machine's costs for the misses. */
int64_t cycles_of(const cache_costs *counts, const simulated_machine *machine);

/* Reading callgrind's profile, written with --cache-sim=yes and no compression. */

/* Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw */
typedef enum {
    INSTRUCTIONS,
    READS,
    WRITES,
    I1_MISSES,
    D1_READ_MISSES,
    D1_WRITE_MISSES,
    LL_INSTRUCTION_MISSES,
    LL_READ_MISSES,
    LL_WRITE_MISSES,
    CACHE_EVENT_COUNT
} cache_event;

typedef struct {
    int64_t total[CACHE_EVENT_COUNT];
    /* Calls of one function with all that they call, and all that other threads do. */
    int64_t within[CACHE_EVENT_COUNT];
    GString *cachegrind; /* the same profile as cg_annotate reads it */
} callgrind_profile;

/* Into a profile that has nothing but an empty `cachegrind`. */
bool read_callgrind(const char *contents, const char *function, callgrind_profile *profile,
                    problem *why);
