/* The slow paths of allocation. */
#include "heap/internal.h"

GC_INLINE gc_word *take(whole_heap *h, size_t words, gc_word *header) {
    gc_heap *heap = &h->heap;
    if (GC_UNLIKELY(*header & GC_PINNED_BIT) && h->collector.allocate_pinned)
        return h->collector.allocate_pinned(heap, words, header);
    if (words <= gc_window_words(heap))
        return gc_advance(&h->heap, words);
    return h->collector.allocate(heap, words, header);
}

/* The collector's own choice of collection first, and a full one as the last resort. */
static GC_COLD gc_word *collect_and_take(whole_heap *h, size_t words, gc_word *header) {
    limit_inline(h);
    if (words > h->heap.arena_words) {
        gc_fail_allocation(h, words, "is larger than the heap");
        return NULL;
    }
    gc_pause_kind kind = GC_PAUSE_STEP;
    for (gc_reason reason = GC_REFUSED; h->collector.collect; reason = GC_FULL) {
        if (!gc_pause(h, reason, words, &kind))
            return NULL;
        gc_word *address = take(h, words, header);
        if (address)
            return address;
        limit_inline(h);
        if (kind == GC_PAUSE_FULL || reason == GC_FULL)
            break;
    }
    gc_fail_allocation(h, words,
                       h->collector.collect ? "does not fit after a full collection"
                                            : "does not fit, and this collector never collects");
    return NULL;
}

/* The way of an allocation that may pause, during which a new object's first values are roots. */
static GC_COLD gc_word *take_with_pause(whole_heap *h, size_t words, gc_word *header, bool attends,
                                        gc_value *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        gc_push(&h->heap, values + i);
    gc_word *address = NULL;
    if (!attends || (gc_attend(h, words) && !(address = take(h, words, header))))
        address = collect_and_take(h, words, header);
    h->heap.root_top -= count;
    return address;
}

GC_INLINE bool has_inline_path(const gc_heap *heap) {
    return ((uintptr_t)heap->cursor | (uintptr_t)heap->cells) != 0;
}

GC_INLINE bool is_due(const whole_heap *h, size_t words) {
    return GC_UNLIKELY(h->allocated_words + words > h->attention) ||
           GC_UNLIKELY(atomic_load_explicit(&h->pause_requested, memory_order_relaxed));
}

GC_INLINE void count_object(whole_heap *h, size_t words, size_t padding) {
    h->allocated_words += words;
    h->heap.objects++;
    h->heap.work.padding_words += padding;
}

/* For a collector that has just opened its first window. */
static GC_COLD void start_inline(whole_heap *h) {
    limit_inline(h);
}

/* What is left of an allocation that is due, or that the collector has refused. */
static GC_COLD gc_word *allocate_with_pause(whole_heap *h, size_t words, size_t padding,
                                            gc_word *header, bool was_refused, gc_value *values,
                                            size_t count) {
    gc_word *address = take_with_pause(h, words + padding, header, !was_refused, values, count);
    if (address) {
        count_object(h, words, padding);
        limit_inline(h);
    }
    return address;
}

/* Finds room for an object and its padding, and writes its first word. Collectors that allocate
 * object by object come through here every time, with `beside_inline` false, so that is kept lean.
 */
GC_INLINE gc_word *allocate(whole_heap *h, bool beside_inline, size_t words, size_t padding,
                            gc_word header, gc_value *values, size_t count) {
    GC_INVARIANT(!h->work_phase);
    if (beside_inline)
        count_inline(h);
    gc_word *address = NULL;
    bool asks = !is_due(h, words);
    if (asks)
        address = beside_inline ? take(h, words + padding, &header)
                                : h->collector.allocate(&h->heap, words + padding, &header);
    if (GC_UNLIKELY(!address)) {
        if (!(address = allocate_with_pause(h, words, padding, &header, asks, values, count)))
            return NULL;
    } else {
        count_object(h, words, padding);
        if (beside_inline)
            limit_inline(h);
        else if (GC_UNLIKELY(h->heap.cursor))
            start_inline(h);
    }
    address[0] = header;
    return address;
}

static GC_COLD void announce_allocation(whole_heap *h, gc_value object) {
    gc_announce(h, &(gc_event){.kind = GC_EVENT_ALLOCATED, .object = object});
}

static GC_COLD gc_value refuse_shape(whole_heap *h, size_t raw_words, size_t slots) {
    if (raw_words >= GC_MAX_OBJECT_WORDS || slots >= GC_MAX_OBJECT_WORDS - raw_words) {
        uint64_t words = raw_words + slots + 1;
        gc_fail_allocation(h, words > raw_words && words > slots ? words : UINT64_MAX,
                           "is over the limit of 8 GiB for one object");
    } else {
        gc_fail(h, GC_MISUSE, "an object has %zu raw words and %zu slots: one must be at most %zu",
                raw_words, slots, GC_MAX_COUNT);
    }
    return GC_NIL;
}

static GC_COLD gc_value refuse_kind(whole_heap *h, gc_tag tag, unsigned type) {
    if (type > GC_MAX_TYPE)
        gc_fail(h, GC_MISUSE, "an object's type is %u, and must be at most %d", type, GC_MAX_TYPE);
    else
        gc_fail(h, GC_MISUSE,
                "an object's tag is %u, and must be that of an object, a string or a flonum", tag);
    return GC_NIL;
}

GC_INLINE gc_word *allocate_object(whole_heap *h, bool beside_inline, gc_word bits, unsigned type,
                                   size_t raw_words, size_t slots, gc_value *values, size_t count) {
    size_t words = 1 + raw_words + slots;
    gc_word *address = allocate(h, beside_inline, words, padding_of(h, GC_TAG_OBJECT, words),
                                gc_header(type, raw_words, slots) | bits, values, count);
    if (GC_UNLIKELY(words == 1) && address)
        h->stats.header_only_objects++;
    return address;
}

GC_INLINE void begin_object(whole_heap *h, gc_value object, gc_value *slots, size_t count) {
    if (count > 2)
        memset(slots, 0, count * GC_WORD_BYTES);
    else if (count > 0) /* too few to be worth the call that a loop would become */
        slots[0] = slots[count - 1] = GC_NIL;
    if (GC_UNLIKELY(h->watched))
        announce_allocation(h, object);
}

GC_INLINE gc_value fill_object(whole_heap *h, gc_value object, gc_value *slots,
                               const gc_value *values, size_t count) {
    if (h->heap.barrier.bytes) {
        begin_object(h, object, slots, count);
#pragma GCC unroll 2
        for (size_t i = 0; i < count; i++)
            gc_store(&h->heap, object, slots + i, values[i]);
    } else {
        for (size_t i = 0; i < count; i++)
            slots[i] = values[i];
    }
    return object;
}

GC_INLINE gc_value alloc(whole_heap *h, bool beside_inline, gc_word bits, gc_tag tag, unsigned type,
                         size_t raw_words, size_t slots) {
    if (GC_UNLIKELY(type > GC_MAX_TYPE || !gc_is_object_tag(tag)))
        return refuse_kind(h, tag, type);
    if (GC_UNLIKELY(!gc_shape_is_valid(raw_words, slots)))
        return refuse_shape(h, raw_words, slots);
    gc_word *address = allocate_object(h, beside_inline, bits, type, raw_words, slots, NULL, 0);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    begin_object(h, gc_tagged(address, tag), address + 1 + raw_words, slots);
    return gc_tagged(address, tag);
}

GC_INLINE gc_value make(whole_heap *h, bool beside_inline, unsigned type, size_t raw_words,
                        size_t slots, gc_value *values) {
    if (GC_UNLIKELY(slots > GC_MAX_MADE_SLOTS)) {
        gc_fail(h, GC_MISUSE, "gc_make takes at most %d values, not %zu", GC_MAX_MADE_SLOTS, slots);
        return GC_NIL;
    }
    if (GC_UNLIKELY(type > GC_MAX_TYPE))
        return refuse_kind(h, GC_TAG_OBJECT, type);
    if (GC_UNLIKELY(raw_words > GC_MAX_COUNT && !gc_shape_is_valid(raw_words, slots)))
        return refuse_shape(h, raw_words, slots);
    gc_word *address = allocate_object(h, beside_inline, 0, type, raw_words, slots, values, slots);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    return fill_object(h, gc_tagged(address, GC_TAG_OBJECT), address + 1 + raw_words, values,
                       slots);
}

GC_INLINE gc_value cons(whole_heap *h, bool beside_inline, size_t padding, gc_value car,
                        gc_value cdr) {
    gc_value values[] = {car, cdr};
    gc_word header = padding ? gc_header(GC_TYPE_PAIR, 0, GC_PAIR_WORDS) : GC_NIL;
    gc_word *address =
        allocate(h, beside_inline, GC_PAIR_WORDS, padding, header, values, GC_PAIR_WORDS);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    address += padding;
    return fill_object(h, gc_tagged(address, GC_TAG_PAIR), address, values, GC_PAIR_WORDS);
}

gc_value gc_alloc_slow(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words, size_t slots) {
    return has_inline_path(heap) ? alloc(whole(heap), true, 0, tag, type, raw_words, slots)
                                 : alloc(whole(heap), false, 0, tag, type, raw_words, slots);
}

gc_value gc_alloc_pinned(gc_heap *heap, unsigned type, size_t raw_words, size_t slots) {
    whole_heap *h = whole(heap);
    if (h->promises & GC_NEVER_MOVES)
        return gc_alloc(heap, type, raw_words, slots);
    if (h->promises & GC_PINS)
        return alloc(h, true, GC_PINNED_BIT, GC_TAG_OBJECT, type, raw_words, slots);
    gc_fail(h, GC_MISUSE, "collector '%s' cannot pin an object, and so does not promise GC_PINS",
            h->collector.name);
    return GC_NIL;
}

gc_value gc_make_slow(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                      gc_value *values) {
    return has_inline_path(heap) ? make(whole(heap), true, type, raw_words, slots, values)
                                 : make(whole(heap), false, type, raw_words, slots, values);
}

gc_value gc_cons_slow(gc_heap *heap, gc_value car, gc_value cdr) {
    whole_heap *h = whole(heap);
    size_t padding = padding_of(h, GC_TAG_PAIR, GC_PAIR_WORDS);
    if (has_inline_path(heap))
        return cons(h, true, padding, car, cdr);
    return padding ? cons(h, false, 1, car, cdr) : cons(h, false, 0, car, cdr);
}

void gc_set_size_classes(gc_heap *heap, gc_word **cells, gc_word **raw_cells) {
    GC_INVARIANT(cells && raw_cells);
    heap->cells = cells;
    heap->raw_cells = raw_cells;
}

uint64_t gc_allocated_words(const gc_heap *heap) {
    const whole_heap *h = whole(heap);
    return h->allocated_words + (h->in_pause || !h->has_started ? 0 : uncounted_words(h));
}
