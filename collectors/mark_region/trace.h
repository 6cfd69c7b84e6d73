/* Tracing a mark-region space, with opportunistic evacuation (Immix, 3.2): an object in a
 * candidate block is moved if there is room when it is first reached, and else marked where it is.
 *
 * A grey object has its first bit set and is on the stack. Scanning sets the rest of its bits.
 */
#ifndef COLLECTORS_MARK_REGION_TRACE_H
#define COLLECTORS_MARK_REGION_TRACE_H

#include "collectors/mark_region/holes.h"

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
} marking;

GC_INLINE marking begin_marking(const region_space *space) {
    return (marking){space->heap, space->base, space->marks, space->grey};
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
    gc_write(heap, copy, first);
    gc_copy_words(heap, copy + 1, old + 1, words - 1);
    gc_write(heap, old, gc_tagged(copy, GC_TAG_FORWARD));
    heap->work.copied_words += words;
    return copy;
}

GC_INLINE void shade(marking *m, gc_value ref) {
    if (bit_claim(m->heap, m->marks, (size_t)(gc_address(ref) - m->base))) {
        __builtin_prefetch(gc_address(ref));
        gc_stack_push(m->heap, &m->grey, ref);
    }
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

/* Marks and scans 1 to 64 words. Last slot first, so that the first is popped first. */
GC_INLINE void scan_piece(tracing *t, marking *m, gc_word *start, const gc_word *slots,
                          size_t words, bool evacuates) {
    size_t index = (size_t)(start - m->base), shift = index % WORD_BITS;
    bits_or(m->heap, m->marks + index / WORD_BITS, low_bits(words) << shift);
    if (GC_UNLIKELY(shift + words > WORD_BITS))
        bits_or(m->heap, m->marks + index / WORD_BITS + 1, low_bits(shift + words - WORD_BITS));
    for (gc_word *slot = start + words; slot > slots;)
        trace_slot(t, m, --slot, evacuates);
}

/* Scans one piece of a long object. What is left goes back on the stack as the object under a
 * forwarding-tagged address. Gives the words scanned. */
GC_INLINE size_t scan_long(tracing *t, marking *m, gc_value object, gc_word *from, bool evacuates) {
    gc_word *start = gc_address(object), header = gc_read(m->heap, start);
    size_t left = (size_t)(start + gc_header_words(header) - from);
    if (left > PIECE_WORDS) {
        gc_stack_push(m->heap, &m->grey, object);
        gc_stack_push(m->heap, &m->grey, gc_tagged(from + PIECE_WORDS, GC_TAG_FORWARD));
    }
    gc_word *slots = start + gc_header_first_slot(header);
    scan_piece(t, m, from, slots > from ? slots : from, smaller(left, PIECE_WORDS), evacuates);
    return smaller(left, PIECE_WORDS);
}

/* Scans grey objects until none is left or `budget` words are done. */
GC_INLINE void scan_grey(tracing *t, size_t budget, bool evacuates) {
    marking m = begin_marking(t->space);
    size_t objects = 0, words = 0;
    while (!gc_stack_is_empty(&m.grey) && words < budget) {
        gc_word entry = gc_stack_pop(&m.grey), *start = gc_address(entry);
        if (gc_is_pair(entry)) {
            scan_piece(t, &m, start, start, GC_PAIR_WORDS, evacuates);
            words += GC_PAIR_WORDS;
        } else if (GC_UNLIKELY(gc_is_forward(entry))) {
            words += scan_long(t, &m, gc_stack_pop(&m.grey), start, evacuates);
            continue;
        } else {
            gc_word header = gc_read(m.heap, start);
            size_t size = gc_header_words(header);
            if (GC_LIKELY(size <= PIECE_WORDS))
                scan_piece(t, &m, start, start + gc_header_first_slot(header), size, evacuates);
            else
                size = scan_long(t, &m, entry, start, evacuates);
            words += size;
        }
        objects++;
    }
    t->space->grey = m.grey;
    t->space->marked_words += words;
    m.heap->work.traced_objects += objects;
    m.heap->work.traced_words += words;
}

static inline void drain(tracing *t) {
    if (t->evacuates)
        scan_grey(t, SIZE_MAX, true);
    else
        scan_grey(t, SIZE_MAX, false);
}

static inline void shade_root(tracing *t, gc_value *root) {
    marking m = begin_marking(t->space);
    trace_slot(t, &m, root, t->evacuates);
    t->space->grey = m.grey;
}

/* For gc_weak_ops, with a `tracing` as context. */

static inline void follow_evacuation(void *context, gc_value *slot) {
    const tracing *t = context;
    if (!t->evacuates || !is_candidate(t->space, gc_address(*slot)))
        return;
    gc_word first = gc_read(t->space->heap, gc_address(*slot));
    if (gc_is_forward(first))
        *slot = gc_moved(*slot, gc_address(first));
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
