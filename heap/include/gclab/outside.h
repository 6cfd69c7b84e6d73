/* Memory that a collector grows on demand outside the heap. It is metered, and its peak is
 * reported beside the heap's size.
 */
#ifndef GCLAB_OUTSIDE_H
#define GCLAB_OUTSIDE_H

#include "gclab/heap.h"

GC_BEGIN_C

/* Like realloc; 0 bytes frees. It does not return if the system has no memory: a collection
 * cannot be left half done, so the failure handler must leave, or the process aborts. */
void *gc_outside_resize(gc_heap *heap, void *block, size_t old_bytes, size_t new_bytes);

/* Only meters, for memory that comes from elsewhere. */
void gc_outside_note(gc_heap *heap, size_t old_bytes, size_t new_bytes);

/* A stack of words. All zero is empty. Its capacity is even, and is kept from pause to pause. */
typedef struct gc_stack {
    gc_word *base, *top, *end;
} gc_stack;

/* By value, so that a stack held in a local variable can stay in registers. Not GC_COLD: gcc 12
 * would compile the whole of a loop that pushes as if it were cold too. */
gc_stack gc_stack_grown(gc_heap *heap, gc_word *base, const gc_word *end);
void gc_stack_free(gc_heap *heap, gc_stack *stack);
/* Pushes all of `from`, lowest first, and leaves it empty. */
void gc_stack_move(gc_heap *heap, gc_stack *to, gc_stack *from);

GC_INLINE bool gc_stack_is_empty(const gc_stack *stack) {
    return stack->top == stack->base;
}

GC_INLINE void gc_stack_push(gc_heap *heap, gc_stack *stack, gc_word word) {
    if (GC_UNLIKELY(stack->top == stack->end))
        *stack = gc_stack_grown(heap, stack->base, stack->end);
    *stack->top++ = word;
}

GC_INLINE gc_word gc_stack_pop(gc_stack *stack) {
    return *--stack->top;
}

GC_END_C
#endif
