/* A snapshot cycle of a mark-region space, which is cleared, marked and swept while the program
 * runs (Yuasa, JSS 11(3), 1990). The marking, and the pace of the steps, are the collector's.
 *
 * A cycle keeps all that was reachable when it shaded the roots. From then on the snapshot barrier
 * shades each reference before it is overwritten, and new objects are black, so nothing can hide
 * from the marker.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_CYCLE_H
#define COLLECTORS_SPACES_MARK_REGION_CYCLE_H

#include "collectors/spaces/mark_region/growth.h"
#include "collectors/spaces/mark_region/trace.h"

#define CYCLE_PROMISES                                                                             \
    (GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_GROWS)
#define DEFAULT_STEP_WORDS 4096
#define WHOLE_PHASE (SIZE_MAX / 2) /* as a budget */

typedef enum cycle_phase {
    CYCLE_IDLE,
    CYCLE_CLEARING,
    CYCLE_MARKING,
    CYCLE_SWEEPING
} cycle_phase;

typedef struct mr_cycle mr_cycle;

/* What a collector brings to the cycle. */
typedef struct cycle_marker {
    void (*begin)(mr_cycle *cycle); /* optional: just before the roots are shaded */
    void (*shade)(gc_heap *heap, gc_value value);
    /* Marks up to `budget` words in this pause. True if nothing is then grey. */
    bool (*mark_some)(mr_cycle *cycle, size_t budget);
    /* Marking is over. Anything that is still grey is dropped. */
    void (*end)(mr_cycle *cycle, bool is_abandoned);
    size_t (*plan)(mr_cycle *cycle); /* gives the next `step_at` */
} cycle_marker;

struct mr_cycle {
    mark_region space;
    const cycle_marker *marker;
    cycle_phase phase;
    size_t position;      /* in the bitmap being cleared or swept */
    size_t work_left;     /* in this cycle, at worst */
    size_t step_at;       /* the next step is due when free lines fall to this, unless it is 0 */
    size_t largest_lines; /* of the requests since the last cycle */
    bool is_outrun;       /* this pause comes because the program found no room */
    bool is_alone;        /* this pause holds a whole cycle */
};

static inline size_t default_step_words(const gc_heap *heap) {
    return smaller(DEFAULT_STEP_WORDS, heap->arena_words / 32 + 1);
}

static inline void cycle_enter(mr_cycle *cycle, cycle_phase next) {
    cycle->phase = next;
    cycle->position = 0;
    cycle->space.black = next >= CYCLE_MARKING;
    gc_set_snapshot_barrier(cycle->space.heap, next == CYCLE_MARKING);
}

static inline void cycle_take_snapshot(mr_cycle *cycle) {
    mark_region *space = &cycle->space;
    gc_heap *heap = space->heap;
    cycle_enter(cycle, CYCLE_MARKING);
    mr_mark_black(space, mr_window(space, heap));
    mr_mark_black(space, space->overflow);
    if (cycle->marker->begin)
        cycle->marker->begin(cycle);
    gc_root_cursor roots = cycle->is_alone ? gc_strong_roots(heap) : gc_cycle_roots(heap);
    for (const gc_value *root; (root = gc_next_root(&roots));)
        if (gc_is_ref(*root))
            cycle->marker->shade(heap, *root);
}

static inline void cycle_clear_some(mr_cycle *cycle, size_t budget) {
    size_t from = cycle->position, end = bitmap_words(cycle->space.words);
    cycle->position += smaller(budget, end - from);
    mr_clear_marks(&cycle->space, from, cycle->position);
    if (cycle->position == end)
        cycle_take_snapshot(cycle);
}

/* For gc_weak_ops. */
static inline void cycle_shade_slot(void *tracing, gc_value *slot) {
    const mr_cycle *cycle = (mr_cycle *)((mr_tracing *)tracing)->space;
    cycle->marker->shade(cycle->space.heap, *slot);
}

static inline void cycle_mark_some(mr_cycle *cycle, size_t budget) {
    mr_tracing t = {.space = &cycle->space};
    gc_weak_ops shading = {.is_alive = mr_is_marked, .trace = cycle_shade_slot};
    if (!cycle->marker->mark_some(cycle, budget) ||
        (budget != WHOLE_PHASE && gc_shade_ephemerons(cycle->space.heap, &shading, &t) &&
         !cycle->marker->mark_some(cycle, 0)))
        return;
    cycle->marker->end(cycle, false);
    gc_run_weak_hooks(cycle->space.heap,
                      &(gc_weak_ops){.is_alive = mr_is_marked, .trace = mr_trace_root}, &t);
    cycle_enter(cycle, CYCLE_SWEEPING);
}

static inline void cycle_sweep_some(mr_cycle *cycle, size_t budget) {
    mark_region *space = &cycle->space;
    size_t from = cycle->position, end = bitmap_words(space->lines);
    cycle->position += smaller(budget / line_words(space) + 1, end - from);
    mr_sweep_lines(space, from, cycle->position);
    if (cycle->position < end)
        return;
    mr_finish_sweep(space);
    mr_resize(space, cycle->largest_lines << space->line_shift);
    cycle_enter(cycle, CYCLE_IDLE);
}

/* Does up to `budget` words of one phase. The step that shades the roots sets the marker going. */
static inline void cycle_step(mr_cycle *cycle, size_t budget) {
    const mark_region *space = &cycle->space;
    if (cycle->phase == CYCLE_IDLE) {
        cycle->work_left = mr_used_words(space) + 2 * bitmap_words(space->words);
        cycle_enter(cycle, CYCLE_CLEARING);
    }
    cycle->work_left -= smaller(cycle->work_left, budget);
    cycle_phase phase = cycle->phase;
    if (phase != CYCLE_MARKING) {
        gc_phase(space->heap, "sweep");
        (phase == CYCLE_SWEEPING ? cycle_sweep_some : cycle_clear_some)(cycle, budget);
    }
    if (cycle->phase == CYCLE_MARKING) {
        gc_phase(space->heap, "mark");
        cycle_mark_some(cycle, phase == CYCLE_MARKING || budget == WHOLE_PHASE ? budget : 0);
    }
}

/* The free lines that the program may take before the next step. */
static inline size_t cycle_allowance(const mr_cycle *cycle) {
    return cycle->space.free_lines - smaller(cycle->space.free_lines, cycle->step_at);
}

/* `words` have just been handed out. */
static inline void cycle_ask_for_step(const mr_cycle *cycle, gc_heap *heap, size_t words) {
    words += gc_window_words(heap) + (cycle_allowance(cycle) << cycle->space.line_shift);
    gc_pause_after(heap, cycle->step_at ? words : SIZE_MAX);
}

static inline void cycle_plan(mr_cycle *cycle) {
    cycle->step_at = cycle->marker->plan(cycle);
    if (cycle->phase == CYCLE_IDLE)
        cycle->largest_lines = 0;
    cycle_ask_for_step(cycle, cycle->space.heap, 0);
}

/* A `step_at` that shares the free lines out among so many steps, but for the largest request. */
static inline size_t cycle_pace(const mr_cycle *cycle, size_t steps) {
    size_t free = cycle->space.free_lines, spare = free - smaller(free / 2, cycle->largest_lines);
    return free - spare / steps;
}

/* The rest is for the record of a collector whose state begins with the cycle. */

static inline void cycle_init(gc_heap *heap, const cycle_marker *marker) {
    mr_cycle *cycle = heap->state;
    cycle->marker = marker;
    mr_init(&cycle->space, heap, heap->arena, heap->arena_words, default_block_bytes(heap),
            DEFAULT_LINE_BYTES);
    mr_resize(&cycle->space, 0);
}

/* Holes waste some of their lines, so the next step is asked for afresh with each. */
static inline gc_word *cycle_allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    mr_cycle *cycle = heap->state;
    mark_region *space = &cycle->space;
    cycle->largest_lines = larger(cycle->largest_lines, lines_for(space, words));
    gc_word *address = allocate_in_window(
        space, heap, words, smaller(cycle_allowance(cycle), window_lines(space, heap)));
    cycle_ask_for_step(cycle, heap, words);
    return address;
}

/* A pause is one step, unless the program has outrun the cycle, which then finishes. If there is
 * none to finish, or that was not enough, a new one leaves no floating garbage. */
static inline gc_pause_kind cycle_collect(gc_heap *heap, gc_reason reason, size_t words,
                                          size_t step_words) {
    mr_cycle *cycle = heap->state;
    bool was_idle = cycle->phase == CYCLE_IDLE;
    cycle->largest_lines = larger(cycle->largest_lines, lines_for(&cycle->space, words));
    cycle->is_outrun = words && (reason == GC_FULL || reason == GC_REFUSED);
    cycle->is_alone = reason == GC_FULL || (cycle->is_outrun && was_idle);
    /* A full collection straight after an outrun cycle is the same stall, and counts once. */
    heap->work.outrun_cycles += cycle->is_outrun && (reason == GC_REFUSED || !was_idle);
    if (cycle->is_alone) {
        if (cycle->phase == CYCLE_MARKING)
            cycle->marker->end(cycle, true);
        mr_close_holes(&cycle->space);
        cycle_enter(cycle, CYCLE_IDLE);
    }
    bool finishes = cycle->is_alone || cycle->is_outrun;
    do
        cycle_step(cycle, finishes ? WHOLE_PHASE : step_words);
    while (finishes && cycle->phase != CYCLE_IDLE);
    cycle_plan(cycle);
    if (cycle->is_alone)
        return GC_PAUSE_FULL;
    return cycle->phase == CYCLE_IDLE ? GC_PAUSE_CYCLE : GC_PAUSE_STEP;
}

#endif
