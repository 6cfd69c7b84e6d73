/* gclab record */

#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/measure/recording.h"

static void present(const settings *chosen, const run_plan *plan, const json_t *findings) {
    note("wrote %s: %" PRId64 " allocations, and %" PRId64 " objects of %" PRId64
         " bytes live at the end",
         chosen->output, json_get_integer(findings, "allocated_objects"),
         json_get_integer(findings, "live_objects"), json_get_integer(findings, "live_bytes"));
    if (!chosen->json)
        return;
    json_t *record = record_new("recording");
    json_set(record, "workload", plan->workload->spec);
    json_set(record, "workload_name", plan->workload->name);
    json_set(record, "file", chosen->output);
    json_object_update(record, (json_t *)findings);
    json_print_line(record, stdout);
    json_decref(record);
}

int record_command(const settings *chosen) {
    catch_interrupts();
    experiment design;
    cell_layout layout = {.design = &design};
    problem why;
    bool planned = choose_one_run(&design, chosen, &why) && lay_out_cells(&layout, &why);
    if (planned)
        warn_of_collections(&design, "a trace holds no collections");
    json_t *counts = planned ? record_trace(&layout.cells.items->plan, chosen->output, &why) : NULL;
    if (counts)
        present(chosen, &layout.cells.items->plan, counts);
    int status = counts ? STATUS_DONE : fail_with(&why);
    json_decref(counts);
    free(layout.cells.items);
    experiment_free(&design);
    return status;
}
