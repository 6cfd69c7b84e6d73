/* Allocation's fast paths: bumping through a window, or else popping a size class's free list.
 *
 * Any allocation may collect, and so move or free whatever is not rooted.
 * An allocation that fails calls the failure handler, and then gives nil.
 */
#ifndef GCLAB_ALLOCATE_H
#define GCLAB_ALLOCATE_H

#include "gclab/barrier.h"

GC_BEGIN_C

/* gc_make takes at most this many values. */
#define GC_MAX_MADE_SLOTS 8

/* A size class's free list serves objects of up to this many words. List 0 is for pairs. */
#define GC_MAX_CELL_WORDS 32
#define GC_PAIR_CLASS 0

gc_value gc_alloc_slow(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words, size_t slots);
gc_value gc_make_slow(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                      gc_value *values);
gc_value gc_cons_slow(gc_heap *heap, gc_value car, gc_value cdr);

GC_INLINE bool gc_fits(const gc_heap *heap, const gc_word *limit, size_t words) {
    return (uintptr_t)heap->cursor + words * GC_WORD_BYTES <= (uintptr_t)limit;
}

/* An object with no body takes the slow path, which counts it and may pad it. */
GC_INLINE bool gc_may_be_inline(size_t raw_words, size_t slots) {
    return GC_LIKELY(gc_shape_is_valid(raw_words, slots)) && GC_LIKELY(raw_words + slots != 0);
}

GC_INLINE bool gc_fits_inline(const gc_heap *heap, size_t raw_words, size_t slots) {
    return gc_may_be_inline(raw_words, slots) &&
           GC_LIKELY(gc_fits(heap, GC_POLL(heap->limit), 1 + raw_words + slots));
}

GC_INLINE gc_word *gc_advance(gc_heap *heap, size_t words) {
    gc_word *address = heap->cursor;
    heap->cursor = address + words;
    return address;
}

GC_INLINE gc_word *gc_bump(gc_heap *heap, size_t words) {
    heap->objects++;
    return gc_advance(heap, words);
}

/* A free cell's first word holds the next one's address. The lists are read once, since a thread
 * that wants to collect swaps them for empty ones. */
GC_INLINE bool gc_pop_cell(gc_heap *heap, gc_word **const *lists, size_t size_class, size_t words,
                           gc_word **cell) {
    if (size_class > GC_MAX_CELL_WORDS || words > heap->cell_allowance)
        return false;
    gc_word **list = __atomic_load_n(lists, __ATOMIC_RELAXED) + size_class;
    if (!(*cell = *list))
        return false;
    *list = (gc_word *)(uintptr_t) * *cell;
    heap->cell_allowance -= words;
    heap->cell_objects++;
    return true;
}

GC_INLINE bool gc_is_object_tag(gc_tag tag) {
    return tag >= GC_TAG_OBJECT && tag <= GC_TAG_FLONUM;
}

/* Misuse is left to the slow path, which reports it. */
GC_INLINE bool gc_take_inline(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                              gc_word **address) {
    size_t words = 1 + raw_words + slots;
    if (GC_UNLIKELY(type > GC_MAX_TYPE) || !gc_may_be_inline(raw_words, slots))
        return false;
    if (!gc_fits_inline(heap, raw_words, slots))
        return gc_pop_cell(heap, slots ? &heap->cells : &heap->raw_cells, words, words, address);
    *address = gc_bump(heap, words);
    return true;
}

/* `tag` is object, string or flonum. Slots are nil; raw words are not set. */
GC_INLINE gc_value gc_alloc_tagged(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words,
                                   size_t slots) {
    gc_word *address;
    if (GC_UNLIKELY(!gc_is_object_tag(tag)) ||
        !gc_take_inline(heap, type, raw_words, slots, &address))
        return gc_alloc_slow(heap, tag, type, raw_words, slots);
    address[0] = gc_header(type, raw_words, slots);
    for (size_t i = 0; i < slots; i++)
        address[1 + raw_words + i] = GC_NIL;
    return gc_tagged(address, tag);
}

GC_INLINE gc_value gc_alloc(gc_heap *heap, unsigned type, size_t raw_words, size_t slots) {
    return gc_alloc_tagged(heap, GC_TAG_OBJECT, type, raw_words, slots);
}

/* The same, for an object that never moves. It is still freed once unreachable. Under a collector
 * that does not promise GC_PINS, this is GC_MISUSE. */
gc_value gc_alloc_pinned(gc_heap *heap, unsigned type, size_t raw_words, size_t slots);

/* An object whose slots start as `values`, which need no roots for the length of this call. */
GC_INLINE gc_value gc_make(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                           const gc_value *values) {
    gc_word *address;
    if (GC_UNLIKELY(slots > GC_MAX_MADE_SLOTS) ||
        !gc_take_inline(heap, type, raw_words, slots, &address)) {
        /* Only this copy escapes, so the fast path keeps `values` in registers. */
        gc_value held[GC_MAX_MADE_SLOTS];
        for (size_t i = 0; i < slots && i < GC_MAX_MADE_SLOTS; i++)
            held[i] = values[i];
        return gc_make_slow(heap, type, raw_words, slots, held);
    }
    address[0] = gc_header(type, raw_words, slots);
    for (size_t i = 0; i < slots; i++)
        address[1 + raw_words + i] = values[i];
    return gc_tagged(address, GC_TAG_OBJECT);
}

GC_INLINE gc_value gc_fill_pair(gc_word *address, gc_value car, gc_value cdr) {
    address[0] = car;
    address[1] = cdr;
    return gc_tagged(address, GC_TAG_PAIR);
}

/* `car` and `cdr` need no roots for the length of this call. */
GC_INLINE gc_value gc_cons(gc_heap *heap, gc_value car, gc_value cdr) {
    gc_word *address;
    if (GC_LIKELY(gc_fits(heap, GC_POLL(heap->pair_limit), GC_PAIR_WORDS)))
        return gc_fill_pair(gc_bump(heap, GC_PAIR_WORDS), car, cdr);
    if (GC_LIKELY(gc_fits(heap, GC_POLL(heap->headed_pair_limit), GC_PAIR_WORDS))) {
        heap->headed_pairs++;
        address = gc_advance(heap, 1 + GC_PAIR_WORDS);
        address[0] = gc_header(GC_TYPE_PAIR, 0, GC_PAIR_WORDS);
        return gc_fill_pair(address + 1, car, cdr);
    }
    if (gc_pop_cell(heap, &heap->cells, GC_PAIR_CLASS, GC_PAIR_WORDS, &address))
        return gc_fill_pair(address, car, cdr);
    return gc_cons_slow(heap, car, cdr);
}

GC_END_C
#endif
