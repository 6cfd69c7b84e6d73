/* One workload on one new heap, watched by the caller. Whoever measures anything starts here. */
#pragma once

#include "harness/measure/ballast.h"
#include "harness/measure/catalogue.h"
#include "harness/measure/child.h"
#include "harness/measure/events.h"

typedef struct {
    const chosen_workload *workload;
    const chosen_collector *collector;
    uint64_t heap_bytes;
    run_conditions conditions;
} run_plan;

static inline size_t cores_for(const run_plan *plan) {
    return MAX(cores_needed(plan->collector), threads_of(plan->workload));
}

/* Every function is optional, and runs in the child. They are in the order of their calls.
 * Any of them, or a listener, may end the run at once with execution_stop. */
typedef struct {
    bool traced; /* use the collector's traced build, which it must have */
    bool timed;  /* the collector sees the real clock. Every other run can be repeated exactly */
    void *context;
    void (*created)(void *context, gc_heap *heap);  /* the heap is empty: add listeners */
    void (*starting)(void *context, gc_heap *heap); /* the ballast stands, built untimed */
    void (*built)(void *context, gc_run *run);      /* only in workloads that say so */
    void (*done)(void *context, gc_run *run);       /* only on success; the roots are in place */
    json *(*ended)(void *context, gc_heap *heap);   /* however it ended; returns the findings */
} run_observer;

typedef struct {
    outcome outcome;
    char message[GC_MESSAGE_SIZE];
    int64_t result;           /* ABSENT unless the workload gave one */
    json *findings;           /* the caller frees it; NULL after a timeout or a crash */
    double unreachable_share; /* as in a gc_run */
} execution;

/* In a child process, under the plan's timeout. False for bad input, for a heap that cannot be
 * made, and as for run_in_child: every other way to fail is an outcome. */
bool execute(const run_plan *plan, const run_observer *observer, execution *ran, problem *why);

/* The same in this process, with no timeout, for one that is already on its own. */
bool execute_here(const run_plan *plan, const run_observer *observer, execution *ran, problem *why);

/* Under `execute`, ends the run as ok, with these findings and no result. */
_Noreturn void execution_stop(json *findings);

/* Tells the listener that the plan is the next step of a task, after `done` others. */
void tell_step(const run_plan *plan, size_t done);

/* Gives an initialised record the plan's settings and this machine. */
void describe_plan(any_record *record, const run_plan *plan);

/* A new record of the plan and its ending, with the findings, which it frees, as its own fields. */
void *record_of_execution(const record_type *type, const run_plan *plan, execution *ran);
