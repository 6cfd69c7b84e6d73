/* A short queue between the slots that a marker reads and the objects that it marks.
 *
 * An object is prefetched as its reference enters the queue, and first read as that leaves, so the
 * misses of many objects overlap.
 */
#ifndef COLLECTORS_TRACING_PREFETCH_QUEUE_H
#define COLLECTORS_TRACING_PREFETCH_QUEUE_H

#include "gclab/outside.h"

#define PREFETCH_DEPTH 64
#define PREFETCH_STACK_DEPTH 8
/* A small object often ends in the next cache line. */
#define PREFETCH_REACH_BYTES 48

/* The ring is the caller's array of `depth` values, so that the rest can stay in registers. */
typedef struct prefetch_queue {
    gc_value *ring;
    size_t depth, head, tail;
} prefetch_queue;

GC_INLINE void prefetch_object(gc_value ref) {
    __builtin_prefetch((const void *)(uintptr_t)ref);
    __builtin_prefetch((const void *)(uintptr_t)(ref + PREFETCH_REACH_BYTES));
}

/* Takes the line from another core's cache. For baseline x86-64 the builtin would only share it. */
GC_INLINE void prefetch_to_own(const gc_word *address) {
#ifdef __x86_64__
    __asm__ volatile("prefetchw (%0)" : : "r"(address));
#else
    __builtin_prefetch(address, 1);
#endif
}

/* Queues *ref. If the queue was full, it gives true, and *ref is now the oldest. */
GC_INLINE bool pass_through(prefetch_queue *queue, gc_value *ref) {
    gc_value *place = queue->ring + queue->tail++ % queue->depth, newest = *ref;
    bool was_full = queue->tail - queue->head > queue->depth;
    prefetch_object(newest);
    if (was_full) {
        queue->head++;
        *ref = *place;
    }
    *place = newest;
    return was_full;
}

GC_INLINE bool dequeue(prefetch_queue *queue, gc_value *ref) {
    if (queue->head == queue->tail)
        return false;
    *ref = queue->ring[queue->head++ % queue->depth];
    return true;
}

/* An object that has lain long on a deep stack has left the cache again. */
GC_INLINE gc_word pop_with_prefetch(gc_stack *stack) {
    if (stack->top - stack->base > PREFETCH_STACK_DEPTH)
        prefetch_object(stack->top[-PREFETCH_STACK_DEPTH]);
    return gc_stack_pop(stack);
}

#endif
