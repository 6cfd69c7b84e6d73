/* One timed run: its cutoff, its pauses, and whether it had its cores. */
#include "harness/run/job.h"

#include "harness/run/catalogue.h"

enum {
    SLOWEST_MULTIPLE = 20
};

/* A shorter wait costs little, and may be the machine's doing. */
static const int64_t LEAST_WAIT_NS = INT64_C(1000000000);

static int slowest_multiple(const slow_run_cutoff *cutoff) {
    return cutoff->multiple ? cutoff->multiple : SLOWEST_MULTIPLE;
}

int64_t cutoff_limit_ns(const slow_run_cutoff *cutoff) {
    return cutoff->best_ns ? MAX(slowest_multiple(cutoff) * cutoff->best_ns, LEAST_WAIT_NS)
                           : INT64_MAX;
}

bool depends_on_timing(const run_plan *plan) {
    const chosen_collector *own = plan->collector;
    bool asks_for_one_thread = cores_needed(own) == 1 && usable_cores() > 1;
    return threads_of(plan->workload) > 1 ||
           (own->plain->needs & GC_NEEDS_CORES && !asks_for_one_thread) ||
           own->plain->needs & GC_NEEDS_CLOCK ||
           (own->grow && g_str_has_prefix(own->grow, "balanced"));
}

bool time_by_probe(const char *probe, const run_plan *plan, json_t *question, run_record *run,
                   execution *ran, problem *why) {
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_utc(time(NULL));
    g_autofree char *stamp = g_date_time_format_iso8601(now);
    run->started = intern(stamp);
    json_set(question, "core", run->core);
    json_set(question, "cores", run->cores);
    run_plan placed = *plan;
    placed.conditions.layout = MAX(run->layout, 0);
    watch_cores();
    bool executed = run_probe(probe, &placed, question, ran, why);
    fill_record(&run->head, ran);
    return executed;
}

/* Threads also wait to be woken, and for each other, so waiting alone proves nothing. That of the
 * program's own threads is not known, since they have ended. */
bool was_starved(const run_record *run, const execution *ran) {
    const int64_t least_wait_ns = 200000;
    bool waited =
        json_get_integer(ran->findings, "waited_ns") > MAX(run->total_ns / 100, least_wait_ns);
    return run->outcome == OUTCOME_OK && run->cores > 1 && (waited || run->threads > 1) &&
           others_used_cores();
}

/* A run with a layout is one whose times matter. */
static bool measure(const run_plan *plan, run_record *run, pause_list *pauses, problem *why) {
    int file = scratch_file_open(why);
    if (file < 0)
        return false;
    g_auto(execution) ran = {0};
    bool executed =
        time_by_probe("time", plan, json_pack("{si}", "pauses_file", file), run, &ran, why);
    run->starved = executed && run->layout > 0 && was_starved(run, &ran);
    if (pauses && ran.findings && !run->starved) /* without findings, the last batch is lost */
        *pauses = pauses_take(file);
    else
        close(file);
    return executed;
}

static run_record *run_within(run_plan plan, const run_record *planned, slow_run_cutoff *cutoff,
                              int64_t limit_ns, pause_list *pauses, problem *why) {
    g_autoptr(run_record) run = planned ? record_copy(&planned->head) : planned_run(&plan);
    bool is_lowered = plan.conditions.cuts_off && limit_ns < plan.conditions.timeout_ns;
    if (is_lowered)
        run->timeout_ns = plan.conditions.timeout_ns = limit_ns;
    int64_t start = monotonic_ns();
    if (!measure(&plan, run, pauses, why))
        return NULL;
    int64_t took = monotonic_ns() - start;
    if (run->outcome == OUTCOME_OK && (!cutoff->best_ns || took < cutoff->best_ns))
        *cutoff =
            (slow_run_cutoff){took, plan.collector->plain->name, cutoff->multiple, cutoff->remedy};
    run->cut_off = is_lowered && run->outcome == OUTCOME_TIMEOUT;
    if (run->cut_off)
        run->message = format_string("over %d times slower than %s; to wait for it, %s",
                                     slowest_multiple(cutoff), cutoff->best,
                                     cutoff->remedy ? cutoff->remedy : "name it in -c");
    return g_steal_pointer(&run);
}

/* A run that was often off the processor may only have been held up, and gets a second chance. */
run_record *timed_run(const run_plan *plan, const run_record *planned, slow_run_cutoff *cutoff,
                      pause_list *pauses, problem *why) {
    int64_t limit_ns = cutoff_limit_ns(cutoff), cpu_ns = children_cpu_ns();
    run_record *run = run_within(*plan, planned, cutoff, limit_ns, pauses, why);
    if (!run || !run->cut_off || children_cpu_ns() - cpu_ns >= limit_ns / 5 * 4)
        return run;
    record_free(&run->head);
    return run_within(*plan, planned, cutoff, 2 * limit_ns, pauses, why);
}

run_record *run_with_margin(run_plan plan, slow_run_cutoff *cutoff, problem *why) {
    const double percents[] = {100, 100 - SAFETY_PERCENT / 2.0, 100 - SAFETY_PERCENT};
    double bytes = (double)plan.heap_bytes;
    for (size_t i = 0;; i++) {
        run_record *run = timed_run(&plan, NULL, cutoff, NULL, why);
        if (!run || run->outcome != OUTCOME_OK || !depends_on_timing(&plan) ||
            i + 1 == G_N_ELEMENTS(percents))
            return run;
        record_free(&run->head);
        plan.heap_bytes =
            MAX((uint64_t)(percents[i + 1] / 100 * bytes) / GC_WORD_BYTES, 1) * GC_WORD_BYTES;
    }
}

static void forget_times(run_record *run) {
    run->total_ns = run->cpu_ns = run->gc_ns = run->service_ns = ABSENT;
    run->gc_ratio = NAN;
    run->pause_ns = (pause_summary){run->pause_ns.count, ABSENT, NAN, ABSENT, ABSENT, ABSENT};
    run->latency_ns = (latency_summary){ABSENT, ABSENT, ABSENT, ABSENT};
    json_decref(run->latency_curve);
    json_decref(run->latency_by_rate);
    run->latency_curve = run->latency_by_rate = json_null();
    json_object_clear(run->phase_ns);
    json_object_clear(run->between_pauses_ns);
}

run_record *fair_run(const run_plan *plan, run_record *planned, int attempts,
                     slow_run_cutoff *cutoff, pause_list *pauses, problem *why) {
    planned->core = keep_to_cores((size_t)planned->cores);
    run_record *run;
    while ((run = timed_run(plan, planned, cutoff, pauses, why)) && run->starved && --attempts > 0)
        record_free(&run->head);
    if (run && run->starved)
        forget_times(run);
    return run;
}

void number_run(run_record *run, int64_t round, int64_t part) {
    run->repetition = round;
    run->heat = part;
    run->layout = (round - 1) % LAYOUTS + 1;
    uint64_t key = hash_number(run_job_key(run), (uint64_t)round);
    if (run->slowdown != 1) /* it may be made beside a run for another target */
        key = hash_string(key, exact_real(run->slowdown));
    run->id = hash_digits(hash_number(key, (uint64_t)MAX(part, 1)));
}

bool save_pauses(run_record *run, const pause_list *pauses, const char *folder, problem *why) {
    if (pauses->count == 0)
        return true;
    run->pauses_file = format_string("pauses/%s.csv", run->id);
    return make_folders(path_join(folder, "pauses"), why) &&
           pauses_write(path_join(folder, run->pauses_file), pauses, why);
}
