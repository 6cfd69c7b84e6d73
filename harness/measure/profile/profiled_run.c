#include "harness/measure/profile/profiled_run.h"

#include "harness/measure/memory_limit.h"
#include "harness/measure/profile/profiler.h"

enum {
    /* Two spaces, each with a window as large as the live data and with a table of births. */
    MEMORY_PER_LIVE_BYTE = 6
};

run_plan profiling_plan(const chosen_workload *workload, run_conditions conditions) {
    static chosen_collector profiler = {.plain = &profiler_collector};
    profiler.spec = profiler_collector.name;
    conditions.collections = 0;
    uint64_t memory = usable_memory() / host_bytes_per_byte(&conditions);
    return (run_plan){workload, &profiler, memory / MEMORY_PER_LIVE_BYTE, conditions};
}

static void on_starting(void *findings, gc_heap *heap) {
    (void)findings;
    profiler_start(heap);
}

static void on_done(void *findings, gc_run *run) {
    *(json_t **)findings = profiler_finish(run->heap);
}

static json_t *on_ended(void *findings, gc_heap *heap) {
    (void)heap;
    return *(json_t **)findings;
}

typedef struct {
    gc_listener listener;
    uint64_t ballast_bytes, from, to; /* the span of the program's allocation to sample */
    uint64_t peak_bytes, peak_at;
} sampler;

static json_t *peak_to_json(const sampler *self, json_t *fields) {
    json_set(fields, "peak_live_bytes", self->peak_bytes);
    json_set(fields, "peak_at_bytes", self->peak_at);
    return fields;
}

/* Live data grows no faster than it is allocated, so the next walk waits until it could have passed
 * the peak by the tolerance. */
static void walk_heap(void *context, gc_heap *heap, const gc_event *event) {
    sampler *self = context;
    if (event->kind != GC_EVENT_ALARM)
        return;
    uint64_t request = event->words * gc_heap_word_bytes(heap);
    uint64_t at = gc_heap_stats(heap).allocated_bytes + request - self->ballast_bytes;
    uint64_t live = gc_heap_census(heap).live_bytes + request;
    if (live > self->peak_bytes) {
        self->peak_bytes = live;
        self->peak_at = at;
    }
    if (at >= self->to)
        execution_stop(peak_to_json(self, json_object()));
    uint64_t room = self->peak_bytes + self->peak_bytes / PEAK_PARTS - live;
    gc_set_alarm(heap, self->ballast_bytes + at + room);
}

static void start_sampling(void *context, gc_heap *heap) {
    sampler *self = context;
    self->ballast_bytes = gc_heap_stats(heap).allocated_bytes;
    self->listener = (gc_listener){.hear = walk_heap, .context = self};
    gc_add_listener(heap, &self->listener);
    gc_set_alarm(heap, self->ballast_bytes + self->from);
}

static json_t *end_sampling(void *context, gc_heap *heap) {
    (void)heap;
    return peak_to_json(context, json_object());
}

/* A failure becomes that of the profile. */
static bool sample(const run_plan *plan, sampler *self, execution *profile, problem *why) {
    run_observer observer = {.context = self, .starting = start_sampling, .ended = end_sampling};
    execution ran;
    if (!execute(plan, &observer, &ran, why))
        return false;
    if (ran.outcome == OUTCOME_OK) {
        self->peak_bytes = (uint64_t)json_get_integer(ran.findings, "peak_live_bytes");
        self->peak_at = (uint64_t)json_get_integer(ran.findings, "peak_at_bytes");
    } else {
        profile->outcome = ran.outcome;
        snprintf(profile->message, sizeof profile->message, "%s", ran.message);
    }
    json_decref(ran.findings);
    return true;
}

/* Walks the heap at the profiler's peak, and all through a run if much less is live there. */
static bool correct_for_revivals(const run_plan *plan, execution *profile, problem *why) {
    uint64_t claimed = (uint64_t)json_get_integer(profile->findings, "peak_live_bytes");
    uint64_t at = (uint64_t)json_get_integer(profile->findings, "peak_at_bytes");
    sampler self = {.from = at - MIN(at, 1), .to = at};
    if (!sample(plan, &self, profile, why))
        return false;
    if (profile->outcome != OUTCOME_OK || self.peak_bytes + self.peak_bytes / PEAK_PARTS >= claimed)
        return true;
    self.from = 0;
    self.to = UINT64_MAX;
    if (!sample(plan, &self, profile, why))
        return false;
    peak_to_json(&self, profile->findings);
    return true;
}

bool execute_profiler(const run_plan *plan, execution *ran, problem *why) {
    json_t *findings = NULL;
    run_observer observer = {
        .context = &findings, .starting = on_starting, .done = on_done, .ended = on_ended};
    if (!execute(plan, &observer, ran, why))
        return false;
    if (ran->outcome != OUTCOME_OK || !json_get_bool(ran->findings, "has_revived") ||
        correct_for_revivals(plan, ran, why))
        return true;
    json_decref(ran->findings);
    return false;
}
