/* Runs whose collector is the profiler. */
#include "harness/runner/execute.h"
#include "harness/runner/profile/profiler.h"

static void start_profile(void *findings, gc_heap *heap) {
    (void)findings;
    profiler_start(heap);
}

static void finish_profile(void *findings, gc_run *run) {
    json_object_update_new(findings, profiler_finish(run->heap));
}

bool probe_profile(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    (void)question;
    if (plan->collector->plain != &profiler_collector)
        return bad_input(why, "this probe needs --collector=profiler");
    run_observer observer = {
        .context = json_object(), .starting = start_profile, .done = finish_profile};
    bool executed = execute_here(plan, &observer, ran, why);
    ran->findings = observer.context;
    return executed;
}

typedef struct {
    json_t *peak;
    uint64_t ballast_bytes, from, to;
} sampler;

/* Live data grows no faster than it is allocated, so the next walk waits until it could have passed
 * the peak by the tolerance. */
static void walk_heap(void *context, gc_heap *heap, const gc_event *event) {
    sampler *self = context;
    if (event->kind != GC_EVENT_ALARM)
        return;
    uint64_t request = event->words * gc_heap_word_bytes(heap);
    uint64_t at = gc_heap_stats(heap).allocated_bytes + request - self->ballast_bytes;
    uint64_t live = gc_heap_census(heap).live_bytes + request;
    uint64_t peak = (uint64_t)json_get_integer(self->peak, "peak_live_bytes");
    if (live > peak) {
        json_set(self->peak, "peak_live_bytes", peak = live);
        json_set(self->peak, "peak_at_bytes", at);
    }
    if (at >= self->to)
        execution_stop(self->peak);
    gc_set_alarm(heap, self->ballast_bytes + at + peak + peak / PEAK_PARTS - live);
}

static void start_sampling(void *context, gc_heap *heap) {
    sampler *self = context;
    self->ballast_bytes = gc_heap_stats(heap).allocated_bytes;
    gc_set_alarm(heap, self->ballast_bytes + self->from);
}

/* Raises the question's `peak` by walking the heap, `from` so many bytes of the program's
 * allocation `to` so many. */
bool probe_peak(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    sampler self = {json_object_get(question, "peak"),
                    .from = (uint64_t)json_get_integer(question, "from"),
                    .to = (uint64_t)json_get_integer(question, "to")};
    run_observer observer = {.context = &self, .hear = walk_heap, .starting = start_sampling};
    bool executed = execute_here(plan, &observer, ran, why);
    ran->findings = self.peak;
    return executed;
}
