#include "harness/measure/execute.h"

#include "harness/measure/memory_limit.h"

typedef struct {
    const run_plan *plan;
    const run_observer *observer;
    const gc_workload *build; /* the one with the barriers that the collector needs */
    built_ballast ballast;
    bool has_result;
} host;

static void on_start(gc_run *run) {
    host *self = run->host;
    build_ballast(&self->ballast, &self->plan->conditions, run);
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
    check_ballast(&self->ballast, run);
}

static gc_heap *create_heap(const run_plan *plan, const run_observer *observer, problem *why) {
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
    };
    gc_error error = {"the collector refused its settings"};
    gc_heap *heap = gc_any_heap_create(&config, &error);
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
    case GC_RUN_DONE:
    case GC_RUN_STOPPED:
        return OUTCOME_OK;
    default:
        return OUTCOME_WRONG;
    }
}

/* Under a plug-in, a program's error may come of a damaged heap, so that run alone is wrong. */
static bool is_fault_of_input(gc_ending ending, const chosen_collector *collector) {
    return ending == GC_RUN_BAD_INPUT || (ending == GC_RUN_UNCAUGHT && !collector->loaded);
}

bool execute_here(const run_plan *plan, const run_observer *observer, execution *ran,
                  problem *why) {
    *ran = (execution){.result = ABSENT};
    gc_error error;
    const gc_workload *build =
        gc_workload_for(plan->workload->program, plan->collector->plain, &error);
    if (!build)
        return bad_input(why, "%s", error.message);
    gc_heap *heap = create_heap(plan, observer, why);
    if (!heap)
        return false;
    host self = {.plan = plan, .observer = observer, .build = build};
    gc_run run = {
        .heap = heap,
        .args = plan->workload->args,
        .path = plan->workload->path,
        .collections = (int64_t)plan->conditions.collections,
        .on_built = on_built,
        .on_done = on_done,
        .host = &self,
    };
    gc_workload hosted = *build;
    hosted.run = on_start;
    hosted.load_barrier_build = &hosted;

    if (observer->created)
        observer->created(observer->context, heap);
    gc_ending ending = gc_run_workload(&run, &hosted);
    bool refused = is_fault_of_input(ending, plan->collector);
    if (observer->ended && !refused)
        ran->findings = observer->ended(observer->context, heap);
    gc_heap_destroy(heap);

    ran->outcome = outcome_of(ending);
    ran->result = self.has_result ? run.result : ABSENT;
    ran->unreachable_share = run.unreachable_share;
    snprintf(ran->message, sizeof ran->message, "%s", run.message);
    return !refused || bad_input(why, "%s", run.message);
}

static json_t *execution_to_json(const execution *ran) {
    json_t *answer = json_object();
    json_set(answer, "outcome", (int64_t)ran->outcome);
    json_set(answer, "message", ran->message);
    json_set(answer, "result", ran->result);
    json_set(answer, "unreachable_share", ran->unreachable_share);
    if (ran->findings)
        json_set(answer, "findings", ran->findings);
    return answer;
}

static bool execution_from_json(execution *ran, const json_t *answer, problem *why) {
    if (json_object_get(answer, "refusal"))
        return bad_input(why, "%s", json_get_string(answer, "refusal"));
    const json_t *findings = json_object_get(answer, "findings");
    ran->outcome = (outcome)json_get_integer(answer, "outcome");
    snprintf(ran->message, sizeof ran->message, "%s", json_get_string(answer, "message"));
    ran->result = json_get_integer(answer, "result");
    ran->unreachable_share = json_get_real(answer, "unreachable_share");
    ran->findings = findings ? json_deep_copy(findings) : NULL;
    return true;
}

void execution_stop(json_t *findings) {
    child_return(execution_to_json(&(execution){.result = ABSENT, .findings = findings}));
}

static json_t *execute_as_child(void *context) {
    const host *self = context;
    execution ran;
    problem why;
    if (execute_here(self->plan, self->observer, &ran, &why))
        return execution_to_json(&ran);
    json_t *answer = json_object();
    json_set(answer, "refusal", why.message);
    return answer;
}

bool execute(const run_plan *plan, const run_observer *observer, execution *ran, problem *why) {
    *ran = (execution){.result = ABSENT};
    host self = {.plan = plan, .observer = observer};
    child_result child;
    if (!check_heap_fits(MIN(plan->heap_bytes, INT64_MAX) * host_bytes_per_byte(&plan->conditions),
                         why) ||
        !run_in_child(execute_as_child, &self, plan->conditions.timeout_ns, &child, why))
        return false;
    ran->outcome = child.outcome;
    snprintf(ran->message, sizeof ran->message, "%s", child.message);
    bool accepted = !child.value || execution_from_json(ran, child.value, why);
    json_decref(child.value);
    warn_of_unreachable(plan->workload->path, ran->unreachable_share);
    return accepted;
}

void tell_step(const run_plan *plan, size_t done) {
    TELL(EVENT_STEP, done, .workload = plan->workload->name,
         .collector = plan->collector->plain->name);
}

static const char *plugin_name(const void *exported) {
    const plugin_file *file = plugin_of(exported);
    return file ? file->name : "";
}

void describe_plan(any_record *record, const run_plan *plan) {
    record->workload = g_intern_string(plan->workload->spec);
    record->workload_name = g_intern_string(plan->workload->name);
    record->input_hash = g_intern_string(plan->workload->input_hash);
    record->collector = g_intern_string(plan->collector->spec);
    record->collector_name = g_intern_string(plan->collector->plain->name);
    record->workload_plugin = g_intern_string(plugin_name(plan->workload->program));
    record->collector_plugin = g_intern_string(plugin_name(plan->collector->plain));
    record->heap_bytes = (int64_t)plan->heap_bytes;
    record->trigger = plan->conditions.trigger;
    record->ballast_bytes = (int64_t)plan->conditions.ballast.bytes;
    const ballast_file *file = plan->conditions.ballast.file;
    record->ballast_file = g_intern_string(file ? file->name : "");
    record->ballast_hash = g_intern_string(file ? file->hash : "");
    record->word_bytes = (int64_t)plan->conditions.word_bytes;
    describe_this_machine(&record->machine);
}

void *record_of_execution(const record_type *type, const run_plan *plan, execution *ran) {
    any_record *record = record_create(type);
    problem why;
    describe_plan(record, plan);
    bool sound = record_update(record, ran->findings, &why);
    record->outcome = sound ? ran->outcome : OUTCOME_WRONG;
    record->message = g_intern_string(sound ? ran->message : why.message);
    json_decref(ran->findings);
    ran->findings = NULL;
    return record;
}
