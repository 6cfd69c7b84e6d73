/* The copier of the eJS virtual machine (Akazawa's thesis, listing 4.1, whose lines are cited).
 *
 * Forwarding is in the first body word, so every object needs a body. The listing's recursion is
 * kept, frame for frame, on an explicit stack.
 *
 * Departures:
 * - A child without slots gets no frame.
 * - A pair has no header, so the tag of its forwarding pointer serves as its mark.
 * - The copy is left unmarked. The thesis copies the mark bit.
 * - No reference leads outside the collected space.
 */
#include "collectors/spaces/stacked.h"
#include "collectors/tracing/mark.h"
#include "collectors/tracing/recent_shape.h"

static const char idea[] =
    "An object is copied whole to the other half of the heap, and then its copy's slots are traced "
    "in order, each to the bottom before the next. A stack of frames, each the range of slots that "
    "is left, keeps the way back. The original keeps its header, marked, and its first body word "
    "becomes the forwarding address. A pair has no header to mark, so there the forwarding address "
    "is the mark.";

enum {
    PADDED_COPIES
};

static const gc_counter counters[] = {
    {"padded_copies", "copies of objects with no body, each with a word for forwarding"}, {0}};

/* Slots of a copy that are still to be traced. */
typedef struct frame {
    gc_value *next, *end;
} frame;

GC_INLINE bool is_marked(gc_word first) {
    return gc_is_header(first) ? (first & MARK_BIT) != 0 : gc_is_forward(first);
}

/* Listing 4.2. */
GC_INLINE gc_word *get_fp(gc_heap *heap, const gc_word *old, gc_word first) {
    return gc_address(gc_is_header(first) ? gc_read(heap, old + 1) : first);
}

GC_INLINE frame copy(semispace *space, gc_value *slot, gc_value ref, gc_word first,
                     gc_layout layout) {
    gc_heap *heap = space->heap;
    size_t words = layout.words;
    if (GC_UNLIKELY(words == 1)) {
        words++;
        heap->counters[PADDED_COPIES]++;
    }
    GC_NOTE(heap,
            "[Lines 18 to 25] {word} refers to {object}, which is not marked. Copy it to `free` as "
            "it stands, and refer to the copy.",
            slot, ref);
    gc_word *old = gc_address(ref), *copy = semispace_claim(space, words);
    semispace_note_copy(space, old, copy);
    copy_front(heap, copy, old, first, words);
    gc_write(heap, slot, gc_moved(ref, copy));
    GC_NOTE(heap,
            "Mark {object} with a forwarding address, so that any other reference to it will find "
            "this one copy.",
            old);
    if (layout.first_slot > 0)
        gc_write(heap, old++, first | MARK_BIT);
    leave_forwarding(heap, old, copy);
    return (frame){copy + layout.first_slot, copy + layout.words};
}

/* Lines 13 to 31, for a reference. Gives the children that line 32 is to visit. */
GC_INLINE frame visit(semispace *space, recent_shape *shape, gc_value *slot, gc_value value) {
    gc_heap *heap = space->heap;
    gc_word first = gc_read(heap, gc_address(value));
    if (is_marked(first)) {
        GC_NOTE(heap,
                "{word} refers to {object}, which is marked, so it has been copied already. Refer "
                "to that copy.",
                slot, value);
        gc_write(heap, slot, gc_moved(value, get_fp(heap, gc_address(value), first)));
        return (frame){NULL, NULL};
    }
    if (gc_is_header(first))
        return copy(space, slot, value, first, layout_from(shape, first));
    return copy(space, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
}

static void trace(void *context, gc_value *root) {
    stacked c = *(stacked *)context;
    if (!refers_to_from_space(&c.space, *root))
        return;
    recent_shape shape = {0};
    for (frame current = visit(&c.space, &shape, root, *root);;) {
        gc_value value;
        while (skip_to_reference(c.space.heap, &current.next, current.end, &value)) {
            frame children = visit(&c.space, &shape, current.next++, value);
            if (children.next == children.end)
                continue;
            GC_NOTE(c.space.heap,
                    "[Lines 32 to 34] Trace the slots of {object} before any others. Push what is "
                    "left of its parent's.",
                    children.next);
            stacked_push(&c, (uintptr_t)current.next, (uintptr_t)current.end);
            current = children;
        }
        if (gc_stack_is_empty(&c.stack))
            break;
        current.end = (gc_value *)gc_stack_pop(&c.stack);
        current.next = (gc_value *)gc_stack_pop(&c.stack);
        GC_NOTE(c.space.heap,
                "That object's slots are done, so pop the stack, and return to {object}.",
                current.end - 1);
        GC_NOTE_STACK(c.space.heap, "stack", c.stack, 2);
    }
    GC_NOTE(c.space.heap,
            "No slot is left and the stack is empty, so all that {word} reaches has been copied.",
            root);
    *(stacked *)context = c;
}

static bool is_alive(void *context, gc_value value) {
    const semispace *space = context;
    bool survives =
        !refers_to_from_space(space, value) || is_marked(gc_read(space->heap, gc_address(value)));
    GC_NOTE(space->heap, "{object} is held weakly, so it survives only if it has been copied.",
            value);
    return survives;
}

/* Lines 1 to 10. Tracing a slot whose object is marked only updates it. */
static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    uint64_t padded = heap->counters[PADDED_COPIES];
    gc_value *root;
    semispace_note_idea(heap->state, idea);
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            trace(heap->state, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){is_alive, trace, trace, false}, heap->state);
    gc_note_padding(heap, heap->counters[PADDED_COPIES] - padded);
    return semispace_flip(heap->state);
}

GC_COLLECTOR(recursive_copy) = {
    .name = "recursive-copy",
    .summary = "Copying in the order of a recursive trace, with forwarding in the body",
    .citation = "Akazawa, master's thesis, University of Electro-Communications, 2017, 4.1",
    .needs = GC_NEEDS_BODY,
    .promises = SEMISPACE_PROMISES | GC_DEPTH_FIRST,
    .state_size = sizeof(stacked),
    .init = semispace_heap_init,
    .destroy = stacked_heap_destroy,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
    .counters = counters,
};
