/* Incremental marking and sweeping, with a snapshot barrier (Yuasa, JSS 11(3), 1990).
 *
 * The program's own thread does each cycle (spaces/mark_region/cycle.h) in steps. They are of one
 * size, and come closer together as the free space runs out.
 *
 * A step can exceed `step` by scanning 64 more words, and by marking 128 objects that have no
 * slots.
 */
#include "collectors/spaces/mark_region/cycle.h"
#include "collectors/spaces/mark_region/survey.h"

static const gc_option options[] = {
    {.name = "step",
     .summary = "work in one pause; auto is 4096, or less in a heap under 1M",
     .fallback = GC_AUTO,
     .min = 1,
     .max = (int64_t)1 << 40,
     .unit = "words",
     .adjustable = true},
    {0}};

static size_t step_words(const gc_heap *heap) {
    int64_t step = heap->args.values[0];
    return step == GC_AUTO ? default_step_words(heap) : (size_t)step;
}

static void shade(gc_heap *heap, gc_value value) {
    mark_region *space = heap->state;
    mr_marking m = mr_begin_marking(space);
    mr_shade(&m, value);
    mr_end_marking(space, &m);
}

static bool mark_some(mr_cycle *cycle, size_t budget) {
    mr_scan_grey(&(mr_tracing){.space = &cycle->space}, budget);
    return gc_stack_is_empty(&cycle->space.grey);
}

static void end_marking(mr_cycle *cycle, bool is_abandoned) {
    (void)is_abandoned;
    cycle->space.grey.top = cycle->space.grey.base;
}

/* A cycle starts when a quarter of the free lines are left. Within one, those left are shared out
 * among the steps that would remain if everything proved live. */
static size_t plan(mr_cycle *cycle) {
    if (cycle->phase == CYCLE_IDLE)
        return cycle->space.free_lines / 4 + cycle->largest_lines;
    return cycle_pace(cycle, cycle->work_left / step_words(cycle->space.heap) + 4);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    return cycle_collect(heap, reason, words, step_words(heap));
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    static const cycle_marker marker = {NULL, shade, mark_some, end_marking, plan};
    cycle_init(heap, &marker);
    cycle_plan(heap->state);
    return true;
}

GC_COLLECTOR(incremental) = {
    .name = "incremental",
    .summary = "Marking and sweeping in bounded steps, with a snapshot barrier",
    .citation = "Yuasa, Journal of Systems and Software 11(3), 1990",
    .options = options,
    .promises = CYCLE_PROMISES,
    .state_size = sizeof(mr_cycle),
    .init = init,
    .destroy = mr_heap_destroy,
    .allocate = cycle_allocate,
    .collect = collect,
    .revive = shade,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
};
