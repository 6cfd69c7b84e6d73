/* A workload's run, written as a GarCoSim trace. The question has the `descriptor` of a file that
 * the harness opened, and keeps or drops, and its `name`. The findings count what it holds. */
#include "harness/runner/execute.h"

#include <zlib.h>

#include "gclab/recording.h"

typedef struct {
    const run_plan *plan;
    const char *path;
    int descriptor;
    gzFile stream;
    gc_recording *recording;
    json_t *findings;
} trace_writer;

static _Noreturn void give_up(const trace_writer *writer, const char *cause) {
    problem why;
    failure(&why, "cannot write %s: %s", writer->path, cause);
    answer_problem(&why);
}

static int write_lines(void *context, const char *bytes, size_t count) {
    const trace_writer *writer = context;
    if (gzfwrite(bytes, 1, count, writer->stream) != count)
        give_up(writer, strerror(errno));
    return 0;
}

/* A file's name is left out: it may hold a newline. */
static void write_title(trace_writer *writer) {
    const chosen_workload *workload = writer->plan->workload;
    const char *title = format_string("%% %s, recorded by gclab\n",
                                      workload->path ? workload->program->name : workload->spec);
    write_lines(writer, title, strlen(title));
}

static void begin(void *context, gc_heap *heap) {
    trace_writer *writer = context;
    /* zlib's fastest level, or its transparent mode. */
    writer->stream =
        gzdopen(writer->descriptor, g_str_has_suffix(writer->path, ".gz") ? "wb1" : "wbT");
    writer->recording = gc_recording_start(heap, write_lines, writer);
    if (!writer->stream || !writer->recording)
        give_up(writer, strerror(ENOMEM));
    write_title(writer);
}

static void finish(void *context, gc_run *run) {
    trace_writer *writer = context;
    gc_error error;
    if (!gc_recording_end(writer->recording, &error))
        give_up(writer, error.message);
    if (gzclose(writer->stream) != Z_OK)
        give_up(writer, strerror(errno));
    gc_census census = gc_heap_census(run->heap);
    writer->findings = json_object();
    json_set(writer->findings, "allocated_objects",
             (int64_t)gc_heap_stats(run->heap).allocated_objects);
    json_set(writer->findings, "live_objects", census.live_objects);
    json_set(writer->findings, "live_bytes", census.live_bytes);
}

bool probe_recording(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    trace_writer writer = {plan, json_get_string(question, "name"),
                           .descriptor = (int)json_get_integer(question, "descriptor")};
    run_observer observer = {.context = &writer, .created = begin, .done = finish};
    bool executed = execute_here(plan, &observer, ran, why);
    ran->findings = writer.findings;
    return executed;
}
