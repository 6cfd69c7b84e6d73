#include "harness/measure/profile/profiles.h"

#include "harness/measure/losses.h"
#include "harness/measure/profile/profiler.h"
#include "harness/measure/survey.h"

enum {
    /* Two spaces, each with a window as large as the live data and with a table of births. */
    MEMORY_PER_LIVE_BYTE = 6
};

static void on_starting(void *findings, gc_heap *heap) {
    (void)findings;
    profiler_start(heap);
}

static void on_done(void *findings, gc_run *run) {
    *(json **)findings = profiler_finish(run->heap);
}

static json *on_ended(void *findings, gc_heap *heap) {
    (void)heap;
    return *(json **)findings;
}

static profile_record *measure_profile(const run_plan *plan, problem *why) {
    json *findings = NULL;
    run_observer observer = {
        .context = &findings, .starting = on_starting, .done = on_done, .ended = on_ended};
    execution ran;
    if (!check_live_data(plan->workload, &plan->conditions, why) ||
        !execute(plan, &observer, &ran, why))
        return NULL;
    profile_record *record = record_of_execution(&profile_type, plan, &ran);
    record->heap_bytes = ABSENT;
    record->tracing_only = plan->workload->program->only_traces;
    record->result = ran.result;
    return record;
}

static bool add_profile(const experiment *design, const run_plan *plan, record_set *saved,
                        record_list *found, problem *why) {
    char *id = untimed_id(plan, 0);
    size_t before = found->count;
    bool added = keep_saved(saved, id, found);
    if (!added) {
        profile_record *record = measure_profile(plan, why);
        added = record && experiment_keep(design, &record->head, id, found, why);
    }
    if (found->count > before)
        publish_last(found);
    free(id);
    return added;
}

bool profile_workloads(const experiment *design, record_list *found, problem *why) {
    chosen_collector profiler = {.plain = &profiler_collector,
                                 .spec = (char *)profiler_collector.name};
    run_plan plan = {.collector = &profiler, .conditions = design->asked.conditions};
    plan.heap_bytes = 2 * largest_automatic_heap(&plan.conditions) / MEMORY_PER_LIVE_BYTE;
    plan.conditions.collections = 0;
    record_set saved = {0};
    bool going = experiment_recall(design, &profile_type, &saved, why);
    TELL(EVENT_TASK, going ? design->workloads.count : 0, "profiles");
    size_t done = 0, losses = 0;
    for (; going && done < design->workloads.count; done++) {
        plan.workload = &design->workloads.items[done];
        tell_step(&plan, done);
        going = add_profile(design, &plan, &saved, found, why) || survive_loss(&plan, why, &losses);
    }
    TELL(EVENT_TASK_END, done);
    record_set_free(&saved);
    return going && check_losses(losses, why);
}
