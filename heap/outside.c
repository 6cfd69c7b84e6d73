/* Metering what collectors hold outside the heap. */
#include "heap/internal.h"

#include <stdlib.h>

#define FIRST_STACK_WORDS 32

void gc_outside_note(gc_heap *heap, size_t old_bytes, size_t new_bytes) {
    whole_heap *h = whole(heap);
    size_t change = new_bytes - old_bytes;
    size_t now = atomic_fetch_add(&h->outside_bytes, change) + change;
    GC_INVARIANT(now - change >= old_bytes);
    for (size_t peak = atomic_load(&h->outside_peak);
         now > peak && !atomic_compare_exchange_weak(&h->outside_peak, &peak, now);)
        continue;
}

void *gc_outside_resize(gc_heap *heap, void *block, size_t old_bytes, size_t new_bytes) {
    gc_outside_note(heap, old_bytes, new_bytes);
    if (new_bytes == 0) {
        free(block);
        return NULL;
    }
    block = realloc(block, new_bytes);
    if (!block)
        gc_system_out_of_memory(whole(heap), new_bytes);
    return block;
}

gc_stack gc_stack_grown(gc_heap *heap, gc_word *base, const gc_word *end) {
    size_t words = (size_t)(end - base), grown = words ? words + words / 4 * 2 : FIRST_STACK_WORDS;
    base = gc_outside_resize(heap, base, words * GC_WORD_BYTES, grown * GC_WORD_BYTES);
    return (gc_stack){base, base + words, base + grown};
}

void gc_stack_free(gc_heap *heap, gc_stack *stack) {
    gc_outside_resize(heap, stack->base, (size_t)(stack->end - stack->base) * GC_WORD_BYTES, 0);
    *stack = (gc_stack){0};
}

void gc_stack_move(gc_heap *heap, gc_stack *to, gc_stack *from) {
    if (gc_stack_is_empty(to)) {
        gc_stack empty = *to;
        *to = *from;
        *from = empty;
    }
    for (const gc_word *entry = from->base; entry != from->top; entry++)
        gc_stack_push(heap, to, *entry);
    from->top = from->base;
}
