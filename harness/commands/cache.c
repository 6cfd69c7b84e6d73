/* gclab cache */

#include "harness/cli/endings.h"
#include "harness/cli/flags.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/measure/cache/simulated_run.h"
#include "harness/report/report.h"

/* Standard output is kept for the ending, whatever a plug-in prints. */
static bool run_in_process(const experiment *self, problem *why) {
    run_plan plan = experiment_plan(self, 0, 0);
    plan.heap_bytes = experiment_heap(self, 0).bytes;
    if (self->collectors.count != 1 || self->asked.heaps->count != 1 || !plan.heap_bytes)
        return bad_input(why, "--in-process needs one collector, and --heap as a size");
    int output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    json_t *ending = run_simulated(&plan, why);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
    if (!ending)
        return false;
    json_print_line(ending, stdout);
    json_decref(ending);
    return true;
}

static int simulate(const settings *chosen) {
    record_list found = {0};
    problem why;
    bool whole = records_of_cache(chosen, &found, &why);
    int status = status_of_records(&found);
    report_options options = {.baseline = chosen->baseline && found.count
                                              ? AS_RECORD(cache, found.items[0])->baseline
                                              : NULL};
    if (!chosen->json)
        print_cycles(stdout, "", &found, options.baseline);
    fflush(stdout);
    status = end_measuring(status, whole ? NULL : &why, chosen->out, &options);
    if (chosen->given & FLAG_BIT(FAIL_ABOVE)) {
        gate judged = {.margin = chosen->fail_above};
        gate_cycles(&judged, &found, options.baseline);
        status = end_with_gate(status, &judged);
    }
    record_list_free(&found);
    return status;
}

int cache_command(const settings *chosen) {
    problem why;
    if (chosen->in_process) {
        experiment design;
        bool done = experiment_choose_one(&design, request_of(chosen), &why) &&
                    run_in_process(&design, &why);
        experiment_free(&design);
        return done ? STATUS_DONE : fail_with(&why);
    }
    catch_interrupts();
    return simulate(chosen);
}
