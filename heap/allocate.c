/* The slow paths of allocation. */
#include "heap/internal.h"

/* The collector's own choice of collection first, and a full one as the last resort. */
static GC_COLD gc_word *collect_and_take(whole_heap *h, size_t words, gc_word *header) {
    limit_inline(h);
    if (words > h->heap.arena_words) {
        gc_fail_allocation(&h->heap, words, "is larger than the heap");
        return NULL;
    }
    gc_pause_kind kind = GC_PAUSE_STEP;
    for (gc_reason reason = GC_REFUSED; h->collector.collect; reason = GC_FULL) {
        if (!gc_pause(h, reason, words, &kind))
            return NULL;
        gc_word *address = take(&h->heap, h, words, header);
        if (address)
            return address;
        limit_inline(h);
        if (kind == GC_PAUSE_FULL || reason == GC_FULL)
            break;
    }
    gc_fail_allocation(&h->heap, words,
                       h->collector.collect ? "does not fit after a full collection"
                                            : "does not fit, and this collector never collects");
    return NULL;
}

GC_INLINE bool has_inline_path(const gc_heap *heap) {
    return ((uintptr_t)heap->cursor | (uintptr_t)GC_POLL(heap->cells)) != 0;
}

/* Only a handle that has an inline path can be other than the first. */
GC_INLINE whole_heap *whole_for(const gc_heap *heap, bool beside_inline) {
    return beside_inline ? whole(heap) : (whole_heap *)heap;
}

GC_INLINE bool is_due(const whole_heap *h, size_t words) {
    return GC_UNLIKELY(h->allocated_words + words > h->attention) ||
           GC_UNLIKELY(atomic_load_explicit(&h->pause_requested, memory_order_relaxed));
}

GC_INLINE void count_object(gc_heap *heap, whole_heap *h, size_t words, size_t padding) {
    h->allocated_words += words;
    heap->objects++;
    heap->work.padding_words += padding;
}

/* For a collector that has just opened its first window. */
static GC_COLD void start_inline(whole_heap *h) {
    limit_inline(h);
}

/* With the lock: an allocation that is due, or that the collector has refused. */
static gc_word *stop_and_take(handle *self, size_t words, size_t padding, gc_word *header,
                              bool was_refused) {
    whole_heap *h = self->whole;
    size_t padded = words + padding;
    bool asks = gc_stop_others(self) || !was_refused;
    count_inline(&h->first);
    gc_word *address = NULL;
    if (!asks || (gc_attend(h, padded) && !(address = take(&h->heap, h, padded, header))))
        address = collect_and_take(h, padded, header);
    if (address) {
        count_object(&h->heap, h, words, padding);
        limit_inline(h);
    }
    return address;
}

/* With the lock, while other threads may be running. */
static gc_word *take_beside_others(handle *self, size_t words, size_t padding, gc_word *header) {
    whole_heap *h = self->whole;
    gc_count_thread(self);
    bool asks = !is_due(h, words) || gc_attend_without_stopping(h, words + padding);
    gc_word *address = asks ? gc_take_shared(self, words + padding, header) : NULL;
    if (!address)
        return stop_and_take(self, words, padding, header, asks);
    count_object(&self->heap, h, words, padding);
    gc_limit_shared(self);
    return address;
}

/* The way of an allocation that may pause, during which a new object's first values are roots.
 * This thread is running when it returns, so no pause can come before the object is filled in. */
static __attribute__((noinline)) gc_word *allocate_with_lock(gc_heap *heap, size_t words,
                                                             size_t padding, gc_word *header,
                                                             bool was_refused, gc_value *values,
                                                             size_t count) {
    whole_heap *h = whole(heap);
    if (handle_of(heap)->status != THREAD_RUNNING) /* its roots are not its own to change */
        count = 0;
    for (size_t i = 0; i < count; i++)
        gc_push(heap, values + i);
    handle *self = gc_lock_at_safepoint(heap);
    gc_word *address = NULL;
    if (self && !is_broken(h))
        address = h->world.is_shared ? take_beside_others(self, words, padding, header)
                                     : stop_and_take(self, words, padding, header, was_refused);
    if (self && !address && is_broken(h))
        gc_tell_of_breakage(self);
    heap->root_top -= count;
    gc_unlock(heap);
    return address;
}

/* Finds room for an object and its padding, and writes its first word. Collectors that allocate
 * object by object come through here every time, with `beside_inline` false, so that is kept lean.
 */
GC_INLINE gc_word *allocate(gc_heap *heap, bool beside_inline, size_t words, size_t padding,
                            gc_word header, gc_value *values, size_t count) {
    whole_heap *h = (whole_heap *)heap; /* unless it takes the lock */
    bool is_alone = !beside_inline || !takes_lock(heap);
    GC_INVARIANT(!is_alone || !h->work_phase);
    if (beside_inline && is_alone)
        count_inline(&h->first);
    gc_word *address = NULL;
    bool asks = is_alone && !is_due(h, words);
    if (asks)
        address = beside_inline ? take(heap, h, words + padding, &header)
                                : h->collector.allocate(heap, words + padding, &header);
    if (GC_UNLIKELY(!address)) {
        if (asks) /* the collector may have moved the window */
            h->first.counted_to = heap->cursor;
        if (!(address = allocate_with_lock(heap, words, padding, &header, asks, values, count)))
            return NULL;
    } else {
        count_object(heap, h, words, padding);
        if (beside_inline)
            limit_inline(h);
        else if (GC_UNLIKELY(heap->cursor))
            start_inline(h);
    }
    address[0] = header;
    return address;
}

static GC_COLD void announce_allocation(whole_heap *h, gc_value object) {
    gc_announce(h, &(gc_event){.kind = GC_EVENT_ALLOCATED, .object = object});
}

static GC_COLD gc_value refuse_shape(gc_heap *heap, size_t raw_words, size_t slots) {
    if (raw_words >= GC_MAX_OBJECT_WORDS || slots >= GC_MAX_OBJECT_WORDS - raw_words) {
        uint64_t words = raw_words + slots + 1;
        gc_fail_allocation(heap, words > raw_words && words > slots ? words : UINT64_MAX,
                           "is over the limit of 8 GiB for one object");
    } else {
        gc_fail(heap, GC_MISUSE,
                "an object has %zu raw words and %zu slots: one must be at most %zu", raw_words,
                slots, GC_MAX_COUNT);
    }
    return GC_NIL;
}

static GC_COLD gc_value refuse_kind(gc_heap *heap, gc_tag tag, unsigned type) {
    if (type > GC_MAX_TYPE)
        gc_fail(heap, GC_MISUSE, "an object's type is %u, and must be at most %d", type,
                GC_MAX_TYPE);
    else
        gc_fail(heap, GC_MISUSE,
                "an object's tag is %u, and must be that of an object, a string or a flonum", tag);
    return GC_NIL;
}

GC_INLINE gc_word *allocate_object(gc_heap *heap, bool beside_inline, gc_word bits, unsigned type,
                                   size_t raw_words, size_t slots, gc_value *values, size_t count) {
    size_t words = 1 + raw_words + slots;
    size_t padding = padding_of(whole_for(heap, beside_inline), GC_TAG_OBJECT, words);
    gc_word *address = allocate(heap, beside_inline, words, padding,
                                gc_header(type, raw_words, slots) | bits, values, count);
    if (GC_UNLIKELY(words == 1) && address)
        handle_of(heap)->header_only_objects++;
    return address;
}

GC_INLINE void begin_object(gc_heap *heap, bool beside_inline, gc_value object, gc_value *slots,
                            size_t count) {
    whole_heap *h = whole_for(heap, beside_inline);
    if (count > 2)
        memset(slots, 0, count * GC_WORD_BYTES);
    else if (count > 0) /* too few to be worth the call that a loop would become */
        slots[0] = slots[count - 1] = GC_NIL;
    if (GC_UNLIKELY(h->watched))
        announce_allocation(h, object);
}

GC_INLINE gc_value fill_object(gc_heap *heap, bool beside_inline, gc_value object, gc_value *slots,
                               const gc_value *values, size_t count) {
    if (heap->barrier.bytes) {
        begin_object(heap, beside_inline, object, slots, count);
#pragma GCC unroll 2
        for (size_t i = 0; i < count; i++)
            gc_store(heap, object, slots + i, values[i]);
    } else {
        for (size_t i = 0; i < count; i++)
            slots[i] = values[i];
    }
    return object;
}

GC_INLINE gc_value alloc(gc_heap *heap, bool beside_inline, gc_word bits, gc_tag tag, unsigned type,
                         size_t raw_words, size_t slots) {
    if (GC_UNLIKELY(type > GC_MAX_TYPE || !gc_is_object_tag(tag)))
        return refuse_kind(heap, tag, type);
    if (GC_UNLIKELY(!gc_shape_is_valid(raw_words, slots)))
        return refuse_shape(heap, raw_words, slots);
    gc_word *address = allocate_object(heap, beside_inline, bits, type, raw_words, slots, NULL, 0);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    begin_object(heap, beside_inline, gc_tagged(address, tag), address + 1 + raw_words, slots);
    return gc_tagged(address, tag);
}

GC_INLINE gc_value make(gc_heap *heap, bool beside_inline, unsigned type, size_t raw_words,
                        size_t slots, gc_value *values) {
    if (GC_UNLIKELY(slots > GC_MAX_MADE_SLOTS)) {
        gc_fail(heap, GC_MISUSE, "gc_make takes at most %d values, not %zu", GC_MAX_MADE_SLOTS,
                slots);
        return GC_NIL;
    }
    if (GC_UNLIKELY(type > GC_MAX_TYPE))
        return refuse_kind(heap, GC_TAG_OBJECT, type);
    if (GC_UNLIKELY(raw_words > GC_MAX_COUNT && !gc_shape_is_valid(raw_words, slots)))
        return refuse_shape(heap, raw_words, slots);
    gc_word *address =
        allocate_object(heap, beside_inline, 0, type, raw_words, slots, values, slots);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    return fill_object(heap, beside_inline, gc_tagged(address, GC_TAG_OBJECT),
                       address + 1 + raw_words, values, slots);
}

GC_INLINE gc_value cons(gc_heap *heap, bool beside_inline, size_t padding, gc_value car,
                        gc_value cdr) {
    gc_value values[] = {car, cdr};
    gc_word header = padding ? gc_header(GC_TYPE_PAIR, 0, GC_PAIR_WORDS) : GC_NIL;
    gc_word *address =
        allocate(heap, beside_inline, GC_PAIR_WORDS, padding, header, values, GC_PAIR_WORDS);
    if (GC_UNLIKELY(!address))
        return GC_NIL;
    address += padding;
    return fill_object(heap, beside_inline, gc_tagged(address, GC_TAG_PAIR), address, values,
                       GC_PAIR_WORDS);
}

gc_value gc_alloc_slow(gc_heap *heap, gc_tag tag, unsigned type, size_t raw_words, size_t slots) {
    return has_inline_path(heap) ? alloc(heap, true, 0, tag, type, raw_words, slots)
                                 : alloc(heap, false, 0, tag, type, raw_words, slots);
}

gc_value gc_alloc_pinned(gc_heap *heap, unsigned type, size_t raw_words, size_t slots) {
    whole_heap *h = whole(heap);
    /* With threads, the verifier must know whose raw words a blocked one may change. */
    if ((h->promises & (GC_NEVER_MOVES | GC_SHARED)) == GC_NEVER_MOVES)
        return gc_alloc(heap, type, raw_words, slots);
    if (h->promises & (GC_PINS | GC_NEVER_MOVES))
        return alloc(heap, true, GC_PINNED_BIT, GC_TAG_OBJECT, type, raw_words, slots);
    gc_fail(heap, GC_MISUSE, "collector '%s' cannot pin an object, and so does not promise GC_PINS",
            h->collector.name);
    return GC_NIL;
}

gc_value gc_make_slow(gc_heap *heap, unsigned type, size_t raw_words, size_t slots,
                      gc_value *values) {
    return has_inline_path(heap) ? make(heap, true, type, raw_words, slots, values)
                                 : make(heap, false, type, raw_words, slots, values);
}

gc_value gc_cons_slow(gc_heap *heap, gc_value car, gc_value cdr) {
    if (has_inline_path(heap))
        return cons(heap, true, padding_of(whole(heap), GC_TAG_PAIR, GC_PAIR_WORDS), car, cdr);
    return padding_of(whole_for(heap, false), GC_TAG_PAIR, GC_PAIR_WORDS)
               ? cons(heap, false, 1, car, cdr)
               : cons(heap, false, 0, car, cdr);
}

void gc_set_size_classes(gc_heap *heap, gc_word **cells, gc_word **raw_cells) {
    GC_INVARIANT(cells && raw_cells);
    heap->cells = whole(heap)->commons.cells = cells;
    heap->raw_cells = whole(heap)->commons.raw_cells = raw_cells;
}

uint64_t gc_allocated_words(const gc_heap *heap) {
    const whole_heap *h = whole(heap);
    return h->allocated_words +
           (h->in_pause || !h->has_started ? 0 : uncounted_words(handle_of(heap)));
}
