/* How a collector reads and writes the heap. In the plain build these are bare loads and stores;
 * with GC_TRACED, each one that falls in the arena, if there is one, is also shown to the heap's
 * tracer.
 */
#ifndef GCLAB_ACCESS_H
#define GCLAB_ACCESS_H

#include "gclab/heap.h"

#include <string.h>

#ifdef GC_TRACED
#define GC_IS_TRACED true
#else
#define GC_IS_TRACED false
#endif

GC_INLINE void gc_trace_access(gc_heap *heap, const gc_word *address, gc_word word, bool is_store) {
    if (GC_IS_TRACED && heap->tracer &&
        ((uintptr_t)address - (uintptr_t)heap->arena < heap->arena_words * GC_WORD_BYTES ||
         !heap->arena))
        heap->tracer(heap->tracer_context, address, word, is_store);
}

GC_INLINE gc_word gc_read(gc_heap *heap, const gc_word *address) {
    gc_trace_access(heap, address, *address, false);
    return *address;
}

GC_INLINE void gc_write(gc_heap *heap, gc_word *address, gc_word word) {
    gc_trace_access(heap, address, word, true);
    *address = word;
}

/* For a word that another thread may change meanwhile. Whoever reads a reference with this sees
 * all that the program did before it stored that, if the store took the barrier's slow path. */
GC_INLINE gc_word gc_read_shared(gc_heap *heap, const gc_word *address) {
    gc_word word = __atomic_load_n(address, __ATOMIC_ACQUIRE);
    gc_trace_access(heap, address, word, false);
    return word;
}

GC_INLINE void gc_write_shared(gc_heap *heap, gc_word *address, gc_word word) {
    gc_trace_access(heap, address, word, true);
    __atomic_store_n(address, word, __ATOMIC_RELAXED);
}

/* These two are each one indivisible step. The first gives the word as it was. The second fails,
 * and updates *expected, unless the word is still that. */

GC_INLINE gc_word gc_or_shared(gc_heap *heap, gc_word *address, gc_word bits) {
    if (GC_IS_TRACED)
        gc_trace_access(heap, address, gc_read_shared(heap, address) | bits, true);
    return __atomic_fetch_or(address, bits, __ATOMIC_RELAXED);
}

GC_INLINE bool gc_replace_shared(gc_heap *heap, gc_word *address, gc_word *expected, gc_word word) {
    if (GC_IS_TRACED && __atomic_load_n(address, __ATOMIC_RELAXED) == *expected)
        gc_trace_access(heap, address, word, true);
    return __atomic_compare_exchange_n(address, expected, word, false, __ATOMIC_RELAXED,
                                       __ATOMIC_RELAXED);
}

/* Lowest word first, so `to` may overlap `from` from below. */
GC_INLINE void gc_copy_words(gc_heap *heap, gc_word *to, const gc_word *from, size_t count) {
    if (!GC_IS_TRACED && count > 16) {
        memmove(to, from, count * GC_WORD_BYTES);
        return;
    }
    for (size_t i = 0; i < count; i++)
        gc_write(heap, to + i, gc_read(heap, from + i));
}

GC_INLINE void gc_fill_words(gc_heap *heap, gc_word *to, gc_word word, size_t count) {
    for (size_t i = 0; i < count; i++)
        gc_write(heap, to + i, word);
}

#endif
