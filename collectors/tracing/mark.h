/* Marking with an explicit, metered stack. Where the marks live is the collector's affair. */
#ifndef COLLECTORS_TRACING_MARK_H
#define COLLECTORS_TRACING_MARK_H

#include "collectors/tracing/prefetch_queue.h"
#include "collectors/tracing/recent_shape.h"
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

/* Is shown each object that has a header, as it is scanned. It too is a constant, or NULL. */
typedef void scan_function(gc_heap *heap, void *marks, const gc_word *address, size_t words);

/* Slots are pushed last first, so that a structure built parent first is read in order of address.
 */
GC_INLINE void mark_through(gc_heap *heap, gc_stack *kept_stack, prefetch_queue *queue,
                            gc_value object, mark_function *mark, scan_function *scanned,
                            void *marks) {
    if (!gc_is_ref(object) || !mark(heap, marks, object))
        return;
    gc_stack stack = *kept_stack;
    size_t objects = 0, words = 0;
    recent_shape shape = {0};
    do {
        const gc_word *address = gc_address(object);
        size_t size = GC_PAIR_WORDS;
        if (gc_is_pair(object)) {
            mark_from_slot(heap, &stack, address + 1, mark, marks);
            mark_from_slot(heap, &stack, address, mark, marks);
        } else {
            gc_layout layout = layout_from(&shape, gc_read(heap, address));
            const gc_value *first = address + layout.first_slot;
            size = layout.words;
            for (const gc_value *slot = address + size; slot > first;)
                mark_from_slot(heap, &stack, --slot, mark, marks);
            if (scanned)
                scanned(heap, marks, address, size);
        }
        objects++;
        words += size;
    } while (next_to_scan(queue, &stack, &object));
    *kept_stack = stack;
    heap->work.traced_objects += objects;
    heap->work.traced_words += words;
}

/* Marks all that `value` reaches, depth first. */
GC_INLINE void mark_reachable(gc_heap *heap, gc_stack *stack, gc_value value, mark_function *mark,
                              void *marks) {
    mark_through(heap, stack, NULL, value, mark, NULL, marks);
}

/* The same through a prefetch queue, for a `mark` that does not read the object. */
GC_INLINE void mark_with_prefetch(gc_heap *heap, gc_stack *stack, gc_value value,
                                  mark_function *mark, scan_function *scanned, void *marks) {
    gc_word ring[PREFETCH_DEPTH];
    mark_through(heap, stack, &(prefetch_queue){ring, 0, 0}, value, mark, scanned, marks);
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
