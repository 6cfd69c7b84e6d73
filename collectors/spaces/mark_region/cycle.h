/* A snapshot cycle of a mark-region space, which is cleared, marked and swept while the program
 * runs (Yuasa, JSS 11(3), 1990). The marking, and the pace of the steps, are the collector's.
 *
 * A cycle keeps all that was reachable when it shaded the roots. From then on the barrier shades
 * each reference before it is overwritten, and new objects are black, so nothing can hide from the
 * marker.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_CYCLE_H
#define COLLECTORS_SPACES_MARK_REGION_CYCLE_H

#include "collectors/spaces/mark_region/trace.h"

#define DEFAULT_STEP_WORDS 4096

typedef enum cycle_phase {
    CYCLE_IDLE,
    CYCLE_CLEARING,
    CYCLE_MARKING,
    CYCLE_SWEEPING
} cycle_phase;

typedef struct mr_cycle {
    mark_region space;
    cycle_phase phase;
    size_t position;       /* in the bitmap being cleared or swept */
    size_t step_at;        /* the next step is due when free lines fall to this, unless it is 0 */
    size_t largest_lines;  /* of the requests since the last cycle */
    bool stepped, is_full; /* why `cycle_allocate` last refused, or did not */
} mr_cycle;

static inline size_t default_step_words(const gc_heap *heap) {
    return smaller(DEFAULT_STEP_WORDS, heap->arena_words / 32 + 1);
}

static inline void cycle_enter(mr_cycle *cycle, cycle_phase next) {
    mark_region *space = &cycle->space;
    bool marks = next == CYCLE_MARKING;
    cycle->phase = next;
    cycle->position = 0;
    space->black = marks || next == CYCLE_SWEEPING;
    space->heap->revives = marks;
    gc_set_barrier(space->heap, space->base, marks ? space->words * GC_WORD_BYTES : 0);
}

/* True once the marks are clear. Marking has then begun, and the caller must shade the roots. */
static inline bool cycle_clear_some(mr_cycle *cycle, size_t budget) {
    mark_region *space = &cycle->space;
    size_t from = cycle->position, end = bitmap_words(space->words);
    cycle->position += smaller(budget, end - from);
    mr_clear_marks(space, from, cycle->position);
    if (cycle->position < end)
        return false;
    cycle_enter(cycle, CYCLE_MARKING);
    mr_mark_black(space, mr_window(space));
    mr_mark_black(space, space->overflow);
    return true;
}

/* When nothing is grey. */
static inline void cycle_end_marking(mr_cycle *cycle) {
    mr_tracing t = {.space = &cycle->space};
    gc_run_weak_hooks(cycle->space.heap, &(gc_weak_ops){.is_alive = mr_is_marked}, &t);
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
    cycle_enter(cycle, CYCLE_IDLE);
}

/* For the record of a collector whose state begins with the cycle. It refuses once when a step is
 * due, so that the heap asks for one. */
static inline gc_word *cycle_allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    mr_cycle *cycle = heap->state;
    mark_region *space = &cycle->space;
    size_t lines = lines_for(space, words);
    size_t allowance = space->free_lines - smaller(space->free_lines, cycle->step_at);
    cycle->largest_lines = larger(cycle->largest_lines, lines);
    cycle->is_full = false;
    if (lines > allowance && cycle->step_at > 0 && !cycle->stepped)
        return NULL;
    cycle->stepped = false;
    gc_word *address = allocate_in_window(space, words, smaller(allowance, block_lines(space)));
    cycle->is_full = !address;
    return address;
}

/* How much a pause must do. */
typedef enum cycle_demand {
    ONE_STEP,
    REST_OF_CYCLE, /* the program has outrun it */
    WHOLE_CYCLE    /* a new one, which leaves no floating garbage */
} cycle_demand;

static inline cycle_demand cycle_begin_pause(mr_cycle *cycle, gc_reason reason, size_t words) {
    bool is_idle = cycle->phase == CYCLE_IDLE;
    bool outrun = words && (reason == GC_FULL || (reason == GC_REFUSED && cycle->is_full));
    /* A full collection straight after an outrun cycle is the same stall, and counts once. */
    cycle->space.heap->work.outrun_cycles += outrun && (reason == GC_REFUSED || !is_idle);
    cycle->stepped = true;
    if (reason == GC_FULL || (outrun && is_idle))
        return WHOLE_CYCLE;
    return outrun ? REST_OF_CYCLE : ONE_STEP;
}

/* Nothing may be grey. */
static inline void cycle_abandon(mr_cycle *cycle) {
    mr_close_holes(&cycle->space);
    cycle_enter(cycle, CYCLE_IDLE);
}

static inline gc_pause_kind cycle_pause_kind(const mr_cycle *cycle, cycle_demand demand) {
    if (demand == WHOLE_CYCLE)
        return GC_PAUSE_FULL;
    return cycle->phase == CYCLE_IDLE ? GC_PAUSE_CYCLE : GC_PAUSE_STEP;
}

/* Shares the free lines out among so many steps, but for room for the largest request. */
static inline void cycle_pace(mr_cycle *cycle, size_t steps) {
    size_t free = cycle->space.free_lines, spare = free - smaller(free / 2, cycle->largest_lines);
    cycle->step_at = free - spare / steps;
}

#endif
