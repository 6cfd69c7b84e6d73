/* Allocation and stores: the mutator's fast paths.
 *
 * Any allocation may collect, and so move or free whatever is not rooted. A store never does.
 * An allocation that fails calls the failure handler, and then gives nil.
 */
#ifndef GCLAB_ALLOCATE_H
#define GCLAB_ALLOCATE_H

#include "gclab/heap.h"
#include "gclab/object.h"

GC_BEGIN_C

/* gc_make takes at most this many values. */
#define GC_MAX_MADE_SLOTS 8

gc_value gc_alloc_slow(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words, size_t slots);
gc_value gc_make_slow(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                      gc_value *values);
gc_value gc_cons_slow(gc_heap *heap, gc_value car, gc_value cdr);
void gc_store_slow(gc_heap *heap, gc_value object, gc_value *slot, gc_value value);

GC_INLINE bool gc_fits(const gc_heap *heap, const gc_word *limit, size_t words) {
    return (uintptr_t)heap->cursor + words * GC_WORD_BYTES <= (uintptr_t)limit;
}

/* An object with no body takes the slow path, which counts it and may pad it. */
GC_INLINE bool gc_fits_inline(const gc_heap *heap, size_t raw_words, size_t slots) {
    return GC_LIKELY(gc_shape_is_valid(raw_words, slots)) && GC_LIKELY(raw_words + slots != 0) &&
           GC_LIKELY(gc_fits(heap, heap->limit, 1 + raw_words + slots));
}

GC_INLINE gc_word *gc_bump(gc_heap *heap, size_t words) {
    gc_word *address = heap->cursor;
    heap->cursor = address + words;
    heap->objects++;
    return address;
}

/* `tag` is object, string or flonum. Slots are nil; raw words are not set. */
GC_INLINE gc_value gc_alloc_tagged(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words,
                                   size_t slots) {
    if (!gc_fits_inline(heap, raw_words, slots))
        return gc_alloc_slow(heap, tag, type, raw_words, slots);
    gc_word *address = gc_bump(heap, 1 + raw_words + slots);
    address[0] = gc_header(type, raw_words, slots);
    for (size_t i = 0; i < slots; i++)
        address[1 + raw_words + i] = GC_NIL;
    return gc_tagged(address, tag);
}

GC_INLINE gc_value gc_alloc(gc_heap *heap, unsigned type, size_t raw_words, size_t slots) {
    return gc_alloc_tagged(heap, GC_TAG_OBJECT, type, raw_words, slots);
}

/* An object whose slots start as `values`, which need no roots for the length of this call. */
GC_INLINE gc_value gc_make(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                           const gc_value *values) {
    if (GC_UNLIKELY(slots > GC_MAX_MADE_SLOTS) || !gc_fits_inline(heap, raw_words, slots)) {
        /* Only this copy escapes, so the fast path keeps `values` in registers. */
        gc_value held[GC_MAX_MADE_SLOTS];
        for (size_t i = 0; i < slots && i < GC_MAX_MADE_SLOTS; i++)
            held[i] = values[i];
        return gc_make_slow(heap, type, raw_words, slots, held);
    }
    gc_word *address = gc_bump(heap, 1 + raw_words + slots);
    address[0] = gc_header(type, raw_words, slots);
    for (size_t i = 0; i < slots; i++)
        address[1 + raw_words + i] = values[i];
    return gc_tagged(address, GC_TAG_OBJECT);
}

/* `car` and `cdr` need no roots for the length of this call. */
GC_INLINE gc_value gc_cons(gc_heap *heap, gc_value car, gc_value cdr) {
    if (GC_UNLIKELY(!gc_fits(heap, heap->pair_limit, GC_PAIR_WORDS)))
        return gc_cons_slow(heap, car, cdr);
    gc_word *address = gc_bump(heap, GC_PAIR_WORDS);
    address[0] = car;
    address[1] = cdr;
    return gc_tagged(address, GC_TAG_PAIR);
}

/* The barrier. Every store into a slot of `object` goes through here. */
GC_INLINE void gc_store(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    if (GC_UNLIKELY((uintptr_t)slot - (uintptr_t)heap->barrier_base < heap->barrier_bytes))
        gc_store_slow(heap, object, slot, value);
    else
        *slot = value;
}

GC_INLINE void gc_set(gc_heap *heap, gc_value object, size_t index, gc_value value) {
    gc_store(heap, object, gc_slots(object) + index, value);
}

GC_INLINE void gc_set_car(gc_heap *heap, gc_value pair, gc_value value) {
    gc_store(heap, pair, gc_pair_slots(pair), value);
}

GC_INLINE void gc_set_cdr(gc_heap *heap, gc_value pair, gc_value value) {
    gc_store(heap, pair, gc_pair_slots(pair) + 1, value);
}

/* Copies slots through the barrier. The two spans may overlap. */
void gc_copy_slots(gc_heap *heap, gc_value to, size_t to_index, gc_value from, size_t from_index,
                   size_t count);

GC_END_C
#endif
