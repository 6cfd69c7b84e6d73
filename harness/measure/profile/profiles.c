#include "harness/measure/profile/profiles.h"

#include "harness/measure/losses.h"
#include "harness/measure/profile/profiled_run.h"
#include "harness/measure/survey.h"

static profile_record *measure_profile(const run_plan *plan, problem *why) {
    execution ran;
    if (!check_one_thread(plan->workload, "ages are counted in one order of allocation", why) ||
        !check_live_data(plan->workload, &plan->conditions, why) ||
        !execute_profiler(plan, &ran, why))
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
    run_plan plan = profiling_plan(NULL, design->asked.conditions);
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
