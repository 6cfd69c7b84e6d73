/* A source file as a workload. Each run reads it afresh, off the clock. */
#include "languages/bundled.h"
#include "languages/interpret.h"
#include "languages/languages.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool check_size(const char *path, uint64_t bytes, gc_error *error) {
    return bytes <= MAX_SOURCE_BYTES ||
           gc_refuse(error, "%s is too large: a program has at most %d MiB of source", path,
                     MAX_SOURCE_BYTES >> 20);
}

static void close_file(void *file) {
    fclose(file);
}

static void read_source(program *p) {
    gc_run *run = p->run;
    struct stat status;
    gc_error error;
    FILE *file = run->resource = fopen(p->path, "re");
    run->cleanup = file ? close_file : NULL;
    if (!file || fstat(fileno(file), &status) != 0)
        gc_run_fail(run, GC_RUN_BAD_INPUT, "cannot read %s: %s", p->path, strerror(errno));
    if (!check_size(p->path, (uint64_t)status.st_size, &error))
        gc_run_fail(run, GC_RUN_BAD_INPUT, "%s", error.message);
    char *source = gc_run_alloc(run, (size_t)status.st_size + 1, 1);
    p->source = source;
    p->length = fread(source, 1, (size_t)status.st_size, file);
    if (ferror(file))
        gc_run_fail(run, GC_RUN_BAD_INPUT, "cannot read %s: %s", p->path, strerror(errno));
    run->cleanup = NULL;
    fclose(file);
}

static noreturn void run_file(gc_run *run, FILE *output) {
    program p = {.run = run, .path = run->path, .measured = !output, .output = output};
    gc_untimed_begin(run->heap);
    read_source(&p);
    gc_untimed_end(run->heap);
    interpret_program(&p);
}

static void run_measured(gc_run *run) {
    run_file(run, NULL);
}

static const gc_workload file_workload = {
    .name = "program",
    .summary = "A source file, run by its language's interpreter",
    .run = run_measured,
    .load_barrier_build = &file_workload,
};

const gc_workload *source_workload(const char *path, uint64_t bytes, gc_error *error) {
    return check_size(path, bytes, error) ? &file_workload : NULL;
}

void run_and_print(gc_run *run, const gc_workload *workload, FILE *output) {
    if (workload == &file_workload)
        run_file(run, output);
    run_bundled(run, workload, output);
}
