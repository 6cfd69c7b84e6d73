/* Breadth-first copying (Cheney 1970), as in Nakashima and Chikayama, ICOT TR-907, 2.1 and A.2.
 *
 * To-space is the queue. Objects below `scan` refer only to to-space; those between it and the
 * tail are copied but still refer to from-space. The collection ends when the two meet.
 */
#include "collectors/spaces/semispace.h"
#include "collectors/tracing/recent_shape.h"

GC_INLINE gc_word *copy(semispace *space, gc_value *slot, gc_value ref, gc_word first,
                        size_t words) {
    gc_word *copy = semispace_claim(space, words);
    gc_write(space->heap, slot, gc_moved(ref, copy));
    copy_front(space->heap, copy, gc_address(ref), first, words);
    return copy;
}

/* [B3] Makes `slot`, which holds `value`, refer to to-space. */
GC_INLINE void forward(semispace *space, gc_value *slot, gc_value value) {
    gc_heap *heap = space->heap;
    if (!gc_is_ref(value)) /* [B3-1] */
        return;
    gc_word *old = gc_address(value), first = gc_read(heap, old);
    if (gc_is_forward(first)) /* [B3-2] */
        gc_write(heap, slot, gc_moved(value, gc_address(first)));
    else if (gc_is_header(first)) /* [B3-3], [B3-4] */
        leave_forwarding(heap, old, copy(space, slot, value, first, gc_header_words(first)));
    else
        leave_forwarding(heap, old, copy(space, slot, value, first, GC_PAIR_WORDS));
}

/* [B2] */
static void scan(semispace *state, gc_word *next) {
    semispace space = *state;
    gc_heap *heap = space.heap;
    recent_shape shape = {0};
    while (next < space.tail) {
        gc_word first = gc_read(heap, next);
        if (gc_is_header(first)) {
            gc_layout layout = layout_from(&shape, first);
            gc_word *end = next + layout.words;
            for (next += layout.first_slot; next < end; next++)
                forward(&space, next, gc_read(heap, next));
        } else {
            forward(&space, next, first);
            forward(&space, next + 1, gc_read(heap, next + 1));
            next += GC_PAIR_WORDS;
        }
    }
    *state = space;
}

static void forward_root(semispace *space, gc_value *root) {
    if (refers_to_from_space(space, *root))
        forward(space, root, *root);
}

static void trace(void *context, gc_value *root) {
    semispace *space = context;
    gc_word *unscanned = space->tail;
    forward_root(space, root);
    scan(space, unscanned);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason;
    semispace *space = heap->state;
    gc_value *root;
    GC_EACH_ROOT(heap, root) /* [B1] */
        forward_root(space, root);
    scan(space, space->to);
    semispace_finish(space, trace);
    semispace_heap_resize(heap, words);
    return GC_PAUSE_FULL;
}

static bool init(gc_heap *heap, gc_error *error) {
    semispace_heap_init(heap, error);
    semispace_heap_resize(heap, 0);
    return true;
}

GC_COLLECTOR(cheney) = {
    .name = "cheney",
    .summary = "Breadth-first copying between two semispaces",
    .citation = "Cheney, CACM 13(11), 1970; ICOT TR-907, A.2",
    .promises = SEMISPACE_PROMISES | GC_NOTHING_OUTSIDE | GC_GROWS | GC_SHARED,
    .state_size = sizeof(semispace),
    .init = init,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
};
