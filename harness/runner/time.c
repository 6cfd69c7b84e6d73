#include "harness/runner/timing.h"

#include <link.h>
#include <sched.h>
#include <sys/syscall.h>

#include "harness/runner/calls.h"

static int64_t own_bytes(const char *file, const char *name) {
    const char *kib = system_value(format_string("/proc/self/%s", file), name);
    return *kib ? 1024 * strtoll(kib, NULL, 10) : ABSENT;
}

/* As with a heap's pages, the first touch of the code's is the kernel's cost, and depends on the
 * layout. The system's libraries are left as they are. */
static int touch_code(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    const run_plan *plan = context;
    bool is_measured = !*object->dlpi_name ||
                       !g_strcmp0(object->dlpi_name, plan->collector->plugin.path) ||
                       !g_strcmp0(object->dlpi_name, plan->workload->plugin.path);
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (const Elf64_Phdr *part = object->dlpi_phdr;
         is_measured && part < object->dlpi_phdr + object->dlpi_phnum; part++)
        for (size_t at = 0; part->p_type == PT_LOAD && part->p_flags & PF_X && at < part->p_filesz;
             at += page)
            (void)*(const volatile char *)(object->dlpi_addr + part->p_vaddr + at);
    return 0;
}

/* What starting up took, and reading a file of ballast, is not the run's. */
static int64_t reset_peak_resident(void) {
    FILE *file = fopen("/proc/self/clear_refs", "we");
    if (file) {
        fputc('5', file);
        fclose(file);
    }
    return own_bytes("status", "VmRSS");
}

/* The kernel may have no huge pages to give, even to a heap that asks. A collector over malloc may
 * have touched much less than its heap. */
static void note_memory(const measurement *self, run_record *run) {
    const int64_t huge_page = 2 << 20;
    int64_t peak = own_bytes("status", "VmHWM");
    if (self->plan->collector->plain->needs & GC_NEEDS_COLOURS &&
        peak != ABSENT) /* it counts each view */
        peak -=
            MAX(own_bytes("status", "RssShmem") - self->shared_before - run->peak_heap_bytes, 0);
    run->peak_rss_bytes = peak == ABSENT ? ABSENT : MAX(peak - self->resident_before, 0);
    int64_t mapped =
        (int64_t)(self->plan->heap_bytes * host_bytes_per_byte(&self->plan->conditions));
    int64_t possible = MIN(mapped, MAX(run->peak_rss_bytes, 0)) / huge_page * huge_page;
    run->huge_page_bytes = own_bytes("smaps_rollup", "AnonHugePages");
    run->huge_pages =
        mapped >= huge_page && run->huge_page_bytes > 0 && run->huge_page_bytes >= possible / 2;
}

/* It is left free to move on. So the program in a run with several cores starts where the runs that
 * it is compared with stay. */
static void go_to_core(int64_t core) {
    cpu_set_t kept, first;
    if (core < 0 || sched_getaffinity(0, sizeof kept, &kept) != 0 || CPU_COUNT(&kept) == 1)
        return;
    CPU_ZERO(&first);
    CPU_SET((size_t)core, &first);
    sched_setaffinity(0, sizeof first, &first);
    sched_setaffinity(0, sizeof kept, &kept);
}

/* Each turn of another process empties the caches. From 6.12, Linux lets a thread have its share of
 * the core in fewer and longer turns. The C library has no call for that. */
static void ask_for_long_turns(void) {
    const uint64_t longest_turn_ns = 100000000;
    struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice;
        uint32_t priority;
        uint64_t runtime, deadline, period;
    } terms = {0};
    if (syscall(SYS_sched_getattr, 0, &terms, sizeof terms, 0) != 0 || terms.policy != SCHED_OTHER)
        return;
    terms.runtime = longest_turn_ns;
    syscall(SYS_sched_setattr, 0, &terms, 0);
}

static void on_created(void *context, gc_heap *heap) {
    measurement *self = context;
    go_to_core(json_get_integer(self->question, "core"));
    size_t cores = (size_t)MAX(json_get_integer(self->question, "cores"), 1);
    if (cores == 1 && threads_of(self->plan->workload) == 1 &&
        !(gc_heap_collector(heap)->needs & GC_NEEDS_CORES))
        ask_for_long_turns();
    self->waited_ns = cores > 1 ? -waited_ns() : 0;
    stopwatch_start(&self->watch, heap, cores, threads_of(self->plan->workload), self->pauses_file,
                    self->requests_file);
}

static void on_starting(void *context, gc_heap *heap) {
    measurement *self = context;
    self->before = gc_heap_stats(heap);
    if (self->starting)
        self->starting(self, heap);
}

static void stop_measuring(measurement *self, gc_heap *heap) {
    run_record *run = self->run;
    stopwatch_stop(&self->watch, run);
    if (!self->watch.clock.has_one_core)
        self->waited_ns += waited_ns();
    if (sampled_load_ns() > 0)
        json_set(run->between_pauses_ns, "barrier",
                 sampled_load_ns() + MAX(json_get_integer(run->between_pauses_ns, "barrier"), 0));
    gc_stats stats = gc_heap_stats(heap);
    run->allocated_objects = (int64_t)(stats.allocated_objects - self->before.allocated_objects);
    run->allocated_bytes = (int64_t)(stats.allocated_bytes - self->before.allocated_bytes);
    run->header_only_objects = (int64_t)stats.header_only_objects;
    const gc_collector *collector = gc_heap_collector(heap);
    for (size_t i = 0; i < gc_counter_count(collector); i++)
        json_set(run->counters, collector->counters[i].name,
                 (int64_t)(stats.counters[i] - self->before.counters[i]));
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
    note_memory(self, run);
}

/* The walks come last, so that neither their time nor their memory is the run's. */
static void on_done(void *context, gc_run *workload) {
    measurement *self = context;
    if (self->done)
        self->done(self, workload->heap);
    stop_measuring(self, workload->heap);
    self->run->allocated_objects += (int64_t)workload->unreachable_objects;
    gc_census census = gc_heap_census(workload->heap);
    self->run->live_objects = (int64_t)census.live_objects;
    self->run->live_bytes = (int64_t)census.live_bytes;
    gc_collect(workload->heap);
    self->run->retained_bytes = (int64_t)gc_heap_census(workload->heap).retained_bytes;
}

static void add_pauses(run_record *run, int file) {
    g_autofree pause_list pauses = pauses_take(file);
    run->gc_ns = run->max_pause_words = 0;
    EACH(pause, pauses) {
        run->gc_ns += pause->length_ns;
        run->max_pause_words = MAX(run->max_pause_words, pause->words);
    }
    run->gc_ratio = run->total_ns > 0 ? collecting_ns(run) / (double)run->total_ns : 0;
    run->pause_ns = pauses_summarise(&pauses);
}

static json_t *on_ended(void *context, gc_heap *heap) {
    measurement *self = context;
    if (self->watch.running)
        stop_measuring(self, heap);
    self->run->threads = (int64_t)threads_of(self->plan->workload);
    add_pauses(self->run, self->pauses_file);
    g_autoptr(GString) times = g_string_new(NULL);
    scratch_file_take(self->requests_file, times);
    size_t threads = threads_of(self->plan->workload), count = times->len / sizeof(int64_t);
    const run_conditions *conditions = &self->plan->conditions;
    /* Where threads took turns, their requests' times do not show what a queue would wait. */
    if (threads <= usable_cores())
        add_latencies_at(self->run,
                         conditions->rates ? conditions->rates : own_rate_of(self->plan->workload),
                         conditions->slowdown, threads, (const int64_t *)(void *)times->str, count);
    else if (count)
        self->run->requests = (int64_t)count;
    return record_findings(&self->run->head);
}

bool measure_run(measurement *self, const gc_collector *collector, execution *ran, problem *why) {
    int64_t given = json_get_integer(self->question, "pauses_file");
    self->pauses_file = given == ABSENT ? scratch_file_open(why) : (int)given;
    self->requests_file = scratch_file_open(why);
    self->run = record_create(&run_type);
    chosen_collector chosen = *self->plan->collector;
    chosen.plain = collector;
    run_plan plan = *self->plan;
    plan.collector = &chosen;
    run_observer observer = {.timed = true,
                             .context = self,
                             .created = on_created,
                             .starting = on_starting,
                             .done = on_done,
                             .ended = on_ended};
    dl_iterate_phdr(touch_code, &plan);
    self->shared_before = MAX(own_bytes("status", "RssShmem"), 0);
    self->resident_before = reset_peak_resident();
    if (self->pauses_file < 0 || self->requests_file < 0 ||
        !execute_here(&plan, &observer, ran, why))
        return false;
    json_set(ran->findings, "runtime_bytes", ran->runtime_bytes);
    json_set(ran->findings, "waited_ns", self->waited_ns);
    return true;
}

bool probe_time(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    measurement self = {.plan = plan, .question = question};
    return measure_run(&self, with_loads_sampled(plan->collector->plain), ran, why);
}
