/* Tracing a mark-region space, with opportunistic evacuation (Immix, 3.2): an object in a
 * candidate block is moved if there is room when it is first reached, and else marked where it is.
 *
 * A grey object is on the stack or in the prefetch queue, and has at least its first mark bit set.
 * The marker begins by setting all of a short object's bits at once. If the objects prove to be
 * scattered, it goes on to prefetch them: it then first reads an object when it scans it, and sets
 * the rest of the bits there.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_TRACE_H
#define COLLECTORS_SPACES_MARK_REGION_TRACE_H

#include "collectors/spaces/mark_region/holes.h"
#include "collectors/tracing/copy.h"
#include "collectors/tracing/prefetch_queue.h"
#include "collectors/tracing/recent_shape.h"

/* A longer object is scanned in pieces, which bounds both the stack and an incremental step. */
#define PIECE_WORDS WORD_BITS

typedef struct mr_tracing {
    mark_region *space;
    bool evacuates;
    bump copies;
} mr_tracing;

/* What the inner loop keeps in registers. */
typedef struct mr_marking {
    gc_heap *heap;
    gc_word *base, *marks;
    gc_stack grey;
    recent_shape shape;
    size_t objects, words; /* shaded, and scanned */
    bool prefetches;
    bool shared; /* other threads mark too, or change the slots. Only with `prefetches` */
} mr_marking;

GC_INLINE mr_marking mr_begin_marking(const mark_region *space) {
    return (mr_marking){space->heap, space->base, space->marks, space->grey,
                        .prefetches = is_scattered(&space->scatter)};
}

GC_INLINE void mr_end_marking(mark_region *space, const mr_marking *m) {
    space->grey = m->grey;
    space->marked_words += m->words;
    m->heap->work.traced_objects += m->objects;
    m->heap->work.traced_words += m->words;
}

GC_INLINE bool mr_is_candidate(const mark_region *space, const gc_word *address) {
    return bit_test(space->heap, space->candidates,
                    mr_word_index(space, address) >> space->block_shift);
}

/* Where an object of a candidate block is to live. */
static inline gc_word *mr_evacuate(mr_tracing *t, gc_word *old) {
    mark_region *space = t->space;
    gc_heap *heap = space->heap;
    gc_word first = gc_read(heap, old);
    if (gc_is_forward(first))
        return gc_address(first);
    if (bit_test(heap, space->marks, mr_word_index(space, old)))
        return old;
    size_t words = gc_layout_of(first).words;
    gc_word *copy = t->copies.cursor;
    if (words <= bump_words(t->copies))
        t->copies.cursor += words;
    else if (!(copy = allocate_in_holes(space, &t->copies, words, (appetite){8, 0})))
        return old;
    copy_front(heap, copy, old, first, words);
    leave_forwarding(heap, old, copy);
    heap->work.copied_words += words;
    return copy;
}

GC_INLINE gc_word mr_read(const mr_marking *m, const gc_word *address) {
    return m->shared ? gc_read_shared(m->heap, address) : gc_read(m->heap, address);
}

/* Marks 1 to 64 words from `index` on. `marks` is the bitmap's word there, already loaded. */
GC_INLINE void mr_mark_words(mr_marking *m, size_t index, gc_word marks, size_t words) {
    size_t shift = index % WORD_BITS;
    gc_word *at = m->marks + index / WORD_BITS;
    if (m->shared)
        gc_or_shared(m->heap, at, low_bits(words) << shift);
    else
        gc_write(m->heap, at, marks | low_bits(words) << shift);
    if (GC_UNLIKELY(shift + words > WORD_BITS))
        bits_add(m->heap, at + 1, low_bits(shift + words - WORD_BITS), m->shared);
}

GC_INLINE void mr_mark_span(mr_marking *m, const gc_word *from, size_t words) {
    size_t index = (size_t)(from - m->base);
    mr_mark_words(m, index, m->shared ? 0 : gc_read(m->heap, m->marks + index / WORD_BITS), words);
}

/* Neighbours share a word of the bitmap, so each update of it must wait for the last. A pair needs
 * only one, and so does any short object that may be read now. */
GC_INLINE void mr_shade(mr_marking *m, gc_value ref) {
    size_t index = (ref - (uintptr_t)m->base) / GC_WORD_BYTES;
    gc_word *at = m->marks + index / WORD_BITS, marks = mr_read(m, at);
    if (marks >> index % WORD_BITS & 1)
        return;
    if (m->shared) {
        gc_word bit = (gc_word)1 << index % WORD_BITS;
        if (gc_or_shared(m->heap, at, bit) & bit)
            return;
    } else if (gc_is_pair(ref)) {
        mr_mark_words(m, index, marks, GC_PAIR_WORDS);
    } else if (m->prefetches) {
        mr_mark_words(m, index, marks, 1);
    } else {
        gc_layout layout = layout_from(&m->shape, gc_read(m->heap, gc_address(ref)));
        if (GC_UNLIKELY(layout.words > PIECE_WORDS)) {
            mr_mark_words(m, index, marks, 1);
        } else {
            mr_mark_words(m, index, marks, layout.words);
            if (layout.first_slot == layout.words) {
                m->objects++;
                m->words += layout.words;
                return;
            }
        }
    }
    m->objects++;
    gc_stack_push(m->heap, &m->grey, ref);
}

GC_INLINE void mr_trace_slot(mr_tracing *t, mr_marking *m, gc_value *slot, bool evacuates) {
    gc_value value = mr_read(m, slot);
    if (!gc_is_ref(value))
        return;
    if (evacuates && mr_is_candidate(t->space, gc_address(value))) {
        value = gc_moved(value, mr_evacuate(t, gc_address(value)));
        gc_write(m->heap, slot, value);
    }
    mr_shade(m, value);
}

/* Last slot first, so that the first is popped first. */
GC_INLINE void mr_scan_slots(mr_tracing *t, mr_marking *m, const gc_word *first, gc_word *end,
                             bool evacuates) {
    while (end > first)
        mr_trace_slot(t, m, --end, evacuates);
}

/* What is left of a long object is on the stack as the object, under a forwarding-tagged address
 * to go on from. */
GC_INLINE void mr_scan_piece(mr_tracing *t, mr_marking *m, gc_word *from, bool evacuates) {
    gc_word *start = gc_address(m->grey.top[-1]);
    gc_layout layout = gc_layout_of(gc_read(m->heap, start));
    size_t left = (size_t)(start + layout.words - from), words = smaller(left, PIECE_WORDS);
    if (left > words)
        gc_stack_push(m->heap, &m->grey, gc_tagged(from + words, GC_TAG_FORWARD));
    else
        gc_stack_pop(&m->grey);
    mr_mark_span(m, from, words);
    m->words += words;
    /* Upwards, like the pieces themselves, so that the hardware can prefetch an array's objects. */
    gc_word *slots = start + layout.first_slot;
    for (gc_word *slot = slots > from ? slots : from; slot < from + words; slot++)
        mr_trace_slot(t, m, slot, evacuates);
}

GC_INLINE void mr_scan(mr_tracing *t, mr_marking *m, gc_word entry, bool evacuates) {
    gc_word *start = gc_address(entry);
    if (gc_is_pair(entry)) {
        GC_INVARIANT(gc_is_value(mr_read(m, start)));
        if (m->shared)
            mr_mark_span(m, start + 1, 1);
        m->words += GC_PAIR_WORDS;
        mr_trace_slot(t, m, start + 1, evacuates);
        mr_trace_slot(t, m, start, evacuates);
        return;
    }
    if (GC_UNLIKELY(gc_is_forward(entry))) {
        mr_scan_piece(t, m, start, evacuates);
        return;
    }
    GC_INVARIANT(gc_is_header(*start));
    gc_word header = gc_read(m->heap, start);
    gc_layout layout = layout_from(&m->shape, header);
    if (GC_UNLIKELY(layout.words > PIECE_WORDS)) {
        gc_stack_push(m->heap, &m->grey, entry);
        gc_stack_push(m->heap, &m->grey, gc_tagged(start, GC_TAG_FORWARD));
        return;
    }
    if (m->prefetches)
        mr_mark_span(m, start, layout.words);
    m->words += layout.words;
    mr_scan_slots(t, m, start + layout.first_slot, start + layout.words, evacuates);
}

/* These scan grey objects until none is left or, if `stepwise`, until `budget` words are done. */

GC_INLINE void mr_scan_until_scattered(mr_tracing *t, mr_marking *m, bool evacuates, bool stepwise,
                                       size_t budget) {
    mark_region *space = t->space;
    m->prefetches = false;
    for (gc_word last = 0; !gc_stack_is_empty(&m->grey) && (!stepwise || m->words < budget);) {
        gc_word entry = gc_stack_pop(&m->grey);
        mr_scan(t, m, entry, evacuates);
        if (note_jump(m->heap, &space->scatter, last, entry, space->marked_words + m->words))
            return;
        last = entry;
    }
}

GC_INLINE void mr_scan_with_prefetch(mr_tracing *t, mr_marking *m, bool evacuates, bool stepwise,
                                     size_t budget) {
    gc_word ring[PREFETCH_DEPTH], entry;
    prefetch_queue queue = {ring, 0, 0};
    m->prefetches = true;
    while ((!stepwise || m->words < budget) && next_to_scan(&queue, &m->grey, &entry))
        mr_scan(t, m, entry, evacuates);
    if (stepwise)
        unqueue(m->heap, &queue, &m->grey);
}

GC_INLINE void mr_scan_grey(mr_tracing *t, bool evacuates, bool stepwise, size_t budget) {
    mr_marking m = mr_begin_marking(t->space);
    if (!is_scattered(&t->space->scatter))
        mr_scan_until_scattered(t, &m, evacuates, stepwise, budget);
    if (is_scattered(&t->space->scatter))
        mr_scan_with_prefetch(t, &m, evacuates, stepwise, budget);
    mr_end_marking(t->space, &m);
}

static inline void mr_drain(mr_tracing *t) {
    if (t->evacuates)
        mr_scan_grey(t, true, false, 0);
    else
        mr_scan_grey(t, false, false, 0);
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
    return bit_test(space->heap, space->marks, mr_word_index(space, gc_address(value)));
}

static inline void mr_trace_root(void *context, gc_value *root) {
    mr_shade_root(context, root);
    mr_drain(context);
}

static inline void mr_run_hooks(mr_tracing *t, bool young_only) {
    gc_weak_ops weak = {mr_is_marked, mr_follow_evacuation, mr_trace_root, young_only};
    gc_run_weak_hooks(t->space->heap, &weak, t);
}

/* Marks what the roots reach, and runs the hooks. What is marked already is not traced again. */
static inline void mr_trace(mr_tracing *t, bool young_only) {
    gc_heap *heap = t->space->heap;
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            mr_shade_root(t, root);
    mr_drain(t);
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
