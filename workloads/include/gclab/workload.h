/* A workload: a program that keeps its data on a heap and computes an integer from it.
 *
 * It must be deterministic. It calls gc_mark_request to get figures of latency, and puts parsing or
 * checking between gc_untimed_begin and gc_untimed_end. It never defines GC_LOAD_BARRIER itself,
 * and all its code that reads slots must be in its own file, or be included by that.
 */
#ifndef GCLAB_WORKLOAD_H
#define GCLAB_WORKLOAD_H

#include "gclab/mutator.h"

GC_BEGIN_C

/* Results stay under this in magnitude, so that every JSON reader holds them exactly. */
#define GC_RESULT_LIMIT ((int64_t)1 << 53)

typedef struct gc_run gc_run;

/* A workload with threads has an option named `threads`, and starts them with gc_run_threads. A
 * heap of 3x is sized from a run with one, so that the size does not depend on the schedule. */
typedef enum gc_threading {
    GC_ONE_THREAD,
    GC_THREADS_SHARE_DATA, /* what is live at the end counts once, and the rest for each thread */
    GC_THREADS_OWN_DATA    /* all of the peak counts for each */
} gc_threading;

#define GC_MAX_RUN_THREADS 256
#define GC_THREADS_OPTION(what)                                                                    \
    {                                                                                              \
        .name = "threads", .summary = (what), .fallback = 1, .min = 1, .max = GC_MAX_RUN_THREADS,  \
        .unit = "threads", .added_later = true                                                     \
    }

typedef struct gc_workload {
    const char *name;
    const char *summary;
    const char *group;        /* optional: a name that stands for several workloads */
    const gc_option *options; /* their values are in run->args */
    /* Optional. Replaces each GC_AUTO with a number, for defaults that depend on other options. */
    void (*resolve)(gc_args *args);
    /* Ends in gc_run_done, with its live data still rooted. */
    void (*run)(gc_run *run);
    /* Optional. The result, worked out off the heap; false where it is not known. */
    bool (*expect)(const gc_args *args, int64_t *result);
    bool only_traces; /* it makes no garbage, so its times are of tracing and not throughput */
    /* Optional. The record of the same program compiled with GC_LOAD_BARRIER, which may be this
     * one. Without it, no collector that needs a load barrier can run the workload. */
    const struct gc_workload *load_barrier_build;
    /* Optional. Bytes that it is sure to keep live, so that a hopeless size needs no run. */
    double (*least_live_bytes)(const gc_args *args);
    gc_threading threading;
} gc_workload;

/* A workload's file is compiled twice: as it is, and with GC_SECOND_BUILD and GC_LOAD_BARRIER. One
 * that reads every reference with gc_load declares `extern GC_LOAD_BARRIER_BUILD(name);`, and sets
 * load_barrier_build to &gc_load_barrier_NAME. That is NULL if the file is compiled only once. */
#ifdef GC_HAS_SECOND_BUILD /* a weak reference would leave it in an archive */
#define GC_LOAD_BARRIER_BUILD(name) const gc_workload gc_load_barrier_##name
#else
#define GC_LOAD_BARRIER_BUILD(name)                                                                \
    __attribute__((weak, visibility("hidden"))) const gc_workload gc_load_barrier_##name
#endif

#if defined GC_SECOND_BUILD
#define GC_WORKLOAD(name)                                                                          \
    extern const gc_workload gc_workload_##name;                                                   \
    const gc_workload gc_load_barrier_##name
#elif defined GC_TRACED
#define GC_WORKLOAD(name) __attribute__((unused)) static const gc_workload gc_workload_##name
#else
#define GC_WORKLOAD(name) const gc_workload gc_workload_##name
#endif

typedef enum gc_ending {
    GC_RUN_DONE,
    GC_RUN_OUT_OF_MEMORY,
    GC_RUN_THRASHING,
    GC_RUN_WRONG,      /* by the workload's own check, its `expect`, or the verifier */
    GC_RUN_BAD_INPUT,  /* a file that cannot be read or makes no sense */
    GC_RUN_STOPPED,    /* by its host, on purpose */
    GC_RUN_UNCAUGHT,   /* an interpreted program raised an error, and did not catch it */
    GC_RUN_UNSUPPORTED /* the program turned out to need what its collector lacks */
} gc_ending;

struct gc_run {
    /* The host sets these. */
    gc_heap *heap;
    gc_args args;
    const char *path;    /* for a workload read from a file */
    int64_t collections; /* for one that only traces */
    void (*on_built)(gc_run *run);
    void (*on_done)(gc_run *run); /* `result` is set, and the roots are still in place */
    void *host;

    /* A workload may set these. `cleanup` runs however the run ends, before its stack is gone. */
    void (*cleanup)(void *resource);
    void *resource;

    int64_t result;
    char message[GC_MESSAGE_SIZE];
    struct gc_run_private *own;

    /* Set by a snapshot or a dump: the file's objects that no root reaches, which are left off the
     * heap, and their share of its bytes. */
    uint64_t unreachable_objects;
    double unreachable_share;

    /* Set by an interpreter, by the time that its `cleanup` returns: the most that it held outside
     * the heap for the program, such as code and stacks. --memory counts it. */
    uint64_t runtime_bytes;

    /* Set by an interpreter whose program saw that something had been collected. What it prints
     * and allocates may then differ from one collector to another. */
    bool observed_collection;

    /* A host may set this to a program's files, if it has read them already. */
    const struct program_sources *sources;
};

/* The data structure that the workload is about now stands, newly built. `gclab faults` traces a
 * collection here. */
void gc_run_built(gc_run *run);

/* Neither returns. Roots, ranges and hooks that the workload added are dropped for it. A failed
 * allocation ends the run in the same way, so a workload never checks for one. */
__attribute__((noreturn)) void gc_run_done(gc_run *run, int64_t result);
__attribute__((noreturn)) void gc_run_fail(gc_run *run, gc_ending ending, const char *format, ...)
    GC_PRINTF(3, 4);

/* Zeroed memory off the heap, which lasts until the run ends. */
void *gc_run_alloc(gc_run *run, size_t count, size_t size);
/* Like realloc, for such memory or NULL. What it adds is not zeroed. */
void *gc_run_resize(gc_run *run, void *memory, size_t count, size_t size);

/* Calls `body` on as many threads as the option says, of which the caller's is number 0, and waits
 * for them all. Each has a gc_run of its own, with its own handle on the heap. It returns, or gives
 * gc_run_done a result, and this gives the sum of those. A thread's roots go when it ends, so what
 * they share is rooted before this call. If one fails, the run ends in that way, once the others
 * have ended or come to gc_run_meet. So a thread that can fail while it holds a lock must release
 * it in its `cleanup`. While several run, gc_untimed_begin and gc_run_built have no effect. */
typedef void gc_thread_body(gc_run *run, size_t number, void *context);
int64_t gc_run_threads(gc_run *run, gc_thread_body *body, void *context);
size_t gc_run_thread_count(const gc_run *run);

/* In a body: waits, blocked, until every thread has come here or ended. It is a safepoint. */
void gc_run_meet(gc_run *run);

/* For hosts. The build of a workload that can run under the collector, or NULL and the cause. */
const gc_workload *gc_workload_for(const gc_workload *workload, const gc_collector *collector,
                                   gc_error *error);

/* The threads that a workload has with these options. */
size_t gc_workload_threads(const gc_workload *workload, const gc_args *args);
/* The same options, but for one thread. */
gc_args gc_args_for_one_thread(const gc_workload *workload, gc_args args);
/* From the peak live size with one thread: that with all of them at their peaks at once. */
uint64_t gc_peak_of_all_threads(const gc_workload *workload, const gc_args *args, uint64_t peak,
                                uint64_t live_at_end);
/* False, with the cause, if it has several and the collector serves only one. */
bool gc_check_workload_threads(const gc_workload *workload, const gc_args *args,
                               const gc_collector *collector, const gc_args *collector_args,
                               gc_error *error);

/* Runs that build in this process, taking over the heap's failure handler. If there is none, the
 * ending is GC_RUN_BAD_INPUT. */
gc_ending gc_run_workload(gc_run *run, const gc_workload *workload);

/* gc_parse_args, and then the workload's `resolve`. */
bool gc_workload_args(const gc_workload *workload, const char *spec, gc_args *args,
                      gc_error *error);

/* The built-in workloads. Ends with NULL. */
extern const gc_workload *const gc_workloads[];

GC_END_C
#endif
