#include "harness/runner/execute.h"

#include "gclab/gclab.h"
#include "harness/runner/crash.h"
#include "traces/still_heap.h"

typedef struct {
    const run_plan *plan;
    const run_observer *observer;
    const gc_workload *build; /* the one with the barriers that the collector needs */
    bool has_result;

    /* The ballast is one of these two. */
    gc_value list;
    still_heap copy;
} host;

static int64_t ballast_pairs(const run_conditions *conditions) {
    uint64_t pair_bytes = GC_PAIR_WORDS * conditions->word_bytes;
    return conditions->ballast.path
               ? 0
               : (int64_t)((conditions->ballast.bytes + pair_bytes - 1) / pair_bytes);
}

uint64_t ballast_live_bytes(const run_conditions *conditions) {
    return conditions->ballast.path
               ? conditions->ballast.bytes
               : (uint64_t)ballast_pairs(conditions) * GC_PAIR_WORDS * conditions->word_bytes;
}

/* The collection at the end makes the ballast old, for collectors that tell old from young. */
static void build_ballast(host *self, gc_run *run) {
    const run_conditions *conditions = &self->plan->conditions;
    gc_untimed_begin(run->heap);
    if (conditions->ballast.graph)
        build_still_heap(&self->copy, conditions->ballast.graph, run);
    else
        gc_push(run->heap, &self->list);
    for (int64_t i = 0, pairs = ballast_pairs(conditions); i < pairs; i++)
        self->list = gc_cons(run->heap, gc_fixnum(i), self->list);
    gc_collect(run->heap);
    gc_untimed_end(run->heap);
}

static void check_ballast(const host *self, gc_run *run) {
    if (self->copy.graph)
        check_still_heap(&self->copy, run);
    gc_value pair = self->list;
    for (int64_t i = ballast_pairs(&self->plan->conditions); i-- > 0;
         pair = gc_peek(run->heap, gc_cdr(pair)))
        if (!gc_is_pair(pair) || gc_pair_slots(pair)[0] != gc_fixnum(i))
            gc_run_fail(run, GC_RUN_WRONG, "the ballast is damaged at pair %" PRId64, i);
}

static void on_start(gc_run *run) {
    host *self = run->host;
    if (self->plan->conditions.ballast.bytes)
        build_ballast(self, run);
    if (self->observer->starting)
        self->observer->starting(self->observer->context, run->heap);
    self->build->run(run);
}

static void on_built(gc_run *run) {
    const run_observer *observer = ((host *)run->host)->observer;
    if (observer->built)
        observer->built(observer->context, run);
}

static void on_done(gc_run *run) {
    host *self = run->host;
    self->has_result = true;
    if (self->observer->done)
        self->observer->done(self->observer->context, run);
    check_ballast(self, run);
}

gc_heap *create_heap(const run_plan *plan, const run_observer *observer, problem *why) {
    gc_config config = {
        .collector = observer->traced ? plan->collector->traced : plan->collector->plain,
        .args = &plan->collector->args,
        .heap_bytes = plan->heap_bytes,
        .trigger = plan->conditions.trigger,
        .stress = plan->conditions.stress,
        .verify = plan->conditions.verify,
        .word_bytes = plan->conditions.word_bytes,
        .grow = plan->collector->grow,
        .repeatable = !observer->timed,
        .unmeasured = observer->unmeasured,
    };
    gc_error error = {"the collector refused its settings"};
    note_heap_for_crashes(NULL);
    gc_heap *heap = gc_any_heap_create(&config, &error);
    note_heap_for_crashes(heap);
    if (!heap)
        bad_input(why, "%s: %s", plan->collector->plain->name, error.message);
    return heap;
}

static outcome outcome_of(gc_ending ending) {
    switch (ending) {
    case GC_RUN_OUT_OF_MEMORY:
        return OUTCOME_OUT_OF_MEMORY;
    case GC_RUN_THRASHING:
        return OUTCOME_THRASHING;
    case GC_RUN_UNSUPPORTED:
        return OUTCOME_UNSUPPORTED;
    case GC_RUN_DONE:
    case GC_RUN_STOPPED:
        return OUTCOME_OK;
    default:
        return OUTCOME_WRONG;
    }
}

bool execute_here(const run_plan *plan, const run_observer *observer, execution *ran,
                  problem *why) {
    *ran = BLANK_EXECUTION;
    gc_error error;
    const gc_workload *build =
        gc_workload_for(plan->workload->program, plan->collector->plain, &error);
    if (!build)
        return bad_input(why, "%s", error.message);
    gc_heap *heap = create_heap(plan, observer, why);
    if (!heap)
        return false;

    host self = {.plan = plan, .observer = observer, .build = build, .list = GC_NIL};
    gc_run run = {
        .heap = heap,
        .args = plan->workload->args,
        .path = plan->workload->path,
        .sources = plan->workload->sources,
        .collections = (int64_t)plan->conditions.collections,
        .on_built = on_built,
        .on_done = on_done,
        .host = &self,
    };
    gc_workload hosted = *build;
    hosted.run = on_start;
    hosted.load_barrier_build = &hosted;
    gc_listener listener = {.hear = observer->hear, .context = observer->context};
    if (observer->hear)
        gc_add_listener(heap, &listener);
    if (observer->created)
        observer->created(observer->context, heap);
    gc_ending ending = gc_run_workload(&run, &hosted);
    if (observer->ended && ending != GC_RUN_BAD_INPUT)
        ran->findings = observer->ended(observer->context, heap);
    gc_heap_destroy(heap);

    ran->outcome = outcome_of(ending);
    ran->message = intern(run.message);
    ran->result = self.has_result ? run.result : ABSENT;
    ran->unreachable_share = run.unreachable_share;
    ran->runtime_bytes = run.runtime_bytes;
    ran->observed_collection = run.observed_collection;
    ran->threw = ending == GC_RUN_UNCAUGHT;
    return ending != GC_RUN_BAD_INPUT || bad_input(why, "%s", run.message);
}

void execution_clear(execution *ran) {
    g_clear_pointer(&ran->findings, json_decref);
}
