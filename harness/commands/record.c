/* gclab record */
#include <inttypes.h>

#include "harness/base/process.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/measure/recording.h"

static void present(const settings *chosen, const run_plan *plan, const json *findings) {
    note("wrote %s: %" PRId64 " allocations, and %" PRId64 " objects of %" PRId64
         " bytes live at the end",
         chosen->output, json_get_integer(findings, "allocated_objects"),
         json_get_integer(findings, "live_objects"), json_get_integer(findings, "live_bytes"));
    if (!chosen->json)
        return;
    json *record = record_new("recording");
    json_set(record, "workload", json_string(plan->workload->spec));
    json_set(record, "workload_name", json_string(plan->workload->name));
    json_set(record, "file", json_string(chosen->output));
    for (size_t i = 0; i < findings->children.count; i++)
        json_set(record, findings->children.items[i]->key, json_copy(findings->children.items[i]));
    json_print_line(record, stdout);
    json_free(record);
}

int record_command(const settings *chosen) {
    catch_interrupts();
    experiment design;
    cell_layout layout = {.design = &design};
    problem why;
    bool planned = choose_one_run(&design, chosen, &why) && lay_out_cells(&layout, &why);
    if (planned)
        warn_of_collections(&design, "a trace holds no collections");
    json *counts = planned ? record_trace(&layout.cells.items->plan, chosen->output, &why) : NULL;
    if (counts)
        present(chosen, &layout.cells.items->plan, counts);
    int status = counts ? STATUS_DONE : fail_with(&why);
    json_free(counts);
    free(layout.cells.items);
    experiment_free(&design);
    return status;
}
