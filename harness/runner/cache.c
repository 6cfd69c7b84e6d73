/* The side of `gclab cache` that runs inside callgrind. It counts only while a run's clock would
 * go, and makes each pause a call of one function, whose cost is then the collector's.
 *
 * Callgrind has a switch for each thread, so it counts a collector's threads only if all start with
 * theirs on. The question says whether they are `counting` at the start. */
#include "harness/runner/execute.h"

#ifdef HAS_VALGRIND_HEADERS
#include <valgrind/callgrind.h>
#define HAS_CLIENT_REQUESTS true
#else
#define HAS_CLIENT_REQUESTS false
#define CALLGRIND_START_INSTRUMENTATION (void)0
#define CALLGRIND_STOP_INSTRUMENTATION (void)0
#define CALLGRIND_TOGGLE_COLLECT (void)0
#endif

const char *why_unsimulable(void) {
#ifdef GCLAB_SANITIZED
    return "valgrind cannot run a build that has the sanitizers";
#else
    return HAS_CLIENT_REQUESTS ? NULL
                               : "this gclab was built without valgrind's headers: install "
                                 "valgrind, then run cmake and build again";
#endif
}

/* One to a process, like callgrind's switch. */
static struct {
    gc_collector collector;
    gc_listener listener;
    bool counting;
    int64_t pauses, collections;
} simulation;

static void set_counting(bool wanted) {
    if (simulation.counting != wanted)
        CALLGRIND_TOGGLE_COLLECT;
    simulation.counting = wanted;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    gc_pause_kind kind = gclab_simulated_pause(&simulation.collector, heap, reason, words);
    simulation.pauses += simulation.counting;
    simulation.collections += simulation.counting && kind != GC_PAUSE_STEP;
    return kind;
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    (void)context, (void)heap;
    if (event->kind == GC_EVENT_UNTIMED_BEGIN || event->kind == GC_EVENT_UNTIMED_END)
        set_counting(event->kind == GC_EVENT_UNTIMED_END);
}

static void on_created(void *context, gc_heap *heap) {
    (void)context;
    simulation.listener = (gc_listener){.hear = hear};
    gc_add_listener(heap, &simulation.listener);
    CALLGRIND_START_INSTRUMENTATION;
    set_counting(true);
}

static void on_done(void *context, gc_run *run) {
    (void)context;
    set_counting(false);
    CALLGRIND_STOP_INSTRUMENTATION;
    gc_remove_listener(run->heap, &simulation.listener);
}

typedef struct {
    const run_plan *plan;
    execution *ran;
    bool executed;
    problem *why;
} errand;

/* All that the run reads of its plan is copied here, where its address is fixed. */
static void run_errand(void *context) {
    errand *self = context;
    gc_collector wrapped = simulation.collector = *self->plan->collector->plain;
    wrapped.collect = wrapped.collect ? collect : NULL;
    chosen_collector collector = *self->plan->collector;
    collector.plain = &wrapped;
    gc_workload program = *self->plan->workload->program;
    chosen_workload workload = *self->plan->workload;
    workload.program = &program;
    char path[NAME_MAX + 3] = "./";
    g_strlcat(path, workload.path ? path_name(workload.path) : "", sizeof path);
    workload.path = workload.path ? path : NULL;
    run_plan plan = {&workload, &collector, self->plan->heap_bytes, self->plan->conditions};
    run_observer observer = {.created = on_created, .done = on_done};
    self->executed = execute_here(&plan, &observer, self->ran, self->why);
}

/* The run knew the workload's file as ./NAME, and the user knows it by its path. */
static const char *as_given(const char *message, const char *path) {
    g_autoptr(GString) words = g_string_new(message);
    g_string_replace(words, path_join(".", path_name(path)), path, 1);
    return intern(words->str);
}

/* It runs in the folder of a trace or a snapshot, whose path would otherwise move what malloc
 * returns.
 */
bool probe_cache(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    const char *path = plan->workload->sources ? NULL : plan->workload->path;
    if (path && chdir(path_folder(path)) != 0)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    errand self = {.plan = plan, .ran = ran, .why = why};
    simulation.counting = json_get_bool(question, "counting");
    call_repeatably(run_errand, &self);
    const char **message = self.executed ? &ran->message : &why->message;
    *message = path ? as_given(*message, path) : *message;
    ran->findings = json_object();
    json_set(ran->findings, "collections", simulation.collections);
    json_set(ran->findings, "pauses", simulation.pauses);
    return self.executed;
}
