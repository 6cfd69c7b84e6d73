/* Setting the barriers, and their slow paths. */
#include "heap/internal.h"

/* Every store comes here, so the collector's inline barrier is applied by hand. */
static void store_watched(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    whole_heap *h = whole(heap);
    gc_announce(
        h, &(gc_event){.kind = GC_EVENT_STORE, .object = object, .slot = slot, .value = value});
    size_t offset = (uintptr_t)slot - (uintptr_t)h->barrier.base;
    if (offset < h->barrier.bytes && gc_store_is_due(&h->barrier, offset, value))
        h->collector.barrier(heap, object, slot, value);
}

void gc_arm_barrier(whole_heap *h) {
    static const gc_store_barrier everything = {.bytes = SIZE_MAX, .value_bytes = SIZE_MAX};
    h->heap.barrier = h->watched ? everything : h->barrier;
    h->on_store = h->watched ? store_watched : h->collector.barrier;
}

static void set_barrier(gc_heap *heap, gc_store_barrier barrier) {
    GC_INVARIANT(barrier.bytes == 0 || barrier.marks_cards || whole(heap)->collector.barrier);
    whole(heap)->barrier = barrier;
    gc_arm_barrier(whole(heap));
}

void gc_set_barrier(gc_heap *heap, const void *base, size_t bytes) {
    gc_set_filtered_barrier(heap, base, bytes, NULL, SIZE_MAX);
}

void gc_set_filtered_barrier(gc_heap *heap, const void *base, size_t bytes, const void *value_base,
                             size_t value_bytes) {
    set_barrier(heap, (gc_store_barrier){base, bytes, .value_base = value_base,
                                         .value_bytes = value_bytes});
}

void gc_set_card_barrier(gc_heap *heap, const void *base, size_t bytes, void *cards) {
    GC_INVARIANT(cards);
    set_barrier(heap, (gc_store_barrier){
                          .base = base, .bytes = bytes, .table = cards, .marks_cards = true});
}

void gc_set_logging_barrier(gc_heap *heap, const void *base, size_t bytes, gc_word *unlogged) {
    GC_INVARIANT(unlogged);
    set_barrier(heap, (gc_store_barrier){.base = base, .bytes = bytes, .table = unlogged});
}

void gc_store_slow(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    whole(heap)->on_store(heap, object, slot, value);
    __atomic_store_n(slot, value, __ATOMIC_RELEASE); /* for gc_read_shared */
}

void gc_set_load_barrier(gc_heap *heap, const void *base, size_t bytes) {
    GC_INVARIANT(whole(heap)->collector.needs & GC_NEEDS_LOAD_BARRIER);
    heap->load_base = base;
    heap->load_bytes = bytes;
    heap->revives = bytes != 0;
}

/* The slot is put right, so that it takes the slow path only once. */
gc_value gc_load_slow(gc_heap *heap, gc_value *slot) {
    return *slot = whole(heap)->collector.load(heap, *slot);
}

void gc_copy_slots(gc_heap *heap, gc_value to, size_t to_index, gc_value from, size_t from_index,
                   size_t count) {
    gc_value *target = gc_slots(to) + to_index, *source = gc_slots(from) + from_index;
    for (size_t i = 0; heap->load_bytes && i < count; i++)
        if (gc_load_is_due(heap, source[i]))
            gc_load_slow(heap, source + i);
    if ((uintptr_t)target <= (uintptr_t)source)
        for (size_t i = 0; i < count; i++)
            gc_store(heap, to, target + i, source[i]);
    else
        for (size_t i = count; i-- > 0;)
            gc_store(heap, to, target + i, source[i]);
}
