/* Linux adds a running thread's time to the process's only at each tick, some milliseconds apart,
 * or when that thread's own clock is read. A shorter timed span, such as one batch of a trace,
 * would miss most of what a marker did in it. */
#include "harness/runner/stopwatch.h"

#include <dirent.h>

/* The kernel's encoding, as pthread_getcpuclockid makes it. */
static clockid_t clock_of(long thread) {
    return (clockid_t)(-8 * thread - 2);
}

void find_thread_clocks(thread_clocks *clocks) {
    clocks->count = 0;
    DIR *tasks = opendir("/proc/self/task");
    if (!tasks)
        return;
    for (const struct dirent *task; clocks->count < GC_MAX_THREADS && (task = readdir(tasks));) {
        long thread = strtol(task->d_name, NULL, 10);
        if (thread > 0 && thread != gettid())
            clocks->others[clocks->count++] = clock_of(thread);
    }
    closedir(tasks);
}

int64_t processor_ns_of_all(const thread_clocks *clocks) {
    struct timespec unused;
    for (size_t i = 0; i < clocks->count; i++)
        clock_gettime(clocks->others[i], &unused);
    return processor_ns();
}

static int64_t reading(const stopwatch *watch) {
    return watch->untimed ? watch->stopped_at : monotonic_ns() - watch->origin;
}

/* Reading the processor time is a system call, so it is done while the clock stands still. */
static void stand_still(stopwatch *watch) {
    watch->stopped_at = reading(watch);
    if (!watch->untimed)
        watch->cpu_ns = processor_ns_of_all(&watch->threads) - watch->cpu_origin;
    watch->untimed = true;
}

static void go_on(stopwatch *watch) {
    watch->untimed = false;
    watch->cpu_origin = processor_ns_of_all(&watch->threads) - watch->cpu_ns;
    watch->origin = monotonic_ns() - watch->stopped_at;
}

static void flush_pauses(stopwatch *watch) {
    if (!write_all(watch->pauses_file, watch->buffer, watch->buffered * sizeof(pause_row)))
        fail_at_once("cannot write a run's pauses: %s", strerror(errno));
    watch->buffered = 0;
}

static int64_t note_use(stopwatch *watch) {
    gc_usage usage = gc_heap_collector(watch->heap)->usage(watch->heap);
    uint64_t used = usage.space - usage.free + usage.reserve + usage.tables;
    if (used > watch->peak_used_words)
        watch->peak_used_words = used;
    return (int64_t)(used * gc_heap_word_bytes(watch->heap));
}

/* Names past the limit share the last entry. */
static phase_time *phase_named(phase_table *phases, const char *name) {
    for (size_t i = 0; i < phases->count; i++)
        if (phases->items[i].name == name || g_str_equal(phases->items[i].name, name))
            return &phases->items[i];
    if (phases->count < MAX_PHASES) {
        phases->items[phases->count].name = phases->count + 1 < MAX_PHASES ? name : "other";
        phases->count++;
    }
    return &phases->items[phases->count - 1];
}

static void report_phases(const phase_table *phases, json_t *times) {
    for (size_t i = 0; i < phases->count; i++)
        if (phases->items[i].ns > 0)
            json_set(times, phases->items[i].name, phases->items[i].ns);
}

static int64_t end_phase(stopwatch *watch) {
    int64_t now = reading(watch);
    watch->phase->ns += now - watch->phase_start;
    return watch->phase_start = now;
}

static void begin_pause(stopwatch *watch) {
    watch->used_before_pause = note_use(watch);
    watch->work_before_pause = watch->heap->work;
    watch->in_pause = !watch->untimed;
    watch->phase = &watch->in_pauses.items[0];
    watch->pause_start = watch->phase_start = reading(watch);
    if (watch->stop_start != ABSENT) {
        phase_named(&watch->in_pauses, "safepoint")->ns += watch->pause_start - watch->stop_start;
        watch->pause_start = watch->stop_start;
        watch->stop_start = ABSENT;
    }
}

static void end_pause(stopwatch *watch, const gc_event *event) {
    static const pause_row kinds[] = {
        [GC_PAUSE_STEP] = {.kind = "step"},
        [GC_PAUSE_PARTIAL] = {.kind = "partial"},
        [GC_PAUSE_CYCLE] = {.kind = "cycle"},
        [GC_PAUSE_FULL] = {.kind = "full"},
    };
    int64_t end = end_phase(watch);
    watch->in_pause = false;
    watch->collections += event->pause != GC_PAUSE_STEP;
    watch->full_collections += event->pause >= GC_PAUSE_CYCLE;

    pause_row *row = &watch->buffer[watch->buffered++];
    *row = kinds[event->pause < GC_PAUSE_FULL ? event->pause : GC_PAUSE_FULL];
    row->start_ns = watch->pause_start;
    row->length_ns = end - watch->pause_start;
    row->words = (int64_t)event->words;
    row->used_before_bytes = watch->used_before_pause;
    row->used_after_bytes = note_use(watch);
    if (watch->buffered == BUFFERED_PAUSES) {
        gc_untimed_begin(watch->heap);
        flush_pauses(watch);
        gc_untimed_end(watch->heap);
    }
}

static void flush_requests(const stopwatch *watch, size_t count) {
    if (!write_all(watch->requests_file, watch->service_ns, count * sizeof *watch->service_ns))
        fail_at_once("cannot write a run's requests: %s", strerror(errno));
}

static void mark_request(stopwatch *watch, size_t thread) {
    int64_t *last_mark = &watch->request_start[thread % GC_MAX_RUN_THREADS];
    int64_t start = *last_mark, now = *last_mark = reading(watch);
    if (start == ABSENT || watch->requests == MAX_REQUESTS)
        return;
    watch->service_ns[watch->requests++ % BUFFERED_REQUESTS] = now - start;
    if (watch->requests % BUFFERED_REQUESTS == 0) {
        gc_untimed_begin(watch->heap);
        flush_requests(watch, BUFFERED_REQUESTS);
        gc_untimed_end(watch->heap);
    }
}

static void add_work_since(gc_work *sum, const gc_work *now, const gc_work *before) {
    sum->traced_objects += now->traced_objects - before->traced_objects;
    sum->traced_words += now->traced_words - before->traced_words;
    sum->copied_words += now->copied_words - before->copied_words;
    sum->swept_words += now->swept_words - before->swept_words;
    sum->outrun_cycles += now->outrun_cycles - before->outrun_cycles;
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    stopwatch *watch = context;
    switch (event->kind) {
    case GC_EVENT_PAUSE_BEGIN:
        begin_pause(watch);
        break;
    case GC_EVENT_PAUSE_END:
        if (watch->in_pause)
            end_pause(watch, event);
        else
            add_work_since(&watch->untimed_work, &heap->work, &watch->work_before_pause);
        break;
    case GC_EVENT_PHASE:
        if (watch->in_pause) {
            end_phase(watch);
            watch->phase = phase_named(&watch->in_pauses, event->phase);
        }
        break;
    case GC_EVENT_WORK_BEGIN:
        watch->phase = phase_named(&watch->between_pauses, event->phase);
        watch->phase_start = reading(watch);
        break;
    case GC_EVENT_WORK_END:
        end_phase(watch);
        break;
    case GC_EVENT_REQUEST:
        mark_request(watch, gc_thread_number(heap));
        break;
    case GC_EVENT_STOP_BEGIN:
    case GC_EVENT_STOP_END:
        watch->stop_start = event->kind == GC_EVENT_STOP_BEGIN ? reading(watch) : ABSENT;
        break;
    case GC_EVENT_UNTIMED_BEGIN:
        stand_still(watch);
        break;
    case GC_EVENT_UNTIMED_END:
        go_on(watch);
        break;
    default:
        break;
    }
}

void stopwatch_start(stopwatch *watch, gc_heap *heap, int pauses_file, int requests_file) {
    memset(watch, 0, sizeof *watch); /* which also takes the buffer's page faults now */
    watch->listener = (gc_listener){.hear = hear, .context = watch};
    watch->heap = heap;
    watch->pauses_file = pauses_file;
    watch->requests_file = requests_file;
    watch->stop_start = ABSENT;
    for (size_t i = 0; i < GC_MAX_RUN_THREADS; i++)
        watch->request_start[i] = ABSENT;
    watch->running = true;
    phase_named(&watch->in_pauses, "collect");
    find_thread_clocks(&watch->threads);
    gc_add_listener(heap, &watch->listener);
    go_on(watch);
}

static void report_work(const stopwatch *watch, run_record *run) {
    gc_work work = {0}, all = gc_heap_stats(watch->heap).work; /* with that of other threads */
    add_work_since(&work, &all, &watch->untimed_work);
    run->traced_objects = (int64_t)work.traced_objects;
    run->copied_bytes = (int64_t)(work.copied_words * gc_heap_word_bytes(watch->heap));
    json_set(run->work, "traced_words", work.traced_words);
    json_set(run->work, "swept_words", work.swept_words);
    json_set(run->work, "outrun_cycles", work.outrun_cycles);
}

void stopwatch_stop(stopwatch *watch, run_record *run) {
    stand_still(watch);
    run->total_ns = watch->stopped_at;
    run->cpu_ns = watch->cpu_ns;
    watch->running = false;
    gc_remove_listener(watch->heap, &watch->listener);
    flush_pauses(watch);
    flush_requests(watch, watch->requests % BUFFERED_REQUESTS);
    note_use(watch);

    report_phases(&watch->in_pauses, run->phase_ns);
    report_phases(&watch->between_pauses, run->between_pauses_ns);
    run->collections = watch->collections;
    run->full_collections = watch->full_collections;
    run->peak_used_bytes = (int64_t)(watch->peak_used_words * gc_heap_word_bytes(watch->heap));
    report_work(watch, run);
}

/* A request starts when it has arrived and a thread is free (Lindley's recursion, as Kiefer and
 * Wolfowitz extended it to several servers). */
static void queue_up(int64_t *times, size_t count, double interval_ns, size_t threads) {
    g_autofree double *waits = must_alloc(threads, sizeof *waits);
    for (size_t i = 0, freest = 0; i < count; i++) {
        times[i] = llround(waits[freest] += (double)times[i]);
        for (size_t t = freest = 0; t < threads; t++) {
            waits[t] = fmax(0, waits[t] - interval_ns);
            freest = waits[t] < waits[freest] ? t : freest;
        }
    }
}

enum {
    ALL = 100000000 /* the requests, in the parts that percentiles are given in */
};

/* By nearest rank, the time that all but `slower` parts of the requests stay within. */
static int64_t percentile(const int64_t *sorted, size_t count, uint64_t slower) {
    return sorted[count - 1 - MIN(count * slower / ALL, count - 1)];
}

/* Five points to each further nine, as far as at least one request lies beyond. */
static json_t *curve_of(const int64_t *sorted, size_t count) {
    static const uint64_t tenths[] = {10, 7, 5, 3, 2};
    json_t *curve = json_array();
    for (uint64_t decade = ALL / 10; decade > 0; decade /= 10) {
        for (size_t i = 0; i < G_N_ELEMENTS(tenths) && count * tenths[i] * decade >= ALL; i++) {
            uint64_t slower = tenths[i] * decade;
            json_t *point = json_append(curve, json_array());
            json_append(point, (double)(ALL - slower) / ALL);
            json_append(point, percentile(sorted, count, slower));
        }
    }
    return curve;
}

void add_latencies(run_record *run, double rate, size_t threads, int64_t *service_ns,
                   size_t count) {
    if (count == 0)
        return;
    run->requests = (int64_t)count;
    run->request_rate = rate;
    run->service_ns = 0;
    for (size_t i = 0; i < count; i++)
        run->service_ns += service_ns[i];
    run->service_ns /= (int64_t)threads;
    int64_t *latencies = service_ns;
    queue_up(latencies, count, 1e9 / rate, threads);
    qsort(latencies, count, sizeof *latencies, compare_times);
    run->latency_ns = (latency_summary){.p50 = percentile(latencies, count, ALL / 2),
                                        .p99 = percentile(latencies, count, ALL / 100),
                                        .p999 = percentile(latencies, count, ALL / 1000),
                                        .max = latencies[count - 1]};
    json_decref(run->latency_curve);
    run->latency_curve = curve_of(latencies, count);
}
