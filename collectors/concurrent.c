/* Snapshot marking on a thread of its own, while the program runs (Yuasa, JSS 11(3), 1990).
 *
 * The cycle is `incremental`'s (spaces/mark_region/cycle.h), and the program's thread still clears
 * and sweeps in short steps. It shades the roots, and leaves them to the marker. When the marker
 * has finished, it asks for a pause, in which it is given what the barrier has shaded meanwhile.
 * Marking ends in the first such pause in which the program can finish that by itself.
 *
 * The marker never reads a new object, since its line is marked before the program can store a
 * reference to it. If the free lines run out first, the program stops and marks too.
 */
#include "collectors/spaces/mark_region/cycle.h"
#include "collectors/spaces/mark_region/shared_trace.h"
#include "collectors/spaces/mark_region/survey.h"

#include <stdatomic.h>

/* What the program marks in one pause, rather than wake the marker for it. */
#define OWN_SHARE_WORDS 512

enum {
    MARKER_WORDS
};

static const gc_counter counters[] = {{"marker_words", "words marked on the marker's thread"}, {0}};

typedef struct concurrent {
    mr_cycle cycle;
    gc_worker *program;
    uint64_t traced_before; /* heap->work.traced_words, at the snapshot */
    size_t free_at_snapshot;
    size_t runway; /* the free lines with which a cycle starts */
    atomic_bool is_abandoning;
} concurrent;

static void mark_job(gc_heap *heap, gc_worker *worker) {
    concurrent *c = heap->state;
    if (c->is_abandoning)
        worker->stack.top = worker->stack.base;
    size_t words = mr_scan_shared(&c->cycle.space, worker, JOB_WORDS);
    if (worker != c->program)
        worker->counters[MARKER_WORDS] += words;
}

static void shade_value(gc_heap *heap, gc_value value) {
    const concurrent *c = heap->state;
    mr_marking m = mr_begin_shared(&c->cycle.space, c->program);
    mr_shade(&m, value);
    mr_end_shared(c->program, &m);
}

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object, (void)value;
    gc_value overwritten = gc_read(heap, slot);
    if (gc_is_ref(overwritten))
        shade_value(heap, overwritten);
}

static void take_snapshot(concurrent *c) {
    mark_region *space = &c->cycle.space;
    c->traced_before = space->heap->work.traced_words;
    c->free_at_snapshot = space->free_lines;
    space->shared = true;
    gc_value *root;
    GC_EACH_ROOT(space->heap, root)
        if (gc_is_ref(*root))
            shade_value(space->heap, *root);
}

static void finish_marking(concurrent *c) {
    mr_finish_shared(&c->cycle.space, c->traced_before);
    c->cycle.space.shared = false;
}

/* The marks are about to be cleared, so the threads drop what is still grey. */
static void abandon_marking(concurrent *c) {
    gc_phase(c->cycle.space.heap, "mark");
    c->is_abandoning = true;
    finish_marking(c);
    c->is_abandoning = false;
}

/* The next cycle starts with twice the lines that the program took during this one's marking. The
 * marker's speed varies, so the runway shrinks only slowly. */
static void learn_runway(concurrent *c, bool was_outrun) {
    size_t taken = c->free_at_snapshot - c->cycle.space.free_lines;
    c->runway = smaller(larger(2 * taken, was_outrun ? 2 * c->runway : c->runway - c->runway / 8),
                        c->cycle.space.lines);
}

/* True if marking is to end now: it is all done, or the traced build has no marker to do it. */
static bool exchange_work(concurrent *c) {
    gc_heap *heap = c->cycle.space.heap;
    mr_scan_shared(&c->cycle.space, c->program, smaller(OWN_SHARE_WORDS, default_step_words(heap)));
    gc_gather_counts(heap, c->program);
    return gc_stack_is_empty(&c->program->stack) ? !gc_team_is_busy(heap) : !gc_delegate_work(heap);
}

/* With `all`, it does the whole of one phase. */
static void step(concurrent *c, bool all) {
    mr_cycle *cycle = &c->cycle;
    gc_heap *heap = cycle->space.heap;
    size_t budget = all ? SIZE_MAX / 2 : default_step_words(heap);
    if (cycle->phase == CYCLE_IDLE)
        cycle_enter(cycle, CYCLE_CLEARING);
    if (cycle->phase != CYCLE_MARKING)
        gc_phase(heap, "sweep");
    if (cycle->phase == CYCLE_SWEEPING)
        cycle_sweep_some(cycle, budget);
    else if (cycle->phase == CYCLE_CLEARING && cycle_clear_some(cycle, budget))
        take_snapshot(c);
    if (cycle->phase != CYCLE_MARKING)
        return;
    gc_phase(heap, "mark");
    if (all || exchange_work(c)) {
        finish_marking(c);
        learn_runway(c, all && cycle->is_full);
        cycle_end_marking(cycle);
    }
}

/* Steps come a block apart, or closer in a small heap. During marking the marker asks for them. */
static void plan_step(concurrent *c) {
    mr_cycle *cycle = &c->cycle;
    const mark_region *space = &cycle->space;
    size_t steps = bitmap_words(space->words) / default_step_words(space->heap) + 1;
    if (cycle->phase == CYCLE_IDLE) {
        cycle->step_at = c->runway + 2 * steps * block_lines(space) + cycle->largest_lines;
        cycle->largest_lines = 0;
    } else if (cycle->phase == CYCLE_MARKING) {
        cycle->step_at = 0;
    } else {
        cycle_pace(cycle, larger(space->free_lines / block_lines(space), 4 * steps));
    }
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    concurrent *c = heap->state;
    mr_cycle *cycle = &c->cycle;
    cycle_demand demand = cycle_begin_pause(cycle, reason, words);
    if (demand == WHOLE_CYCLE) {
        if (cycle->phase == CYCLE_MARKING)
            abandon_marking(c);
        cycle_abandon(cycle);
    }
    do
        step(c, demand != ONE_STEP);
    while (demand != ONE_STEP && cycle->phase != CYCLE_IDLE);
    plan_step(c);
    return cycle_pause_kind(cycle, demand);
}

static bool init(gc_heap *heap, gc_error *error) {
    concurrent *c = heap->state;
    mr_init(heap->state, heap, heap->arena, heap->arena_words, default_block_bytes(heap),
            DEFAULT_LINE_BYTES);
    c->runway = c->cycle.space.lines / 3;
    plan_step(c);
    c->program = gc_create_team(heap, 2, mark_job, error);
    return c->program != NULL;
}

GC_COLLECTOR(concurrent) = {
    .name = "concurrent",
    .summary = "Snapshot marking on a thread of its own, while the program runs",
    .citation = "Yuasa, Journal of Systems and Software 11(3), 1990",
    .needs = GC_NEEDS_CORES,
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE,
    .state_size = sizeof(concurrent),
    .init = init,
    .destroy = mr_heap_destroy,
    .allocate = cycle_allocate,
    .collect = collect,
    .barrier = barrier,
    .revive = shade_value,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
    .counters = counters,
};
