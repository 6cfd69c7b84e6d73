/* Running a workload in this process, and what came of it. */
#pragma once

#include "gclab/gclab.h"
#include "gclab/workload.h"

#include <criterion/criterion.h>
#include <inttypes.h>
#include <string.h>

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

typedef struct trial {
    const char *spec;
    const gc_workload *workload; /* NULL for the one that `spec` names */
    const char *collector;
    const gc_collector *build; /* NULL for the one that `collector` names */
    gc_config config;
    gc_listener listener;
    void (*prepare)(gc_heap *heap);

    gc_ending ending;
    gc_run run;
    gc_stats stats;
    gc_census census; /* of a run that finished */
} trial;

static inline void take_census(gc_run *run) {
    ((trial *)run->host)->census = gc_heap_census(run->heap);
}

static inline trial attempt(trial t) {
    gc_error error;
    for (const gc_workload *const *known = gc_workloads; *known && !t.workload; known++)
        if (gc_spec_names(t.spec, (*known)->name))
            t.workload = *known;
    cr_assert(t.workload, "no workload %s", t.spec);
    gc_args args;
    t.config.collector = gc_find_any_collector(t.collector, &args, &error);
    if (t.build)
        t.config.collector = t.build;
    t.config.args = &args;
    cr_assert(t.config.collector, "%s", error.message);
    t.run =
        (gc_run){.heap = gc_any_heap_create(&t.config, &error), .on_done = take_census, .host = &t};
    cr_assert(t.run.heap, "%s", error.message);
    cr_assert(gc_workload_args(t.workload, t.spec, &t.run.args, &error), "%s", error.message);
    if (t.listener.hear)
        gc_add_listener(t.run.heap, &t.listener);
    if (t.prepare)
        t.prepare(t.run.heap);
    t.ending = gc_run_workload(&t.run, t.workload);
    t.stats = gc_heap_stats(t.run.heap);
    gc_heap_destroy(t.run.heap);
    t.config.args = NULL;
    t.run.host = NULL;
    return t;
}

static inline trial finish(trial t) {
    t = attempt(t);
    cr_assert_eq(t.ending, GC_RUN_DONE, "%s under %s: %s", t.spec, t.collector, t.run.message);
    return t;
}

/* Every collector must see the same program: the same result, allocation and live data. */
static inline int64_t agreed_result(const char *spec, gc_config config) {
    trial first = finish((trial){.spec = spec, .collector = "cheney", .config = config});
    for (const gc_collector *const *known = gc_all_collectors; *known; known++) {
        trial t = {.spec = spec, .collector = (*known)->name, .config = config};
        if (!(*known)->collect || ((*known)->promises & GC_LEAKS_CYCLES))
            t.config.heap_bytes += 3 * first.stats.allocated_bytes;
        t = finish(t);
        cr_assert(t.run.result == first.run.result &&
                      t.stats.allocated_bytes == first.stats.allocated_bytes &&
                      t.stats.allocated_objects == first.stats.allocated_objects &&
                      t.census.live_bytes == first.census.live_bytes,
                  "%s differs between cheney and %s", spec, t.collector);
    }
    return first.run.result;
}
