/* A short queue between a marker's stack and its scan (Cher, Hosking and Vijaykumar, ASPLOS 2004).
 *
 * An object is prefetched as it enters the queue, and first read as it leaves, so the misses of
 * many objects overlap. That helps only a marker that can mark an object without reading it.
 */
#ifndef COLLECTORS_TRACING_PREFETCH_QUEUE_H
#define COLLECTORS_TRACING_PREFETCH_QUEUE_H

#include "gclab/outside.h"

#define PREFETCH_DEPTH 32
#define FEW_ENTRIES 4
/* A small object often ends in the next cache line. */
#define PREFETCH_REACH_BYTES 48

/* The ring is the caller's array, so that the two ends can stay in registers. */
typedef struct prefetch_queue {
    gc_word *ring;
    size_t head, tail;
} prefetch_queue;

/* Fills the queue from the stack. False, with the entry, on meeting one that is no reference. */
GC_INLINE bool fill_queue(prefetch_queue *queue, gc_stack *stack, gc_word *entry) {
    while (!gc_stack_is_empty(stack)) {
        gc_word top = *entry = gc_stack_pop(stack);
        if (GC_UNLIKELY(!gc_is_ref(top)))
            return false;
        __builtin_prefetch((const void *)(uintptr_t)top);
        __builtin_prefetch((const void *)(uintptr_t)(top + PREFETCH_REACH_BYTES));
        queue->ring[queue->tail++ % PREFETCH_DEPTH] = top;
        if (queue->tail - queue->head == PREFETCH_DEPTH)
            break;
    }
    return true;
}

/* The next entry to scan, or false if none is left. While there are only a few, as in a list, they
 * have nothing to wait behind, and are not queued. */
GC_INLINE bool next_to_scan(prefetch_queue *queue, gc_stack *stack, gc_word *entry) {
    size_t queued = queue->tail - queue->head;
    if (queued + (size_t)(stack->top - stack->base) > FEW_ENTRIES) {
        if (!fill_queue(queue, stack, entry))
            return true;
    } else if (!queued) {
        if (gc_stack_is_empty(stack))
            return false;
        *entry = gc_stack_pop(stack);
        return true;
    }
    *entry = queue->ring[queue->head++ % PREFETCH_DEPTH];
    return true;
}

/* For a marker that stops early. The entries will be queued again in the same order. */
GC_INLINE void unqueue(gc_heap *heap, prefetch_queue *queue, gc_stack *stack) {
    while (queue->tail != queue->head)
        gc_stack_push(heap, stack, queue->ring[--queue->tail % PREFETCH_DEPTH]);
}

#endif
