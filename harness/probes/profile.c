/* A profile record for each workload. */
#include "harness/probes/probes.h"
#include "harness/run/survey.h"

static bool measure_profile(job *self, problem *why) {
    g_auto(execution) ran = {0};
    if (!check_live_data(&self->plan, why) || !run_profiler(&self->plan, &ran, why))
        return false;
    profile_record *record = planned_record(&profile_type, &self->plan);
    fill_record(self->record = &record->head, &ran);
    record->heap_bytes = ABSENT;
    record->tracing_only = self->plan.workload->program->only_traces;
    return true;
}

bool profile_workloads(experiment *design, problem *why) {
    g_autofree job_list jobs = {0};
    EACH(workload, design->workloads) {
        if (!check_one_thread(workload, "ages are counted in one order of allocation", why))
            return false;
        run_plan plan = profiling_plan(workload, design->conditions);
        LIST_PUSH(jobs, (job){&profile_type, plan, job_key(&plan, 0), .measure = measure_profile});
    }
    return open_results(design->chosen->out, &profile_type, why) &&
           run_jobs("profiles", &jobs, &design->answers, why) && check_losses(why);
}
