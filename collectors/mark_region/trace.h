/* Tracing a mark-region space, with opportunistic evacuation (Immix, 3.2): an object in a
 * candidate block is moved if there is room when it is first reached, and else marked where it is.
 *
 * A grey object is marked and on the stack. A long one has only its first bit set until it is
 * scanned, and a short one with no slots is never grey.
 */
#ifndef COLLECTORS_MARK_REGION_TRACE_H
#define COLLECTORS_MARK_REGION_TRACE_H

#include "collectors/mark_region/holes.h"
#include "collectors/parts/copy.h"
#include "collectors/parts/recent_shape.h"

/* A longer object is scanned in pieces, which bounds both the stack and an incremental step. */
#define PIECE_WORDS WORD_BITS

typedef struct tracing {
    region_space *space;
    bool evacuates;
    bump copies;
} tracing;

/* What the inner loop keeps in registers. */
typedef struct marking {
    gc_heap *heap;
    gc_word *base, *marks;
    gc_stack grey;
    recent_shape shape;
    size_t objects, words; /* marked */
    size_t scanned;        /* the words after each object's first, once they need no more work */
} marking;

GC_INLINE marking begin_marking(const region_space *space) {
    return (marking){space->heap, space->base, space->marks, space->grey, {0, {0, 0}}, 0, 0, 0};
}

/* Marking an object and scanning it may fall in different steps, and each is charged its share. */
GC_INLINE size_t stepwise_work(const marking *m) {
    return m->objects + m->scanned;
}

GC_INLINE void end_marking(region_space *space, const marking *m, bool stepwise) {
    space->grey = m->grey;
    space->marked_words += m->words;
    m->heap->work.traced_objects += m->objects;
    m->heap->work.traced_words += stepwise ? stepwise_work(m) : m->words;
}

GC_INLINE bool is_candidate(const region_space *space, const gc_word *address) {
    return bit_test(space->heap, space->candidates,
                    word_index(space, address) >> space->block_shift);
}

/* Where an object of a candidate block is to live. */
static inline gc_word *evacuate(tracing *t, gc_word *old) {
    region_space *space = t->space;
    gc_heap *heap = space->heap;
    gc_word first = gc_read(heap, old);
    if (gc_is_forward(first))
        return gc_address(first);
    if (bit_test(heap, space->marks, word_index(space, old)))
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

/* Marks 1 to 64 words from `index` on. `marks` is the bitmap's word there, already loaded. */
GC_INLINE void mark_words(marking *m, size_t index, gc_word marks, size_t words) {
    size_t shift = index % WORD_BITS;
    gc_write(m->heap, m->marks + index / WORD_BITS, marks | low_bits(words) << shift);
    if (GC_UNLIKELY(shift + words > WORD_BITS))
        bits_or(m->heap, m->marks + index / WORD_BITS + 1, low_bits(shift + words - WORD_BITS));
    m->words += words;
}

/* Neighbours share a word of the bitmap, so each object gets only one update of it to wait for. */
GC_INLINE void shade(marking *m, gc_value ref) {
    size_t index = (ref - (uintptr_t)m->base) / GC_WORD_BYTES;
    gc_word marks = gc_read(m->heap, m->marks + index / WORD_BITS);
    if (marks >> index % WORD_BITS & 1)
        return;
    m->objects++;
    if (gc_is_pair(ref)) {
        mark_words(m, index, marks, GC_PAIR_WORDS);
        __builtin_prefetch(gc_address(ref));
    } else {
        gc_layout layout = layout_from(&m->shape, gc_read(m->heap, gc_address(ref)));
        if (GC_UNLIKELY(layout.words > PIECE_WORDS)) {
            mark_words(m, index, marks, 1);
            gc_stack_push(m->heap, &m->grey, ref);
            ref = gc_tagged(gc_address(ref) + 1, GC_TAG_FORWARD);
        } else {
            mark_words(m, index, marks, layout.words);
            if (layout.first_slot == layout.words) {
                m->scanned += layout.words - 1;
                return;
            }
        }
    }
    gc_stack_push(m->heap, &m->grey, ref);
}

GC_INLINE void trace_slot(tracing *t, marking *m, gc_value *slot, bool evacuates) {
    gc_value value = gc_read(m->heap, slot);
    if (!gc_is_ref(value))
        return;
    if (evacuates && is_candidate(t->space, gc_address(value))) {
        value = gc_moved(value, evacuate(t, gc_address(value)));
        gc_write(m->heap, slot, value);
    }
    shade(m, value);
}

/* Last slot first, so that the first is popped first. */
GC_INLINE void scan_slots(tracing *t, marking *m, const gc_word *first, gc_word *end,
                          bool evacuates) {
    while (end > first)
        trace_slot(t, m, --end, evacuates);
}

/* What is left of a long object is on the stack as the object, under a forwarding-tagged address
 * to go on from. */
GC_INLINE void scan_piece(tracing *t, marking *m, gc_word *from, bool evacuates) {
    gc_word *start = gc_address(m->grey.top[-1]);
    gc_layout layout = gc_layout_of(gc_read(m->heap, start));
    size_t left = (size_t)(start + layout.words - from), words = smaller(left, PIECE_WORDS);
    if (left > words)
        gc_stack_push(m->heap, &m->grey, gc_tagged(from + words, GC_TAG_FORWARD));
    else
        gc_stack_pop(&m->grey);
    size_t index = (size_t)(from - m->base);
    mark_words(m, index, gc_read(m->heap, m->marks + index / WORD_BITS), words);
    m->scanned += words;
    /* Upwards, like the pieces themselves, so that the hardware can prefetch an array's objects. */
    gc_word *slots = start + layout.first_slot;
    for (gc_word *slot = slots > from ? slots : from; slot < from + words; slot++)
        trace_slot(t, m, slot, evacuates);
}

/* Scans grey objects until none is left or, if `stepwise`, until `budget` words of work are done.
 */
GC_INLINE void scan_grey(tracing *t, bool evacuates, bool stepwise, size_t budget) {
    marking m = begin_marking(t->space);
    while (!gc_stack_is_empty(&m.grey) && (!stepwise || stepwise_work(&m) < budget)) {
        gc_word entry = gc_stack_pop(&m.grey), *start = gc_address(entry);
        if (gc_is_pair(entry)) {
            m.scanned += GC_PAIR_WORDS - 1;
            trace_slot(t, &m, start + 1, evacuates);
            trace_slot(t, &m, start, evacuates);
        } else if (GC_UNLIKELY(gc_is_forward(entry))) {
            scan_piece(t, &m, start, evacuates);
        } else {
            gc_layout layout = layout_from(&m.shape, gc_read(m.heap, start));
            m.scanned += layout.words - 1;
            scan_slots(t, &m, start + layout.first_slot, start + layout.words, evacuates);
        }
    }
    end_marking(t->space, &m, stepwise);
}

static inline void drain(tracing *t) {
    if (t->evacuates)
        scan_grey(t, true, false, 0);
    else
        scan_grey(t, false, false, 0);
}

static inline void shade_root(tracing *t, gc_value *root) {
    marking m = begin_marking(t->space);
    trace_slot(t, &m, root, t->evacuates);
    end_marking(t->space, &m, false);
}

/* For gc_weak_ops, with a `tracing` as context. */

static inline void follow_evacuation(void *context, gc_value *slot) {
    const tracing *t = context;
    if (t->evacuates && is_candidate(t->space, gc_address(*slot)))
        follow_forwarding(t->space->heap, slot);
}

static inline bool is_marked(void *context, gc_value value) {
    const region_space *space = ((tracing *)context)->space;
    follow_evacuation(context, &value);
    return bit_test(space->heap, space->marks, word_index(space, gc_address(value)));
}

static inline void trace_root(void *context, gc_value *root) {
    shade_root(context, root);
    drain(context);
}

/* One whole trace and sweep, with the world stopped. */
static inline void trace_and_sweep(region_space *space, bool evacuates) {
    gc_heap *heap = space->heap;
    tracing t = {.space = space, .evacuates = evacuates};
    gc_phase(heap, evacuates ? "evacuate" : "mark");
    close_holes(space);
    clear_marks(space, 0, bitmap_words(space->words));
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            shade_root(&t, root);
    drain(&t);
    gc_run_weak_hooks(heap, &(gc_weak_ops){is_marked, follow_evacuation, trace_root, false}, &t);
    gc_phase(heap, "sweep");
    close_holes(space);
    sweep_lines(space, 0, bitmap_words(space->lines));
    finish_sweep(space);
}

#endif
