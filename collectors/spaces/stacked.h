/* The state of a copier that keeps its unfinished work on a metered stack outside the heap. */
#ifndef COLLECTORS_SPACES_STACKED_H
#define COLLECTORS_SPACES_STACKED_H

#include "collectors/spaces/semispace.h"

typedef struct stacked {
    semispace space;
    gc_stack stack;
} stacked;

/* Each of these copiers has entries of two words. */
GC_INLINE void stacked_push(stacked *c, gc_word first, gc_word second) {
    gc_stack_push(c->space.heap, &c->stack, first);
    *c->stack.top++ = second; /* a stack's capacity is even */
    GC_NOTE_STACK(c->space.heap, "stack", c->stack, 2);
}

/* For the record of a collector whose state begins with a `stacked`. */
static inline void stacked_heap_destroy(gc_heap *heap) {
    gc_stack_free(heap, &((stacked *)heap->state)->stack);
}

#endif
