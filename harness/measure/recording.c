/* The workload's process writes to a file that this one opened, and keeps or drops. */
#include "harness/measure/recording.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

#include "gclab/recording.h"
#include "harness/base/files.h"

typedef struct {
    const run_plan *plan;
    const char *path;
    int descriptor;
    gzFile stream;
    gc_recording *recording;
    json *findings;
} trace_writer;

static _Noreturn void give_up(const char *cause) {
    json *findings = json_object();
    json_set(findings, "fault", json_string(cause));
    execution_stop(findings);
}

static int write_lines(void *context, const char *bytes, size_t count) {
    const trace_writer *writer = context;
    if (gzfwrite(bytes, 1, count, writer->stream) != count)
        give_up(strerror(errno));
    return 0;
}

/* A file's name is left out: it may hold a newline. */
static void write_title(trace_writer *writer) {
    const chosen_workload *workload = writer->plan->workload;
    char *title = format_string("%% %s, recorded by gclab\n",
                                workload->path ? workload->program->name : workload->spec);
    write_lines(writer, title, strlen(title));
    free(title);
}

static void begin(void *context, gc_heap *heap) {
    trace_writer *writer = context;
    /* zlib's fastest level, or its transparent mode. */
    writer->stream = gzdopen(writer->descriptor, ends_with(writer->path, ".gz") ? "wb1" : "wbT");
    writer->recording = gc_recording_start(heap, write_lines, writer);
    if (!writer->stream || !writer->recording)
        give_up(strerror(ENOMEM));
    write_title(writer);
}

static void finish(void *context, gc_run *run) {
    trace_writer *writer = context;
    gc_error error;
    if (!gc_recording_end(writer->recording, &error))
        give_up(error.message);
    if (gzclose(writer->stream) != Z_OK)
        give_up(strerror(errno));
    gc_census census = gc_heap_census(run->heap);
    writer->findings = json_object();
    json_set(writer->findings, "allocated_objects",
             json_integer((int64_t)gc_heap_stats(run->heap).allocated_objects));
    json_set(writer->findings, "live_objects", json_integer((int64_t)census.live_objects));
    json_set(writer->findings, "live_bytes", json_integer((int64_t)census.live_bytes));
}

static json *hand_over(void *context, gc_heap *heap) {
    (void)heap;
    trace_writer *writer = context;
    gc_recording_free(writer->recording);
    return writer->findings;
}

static bool record_into(const atomic_file *file, const run_plan *plan, execution *ran,
                        problem *why) {
    trace_writer writer = {.plan = plan, .path = file->path, .descriptor = fileno(file->stream)};
    run_observer observer = {
        .context = &writer, .created = begin, .done = finish, .ended = hand_over};
    if (!execute(plan, &observer, ran, why))
        return false;
    if (ran->outcome != OUTCOME_OK) {
        failure(why, "%s: %s", outcome_name(ran->outcome), ran->message);
        why->status = outcome_status(ran->outcome);
        return false;
    }
    if (json_get(ran->findings, "fault"))
        return failure(why, "cannot write %s: %s", file->path,
                       json_get_string(ran->findings, "fault"));
    return ran->findings || failure(why, "the workload stopped before its end");
}

json *record_trace(const run_plan *plan, const char *path, problem *why) {
    atomic_file file;
    execution ran;
    if (!check_one_thread(plan->workload, "a trace holds one order of operations", why) ||
        !atomic_file_open(&file, path, why))
        return NULL;
    if (!record_into(&file, plan, &ran, why))
        atomic_file_abandon(&file);
    else if (atomic_file_commit(&file, why))
        return ran.findings;
    json_free(ran.findings);
    return NULL;
}
