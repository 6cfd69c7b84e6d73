/* Running a workload, and ending it from any depth. */
#include "workloads/run.h"

#include "gclab/collector.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void end(gc_run *run, gc_ending ending) {
    struct gc_run_private *own = run->own;
    gc_on_failure(run->heap, NULL, NULL);
    if (run->cleanup)
        run->cleanup(run->resource);
    run->cleanup = NULL;
    gc_unwind(run->heap, own->roots);
    own->ending = ending;
    longjmp(own->end, 1);
}

void gc_run_fail(gc_run *run, gc_ending ending, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->message, sizeof run->message, format, arguments);
    va_end(arguments);
    end(run, ending);
}

void gc_run_built(gc_run *run) {
    if (run->on_built)
        run->on_built(run);
}

void gc_run_done(gc_run *run, int64_t result) {
    run->result = result;
    if (run->on_done)
        run->on_done(run);
    end(run, GC_RUN_DONE);
}

void *gc_run_resize(gc_run *run, void *memory, size_t count, size_t size) {
    run_memory *all = run->own->memory;
    block *resized = NULL;
    size_t bytes;
    pthread_mutex_lock(&all->lock);
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < (size_t)1 << 40)
        resized = realloc(memory ? (block *)memory - 1 : NULL, sizeof(block) + bytes);
    if (resized && !memory)
        *resized = (block){all->ring.next, &all->ring};
    if (resized)
        resized->next->previous = resized->previous->next = resized;
    pthread_mutex_unlock(&all->lock);
    if (!resized)
        gc_run_fail(run, GC_RUN_OUT_OF_MEMORY,
                    "the system refused the workload %zu items of %zu bytes outside the heap",
                    count, size);
    return resized + 1;
}

void *gc_run_alloc(gc_run *run, size_t count, size_t size) {
    void *memory = gc_run_resize(run, NULL, count, size);
    return memset(memory, 0, count * size);
}

static void heap_failed(void *context, gc_failure failure, const char *message) {
    gc_run_fail(context,
                failure == GC_OUT_OF_MEMORY ? GC_RUN_OUT_OF_MEMORY
                : failure == GC_THRASHING   ? GC_RUN_THRASHING
                                            : GC_RUN_WRONG,
                "%s", message);
}

const gc_workload *gc_workload_for(const gc_workload *workload, const gc_collector *collector,
                                   gc_error *error) {
    if (!(collector->needs & GC_NEEDS_LOAD_BARRIER))
        return workload;
    if (!workload->load_barrier_build)
        gc_refuse(error,
                  "collector '%s' needs a load barrier, and workload '%s' has none: it must read "
                  "slots with gc_load, and set `load_barrier_build` in its record",
                  collector->name, workload->name);
    return workload->load_barrier_build;
}

void gc_run_catch_failures(gc_run *run) {
    gc_on_failure(run->heap, heap_failed, run);
}

/* Apart from its caller, whose variables then need not survive a longjmp in registers. */
__attribute__((noinline)) gc_ending
gc_run_to_end(gc_run *run, void (*body)(gc_run *run, const void *context), const void *context) {
    run->own->roots = gc_mark_roots(run->heap);
    run->message[0] = '\0';
    gc_run_catch_failures(run);
    if (setjmp(run->own->end))
        return run->own->ending;
    body(run, context);
    /* Its stack is gone, and with it anything that `cleanup` could look at. */
    run->cleanup = NULL;
    end(run, GC_RUN_DONE);
}

static void run_build(gc_run *run, const void *context) {
    const gc_workload *workload = context;
    const gc_collector *collector = gc_heap_collector(run->heap);
    gc_error error;
    const gc_workload *build = gc_workload_for(workload, collector, &error);
    if (!build ||
        !gc_check_workload_threads(workload, &run->args, collector, &run->heap->args, &error))
        gc_run_fail(run, GC_RUN_BAD_INPUT, "%s", error.message);
    build->run(run);
    run->cleanup = NULL;
    gc_run_fail(run, GC_RUN_WRONG, "workload '%s' returned without calling gc_run_done",
                workload->name);
}

static gc_ending check_result(gc_run *run, const gc_workload *workload) {
    int64_t expected;
    if (run->result >= GC_RESULT_LIMIT || run->result <= -GC_RESULT_LIMIT)
        snprintf(run->message, sizeof run->message, "the result %" PRId64 " is not under 2^53",
                 run->result);
    else if (workload->expect && workload->expect(&run->args, &expected) && expected != run->result)
        snprintf(run->message, sizeof run->message,
                 "the result is %" PRId64 ", and should be %" PRId64, run->result, expected);
    else
        return GC_RUN_DONE;
    return GC_RUN_WRONG;
}

gc_ending gc_run_workload(gc_run *run, const gc_workload *workload) {
    run_memory memory = {PTHREAD_MUTEX_INITIALIZER, {&memory.ring, &memory.ring}};
    struct gc_run_private own = {.memory = &memory, .workload = workload};
    run->own = &own;
    gc_ending ending = gc_run_to_end(run, run_build, workload);
    run->own = NULL;
    for (block *at = memory.ring.next, *next; at != &memory.ring; at = next) {
        next = at->next;
        free(at);
    }
    return ending == GC_RUN_DONE ? check_result(run, workload) : ending;
}

bool gc_workload_args(const gc_workload *workload, const char *spec, gc_args *args,
                      gc_error *error) {
    if (!gc_parse_args(workload->options, spec, args, error))
        return false;
    if (workload->resolve)
        workload->resolve(args);
    return true;
}
