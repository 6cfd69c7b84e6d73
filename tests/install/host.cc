// A C++ program that links with all three libraries: it records a built-in workload.
#include <gclab/gclab.h>
#include <gclab/recording.h>
#include <gclab/workload.h>

#include <cinttypes>
#include <cstdio>

static int discard(void *, const char *, size_t) {
    return 0;
}

int main() {
    const char *spec = "list:length=100:rounds=1";
    const gc_workload *const *workload = gc_workloads;
    while (!gc_spec_names(spec, (*workload)->name))
        workload++;

    gc_error error;
    gc_run run = {};
    run.heap = gc_heap_open("cheney", 1 << 16, &error);
    if (!run.heap || !gc_workload_args(*workload, spec, &run.args, &error))
        return 1;
    gc_recording *recording = gc_recording_start(run.heap, discard, nullptr);
    if (gc_run_workload(&run, *workload) == GC_RUN_DONE)
        std::printf("%" PRId64 " cells\n", run.result);
    gc_recording_free(recording);
    gc_heap_destroy(run.heap);
}
