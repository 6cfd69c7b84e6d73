/* Incremental marking and sweeping, with a snapshot barrier (Yuasa, JSS 11(3), 1990).
 *
 * The program's own thread does each cycle (spaces/mark_region/cycle.h) in steps. They are of one
 * size, and come closer together as the free space runs out.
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

typedef struct incremental {
    mr_cycle cycle;
    size_t work_left; /* in this cycle, at worst */
} incremental;

static size_t step_words(const gc_heap *heap) {
    int64_t step = heap->args.values[0];
    return step == GC_AUTO ? default_step_words(heap) : (size_t)step;
}

static void shade_value(gc_heap *heap, gc_value value) {
    mark_region *space = heap->state;
    mr_marking m = mr_begin_marking(space);
    mr_shade(&m, value);
    mr_end_marking(space, &m);
}

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object, (void)value;
    gc_value overwritten = gc_read(heap, slot);
    if (gc_is_ref(overwritten))
        shade_value(heap, overwritten);
}

static void mark_some(mr_cycle *cycle, size_t budget) {
    mr_scan_grey(&(mr_tracing){.space = &cycle->space}, budget);
    if (gc_stack_is_empty(&cycle->space.grey))
        cycle_end_marking(cycle);
}

/* Does up to `budget` words of one phase. */
static void step(incremental *inc, size_t budget) {
    mr_cycle *cycle = &inc->cycle;
    const mark_region *space = &cycle->space;
    if (cycle->phase == CYCLE_IDLE) {
        size_t in_use = (space->lines - space->free_lines) << space->line_shift;
        inc->work_left = in_use + 2 * bitmap_words(space->words);
        cycle_enter(cycle, CYCLE_CLEARING);
    }
    inc->work_left -= smaller(inc->work_left, budget);
    gc_phase(space->heap, cycle->phase == CYCLE_MARKING ? "mark" : "sweep");
    if (cycle->phase == CYCLE_MARKING)
        mark_some(cycle, budget);
    else if (cycle->phase == CYCLE_SWEEPING)
        cycle_sweep_some(cycle, budget);
    else if (cycle_clear_some(cycle, budget))
        mr_shade_roots(&(mr_tracing){.space = &cycle->space});
}

/* A cycle starts when a quarter of the free lines are left. Within one, those left are shared out
 * among the steps that would remain if everything proved live. */
static void plan_step(incremental *inc) {
    mr_cycle *cycle = &inc->cycle;
    if (cycle->phase == CYCLE_IDLE) {
        cycle->step_at = cycle->space.free_lines / 4 + cycle->largest_lines;
        cycle->largest_lines = 0;
    } else {
        cycle_pace(cycle, inc->work_left / step_words(cycle->space.heap) + 4);
    }
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    incremental *inc = heap->state;
    mr_cycle *cycle = &inc->cycle;
    cycle_demand demand = cycle_begin_pause(cycle, reason, words);
    if (demand == WHOLE_CYCLE) {
        cycle->space.grey.top = cycle->space.grey.base;
        cycle_abandon(cycle);
    }
    do
        step(inc, demand == ONE_STEP ? step_words(heap) : SIZE_MAX / 2);
    while (demand != ONE_STEP && cycle->phase != CYCLE_IDLE);
    plan_step(inc);
    return cycle_pause_kind(cycle, demand);
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    mr_init(heap->state, heap, heap->arena, heap->arena_words, default_block_bytes(heap),
            DEFAULT_LINE_BYTES);
    plan_step(heap->state);
    return true;
}

GC_COLLECTOR(incremental) = {
    .name = "incremental",
    .summary = "Marking and sweeping in bounded steps, with a snapshot barrier",
    .citation = "Yuasa, Journal of Systems and Software 11(3), 1990",
    .options = options,
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE,
    .state_size = sizeof(incremental),
    .init = init,
    .destroy = mr_heap_destroy,
    .allocate = cycle_allocate,
    .collect = collect,
    .barrier = barrier,
    .revive = shade_value,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
};
