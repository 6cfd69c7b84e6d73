/* Breadth-first copying (Cheney 1970), as in Nakashima and Chikayama, ICOT TR-907, 2.1 and A.2.
 *
 * Departures from A.2 to A.5, here and in simple_stack.c, link.c and reservation.c:
 * - A forwarding word has its own tag. The paper knows one by its pointing into to-space.
 * - An object's size comes from its header. Only a pair is known by the tag of its reference.
 * - A root may be registered twice, so one that already points into to-space is skipped.
 * - The scan skips headers and raw words, which may look like references.
 */
#include "collectors/spaces/semispace.h"
#include "collectors/tracing/recent_shape.h"

static const char idea[] =
    "The program allocates in one half of the heap. A collection copies what is live into the "
    "other half, which is also its queue of work. The copies below `scan` refer only to to-space. "
    "Those from `scan` up to `free` still refer to from-space. Scanning a copy copies its children "
    "to `free`, so objects are copied breadth first, with no stack. The collection ends when "
    "`scan` catches up with `free`.";

GC_INLINE gc_word *copy(semispace *space, gc_value *slot, gc_value ref, gc_word first,
                        size_t words) {
    GC_NOTE(space->heap,
            "[B3-3] {word} refers to {object}, which has not been copied. Copy it to `free` as it "
            "stands, advance `free`, and refer to the copy.",
            slot, ref);
    gc_word *copy = semispace_claim(space, words);
    semispace_note_copy(space, gc_address(ref), copy);
    gc_write(space->heap, slot, gc_moved(ref, copy));
    copy_front(space->heap, copy, gc_address(ref), first, words);
    GC_NOTE(space->heap,
            "[B3-4] Overwrite the first word of {object} with a forwarding address, so that any "
            "other reference to it will find this one copy.",
            ref);
    return copy;
}

/* [B3] Makes `slot`, which holds `value`, refer to to-space. */
GC_INLINE void forward(semispace *space, gc_value *slot, gc_value value) {
    gc_heap *heap = space->heap;
    if (!gc_is_ref(value)) {
        GC_NOTE(heap, "[B3-1] {word} holds no reference, so there is nothing to do.", slot);
        return;
    }
    gc_word *old = gc_address(value), first = gc_read(heap, old);
    if (gc_is_forward(first)) {
        GC_NOTE(heap,
                "[B3-2] {word} refers to {object}, whose forwarding address shows that it has been "
                "copied already. Refer to that copy.",
                slot, old);
        gc_write(heap, slot, gc_moved(value, gc_address(first)));
    } else if (gc_is_header(first)) {
        leave_forwarding(heap, old, copy(space, slot, value, first, gc_header_words(first)));
    } else {
        leave_forwarding(heap, old, copy(space, slot, value, first, GC_PAIR_WORDS));
    }
}

static void scan(semispace *state, gc_word *next) {
    semispace space = *state;
    gc_heap *heap = space.heap;
    recent_shape shape = {0};
    GC_NOTE(heap, "[B2] The copies from `scan` up to `free` may still refer to from-space. Move "
                  "`scan` through them, a slot at a time.");
    while (next < space.tail) {
        gc_word first = gc_read(heap, next);
        if (gc_is_header(first)) {
            gc_layout layout = layout_from(&shape, first);
            gc_word *end = next + layout.words;
            for (next += layout.first_slot; next < end; next++) {
                GC_NOTE_POINTER(heap, "scan", next);
                forward(&space, next, gc_read(heap, next));
            }
        } else {
            GC_NOTE_POINTER(heap, "scan", next);
            forward(&space, next, first);
            GC_NOTE_POINTER(heap, "scan", next + 1);
            forward(&space, next + 1, gc_read(heap, next + 1));
            next += GC_PAIR_WORDS;
        }
    }
    GC_NOTE_POINTER(heap, "scan", next);
    GC_NOTE(heap,
            "[B2] `scan` has caught up with `free`, so no copy refers to from-space any more.");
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
    semispace_note_idea(space, idea);
    GC_NOTE_POINTER(heap, "scan", space->to);
    GC_NOTE(heap, "[B1] To-space is empty, so `scan` and `free` start together. First copy what "
                  "the roots refer to.");
    GC_EACH_ROOT(heap, root)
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
