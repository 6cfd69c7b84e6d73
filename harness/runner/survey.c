/* Untimed runs that size a heap. Each stops as soon as its heap proves too small, since starting
 * again in a larger one is quicker than going on. */
#include "harness/runner/watch.h"

typedef struct {
    const json_t *question;
    bool untimed;
    uint64_t survived_bytes, live_bytes;
    bool has_mark;
    uint64_t mark_at, busiest_at, busiest_bytes; /* of allocation, at and in a request */
} surveyor;

static void note_request(surveyor *self, uint64_t now) {
    if (self->has_mark && now - self->mark_at >= self->busiest_bytes) {
        self->busiest_at = self->mark_at;
        self->busiest_bytes = now - self->mark_at;
    }
    self->has_mark = true;
    self->mark_at = now;
}

static void note_survivors(void *context, gc_heap *heap, const gc_event *event) {
    surveyor *self = context;
    if (event->kind == GC_EVENT_REQUEST)
        note_request(self, gc_heap_stats(heap).allocated_bytes);
    if (event->kind != GC_EVENT_PAUSE_END || event->pause != GC_PAUSE_FULL)
        return;
    gc_stats stats = gc_heap_stats(heap);
    self->survived_bytes = MAX(self->survived_bytes, stats.space_bytes - stats.free_bytes);
    if (json_get_bool(self->question, "may_grow") && stats.free_bytes < stats.space_bytes / 2)
        execution_stop(NULL);
}

static void note_live(void *context, gc_run *run) {
    surveyor *self = context;
    self->live_bytes = gc_heap_census(run->heap).live_bytes;
    self->survived_bytes = MAX(self->survived_bytes, self->live_bytes);
}

static json_t *sum_up(void *context, gc_heap *heap) {
    const surveyor *self = context;
    json_t *findings = json_object();
    json_set(findings, "allocated", gc_heap_stats(heap).allocated_bytes);
    json_set(findings, "survived", self->survived_bytes);
    json_set(findings, "busiest_at", self->busiest_at);
    json_set(findings, "live", self->live_bytes);
    return findings;
}

/* A whole run. If the heap `may_grow`, a crowded one ends it with no findings. */
bool probe_survey(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    run_observer observer = {.context = &(surveyor){.question = question},
                             .hear = note_survivors,
                             .built = note_live,
                             .done = note_live,
                             .ended = sum_up};
    return execute_here(plan, &observer, ran, why);
}

static void stop_building(surveyor *self, gc_heap *heap, bool built) {
    json_t *findings = sum_up(self, heap);
    json_set(findings, "built", built);
    execution_stop(findings);
}

static void stop_if_crowded(void *context, gc_heap *heap, const gc_event *event) {
    surveyor *self = context;
    if (event->kind == GC_EVENT_UNTIMED_BEGIN || event->kind == GC_EVENT_UNTIMED_END)
        self->untimed = event->kind == GC_EVENT_UNTIMED_BEGIN;
    if (event->kind != GC_EVENT_PAUSE_END || event->pause == GC_PAUSE_PARTIAL || self->untimed)
        return;
    gc_stats stats = gc_heap_stats(heap);
    if (!json_get_bool(self->question, "may_collect") ||
        (event->pause == GC_PAUSE_FULL && stats.free_bytes < stats.space_bytes / 4))
        stop_building(self, heap, false);
}

static void on_built(void *context, gc_run *run) {
    stop_building(context, run->heap, true);
}

static void on_starting(void *context, gc_heap *heap) {
    leave_dead_pairs(heap, json_get_integer(((surveyor *)context)->question, "dead_pairs"));
}

/* A run until the workload has `built` its structure. Unless it `may_collect`, any collection of
 * the whole heap ends it sooner. */
bool probe_building(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    run_observer observer = {.context = &(surveyor){.question = question},
                             .hear = stop_if_crowded,
                             .starting = on_starting,
                             .built = on_built};
    return execute_here(plan, &observer, ran, why);
}
