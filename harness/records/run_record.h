/* One timed run: its settings, how it ended, and what was measured. */
#pragma once

#include "harness/records/record.h"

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

#define RUN_FIELDS(F, T) \
    F(T, BOOL, tracing_only)        /* the workload makes no garbage */ \
    F(T, REAL, heap_multiple)       /* of the peak live bytes, if the heap was asked for so */ \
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
    F(T, COUNT, timeout_ns) \
    \
    F(T, BOOL, cut_off)             /* it timed out because the others were so much faster */ \
    F(T, INTEGER, result) \
    F(T, GROUP(failed_allocation), failed) \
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
    F(T, COUNT, requests)           /* these five only if the workload marks requests */ \
    F(T, REAL, request_rate)        /* arrivals a second */ \
    F(T, COUNT, service_ns)         /* the sum of their service times */ \
    F(T, GROUP(latency_summary), latency_ns) \
    F(T, JSON, latency_curve)       /* a list of [share of the requests, latency in ns] */ \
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
    F(T, COUNT, peak_rss_bytes) \
    F(T, COUNT, huge_page_bytes) \
    F(T, BOOL, huge_pages)          /* they held most of the heap */ \
    \
    /* What the command asked of the comparison, so that a report can give the same verdict. */ \
    F(T, STRING, baseline) \
    F(T, COUNT, pause_limit_ns) \
    F(T, REAL, slowdown) \
    F(T, REAL, precision)           /* at which its rounds were to stop, unless --runs fixed them */ \
    F(T, COUNT, seed) \
    F(T, COUNT, position)           /* of this workload, heap and collector, in its own order */ \
    F(T, COUNT, collector_position) /* of the collector alone */ \
    F(T, STRING, started)           /* UTC, in ISO 8601 */
// clang-format on

enum {
    USUAL_REQUEST_RATE = 20000 /* a second */
};

typedef LIST(int64_t) length_list;

/* `pause_lengths` stands in for the file of pauses where there is no folder to keep one in. */
DECLARE_RECORD(run, RUN_FIELDS, length_list pause_lengths;);

typedef LIST(run_record) run_list;
typedef LIST(const run_record *) repeats; /* of one measurement */

void run_record_init(run_record *run);
void run_record_free(run_record *run);
void run_list_free(run_list *runs);
run_record run_record_copy(const run_record *run);

/* Whether --rate was given as other than the default. */
bool has_own_rate(const run_record *run);

/* The memory, if that was given, and otherwise the heap. */
int64_t run_given_bytes(const run_record *run);

/* On a heap that makes no garbage, such a run did no work, so its time means nothing. */
bool traced_nothing(const run_record *run);

/* Runs with equal keys repeat one measurement: the same workload, collector, settings,
 * machine and builds. With equal setting keys, the collector and the builds may differ. */
uint64_t run_cell_key(const run_record *run);
uint64_t run_setting_key(const run_record *run);
