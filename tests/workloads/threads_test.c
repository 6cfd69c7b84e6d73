/* Workloads with several threads. */
#include "tests/workloads/trial.h"

TestSuite(threads, .timeout = 120);

Test(threads, the_server_ends_with_the_same_cache_under_every_collector) {
    const char *spec = "server:requests=600:entries=200:threads=4";
    trial first = finish((trial){spec, .collector = "cheney", .config = {.heap_bytes = MIB}});
    for (const gc_collector *const *known = gc_all_collectors; *known; known++) {
        trial t = attempt((trial){spec, .collector = (*known)->name,
                                  .config = {.heap_bytes = 512 * KIB, .verify = true}});
        if (!((*known)->promises & GC_SHARED)) {
            cr_assert_eq(t.ending, GC_RUN_BAD_INPUT);
            cr_assert(strstr(t.run.message, "has 4 threads, but collector"), "%s", t.run.message);
            continue;
        }
        cr_assert_eq(t.ending, GC_RUN_DONE, "%s: %s", t.collector, t.run.message);
        cr_assert(t.run.result == first.run.result && t.stats.collections > 0 &&
                  t.census.live_bytes == first.census.live_bytes);
    }
}

static void count_request(void *by_thread, gc_heap *heap, const gc_event *event) {
    ((size_t *)by_thread)[gc_thread_number(heap)] += event->kind == GC_EVENT_REQUEST;
}

Test(threads, the_servers_threads_share_the_requests_even_with_fewer_entries) {
    size_t marks[3] = {0};
    finish((trial){"server:requests=100:entries=2:threads=3", .collector = "immix",
                   .config = {.heap_bytes = MIB},
                   .listener = {.hear = count_request, .context = marks}});
    cr_assert(marks[0] == 35 && marks[1] == 34 && marks[2] == 34);
}

Test(threads, each_thread_of_gcbench_does_all_of_its_work) {
    trial one =
        finish((trial){"gcbench", .collector = "immix", .config = {.heap_bytes = 64 * MIB}});
    trial two = finish(
        (trial){"gcbench:threads=2", .collector = "parallel", .config = {.heap_bytes = 128 * MIB}});
    cr_assert_eq(two.run.result, 2 * one.run.result);
    cr_assert_eq(two.stats.allocated_bytes, 2 * one.stats.allocated_bytes);
    cr_assert_eq(two.census.live_bytes, 2 * one.census.live_bytes);
}

/* One stretch tree takes 16M, so whichever thread is refused, another may be waiting for it. */
Test(threads, running_out_of_memory_ends_them_all) {
    trial t = attempt((trial){"gcbench:threads=3", .collector = "compressor",
                              .config = {.heap_bytes = 24 * MIB, .allow_thrashing = true}});
    cr_assert_eq(t.ending, GC_RUN_OUT_OF_MEMORY, "%s", t.run.message);
    cr_assert(strstr(t.run.message, "does not fit after a full collection"), "%s", t.run.message);
}

Test(threads, shared_data_counts_once_in_the_peak) {
    size_t threaded = 0;
    for (const gc_workload *const *known = gc_workloads; *known; known++) {
        gc_args args;
        if (!gc_workload_args(*known, "any:threads=6", &args, NULL))
            continue;
        threaded++;
        cr_assert_eq(gc_peak_of_all_threads(*known, &args, 100, 90),
                     strcmp((*known)->name, "server") == 0 ? 150 : 600);
        args = gc_args_for_one_thread(*known, args);
        cr_assert_eq(gc_peak_of_all_threads(*known, &args, 100, 110), 100);
    }
    cr_assert_eq(threaded, 2);
}

static gc_thread_body *body;

static void run_body(gc_run *run) {
    gc_run_done(run, gc_run_threads(run, body, NULL));
}

static trial attempt_body(gc_thread_body *chosen) {
    static const gc_option options[] = {GC_THREADS_OPTION("threads"), {0}};
    static const gc_workload workload = {"own", .options = options, .run = run_body,
                                         .threading = GC_THREADS_SHARE_DATA};
    body = chosen;
    return attempt(
        (trial){"own:threads=4", &workload, "cheney", .config = {.heap_bytes = 64 * KIB}});
}

/* Those that have ended are not waited for. */
static void meet_less_and_less(gc_run *run, size_t number, void *context) {
    (void)context;
    for (size_t i = 0; i < number; i++)
        gc_run_meet(run);
    *(size_t *)gc_run_alloc(run, 1, sizeof number) = number;
    if (number > 0)
        gc_run_done(run, (int64_t)(10 * number));
}

static void fail_in_one(gc_run *run, size_t number, void *context) {
    (void)context;
    if (number == 2)
        gc_run_fail(run, GC_RUN_WRONG, "thread 2 gives up");
    for (;;)
        gc_run_meet(run);
}

static void start_more(gc_run *run, size_t number, void *context) {
    (void)number;
    gc_run_threads(run, start_more, context);
}

Test(threads, results_add_up_and_the_first_failure_is_the_runs) {
    trial t = attempt_body(meet_less_and_less);
    cr_assert(t.ending == GC_RUN_DONE && t.run.result == 60, "%s", t.run.message);
    t = attempt_body(fail_in_one);
    cr_assert_eq(t.ending, GC_RUN_WRONG);
    cr_assert_str_eq(t.run.message, "thread 2 gives up");
    cr_assert_str_eq(attempt_body(start_more).run.message, "a thread's body called gc_run_threads");
}

Test(threads, a_workload_must_declare_them) {
    static const gc_workload undeclared = {"own", .run = run_body};
    trial t = attempt((trial){"own", &undeclared, "cheney", .config = {.heap_bytes = 64 * KIB}});
    cr_assert_eq(t.ending, GC_RUN_BAD_INPUT);
    cr_assert(strstr(t.run.message, "its record needs `threading`"), "%s", t.run.message);
}
