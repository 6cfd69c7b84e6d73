#include "harness/measure/timed_run.h"

#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "harness/base/process.h"
#include "harness/measure/cores.h"
#include "harness/measure/latency.h"
#include "harness/measure/stopwatch.h"

typedef struct {
    run_record *run;
    int pauses_file, requests_file;
    int64_t inherited_bytes;
    gc_stats before; /* the ballast's share of the allocation */
    stopwatch watch;
} measurement;

run_record planned_run(const run_plan *plan) {
    run_record run;
    run_record_init(&run);
    describe_plan(&run.head, plan);
    run.tracing_only = plan->workload->program->only_traces;
    run.forced_collections = run.tracing_only ? (int64_t)plan->conditions.collections : ABSENT;
    run.cores = (int64_t)MIN(cores_for(plan), usable_cores());
    replace_string(&run.grow, plan->collector->grow ? plan->collector->grow : "");
    run.verify = plan->conditions.verify;
    run.stress = (int64_t)plan->conditions.stress;
    run.timeout_ns = plan->conditions.timeout_ns;
    if (plan->conditions.request_rate != USUAL_REQUEST_RATE)
        run.request_rate = (double)plan->conditions.request_rate;
    return run;
}

/* A child starts with its parent's data resident, which grows with every record kept. */
static int64_t private_resident_bytes(void) {
    long long size, resident = 0, shared = 0;
    FILE *file = fopen("/proc/self/statm", "re");
    if (!file)
        return 0;
    bool read = fscanf(file, "%lld %lld %lld", &size, &resident, &shared) == 3;
    fclose(file);
    return read ? (resident - shared) * sysconf(_SC_PAGESIZE) : 0;
}

static int64_t peak_rss_bytes(const measurement *self) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    int64_t peak = (int64_t)usage.ru_maxrss * 1024 - self->inherited_bytes;
    return peak > 0 ? peak : ABSENT;
}

static int64_t huge_page_bytes(void) {
    FILE *file = fopen("/proc/self/smaps_rollup", "re");
    long long kib = -1;
    for (char line[256]; file && kib < 0 && fgets(line, sizeof line, file);)
        if (sscanf(line, "AnonHugePages: %lld", &kib) != 1)
            kib = -1;
    if (file)
        fclose(file);
    return kib < 0 ? ABSENT : kib * 1024;
}

/* The kernel may have none to give, even to a heap that asks. A collector over malloc may have
 * touched much less than its heap. */
static void note_huge_pages(run_record *run) {
    const int64_t huge_page = 2 << 20;
    int64_t mapped =
        MIN(run->heap_bytes, INT64_MAX / 2) * ((int64_t)GC_WORD_BYTES / run->word_bytes);
    int64_t possible = MIN(mapped, MAX(run->peak_rss_bytes, 0)) / huge_page * huge_page;
    run->huge_page_bytes = huge_page_bytes();
    run->huge_pages =
        mapped >= huge_page && run->huge_page_bytes > 0 && run->huge_page_bytes >= possible / 2;
}

static void on_created(void *context, gc_heap *heap) {
    measurement *self = context;
    go_to_first_core();
    stopwatch_start(&self->watch, heap, self->pauses_file, self->requests_file);
}

static void on_starting(void *context, gc_heap *heap) {
    ((measurement *)context)->before = gc_heap_stats(heap);
}

static void stop_measuring(measurement *self, gc_heap *heap) {
    run_record *run = self->run;
    stopwatch_stop(&self->watch, run);
    run->peak_rss_bytes = peak_rss_bytes(self);
    note_huge_pages(run);
    gc_stats stats = gc_heap_stats(heap);
    run->allocated_objects = (int64_t)(stats.allocated_objects - self->before.allocated_objects);
    run->allocated_bytes = (int64_t)(stats.allocated_bytes - self->before.allocated_bytes);
    run->header_only_objects = (int64_t)stats.header_only_objects;
    const gc_collector *collector = gc_heap_collector(heap);
    for (size_t i = 0; i < gc_counter_count(collector); i++)
        json_set(run->counters, collector->counters[i].name,
                 json_integer((int64_t)(stats.counters[i] - self->before.counters[i])));
    if (stats.failed_request_bytes > 0)
        run->failed = (failed_allocation){
            .request_bytes = (int64_t)MIN(stats.failed_request_bytes, INT64_MAX),
            .live_bytes = (int64_t)stats.failed_live_bytes,
            .largest_free_bytes = (int64_t)stats.failed_largest_free_bytes,
        };
    run->overhead_bytes = (overhead_summary){
        .reserve = (int64_t)stats.reserve_bytes,
        .tables = (int64_t)stats.table_bytes,
        .fragmentation = (int64_t)stats.fragmentation_bytes,
        .outside = (int64_t)stats.outside_bytes,
        .padding = (int64_t)stats.padding_bytes,
    };
    run->peak_overhead_bytes = (int64_t)stats.peak_overhead_bytes;
    run->mean_heap_bytes = (int64_t)stats.mean_heap_bytes;
    run->peak_heap_bytes = (int64_t)stats.peak_heap_bytes;
}

/* The walks come last, so that neither their time nor their memory is the run's. */
static void on_done(void *context, gc_run *workload) {
    measurement *self = context;
    stop_measuring(self, workload->heap);
    self->run->allocated_objects += (int64_t)workload->unreachable_objects;
    gc_census census = gc_heap_census(workload->heap);
    self->run->live_objects = (int64_t)census.live_objects;
    self->run->live_bytes = (int64_t)census.live_bytes;
    gc_collect(workload->heap);
    self->run->retained_bytes = (int64_t)gc_heap_census(workload->heap).retained_bytes;
}

static json *on_ended(void *context, gc_heap *heap) {
    measurement *self = context;
    if (self->watch.running)
        stop_measuring(self, heap);
    return record_to_json(&self->run->head);
}

static void take_pauses(int file, pause_list *pauses) {
    text rows = {0};
    scratch_file_take(file, &rows);
    pauses->count = pauses->capacity = rows.length / sizeof(pause_row);
    pauses->items = (pause_row *)(void *)rows.chars;
}

static void add_pauses(run_record *run, const pause_list *pauses) {
    run->gc_ns = run->max_pause_words = 0;
    for (size_t i = 0; i < pauses->count; i++) {
        run->gc_ns += pauses->items[i].length_ns;
        if (pauses->items[i].words > run->max_pause_words)
            run->max_pause_words = pauses->items[i].words;
    }
    run->gc_ratio = run->total_ns > 0 ? (double)run->gc_ns / (double)run->total_ns : 0;
    run->pause_ns = pauses_summarise(pauses);
}

static void note_start_time(run_record *run) {
    char stamp[32];
    struct tm utc;
    time_t now = time(NULL);
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
    replace_string(&run->started, stamp);
}

static void complete(run_record *run, const execution *ran, pause_list *pauses) {
    problem why;
    if (ran->findings && !record_update(&run->head, ran->findings, &why)) {
        run->outcome = OUTCOME_WRONG;
        bad_input(&why, "the collector's counts make no sense: %s", why.message);
        replace_string(&run->message, why.message);
        return;
    }
    run->outcome = ran->outcome;
    run->result = ran->result;
    replace_string(&run->message, ran->message);
    if (ran->findings)
        add_pauses(run, pauses);
    else
        pauses->count = 0; /* the last batch died with the process */
}

bool measure_run(const run_plan *plan, run_record *run, pause_list *pauses, problem *why) {
    measurement self = {.run = run, .pauses_file = scratch_file_open(why)};
    if (self.pauses_file < 0)
        return false;
    if ((self.requests_file = scratch_file_open(why)) < 0) {
        close(self.pauses_file);
        return false;
    }
    note_start_time(run);
    self.inherited_bytes = private_resident_bytes();
    run_observer observer = {.timed = true,
                             .context = &self,
                             .created = on_created,
                             .starting = on_starting,
                             .done = on_done,
                             .ended = on_ended};
    execution ran;
    bool executed = execute(plan, &observer, &ran, why);
    take_pauses(self.pauses_file, pauses);
    text service_times = {0};
    scratch_file_take(self.requests_file, &service_times);
    if (executed)
        complete(run, &ran, pauses);
    if (executed && ran.findings)
        add_latencies(run, (double)plan->conditions.request_rate, threads_of(plan->workload),
                      (int64_t *)(void *)service_times.chars,
                      service_times.length / sizeof(int64_t));
    text_free(&service_times);
    json_free(ran.findings);
    return executed;
}

void keep_run_to_cores(const run_plan *plan, run_record *run) {
    int core = keep_to_cores(cores_for(plan));
    run->core = core < 0 ? ABSENT : core;
    run->cores = core < 0 ? ABSENT : cores_kept();
}
