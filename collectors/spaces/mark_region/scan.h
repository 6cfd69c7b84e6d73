/* Shading and scanning one object of a mark-region space, with opportunistic evacuation (Immix,
 * 3.2): an object in a candidate block is moved if there is room when it is first reached and it
 * is not pinned, and else marked where it is.
 *
 * A grey object is marked and on the stack. A long one has only its first bit set until it is
 * scanned, and a short one with no slots is never grey. Where there is a prefetch queue, each
 * reference waits in it before its object is shaded.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_SCAN_H
#define COLLECTORS_SPACES_MARK_REGION_SCAN_H

#include "collectors/spaces/mark_region/holes.h"
#include "collectors/tracing/copy.h"
#include "collectors/tracing/prefetch_queue.h"
#include "collectors/tracing/recent_shape.h"

/* A longer object is scanned in pieces, which bounds both the stack and an incremental step. */
#define PIECE_WORDS WORD_BITS
/* The pieces come in chunks, each of which another thread can take. */
#define CHUNK_WORDS (16 * PIECE_WORDS)

typedef struct mr_tracing {
    mark_region *space;
    bool evacuates;
    bump copies;
    gc_stack *remembered; /* beside the program nothing can move, so the slots are listed here */
} mr_tracing;

/* What the inner loop keeps in registers. */
typedef struct mr_marking {
    gc_heap *heap;
    gc_word *base, *marks;
    gc_stack grey;
    recent_shape shape;
    size_t objects, words; /* shaded, and scanned */
    prefetch_queue queue;  /* with no ring, there is none */
    bool shared;           /* other threads mark too, or change the slots */
} mr_marking;

GC_INLINE mr_marking mr_begin_marking(const mark_region *space) {
    return (mr_marking){space->heap, space->base, space->marks, space->grey, .shared = false};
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

/* Gives the object's copy, or the object if it is pinned or there is no room. */
GC_INLINE gc_word *mr_copy_out(mr_tracing *t, gc_word *old, gc_word first) {
    gc_heap *heap = t->space->heap;
    if ((first & (GC_PINNED_BIT | GC_TAG_MASK)) == (GC_PINNED_BIT | GC_TAG_HEADER))
        return old;
    size_t words = gc_layout_of(first).words;
    GC_NOTE(heap,
            "{object} lies in a candidate block, so evacuate it: copy it into a hole elsewhere, if "
            "there is one, and leave a forwarding address.",
            old);
    gc_word *copy = t->copies.cursor;
    if (words <= bump_words(t->copies))
        t->copies.cursor += words;
    else if (!(copy = allocate_in_holes(t->space, &t->copies, words, (appetite){8, 0})))
        return old;
    GC_NOTE_MOVE(heap, old, copy, words);
    copy_front(heap, copy, old, first, words);
    leave_forwarding(heap, old, copy);
    heap->work.copied_words += words;
    return copy;
}

/* Where an object of a candidate block is to live. */
static inline gc_word *mr_evacuate(mr_tracing *t, gc_word *old) {
    const mark_region *space = t->space;
    gc_word first = gc_read(space->heap, old);
    if (gc_is_forward(first)) {
        GC_NOTE(space->heap, "{object} has been evacuated already, so refer to its copy.", old);
        return gc_address(first);
    }
    if (bit_test(space->heap, space->marks, mr_word_index(space, old)))
        return old;
    return mr_copy_out(t, old, first);
}

GC_INLINE gc_word mr_read(const mr_marking *m, const gc_word *address) {
    return m->shared ? gc_read_shared(m->heap, address) : gc_read(m->heap, address);
}

/* Marks 1 to 64 words from `index` on. `marks` is the bitmap's word there, already loaded. False if
 * another thread has marked the first of them meanwhile. */
GC_INLINE bool mr_mark_words(mr_marking *m, size_t index, gc_word marks, size_t words) {
    size_t shift = index % WORD_BITS;
    gc_word *at = m->marks + index / WORD_BITS, bits = low_bits(words) << shift;
    GC_INVARIANT(!(marks & bits));
    if (!m->shared)
        gc_write(m->heap, at, marks | bits);
    while (m->shared && !gc_replace_shared(m->heap, at, &marks, marks | bits))
        if (marks >> shift & 1)
            return false;
    if (GC_UNLIKELY(shift + words > WORD_BITS))
        bits_add(m->heap, at + 1, low_bits(shift + words - WORD_BITS), m->shared);
    return true;
}

/* Neighbours share a word of the bitmap, so each object gets only one update of it to wait for. */
GC_INLINE void mr_shade(mr_marking *m, gc_value ref) {
    size_t index = (ref - (uintptr_t)m->base) / GC_WORD_BYTES;
    gc_word marks = mr_read(m, m->marks + index / WORD_BITS);
    GC_NOTE(m->heap,
            marks >> index % WORD_BITS & 1
                ? "{object} is marked already, so it is not traced twice."
                : "{object} is not marked yet. Set the mark bit of each of its words, and push it "
                  "if it has slots.",
            ref);
    if (marks >> index % WORD_BITS & 1)
        return;
    GC_INVARIANT(gc_is_pair(ref) ? gc_is_value(mr_read(m, gc_address(ref)))
                                 : gc_is_header(*gc_address(ref)));
    if (gc_is_pair(ref)) {
        if (!mr_mark_words(m, index, marks, GC_PAIR_WORDS))
            return;
        __builtin_prefetch(gc_address(ref));
    } else {
        gc_layout layout = layout_from(&m->shape, gc_read(m->heap, gc_address(ref)));
        if (GC_UNLIKELY(layout.words > PIECE_WORDS)) {
            if (!mr_mark_words(m, index, marks, 1))
                return;
            m->words++;
            gc_stack_push(m->heap, &m->grey, ref);
            ref = gc_tagged(gc_address(ref) + 1, GC_TAG_FORWARD);
        } else if (!mr_mark_words(m, index, marks, layout.words)) {
            return;
        } else if (layout.first_slot == layout.words) {
            m->objects++;
            m->words += layout.words;
            return;
        }
    }
    m->objects++;
    gc_stack_push(m->heap, &m->grey, ref);
    GC_NOTE_STACK(m->heap, "mark stack", m->grey, 1);
}

GC_INLINE void mr_prefetch_mark(const mr_marking *m, gc_value ref) {
    const gc_word *at = m->marks + (ref - (uintptr_t)m->base) / GC_WORD_BYTES / WORD_BITS;
    if (m->shared)
        prefetch_to_own(at);
    else
        __builtin_prefetch(at);
}

GC_INLINE void mr_trace_slot(mr_tracing *t, mr_marking *m, gc_value *slot, bool evacuates) {
    gc_value value = mr_read(m, slot);
    GC_NOTE(m->heap,
            gc_is_ref(value) ? "{word} refers to {object}, so that is live."
                             : "{word} holds no reference, so there is nothing to do.",
            slot, value);
    if (!gc_is_ref(value))
        return;
    if (evacuates && mr_is_candidate(t->space, gc_address(value))) {
        if (m->shared) {
            gc_stack_push(m->heap, t->remembered, (uintptr_t)slot);
        } else {
            value = gc_moved(value, mr_evacuate(t, gc_address(value)));
            gc_write(m->heap, slot, value);
        }
    }
    if (m->queue.ring)
        mr_prefetch_mark(m, value);
    if (!m->queue.ring || pass_through(&m->queue, &value))
        mr_shade(m, value);
}

/* Last slot first, so that the first is popped first. */
GC_INLINE void mr_scan_slots(mr_tracing *t, mr_marking *m, const gc_word *first, gc_word *end,
                             bool evacuates) {
    while (end > first)
        mr_trace_slot(t, m, --end, evacuates);
}

GC_INLINE void mr_push_rest(mr_marking *m, gc_value object, const gc_word *from) {
    gc_stack_push(m->heap, &m->grey, object);
    gc_stack_push(m->heap, &m->grey, gc_tagged(from, GC_TAG_FORWARD));
}

/* What is left of a long object is on the stack as the object, under a forwarding-tagged address
 * to go on from, as far as the end of that chunk. A chunk's first piece pushes the next chunk. */
GC_INLINE void mr_scan_piece(mr_tracing *t, mr_marking *m, gc_word *from, bool evacuates) {
    gc_value object = gc_stack_pop(&m->grey);
    gc_word *start = gc_address(object);
    gc_layout layout = gc_layout_of(gc_read(m->heap, start));
    size_t left = (size_t)(start + layout.words - from), words = smaller(left, PIECE_WORDS);
    size_t into_chunk = (size_t)(from - (start + 1)) % CHUNK_WORDS;
    if (into_chunk == 0 && left > CHUNK_WORDS)
        mr_push_rest(m, object, from + CHUNK_WORDS);
    if (left > words && into_chunk + words < CHUNK_WORDS)
        mr_push_rest(m, object, from + words);
    size_t index = (size_t)(from - m->base);
    mr_mark_words(m, index, mr_read(m, m->marks + index / WORD_BITS), words);
    m->words += words;
    /* Upwards, like the pieces themselves, so that the hardware can prefetch an array's objects. */
    gc_word *slots = start + layout.first_slot;
    for (gc_word *slot = slots > from ? slots : from; slot < from + words; slot++)
        mr_trace_slot(t, m, slot, evacuates);
}

GC_INLINE void mr_scan(mr_tracing *t, mr_marking *m, gc_word entry, bool evacuates) {
    gc_word *start = gc_address(entry);
    GC_NOTE(m->heap,
            "Pop {object} from the mark stack. It is marked, but its children may not be, so read "
            "its slots.",
            start);
    GC_NOTE_STACK(m->heap, "mark stack", m->grey, 1);
    if (gc_is_pair(entry)) {
        m->words += GC_PAIR_WORDS;
        mr_trace_slot(t, m, start + 1, evacuates);
        mr_trace_slot(t, m, start, evacuates);
    } else if (GC_UNLIKELY(gc_is_forward(entry))) {
        mr_scan_piece(t, m, start, evacuates);
    } else {
        gc_layout layout = layout_from(&m->shape, gc_read(m->heap, start));
        m->words += layout.words;
        mr_scan_slots(t, m, start + layout.first_slot, start + layout.words, evacuates);
    }
}

#endif
