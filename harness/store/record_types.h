/* The types of record: first a timed run, and then what is measured without a clock. */
#pragma once

#include "harness/store/record.h"

// clang-format off
#define PAUSE_FIELDS(F, T) F(T, COUNT, count) F(T, COUNT, min) F(T, REAL, mean) \
    F(T, COUNT, p50) F(T, COUNT, p99) F(T, COUNT, max)
DECLARE_GROUP(pause_summary, PAUSE_FIELDS);

#define LATENCY_FIELDS(F, T) F(T, COUNT, p50) F(T, COUNT, p99) F(T, COUNT, p999) F(T, COUNT, max)
DECLARE_GROUP(latency_summary, LATENCY_FIELDS);

#define OVERHEAD_FIELDS(F, T) F(T, COUNT, reserve) F(T, COUNT, tables) F(T, COUNT, fragmentation) \
    F(T, COUNT, outside) F(T, COUNT, padding)
DECLARE_GROUP(overhead_summary, OVERHEAD_FIELDS);

/* The allocation that ended a run as out-of-memory. */
#define FAILED_FIELDS(F, T) \
    F(T, COUNT, request_bytes) F(T, COUNT, live_bytes) F(T, COUNT, largest_free_bytes)
DECLARE_GROUP(failed_allocation, FAILED_FIELDS);

/* A size that was asked for as a multiple of the least `bytes` in which `collector` finishes. */
#define XMIN_FIELDS(F, T) F(T, REAL, multiple) F(T, COUNT, bytes) F(T, STRING, collector)
DECLARE_GROUP(xmin_summary, XMIN_FIELDS);

#define RUN_FIELDS(F, T) \
    F(T, BOOL, tracing_only)        /* the workload makes no garbage */ \
    F(T, REAL, heap_multiple)       /* of the peak live bytes, if the size was asked for so */ \
    F(T, GROUP(xmin_summary), xmin) \
    F(T, REAL, true_heap_multiple)  /* the heap over the peak live bytes, if those are known */ \
    F(T, COUNT, memory_bytes)       /* --memory, from which the heap was worked out */ \
    F(T, STRING, grow)              /* the rule, where heap_bytes is only a ceiling */ \
    F(T, BOOL, verify) \
    F(T, COUNT, stress) \
    F(T, COUNT, forced_collections) /* --collections, where the workload only traces */ \
    F(T, COUNT, repetition)         /* the round, from 1 */ \
    F(T, COUNT, heat)               /* the part of that round, from 1 */ \
    F(T, COUNT, core)               /* the first of those that it was kept to */ \
    F(T, COUNT, cores)              /* how many those were */ \
    F(T, COUNT, threads)            /* of the program */ \
    F(T, COUNT, layout)             /* of the code, from 1 */ \
    F(T, BOOL, fixed_layout)        /* the collector's code lies in one place in every round */ \
    F(T, BOOL, timing_dependent)    /* its pauses and its need for memory differ between runs */ \
    F(T, COUNT, timeout_ns) \
    \
    F(T, BOOL, cut_off)             /* it timed out because the others were so much faster */ \
    F(T, INTEGER, result) \
    F(T, BOOL, observed_collection) /* so its result was not checked against the others' */ \
    F(T, GROUP(failed_allocation), failed) \
    F(T, BOOL, starved)             /* its threads did not get their cores, so it has no times */ \
    F(T, BOOL, unfair_replay)       /* a trace held up those threads, so it has none either */ \
    F(T, COUNT, preempted_ns)       /* left out of all its times */ \
    F(T, COUNT, total_ns) \
    F(T, COUNT, cpu_ns) \
    F(T, COUNT, gc_ns) \
    F(T, REAL, gc_ratio) \
    F(T, OBJECT, phase_ns) \
    F(T, OBJECT, between_pauses_ns) \
    F(T, OBJECT, counters) \
    F(T, COUNT, collections) \
    F(T, COUNT, full_collections) \
    F(T, GROUP(pause_summary), pause_ns) \
    F(T, COUNT, max_pause_words) \
    F(T, STRING, pauses_file)       /* relative to `folder`; "" if none was kept */ \
    \
    F(T, COUNT, requests)           /* these only if the workload marks requests */ \
    F(T, REAL, request_rate)        /* arrivals a second */ \
    F(T, COUNT, service_ns)         /* the sum of their service times, divided by the threads */ \
    F(T, GROUP(latency_summary), latency_ns) \
    F(T, JSON, latency_curve)       /* a list of [share of the requests, latency in ns] */ \
    F(T, JSON, latency_by_rate)     /* those three at each of several rates: see rates.h */ \
    F(T, STRING, rates)             /* --rate, in rising order and with commas */ \
    F(T, BOOL, rate_chosen)         /* by gclab, to suit the service times */ \
    F(T, REAL, latency_slowdown)    /* by which the service times were multiplied, if not 1 */ \
    \
    F(T, COUNT, allocated_objects) \
    F(T, COUNT, allocated_bytes) \
    F(T, COUNT, header_only_objects) \
    F(T, COUNT, traced_objects) \
    F(T, COUNT, copied_bytes) \
    F(T, OBJECT, work) \
    F(T, COUNT, live_objects) \
    F(T, COUNT, live_bytes) \
    F(T, COUNT, peak_live_bytes) \
    F(T, COUNT, retained_bytes) \
    F(T, COUNT, peak_used_bytes) \
    F(T, COUNT, mean_heap_bytes) \
    F(T, COUNT, peak_heap_bytes) \
    F(T, GROUP(overhead_summary), overhead_bytes) \
    F(T, COUNT, peak_overhead_bytes) \
    F(T, COUNT, runtime_bytes) \
    F(T, COUNT, peak_rss_bytes) \
    F(T, COUNT, huge_page_bytes) \
    F(T, BOOL, huge_pages)          /* they held most of the heap */ \
    \
    /* What the command asked of the comparison, so that a report can give the same verdict. */ \
    F(T, STRING, baseline) \
    F(T, COUNT, pause_limit_ns) \
    F(T, COUNT, latency_limit_ns) \
    F(T, REAL, slowdown) \
    F(T, REAL, precision)           /* at which its rounds were to stop, unless --runs fixed them */ \
    F(T, COUNT, seed) \
    F(T, COUNT, position)           /* of this workload, heap and collector, in its own order */ \
    F(T, COUNT, collector_position) /* of the collector alone */ \
    F(T, STRING, started)           /* UTC, in ISO 8601 */
// clang-format on

#define OBSERVED_MEANING                                                                           \
    "saw that something had been collected, through a WeakRef or a FinalizationRegistry"

enum {
    USUAL_REQUEST_RATE = 20000, /* a second */
    SMALLEST_MULTIPLE_HEAP = 64 * 1024
};

DECLARE_RECORD(run, RUN_FIELDS);

static inline void run_record_free(run_record *run) {
    record_free((any_record *)run);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(run_record, run_record_free)

typedef LIST(const run_record *) repeats; /* of one measurement */

/* For sums of sizes, some of which a record may lack. */
static inline double or_zero(int64_t count) {
    return count == ABSENT ? 0 : (double)count;
}

/* Whether --rate was given, and changed anything. */
bool has_own_rate(const run_record *run);

/* The memory, if that was given, and otherwise the heap. */
int64_t run_given_bytes(const run_record *run);

/* On a heap that makes no garbage, such a run did no work, so its time means nothing. */
bool traced_nothing(const run_record *run);

/* The pauses, and each program thread's share of the collector's phases between them. */
double collecting_ns(const run_record *run);

/* The slowdown that its latencies include, which is 1 if the record gives none. */
double latency_slowdown_of(const run_record *run);

/* It finished, did some work, and had its cores. */
bool has_time(const run_record *run);
/* Whether it has its counts, but times that would mislead were left out. */
bool is_unmeasured(const run_record *run);
#define UNFAIR_REPLAY_MEANING "replaying a trace keeps stopping its threads"

/* Runs with equal keys repeat one measurement: the same workload, collector, settings,
 * machine and builds. With equal setting keys, the collector and the builds may differ. */
uint64_t run_row_key(const run_record *run);
uint64_t run_setting_key(const run_record *run);

/* The first of those, and the number of cores, without which runs cannot stand for each other. */
uint64_t run_job_key(const run_record *run);

// clang-format off

/* A test of a verdict, on the row that the timed run with the id `run` is in. */
#define TRIAL_OF_PAUSES "pauses"
#define TRIAL_OF_LATENCY "latency"
#define TRIAL_OF_MARGIN "margin"
#define TRIAL_FIELDS(F, T) \
    F(T, STRING, kind) F(T, STRING, run) F(T, BOOL, starved) \
    F(T, COUNT, whole_pause_ns) F(T, COUNT, stall_ns) F(T, COUNT, latency_ns) F(T, REAL, slowdown)
DECLARE_RECORD(trial, TRIAL_FIELDS);

/* Its outcome is ok if a size was found, and otherwise how the last try ended. */
#define MINHEAP_FIELDS(F, T) \
    F(T, COUNT, min_heap_bytes) F(T, COUNT, outside_bytes) F(T, COUNT, peak_live_bytes) \
    F(T, COUNT, too_small_bytes) F(T, COUNT, hole_bytes) F(T, COUNT, safe_heap_bytes) \
    F(T, COUNT, tries) F(T, BOOL, unfinished) F(T, BOOL, cut_off) F(T, BOOL, observed_collection) \
    F(T, COUNT, min_memory_bytes) F(T, COUNT, runtime_bytes) /* these four are for xmin */ \
    F(T, COUNT, roomy_ns) F(T, COUNT, roomy_process_ns) \
    F(T, COUNT, least_try_ns) /* the time that a try must be given */ \
    F(T, JSON, tried) /* [bytes, 1 if it finished or else 0] for each size, by which it resumes */
DECLARE_RECORD(minheap, MINHEAP_FIELDS);

/* The search that gives 1xmin, which is a minheap_record too. A try that is far slower than a roomy
 * one counts as too small, and `cut_off` says that the largest of those that failed was such. */
extern const record_type xmin_type;
enum { SLOWEST_AT_XMIN = 10 };

/* These three watch one collection. If the run never reached it, `kind` is "" and the message says
 * why. */
#define FAULTS_FIELDS(F, T) \
    F(T, COUNT, page_words) F(T, COUNT, at) F(T, COUNT, dead_pairs) F(T, STRING, moment) F(T, STRING, kind) \
    F(T, COUNT, objects) F(T, COUNT, live_bytes) F(T, COUNT, traced_objects) F(T, COUNT, copied_bytes) \
    F(T, COUNT, accesses) F(T, COUNT, loads) F(T, COUNT, stores) \
    F(T, COUNT, pages_touched) F(T, COUNT, frames_needed) F(T, COUNT, walk_frames_needed) \
    F(T, OBJECT, extra_faults) F(T, JSON, curve) F(T, JSON, address_map)
DECLARE_RECORD(faults, FAULTS_FIELDS);

#define HEAP_MAP_FIELDS(F, T) \
    F(T, COUNT, collection) F(T, STRING, moment) F(T, STRING, kind) \
    F(T, COUNT, cell_bytes) F(T, JSON, before) F(T, JSON, after)
DECLARE_RECORD(heap_map, HEAP_MAP_FIELDS);

/* A word is a string: @12+7 is the address of heap word 12 with tag 7, r0+3 is that of root 0 with
 * tag 3, and x1f is any other word in hexadecimal. An address ends in * if its top bit is set.
 * `before` and `after` hold `objects`, each with `at`, `first_slot` and `words`, and `extents`, each
 * [first word, words, kind]. A step is ["load", place, word], ["store", place, word, old word],
 * ["root", number, word] or ["phase", name]. An "untraced" step is a store that bypassed gc_write.
 * ["suspend"] ends a pause that is not the last, and ["resume", roots] begins the next. A "mutator"
 * step is the program's store between those.
 * A collector with notes gives an `idea`, and steps of the form [kind, text, word...]: its kind and
 * words are as in gclab/notes.h, and its text is an index into `notes`. A "stack" has its depth, the
 * size of an entry, and then its topmost words. */
#define STEPS_FIELDS(F, T) \
    F(T, COUNT, at) F(T, COUNT, dead_pairs) F(T, STRING, moment) F(T, STRING, kind) \
    F(T, STRING, citation) F(T, STRING, idea) F(T, JSON, notes) \
    F(T, JSON, before) F(T, JSON, roots) F(T, JSON, steps) F(T, JSON, after)
DECLARE_RECORD(steps, STEPS_FIELDS);

#define COST_FIELDS(F, T) \
    F(T, COUNT, instructions) F(T, COUNT, data_accesses) F(T, COUNT, d1_misses) F(T, COUNT, ll_misses) \
    F(T, COUNT, cycles)
DECLARE_GROUP(cache_costs, COST_FIELDS);

#define DEFAULT_SIMULATED_MACHINE "modern"

#define CACHE_FIELDS(F, T) \
    F(T, STRING, i1) F(T, STRING, d1) F(T, STRING, ll) \
    F(T, STRING, simulated_machine) F(T, COUNT, d1_miss_cycles) F(T, COUNT, ll_miss_cycles) \
    F(T, STRING, valgrind) F(T, STRING, baseline) F(T, REAL, heap_multiple) \
    F(T, GROUP(xmin_summary), xmin) F(T, COUNT, collector_position) \
    F(T, INTEGER, result) F(T, BOOL, observed_collection) F(T, COUNT, collections) F(T, COUNT, pauses) \
    F(T, GROUP(cache_costs), gc) F(T, GROUP(cache_costs), mutator) F(T, STRING, cachegrind_file)
DECLARE_RECORD(cache, CACHE_FIELDS);

#define SHAPE_FIELDS(F, T) \
    F(T, COUNT, at_bytes) F(T, COUNT, live_bytes) F(T, COUNT, objects) F(T, COUNT, roots) \
    F(T, COUNT, references) F(T, COUNT, leaves) F(T, COUNT, shared) F(T, COUNT, depth) F(T, COUNT, width)
DECLARE_GROUP(shape_summary, SHAPE_FIELDS);

#define PROFILE_FIELDS(F, T) \
    F(T, BOOL, tracing_only) F(T, INTEGER, result) F(T, BOOL, observed_collection) \
    F(T, COUNT, allocated_objects) F(T, COUNT, allocated_bytes) F(T, COUNT, live_objects) F(T, COUNT, live_bytes) \
    F(T, COUNT, peak_live_bytes) F(T, COUNT, peak_at_bytes) \
    F(T, COUNT, pointer_stores) F(T, COUNT, overwrites) F(T, COUNT, lifetime_error_bytes) \
    F(T, JSON, sizes) F(T, JSON, lifetimes) F(T, OBJECT, survival) F(T, OBJECT, old_to_young_stores) \
    F(T, JSON, live_curve) F(T, GROUP(shape_summary), shape)
DECLARE_RECORD(profile, PROFILE_FIELDS);

/* The members of a heap map's `before` and `after`. */
typedef enum { LIVE, GARBAGE, FREE, WASTE, RESERVE, TABLES, LAYER_COUNT } heap_layer;
extern const char *const heap_layer_names[LAYER_COUNT];

// clang-format on

/* `other_type` for a name that is none of these. */
const record_type *record_type_named(const char *name);

/* At one of the sizes that were asked for; ABSENT at any other. */
int64_t extra_faults_at(const faults_record *faults, uint64_t frames);
