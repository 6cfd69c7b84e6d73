/* A run's clocks, and the latencies that follow from them. */

#pragma once

#include "gclab/collector.h"
#include "gclab/worker.h"
#include "gclab/workload.h"
#include "harness/store/pauses.h"

#include <time.h>

typedef struct {
    clockid_t others[GC_MAX_THREADS];
    size_t count;
} thread_clocks;

/* Finds the threads that there are now, but for the caller's. */
void find_thread_clocks(thread_clocks *clocks);

/* The processor time of this process, with that of its other threads up to date. */
int64_t processor_ns_of_all(const thread_clocks *clocks);

/* The listener that times a run. Its clock stands still in untimed spans, and a pause that falls
 * inside one, as while the ballast is built, is neither timed nor counted. */

enum {
    MAX_PHASES = 32,
    BUFFERED_PAUSES = 1024,
    BUFFERED_REQUESTS = 4096,
    MAX_REQUESTS = 50000000 /* later ones are not timed */
};

typedef struct {
    const char *name;
    int64_t ns;
} phase_time;

typedef struct {
    phase_time items[MAX_PHASES];
    size_t count;
} phase_table;

typedef struct {
    gc_listener listener;
    gc_heap *heap;
    bool running, untimed, in_pause;
    int64_t origin;     /* the monotonic time at which the clock would have read 0 */
    int64_t stopped_at; /* the clock's reading while it stands still */

    int64_t cpu_ns, cpu_origin;
    thread_clocks threads;

    int64_t stop_start; /* when the program's threads were asked to stop, or ABSENT */
    int64_t pause_start, phase_start;
    phase_table in_pauses, between_pauses;
    phase_time *phase;

    int64_t collections, full_collections;
    uint64_t peak_used_words;
    int64_t used_before_pause; /* bytes */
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
void stopwatch_start(stopwatch *watch, gc_heap *heap, int pauses_file, int requests_file);

/* Fills in the total and processor times, the phases, the collections, the work and the peak use.
 */
void stopwatch_stop(stopwatch *watch, run_record *run);

/* What a queue of requests would have seen, worked out from the time that each took to serve. */

/* Fills in the run's requests, service time and latencies, for arrivals at `rate` a second. The
 * times are overwritten. */
void add_latencies(run_record *run, double rate, size_t threads, int64_t *service_ns, size_t count);
