/* gclab record */
#include "harness/commands/commands.h"

static void present(const settings *chosen, const run_plan *plan, const json_t *findings) {
    note("wrote %s: %" PRId64 " allocations, and %" PRId64 " objects of %" PRId64
         " bytes live at the end",
         chosen->output, json_get_integer(findings, "allocated_objects"),
         json_get_integer(findings, "live_objects"), json_get_integer(findings, "live_bytes"));
    if (!chosen->json)
        return;
    g_autoptr(json_t) record = record_new("recording");
    json_set(record, "workload", plan->workload->spec);
    json_set(record, "workload_name", plan->workload->name);
    json_set(record, "file", chosen->output);
    json_object_update(record, (json_t *)findings);
    json_print_line(record, stdout);
}

int record_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    g_auto(execution) ran = {0};
    problem why;
    if (!lay_out_one_run(&design, chosen, &why))
        return fail_with(&why);
    warn_of_collections(&design, "a trace holds no collections");
    if (!record_trace(&design.rows.items->plan, chosen->output, &ran, &why))
        return fail_with(&why);
    present(chosen, &design.rows.items->plan, ran.findings);
    return STATUS_DONE;
}
