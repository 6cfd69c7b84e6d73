/* Times, and the heap maps that go beside them. */
#include "harness/probes/probes.h"

bool check_gate(experiment *design, problem *why) {
    const settings *chosen = design->chosen;
    if (chosen->is_gated && design->collectors.count < 2)
        return bad_input(why, "--fail-above needs a baseline and at least one other collector");
    return !chosen->is_gated || !chosen->runs || chosen->runs >= ROUNDS_BEFORE_BUDGET ||
           bad_input(why,
                     "--fail-above goes by a confidence interval, which takes --runs %d or more",
                     ROUNDS_BEFORE_BUDGET);
}

static bool map_heap(job *self, problem *why) {
    int64_t at = (int64_t)((const experiment *)self->context)->chosen->heap_map;
    if (!measure_by_probe(self, "heap_map", json_pack("{sI}", "at", at), why))
        return false;
    ((heap_map_record *)self->record)->collection = at;
    return true;
}

static bool map_heaps(experiment *design, problem *why) {
    g_autofree job_list jobs = {0};
    EACH(row, design->rows)
        if (!row->runs.count || !row->runs.items[row->runs.count - 1]->cut_off)
            LIST_PUSH(jobs, (job){&heap_map_type, row->plan,
                                  job_key(&row->plan, design->chosen->heap_map), map_heap,
                                  .context = design});
    return open_results(design->chosen->out, &heap_map_type, why) &&
           run_jobs("heap maps", &jobs, NULL, why);
}

bool measure_times(experiment *design, problem *why) {
    int64_t start_ns = monotonic_ns();
    design->is_timed = true;
    return check_gate(design, why) && find_least_heaps(design, why) && lay_out_rows(design, why) &&
           run_rounds(&design, 1, start_ns, why) && run_trials(design, why) &&
           (!design->chosen->heap_map || map_heaps(design, why)) && check_losses(why);
}
