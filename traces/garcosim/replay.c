#include "traces/trace_workload.h"

static void replay(gc_run *run) {
    gc_run_fail(run, GC_RUN_BAD_INPUT, "%s: this build cannot replay traces", run->path);
}

const gc_workload garcosim_workload = {.name = "trace", .run = replay};
