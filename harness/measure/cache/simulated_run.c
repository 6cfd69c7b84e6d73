#include "harness/measure/cache/simulated_run.h"

#include "harness/measure/cache/fixed_addresses.h"
#include "harness/measure/cache/fixed_seeds.h"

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
    execution ran;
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
    workload.path = workload.path ? g_intern_string(workload.path) : NULL;
    run_plan plan = {&workload, &collector, self->plan->heap_bytes, self->plan->conditions};
    run_observer observer = {.created = on_created, .done = on_done};
    self->executed = execute_here(&plan, &observer, &self->ran, self->why);
}

json_t *run_simulated(const run_plan *plan, problem *why) {
    errand self = {.plan = plan, .why = why};
    simulation.counting = getenv(COUNTING_AT_START) != NULL;
    fix_random_seeds();
    call_at_fixed_addresses(run_errand, &self);
    if (!self.executed)
        return NULL;
    json_t *ending = json_object();
    json_set(ending, "outcome", outcome_name(self.ran.outcome));
    json_set(ending, "message", self.ran.message);
    json_set(ending, "result", self.ran.result);
    json_set(ending, "unreachable_share", self.ran.unreachable_share);
    json_set(ending, "collections", simulation.collections);
    json_set(ending, "pauses", simulation.pauses);
    return ending;
}
