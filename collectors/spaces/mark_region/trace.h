/* Tracing a mark-region space: shade the roots, scan until nothing is grey, run the weak hooks, and
 * sweep. scan.h deals with each object.
 *
 * A trace begins depth first, and goes on through a prefetch queue once its objects prove to be
 * scattered (tracing/scatter.h).
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_TRACE_H
#define COLLECTORS_SPACES_MARK_REGION_TRACE_H

#include "collectors/spaces/mark_region/scan.h"

/* The three loops scan grey objects until none is left, or until `budget` words are done. */

GC_INLINE void mr_scan_through_queue(mr_tracing *t, mr_marking *m, bool evacuates, size_t budget) {
    gc_value ring[PREFETCH_DEPTH], ref;
    /* While a reference waits, another thread may take back the line of the bitmap. */
    m->queue = (prefetch_queue){ring, m->shared ? PREFETCH_DEPTH / 2 : PREFETCH_DEPTH, 0, 0};
    for (;;) {
        if (!gc_stack_is_empty(&m->grey) && m->words < budget)
            mr_scan(t, m, pop_with_prefetch(&m->grey), evacuates);
        else if (dequeue(&m->queue, &ref))
            mr_shade(m, ref);
        else
            break;
    }
    m->queue.ring = NULL;
}

/* The count rises to zero, since comparing it with the budget would slow a list by a sixth. */
GC_INLINE void mr_scan_directly(mr_tracing *t, mr_marking *m, bool evacuates, size_t budget) {
    budget = smaller(budget, PTRDIFF_MAX);
    for (m->words -= budget; (ptrdiff_t)m->words < 0 && !gc_stack_is_empty(&m->grey);)
        mr_scan(t, m, gc_stack_pop(&m->grey), evacuates);
    m->words += budget;
}

/* This one needs something grey, and stops early if the objects prove to be scattered. */
GC_INLINE void mr_scan_watching(mr_tracing *t, mr_marking *m, size_t budget) {
    mark_region *space = t->space;
    gc_word last = m->grey.top[-1]; /* or the start of each short step would count as a jump */
    for (gc_word entry; !gc_stack_is_empty(&m->grey) && m->words < budget; last = entry) {
        entry = gc_stack_pop(&m->grey);
        mr_scan(t, m, entry, t->evacuates);
        if (note_jump(&space->scatter, last, entry, space->marked_words + m->words))
            break;
    }
}

/* Each loop is compiled in a function of its own, where it has all the registers. */
#define MR_LOOP(name, loop)                                                                        \
    static __attribute__((noinline, unused)) void name(mr_tracing *t, size_t budget) {             \
        mr_marking m = mr_begin_marking(t->space);                                                 \
        loop;                                                                                      \
        mr_end_marking(t->space, &m);                                                              \
    }
MR_LOOP(mr_mark_directly, mr_scan_directly(t, &m, false, budget))
MR_LOOP(mr_evacuate_directly, mr_scan_directly(t, &m, true, budget))
MR_LOOP(mr_trace_watching, mr_scan_watching(t, &m, budget))
MR_LOOP(mr_mark_through_queue, mr_scan_through_queue(t, &m, false, budget))
MR_LOOP(mr_evacuate_through_queue, mr_scan_through_queue(t, &m, true, budget))

/* Runs whichever loop suits each stretch of the trace. */
static inline void mr_scan_grey(mr_tracing *t, size_t budget) {
    const mark_region *space = t->space;
    size_t start = space->marked_words;
    for (size_t done = 0; !gc_stack_is_empty(&space->grey) && done < budget;
         done = space->marked_words - start) {
        stretch next = next_stretch(space->heap, space->marked_words);
        if (is_scattered(&space->scatter))
            (t->evacuates ? mr_evacuate_through_queue : mr_mark_through_queue)(t, budget - done);
        else if (next.is_watched)
            mr_trace_watching(t, smaller(budget - done, next.words));
        else
            (t->evacuates ? mr_evacuate_directly
                          : mr_mark_directly)(t, smaller(budget - done, next.words));
    }
}

static inline void mr_drain(mr_tracing *t) {
    mr_scan_grey(t, SIZE_MAX);
}

static inline void mr_shade_root(mr_tracing *t, gc_value *root) {
    mr_marking m = mr_begin_marking(t->space);
    mr_trace_slot(t, &m, root, t->evacuates);
    mr_end_marking(t->space, &m);
}

/* For gc_weak_ops, with an `mr_tracing` as context. */

static inline void mr_follow_evacuation(void *context, gc_value *slot) {
    const mr_tracing *t = context;
    if (t->evacuates && mr_is_candidate(t->space, gc_address(*slot)))
        follow_forwarding(t->space->heap, slot);
}

static inline bool mr_is_marked(void *context, gc_value value) {
    const mark_region *space = ((mr_tracing *)context)->space;
    mr_follow_evacuation(context, &value);
    bool survives = bit_test(space->heap, space->marks, mr_word_index(space, gc_address(value)));
    GC_NOTE(space->heap, "{object} is held weakly, so it survives only if it is marked.", value);
    return survives;
}

static inline void mr_trace_root(void *context, gc_value *root) {
    mr_shade_root(context, root);
    mr_drain(context);
}

static inline void mr_follow_and_list(void *context, gc_value *slot) {
    const mark_region *space = ((mr_tracing *)context)->space;
    mr_follow_evacuation(context, slot);
    gc_stack_push(space->heap, space->weakly_held, *slot);
}

static inline void mr_trace_and_list(void *context, gc_value *slot) {
    mr_trace_root(context, slot);
    mr_follow_and_list(context, slot);
}

static inline void mr_run_hooks(mr_tracing *t, bool young_only) {
    gc_weak_ops weak = {mr_is_marked, mr_follow_evacuation, mr_trace_root, young_only};
    gc_stack *list = t->space->weakly_held;
    if (list) {
        list->top = list->base;
        weak = (gc_weak_ops){mr_is_marked, mr_follow_and_list, mr_trace_and_list, young_only};
    }
    gc_run_weak_hooks(t->space->heap, &weak, t);
}

static inline void mr_shade_roots(mr_tracing *t) {
    gc_value *root;
    GC_EACH_ROOT(t->space->heap, root)
        if (gc_is_ref(*root))
            mr_shade_root(t, root);
}

/* Marks what the roots reach, and runs the hooks. What is marked already is not traced again. */
static inline void mr_trace(mr_tracing *t, bool young_only) {
    mr_shade_roots(t);
    mr_drain(t);
    GC_NOTE(t->space->heap, "The mark stack is empty, so all that the roots reach is marked.");
    mr_run_hooks(t, young_only);
}

static inline void mr_sweep(mark_region *space) {
    gc_phase(space->heap, "sweep");
    mr_close_holes(space);
    mr_sweep_lines(space, 0, bitmap_words(space->lines));
    mr_finish_sweep(space);
}

/* One whole trace and sweep, with the world stopped. */
static inline void mr_trace_and_sweep(mark_region *space, bool evacuates) {
    gc_phase(space->heap, evacuates ? "evacuate" : "mark");
    mr_close_holes(space);
    mr_clear_marks(space, 0, bitmap_words(space->words));
    mr_trace(&(mr_tracing){.space = space, .evacuates = evacuates}, false);
    mr_sweep(space);
}

#endif
