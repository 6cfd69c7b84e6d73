/* Marking with an explicit, metered stack. Where the marks live is the collector's affair. */
#ifndef COLLECTORS_TRACING_MARK_H
#define COLLECTORS_TRACING_MARK_H

#include "collectors/tracing/prefetch_queue.h"
#include "collectors/tracing/recent_shape.h"
#include "collectors/tracing/scatter.h"
#include "gclab/collector.h"

/* Marks a reference's object. True if it was unmarked, and is to be scanned. It is a constant at
 * every call, and so is inlined. */
typedef bool mark_function(gc_heap *heap, void *marks, gc_value ref);

/* What marking keeps in registers. */
typedef struct marker_state {
    gc_heap *heap;
    mark_function *mark;
    void *marks;
    gc_stack stack;
    prefetch_queue queue; /* with no ring, there is none */
    recent_shape shape;
    size_t objects, words; /* scanned */
} marker_state;

GC_INLINE void mark_and_push(marker_state *m, gc_value ref) {
    if (m->mark(m->heap, m->marks, ref))
        gc_stack_push(m->heap, &m->stack, ref);
    GC_NOTE_STACK(m->heap, "mark stack", m->stack, 1);
}

GC_INLINE void mark_child(marker_state *m, const gc_value *slot) {
    gc_value child = gc_read(m->heap, slot);
    GC_NOTE(m->heap,
            gc_is_ref(child) ? "{word} refers to {object}, so that is live too. If it is new, it "
                               "goes on the mark stack."
                             : "{word} holds no reference, so there is nothing to do.",
            slot, child);
    if (gc_is_ref(child) && (!m->queue.ring || pass_through(&m->queue, &child)))
        mark_and_push(m, child);
}

/* Slots are pushed last first, so that a structure built parent first is read in order of address.
 */
GC_INLINE void mark_children(marker_state *m, gc_value object) {
    const gc_word *address = gc_address(object);
    GC_NOTE(m->heap,
            "Take {object}, from the root or else from the top of the mark stack. It is marked, "
            "but its children may not be, so read its slots, last first.",
            object);
    GC_NOTE_STACK(m->heap, "mark stack", m->stack, 1);
    m->objects++;
    if (gc_is_pair(object)) {
        m->words += GC_PAIR_WORDS;
        mark_child(m, address + 1);
        mark_child(m, address);
    } else {
        gc_layout layout = layout_from(&m->shape, gc_read(m->heap, address));
        const gc_value *first = address + layout.first_slot;
        m->words += layout.words;
        for (const gc_value *slot = address + layout.words; slot > first;)
            mark_child(m, --slot);
    }
}

GC_INLINE void mark_through_queue(marker_state *m) {
    gc_value ring[PREFETCH_DEPTH], ref;
    m->queue = (prefetch_queue){ring, PREFETCH_DEPTH, 0, 0};
    for (;;) {
        if (!gc_stack_is_empty(&m->stack))
            mark_children(m, pop_with_prefetch(&m->stack));
        else if (dequeue(&m->queue, &ref))
            mark_and_push(m, ref);
        else
            break;
    }
    m->queue.ring = NULL;
}

/* Until the stack is empty, or `words` more are done. */
GC_INLINE void mark_stretch(marker_state *m, scatter *seen, size_t words) {
    size_t start = m->words;
    for (gc_value last = GC_NIL, object; !gc_stack_is_empty(&m->stack) && m->words - start < words;
         last = object) {
        object = gc_stack_pop(&m->stack);
        mark_children(m, object);
        if (seen && note_jump(seen, last, object, m->words))
            break;
    }
}

GC_INLINE void mark_adaptively(marker_state *m) {
    for (scatter seen = {0}; !gc_stack_is_empty(&m->stack);) {
        stretch next = next_stretch(m->heap, m->words);
        if (is_scattered(&seen))
            mark_through_queue(m);
        else if (next.is_watched)
            mark_stretch(m, &seen, next.words);
        else
            mark_stretch(m, NULL, next.words);
    }
}

GC_INLINE void mark_all_from(gc_heap *heap, gc_stack *stack, gc_value value, mark_function *mark,
                             void *marks, bool may_prefetch) {
    if (GC_IS_TRACED && gc_is_ref(value))
        GC_NOTE(heap, "A root refers to {object}, so that is live. Marking begins there.", value);
    if (!gc_is_ref(value) || !mark(heap, marks, value))
        return;
    marker_state m = {heap, mark, marks, .stack = *stack};
    for (gc_value object = value;; object = gc_stack_pop(&m.stack)) {
        mark_children(&m, object);
        if (may_prefetch)
            mark_adaptively(&m);
        if (gc_stack_is_empty(&m.stack))
            break;
    }
    GC_NOTE(heap, "The mark stack is empty, so all that {object} reaches is marked.", value);
    *stack = m.stack;
    heap->work.traced_objects += m.objects;
    heap->work.traced_words += m.words;
}

/* Marks all that `value` reaches, depth first. */
GC_INLINE void mark_reachable(gc_heap *heap, gc_stack *stack, gc_value value, mark_function *mark,
                              void *marks) {
    mark_all_from(heap, stack, value, mark, marks, false);
}

/* The same, but it goes on through a prefetch queue if the objects prove to be scattered. */
GC_INLINE void mark_with_prefetch(gc_heap *heap, gc_stack *stack, gc_value value,
                                  mark_function *mark, void *marks) {
    mark_all_from(heap, stack, value, mark, marks, true);
}

/* Marks in headers, for collectors that declare GC_NEEDS_PAIR_HEADER. */

#define MARK_BIT ((gc_word)1 << GC_COLLECTOR_SHIFT)

GC_INLINE gc_word *header_of(gc_value ref) {
    return gc_address(ref) - gc_is_pair(ref);
}

static inline bool mark_header(gc_heap *heap, gc_value ref) {
    gc_word header = gc_read(heap, header_of(ref));
    GC_INVARIANT(gc_is_header(header) && gc_header_type(header) != GC_TYPE_FREE);
    GC_NOTE(heap,
            header & MARK_BIT ? "{object} is marked already, so it is not traced twice."
                              : "{object} is not marked yet. Set the mark bit in its header.",
            ref);
    if (header & MARK_BIT)
        return false;
    gc_write(heap, header_of(ref), header | MARK_BIT);
    return true;
}

GC_INLINE bool mark_in_header(gc_heap *heap, void *unused, gc_value ref) {
    (void)unused;
    return mark_header(heap, ref);
}

/* For gc_weak_ops, with the heap as context. */
static inline bool header_is_marked(void *heap, gc_value ref) {
    bool survives = gc_read(heap, header_of(ref)) & MARK_BIT;
    GC_NOTE((gc_heap *)heap, "{object} is held weakly, so it survives only if it is marked.", ref);
    return survives;
}

#endif
