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

GC_INLINE void mark_from_slot(gc_heap *heap, gc_stack *stack, const gc_value *slot,
                              mark_function *mark, void *marks) {
    gc_value child = gc_read(heap, slot);
    if (gc_is_ref(child) && mark(heap, marks, child))
        gc_stack_push(heap, stack, child);
}

/* Gives the object's size. Slots are pushed last first, so that a structure built parent first is
 * read in order of address. */
GC_INLINE size_t mark_children(gc_heap *heap, gc_stack *stack, recent_shape *shape, gc_value object,
                               mark_function *mark, void *marks) {
    const gc_word *address = gc_address(object);
    if (gc_is_pair(object)) {
        mark_from_slot(heap, stack, address + 1, mark, marks);
        mark_from_slot(heap, stack, address, mark, marks);
        return GC_PAIR_WORDS;
    }
    gc_layout layout = layout_from(shape, gc_read(heap, address));
    const gc_value *first = address + layout.first_slot;
    for (const gc_value *slot = address + layout.words; slot > first;)
        mark_from_slot(heap, stack, --slot, mark, marks);
    return layout.words;
}

/* With `seen`, it stops once the objects prove to be scattered, and leaves the rest on the stack.
 */
GC_INLINE void mark_depth_first(gc_heap *heap, gc_stack *kept_stack, gc_value value,
                                mark_function *mark, void *marks, scatter *seen) {
    if (!gc_is_ref(value) || !mark(heap, marks, value))
        return;
    gc_stack stack = *kept_stack;
    size_t objects = 0, words = 0;
    recent_shape shape = {0};
    for (gc_value object = value;; object = gc_stack_pop(&stack)) {
        objects++;
        words += mark_children(heap, &stack, &shape, object, mark, marks);
        if (gc_stack_is_empty(&stack) ||
            (seen && note_jump(heap, seen, object, stack.top[-1], words)))
            break;
    }
    *kept_stack = stack;
    heap->work.traced_objects += objects;
    heap->work.traced_words += words;
}

/* Marks all that `value` reaches. */
GC_INLINE void mark_reachable(gc_heap *heap, gc_stack *stack, gc_value value, mark_function *mark,
                              void *marks) {
    mark_depth_first(heap, stack, value, mark, marks, NULL);
}

/* Finishes marking an object that has a header. It too is a constant, or NULL. */
typedef void mark_rest_function(gc_heap *heap, void *marks, const gc_word *address, size_t words);

/* The same, going on through a prefetch queue if the objects are scattered. `mark_start` then takes
 * the place of `mark`, and must not read the object; `mark_rest` follows when it is scanned. */
GC_INLINE void mark_with_prefetch(gc_heap *heap, gc_stack *kept_stack, gc_value value,
                                  mark_function *mark, mark_function *mark_start,
                                  mark_rest_function *mark_rest, void *marks) {
    if (stays_in_cache(heap)) {
        mark_reachable(heap, kept_stack, value, mark, marks);
        return;
    }
    mark_depth_first(heap, kept_stack, value, mark, marks, &(scatter){0});
    gc_stack stack = *kept_stack;
    gc_word ring[PREFETCH_DEPTH];
    prefetch_queue queue = {ring, 0, 0};
    size_t objects = 0, words = 0;
    recent_shape shape = {0};
    for (gc_value object; next_to_scan(&queue, &stack, &object); objects++) {
        size_t size = mark_children(heap, &stack, &shape, object, mark_start, marks);
        if (mark_rest && !gc_is_pair(object))
            mark_rest(heap, marks, gc_address(object), size);
        words += size;
    }
    *kept_stack = stack;
    heap->work.traced_objects += objects;
    heap->work.traced_words += words;
}

/* Marks in headers, for collectors that declare GC_NEEDS_PAIR_HEADER. */

#define MARK_BIT ((gc_word)1 << GC_COLLECTOR_SHIFT)

GC_INLINE gc_word *header_of(gc_value ref) {
    return gc_address(ref) - gc_is_pair(ref);
}

static inline bool mark_header(gc_heap *heap, gc_value ref) {
    gc_word header = gc_read(heap, header_of(ref));
    GC_INVARIANT(gc_is_header(header) && gc_header_type(header) != GC_TYPE_FREE);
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
    return gc_read(heap, header_of(ref)) & MARK_BIT;
}

#endif
