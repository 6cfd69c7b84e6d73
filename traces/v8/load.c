#include "traces/trace_workload.h"

static void load(gc_run *run) {
    gc_run_fail(run, GC_RUN_BAD_INPUT, "%s: this build cannot load snapshots", run->path);
}

const gc_workload snapshot_workload = {.name = "snapshot", .run = load, .only_traces = true};
