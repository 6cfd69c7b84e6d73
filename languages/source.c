/* A source file as a workload. Its host has read it, and all that it imports. */
#include "languages/bundled.h"
#include "languages/interpret.h"
#include "languages/languages.h"

static noreturn void run_file(gc_run *run, FILE *output) {
    interpret_program(&(program){.run = run,
                                 .files = run->sources->files,
                                 .file_count = run->sources->file_count,
                                 .measured = !output,
                                 .output = output});
}

void run_sources(gc_run *run) {
    run_file(run, NULL);
}

const gc_workload source_workload = {
    .name = "program",
    .summary = "A source file, run by its language's interpreter",
    .run = run_sources,
    .load_barrier_build = &source_workload,
};

void run_and_print(gc_run *run, const gc_workload *workload, FILE *output) {
    if (run->sources)
        run_file(run, output);
    run_bundled(run, workload, output);
}
