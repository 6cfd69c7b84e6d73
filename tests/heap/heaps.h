/* Making heaps for tests. */
#pragma once

#include "gclab/gclab.h"
#include "gclab/workload.h"

#include <criterion/criterion.h>

static inline gc_heap *configured_heap(const char *spec, gc_config config) {
    gc_error error;
    gc_args args;
    config.collector = gc_find_any_collector(spec, &args, &error);
    config.args = &args;
    cr_assert(config.collector, "%s", error.message);
    gc_heap *heap = gc_any_heap_create(&config, &error);
    cr_assert(heap, "%s", error.message);
    return heap;
}

static inline gc_heap *verified_heap(const char *spec, size_t bytes) {
    return configured_heap(spec, (gc_config){.heap_bytes = bytes, .verify = true});
}

static inline gc_ending run_named(gc_heap *heap, const char *spec, gc_run *run) {
    const gc_workload *const *workload = gc_workloads;
    while (*workload && !gc_spec_names(spec, (*workload)->name))
        workload++;
    gc_error error;
    *run = (gc_run){.heap = heap};
    cr_assert(*workload && gc_workload_args(*workload, spec, &run->args, &error), "%s", spec);
    return gc_run_workload(run, *workload);
}

static inline void grow_list(gc_heap *heap, gc_value *list, size_t cells) {
    for (size_t i = 0; i < cells; i++) {
        gc_value longer = gc_cons(heap, gc_fixnum((int64_t)i), *list);
        cr_assert(longer != GC_NIL, "%s", gc_failure_message(heap));
        *list = longer;
    }
}

static inline void make_garbage(gc_heap *heap, size_t pairs) {
    for (size_t i = 0; i < pairs; i++)
        gc_cons(heap, GC_NIL, GC_NIL);
}

static inline void assert_failure(gc_heap *heap, gc_failure failure, const char *words) {
    cr_assert_eq(gc_last_failure(heap), failure, "%s", gc_failure_message(heap));
    cr_assert(strstr(gc_failure_message(heap), words), "%s", gc_failure_message(heap));
}

static inline void close_sound_heap(gc_heap *heap) {
    assert_failure(heap, GC_NO_FAILURE, "");
    gc_heap_destroy(heap);
}

/* The names of the built-in collectors with these promises, but for `none`. */
#define EACH_COLLECTOR_WITH(promised, spec)                                                        \
    for (const gc_collector *const *each_ = gc_all_collectors; *each_; each_++)                    \
        for (const char *(spec) = (*each_)->name;                                                  \
             (spec) && (*each_)->collect &&                                                        \
             (gc_promises(*each_, NULL) & (promised)) == (promised);                               \
             (spec) = NULL)
