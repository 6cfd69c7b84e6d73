/* gclab cache */
#include "harness/commands/commands.h"

/* As the runner would. It returns only if there was no run. */
static bool run_in_process(const experiment *self, problem *why) {
    run_plan plan = experiment_plan(self, 0, 0);
    plan.heap_bytes = experiment_heap(self, 0).bytes;
    if (self->collectors.count != 1 || self->chosen->heaps.count != 1 || !plan.heap_bytes)
        return bad_input(why, "--in-process needs one collector, and --heap as a size");
    g_auto(execution) ran = {0};
    begin_answer(0);
    if (!check_one_workload(self, why) || !check_simulable_threads(self, why) ||
        !probe_cache(&plan, NULL, &ran, why))
        return false;
    if (ran.threw && !plan.collector->loaded)
        return bad_input(why, "%s", ran.message);
    answer_with(&ran);
}

int cache_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    problem why;
    bool whole = experiment_choose(&design, chosen, NULL, &why) &&
                 (chosen->in_process ? run_in_process(&design, &why) : count_cycles(&design, &why));
    int status = status_of_records(&design.answers);
    report_options options = {
        .baseline = design.baseline_name && *design.baseline_name ? design.baseline_name : NULL};
    if (!chosen->json)
        print_cycles(stdout, "", &design.answers, options.baseline);
    status = end_measuring(status, whole ? NULL : &why, chosen->out, &options);
    if (!chosen->is_gated)
        return status;
    gate judged = {.margin = chosen->fail_above};
    gate_cycles(&judged, &design.answers, options.baseline);
    return end_with_gate(status, &judged);
}
