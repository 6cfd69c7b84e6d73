/* Precise roots: a stack of addresses, and registered ranges. Roots have no barrier, and one
 * address may be registered any number of times.
 */
#ifndef GCLAB_ROOTS_H
#define GCLAB_ROOTS_H

#include "gclab/heap.h"

GC_BEGIN_C

GC_COLD void gc_grow_roots(gc_heap *heap);
GC_COLD void gc_wrong_pop(gc_heap *heap);

GC_INLINE void gc_push(gc_heap *heap, gc_value *root) {
    if (GC_UNLIKELY(heap->root_top == heap->root_end))
        gc_grow_roots(heap);
    *heap->root_top++ = root;
}

/* `root` must be the address pushed last; anything else is GC_MISUSE. */
GC_INLINE void gc_pop(gc_heap *heap, const gc_value *root) {
    if (GC_UNLIKELY(heap->root_top[-1] != root))
        gc_wrong_pop(heap);
    else
        heap->root_top--;
}

/* The mutator owns this record, and may change `base` and `count` between allocations, so an
 * interpreter's stack or a growing vector is registered once. */
struct gc_range {
    gc_value *base;
    size_t count;
    gc_range *next; /* the heap's */
};

void gc_add_range(gc_heap *heap, gc_range *range);
void gc_remove_range(gc_heap *heap, gc_range *range);

/* For a mutator that leaves by longjmp: before it jumps, gc_unwind drops the roots, ranges and
 * weak hooks added since the mark. Those older than the mark must still be registered. */
typedef struct gc_root_mark {
    size_t depth;
    gc_range *ranges;
    struct gc_weak_hook *hooks;
    unsigned lock_depth;
} gc_root_mark;

gc_root_mark gc_mark_roots(const gc_heap *heap);
void gc_unwind(gc_heap *heap, gc_root_mark mark);

GC_END_C
#endif
