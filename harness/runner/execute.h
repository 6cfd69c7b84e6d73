/* One workload on one new heap, in a process of its own. Whoever measures anything starts here. */
#pragma once

#include "harness/runner/request.h"

/* Every function is optional. They are in the order of their calls. Any of them, or a listener,
 * may end the run at once with execution_stop. */
typedef struct {
    bool traced; /* use the collector's traced build, which it must have */
    bool timed;  /* the collector sees the real clock. Every other run can be repeated exactly */
    bool unmeasured; /* as in gc_config */
    void *context;
    void (*hear)(void *context, gc_heap *heap, const gc_event *event); /* as a listener */
    void (*created)(void *context, gc_heap *heap);                     /* the heap is empty */
    void (*starting)(void *context, gc_heap *heap); /* the ballast stands, built untimed */
    void (*built)(void *context, gc_run *run);      /* only in workloads that say so */
    void (*done)(void *context, gc_run *run);       /* only on success; the roots are in place */
    json_t *(*ended)(void *context, gc_heap *heap); /* however it ended; returns the findings */
} run_observer;

typedef struct {
    outcome outcome;
    const char *message;
    int64_t result;           /* ABSENT unless the workload gave one */
    json_t *findings;         /* NULL after a timeout or a crash */
    double unreachable_share; /* as in a gc_run */
    uint64_t runtime_bytes;   /* likewise, but only in the process that ran it */
    bool observed_collection; /* as in a gc_run */
    bool threw;               /* it is wrong because the program did not catch an error */
    int exit_status;          /* of a process that left with no answer */
} execution;

#define BLANK_EXECUTION ((execution){.message = "", .result = ABSENT})

void execution_clear(execution *ran);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(execution, execution_clear)

/* False for bad input, and for a heap that cannot be made: every other way to fail is an outcome.
 */
bool execute_here(const run_plan *plan, const run_observer *observer, execution *ran, problem *why);

/* NULL with the cause. */
gc_heap *create_heap(const run_plan *plan, const run_observer *observer, problem *why);

uint64_t ballast_live_bytes(const run_conditions *conditions);

/* Keeps standard output for this process's answer, and sends all that a plug-in prints to standard
 * error. No answer is given past the deadline, unless that is 0. */
void begin_answer(int64_t deadline_ns);

/* Each ends the process from any depth: with how the run ended, with an ok run that has these
 * findings and no result, or with why there was no run. */
_Noreturn void answer_with(const execution *ran);
_Noreturn void execution_stop(json_t *findings);
_Noreturn void answer_problem(const problem *why);

/* The other end of those, given the exit status. False for a problem. */
bool read_answer(const json_t *answer, int status, execution *ran, problem *why);

/* Each makes the plan's run, and finds what the question asks. False as for execute_here. */
typedef bool runner_probe(const run_plan *plan, const json_t *question, execution *ran,
                          problem *why);

typedef struct {
    const char *name;
    runner_probe *run;
} named_probe;

/* A runner's `main`. The probes end with a row of zeros, and `traced` is as for read_request. */
_Noreturn void serve(int argc, char **argv, const named_probe *probes,
                     const gc_collector *const *traced);

runner_probe probe_time, probe_trial, probe_survey, probe_building, probe_faults, probe_steps,
    probe_heap_map, probe_profile, probe_peak, probe_recording, probe_cache;

/* The function whose calls callgrind charges to the collector. It is in harness/exports.list, so
 * that it keeps its name in a stripped executable. */
#define PAUSE_FUNCTION "gclab_simulated_pause"
gc_pause_kind gclab_simulated_pause(const gc_collector *collector, gc_heap *heap, gc_reason reason,
                                    size_t words);

/* Why this build cannot run under callgrind, or NULL if it can. */
const char *why_unsimulable(void);

/* Calls the function with the stack and malloc's next block at round addresses, and with getrandom
 * giving zeros to this executable's own code. */
void call_repeatably(void (*function)(void *context), void *context);
