/* One run: its settings, how it ended, and what was measured. Members bear their JSON names, which
 * docs/records.md explains. What is not known is ABSENT, NAN or "", never NULL. */
#pragma once

#include "harness/records/machine.h"
#include "harness/records/outcome.h"

typedef struct {
    int64_t count, min;
    double mean;
    int64_t p50, p99, max;
} pause_summary;

typedef struct {
    int64_t reserve, tables, fragmentation, outside, padding;
} overhead_summary;

/* The allocation that ended a run as out-of-memory. */
typedef struct {
    int64_t request_bytes, live_bytes, largest_free_bytes;
} failed_allocation;

typedef struct {
    char *id; /* a hash of the settings and the repetition, by which a command resumes */
    char *workload, *workload_name;
    char *collector, *collector_name;
    char *input_hash;  /* of the workload's file, if it is one */
    bool tracing_only; /* the workload makes no garbage, so its time is not throughput */

    int64_t heap_bytes;
    double heap_multiple; /* of the peak live bytes, if the heap was asked for so */
    double trigger;       /* 0.5 for 50% */
    int64_t ballast_bytes;
    bool verify;
    int64_t stress;
    int64_t forced_collections; /* --collections, where the workload only traces */
    int64_t repetition;         /* from 1; runs with the same number were interleaved */
    int64_t timeout_ns;

    outcome outcome;
    char *message;
    int64_t result;
    failed_allocation failed;

    int64_t total_ns, gc_ns;
    double gc_ratio;
    json *phase_ns; /* each named phase's share of gc_ns */
    int64_t collections, full_collections;
    pause_summary pause_ns;
    int64_t max_pause_words;
    char *pauses_file; /* relative to `folder`; "" if none was kept */

    int64_t allocated_objects, allocated_bytes, header_only_objects;
    int64_t traced_objects, copied_bytes;
    json *work; /* the collector's other counts, by name */
    int64_t live_objects, live_bytes, peak_live_bytes, retained_bytes;
    int64_t peak_used_bytes; /* the most of the heap ever in use, reserve and tables included */
    overhead_summary overhead_bytes;
    int64_t peak_rss_bytes;

    /* What the command asked of the comparison, so that a report can give the same verdict. */
    char *baseline;
    int64_t pause_limit_ns;
    double slowdown;
    int64_t seed;
    int64_t position; /* of this workload, heap and collector in the command's own order */
    char *command;
    char *started; /* UTC, in ISO 8601 */
    machine_record machine;

    char *folder; /* where the record was read or saved; not itself a field */
} run_record;

typedef LIST(run_record) run_list;

void run_record_init(run_record *run);
void run_record_free(run_record *run);
void run_list_free(run_list *runs);

json *run_record_to_json(const run_record *run);
void run_record_print(const run_record *run, FILE *stream); /* as a line of JSON */

/* Initialises the run, which needs freeing only on success. */
bool run_record_from_json(run_record *run, const json *object, problem *why);

/* Sets the fields that the object gives, and leaves the others. */
bool run_record_update(run_record *run, const json *object, problem *why);

run_record run_record_copy(const run_record *run);

/* Runs with equal keys repeat one measurement: the same workload, collector, settings and
 * machine. Runs with equal setting keys differ at most in collector and repetition. */
uint64_t run_cell_key(const run_record *run);
uint64_t run_setting_key(const run_record *run);

/* A table's one figure for memory overhead: the sum of the peaks, or ABSENT. */
int64_t run_overhead_bytes(const run_record *run);
