/* The listener that times a run. Its clock stands still in untimed spans, and a pause that falls
 * inside one, as while the ballast is built, is neither timed nor counted. */
#pragma once

#include "gclab/collector.h"
#include "gclab/workload.h"
#include "harness/runner/run_clock.h"
#include "harness/store/pauses.h"

enum {
    MAX_PHASES = 32,
    BUFFERED_PAUSES = 1024,
    BUFFERED_REQUESTS = 4096,
    MAX_REQUESTS = 50000000 /* later ones are not timed */
};

typedef struct {
    const char *name;
    int64_t ns, spans;
    bool has_long_spans;
} phase_time;

typedef struct {
    phase_time items[MAX_PHASES];
    size_t count;
} phase_table;

typedef struct {
    gc_listener listener;
    gc_heap *heap;
    bool running, in_pause;
    run_clock clock;

    int64_t stop_start; /* when the program's threads were asked to stop, or ABSENT */
    int64_t pause_start, phase_start;
    phase_table in_pauses, between_pauses;
    phase_time *phase;
    int64_t span_weight; /* how many spans of work this one stands for */

    int64_t collections, full_collections;
    uint64_t peak_used_words;
    int64_t used_bytes; /* when the last pause began or ended */
    gc_work work_before_pause, untimed_work;

    /* Pauses leave the process in batches, so that a million of them add nothing to its RSS. */
    int pauses_file;
    pause_row buffer[BUFFERED_PAUSES];
    size_t buffered;

    /* So do the requests' service times. */
    int requests_file;
    int64_t service_ns[BUFFERED_REQUESTS];
    size_t requests;
    int64_t request_start[GC_MAX_RUN_THREADS]; /* ABSENT before a thread's first mark */
} stopwatch;

/* The files get an array of pause_row, and one of service times as int64_t. */
void stopwatch_start(stopwatch *watch, gc_heap *heap, size_t cores, size_t threads, int pauses_file,
                     int requests_file);

/* Fills in the total and processor times, the phases, the collections, the work and the peak use.
 */
void stopwatch_stop(stopwatch *watch, run_record *run);

/* Fills in the run's requests, service time and latencies, for arrivals at `rate` a second on a
 * target that is so many times slower. The times are overwritten. */
void add_latencies(run_record *run, double rate, double slowdown, size_t threads,
                   int64_t *service_ns, size_t count);

/* The same at each of those rates, and left at the highest. With NULL, they are a ladder that suits
 * the times, and it is left at a comfortable one. */
void add_latencies_at(run_record *run, const char *rates, double slowdown, size_t threads,
                      const int64_t *service_ns, size_t count);
