/* The reservation stack: depth-first copying with the stack at the far end of to-space (Nakashima
 * and Chikayama, ICOT TR-907, 3.2 and A.5).
 *
 * Departures, beyond those in cheney.c:
 * - The child in the last slot visited is copied at once. A.5 would push it, and then pop it.
 * - So is an object without slots. A stack entry borrows the two words of to-space that its object
 *   will fill, and such an object may have only one.
 * - Slots are visited in reverse, as in the paper's measurements. order=forward is A.5's order, and
 *   pushes nothing for a list.
 */
#include "collectors/spaces/semispace.h"
#include "collectors/tracing/recent_shape.h"

static const char idea[] =
    "This copies depth first, with its stack in the far end of to-space. An object is copied "
    "whole, and each uncopied child that must wait is reserved, once, in an entry of two words: "
    "the head of a chain through the slots that refer to it, and its first word. The child has at "
    "least two words itself and is sure to be copied, so the stack only borrows room that is owed, "
    "and never meets `free`. When an entry is popped, the child's address is known, and the chain "
    "is pointed at it.";

enum {
    REVERSE,
    FORWARD
};

static const gc_option options[] = {
    {.name = "order",
     .summary = "the order of visiting slots; reverse places the leftmost child first",
     .kind = GC_OPTION_CHOICE,
     .choices = "reverse|forward"},
    {0}};

typedef struct copier {
    semispace space;
    gc_word *stack;
    gc_word *old; /* the object to copy next, and its first word */
    gc_word first;
    recent_shape shape;
} copier;

/* Copies `value` to `slot` if that needs no further object's slots. Otherwise false, and the
 * object's first word is in *first. */
GC_INLINE bool settle(copier *c, gc_value *slot, gc_value value, gc_word *first) {
    gc_heap *heap = c->space.heap;
    if (!gc_is_ref(value)) {
        GC_NOTE(heap, "The element for {word} is no reference, so copy it as it is.", slot);
        gc_write(heap, slot, value);
        return true;
    }
    gc_word *old = gc_address(value);
    *first = gc_read(heap, old);
    if (gc_is_forward(*first)) {
        gc_word *target = gc_address(*first);
        if (target < c->stack) {
            GC_NOTE(heap,
                    "[R1] {object} has been copied already, so make {word} refer to that copy.",
                    old, slot);
            gc_write(heap, slot, gc_moved(value, target));
        } else {
            GC_NOTE(heap,
                    "[R2] {object} is reserved already, since its first word points into the "
                    "stack. Put {word} at the head of its entry's chain.",
                    old, slot);
            gc_write(heap, slot, gc_moved(value, gc_address(gc_read(heap, target))));
            gc_write(heap, target, gc_tagged(slot, GC_TAG_FORWARD));
            GC_NOTE_LINK(heap, "chain", slot, *slot);
            GC_NOTE_LINK(heap, "chain", target, slot);
        }
        return true;
    }
    if (!gc_is_header(*first))
        return false;
    gc_layout layout = layout_from(&c->shape, *first);
    if (layout.first_slot < layout.words)
        return false;
    GC_NOTE(heap,
            "{object} has no slots, so it need not wait. Copy it to `free`, and make {word} refer "
            "to the copy.",
            old, slot);
    gc_word *copy = semispace_claim(&c->space, layout.words);
    semispace_note_copy(&c->space, old, copy);
    gc_write(heap, slot, gc_moved(value, copy));
    copy_front(heap, copy, old, *first, layout.words);
    leave_forwarding(heap, old, copy);
    return true;
}

GC_INLINE void settle_or_reserve(copier *c, gc_value *slot, gc_value value) {
    gc_heap *heap = c->space.heap;
    gc_word first;
    if (settle(c, slot, value, &first))
        return;
    GC_NOTE(heap,
            "[R3] {word} needs a copy of {object}, which must wait. Reserve it: push the slot's "
            "address and the object's first word, and point the object at that entry.",
            slot, value);
    c->stack -= 2;
    GC_NOTE_POINTER(heap, "stack", c->stack);
    GC_INVARIANT(c->stack >= c->space.tail);
    gc_write(heap, slot, value);
    gc_write(heap, c->stack, gc_tagged(slot, GC_TAG_FORWARD));
    gc_write(heap, c->stack + 1, first);
    leave_forwarding(heap, gc_address(value), c->stack);
    GC_NOTE_ROLE(heap, "waiting", slot);
    GC_NOTE_LINK(heap, "chain", c->stack, slot);
    GC_NOTE_ROLE(heap, "first word", c->stack + 1);
    GC_NOTE_LINK(heap, "reserved", gc_address(value), c->stack);
}

/* The tail optimisation: what the last slot refers to would be popped at once, so it is not
 * pushed. True if there is such an object. */
GC_INLINE bool settle_or_enter(copier *c, gc_value *slot, gc_value value) {
    if (settle(c, slot, value, &c->first))
        return false;
    GC_NOTE(c->space.heap,
            "{word} needs a copy of {object}, and no other slot comes after it. So that object is "
            "next, and needs no entry: refer to `free`.",
            slot, value);
    gc_write(c->space.heap, slot, gc_moved(value, c->space.tail));
    c->old = gc_address(value);
    return true;
}

/* The chain ends at the slot that still refers to from-space. */
GC_INLINE void pop(copier *c) {
    gc_heap *heap = c->space.heap;
    gc_word link = gc_read(heap, c->stack);
    GC_NOTE(heap, "[R5] No object is in hand, so pop the stack. That entry's object will be copied "
                  "to `free`.");
    do {
        gc_value *slot = gc_address(link);
        link = gc_read(heap, slot);
        GC_NOTE(heap,
                "[R6] {word} is on the entry's chain, so make it refer to `free`. The chain ends "
                "at a reference to from-space, which is the object.",
                slot);
        gc_write(heap, slot, gc_moved(link, c->space.tail));
    } while (!in_half(&c->space, c->space.from, link));
    c->old = gc_address(link);
    c->first = gc_read(heap, c->stack + 1);
    c->stack += 2;
    GC_NOTE_POINTER(heap, "stack", c->stack);
    GC_NOTE(heap,
            "[R5] The entry also gives back the first word of {object}, and its room is returned.",
            c->old);
    GC_NOTE_ROLE(heap, "", c->stack - 2);
    GC_NOTE_ROLE(heap, "", c->stack - 1);
}

GC_INLINE void note_copy(const copier *c, const gc_word *copy, int order) {
    GC_NOTE(c->space.heap,
            order == FORWARD
                ? "[R7] Give {object} its room at `free`, and leave a forwarding address. Its "
                  "elements follow in order."
                : "[R7] Give {object} its room at `free`, and leave a forwarding address. Its "
                  "elements follow, last first, so that the first child is copied next.",
            c->old);
    semispace_note_copy(&c->space, c->old, copy);
}

/* A pair's first element is loaded already. True if it led to another object. */
GC_INLINE bool copy_pair(copier *c, int order) {
    gc_heap *heap = c->space.heap;
    gc_word *old = c->old, car = c->first, *copy = semispace_claim(&c->space, GC_PAIR_WORDS);
    note_copy(c, copy, order);
    leave_forwarding(heap, old, copy);
    if (order == FORWARD) {
        settle_or_reserve(c, copy, car);
        return settle_or_enter(c, copy + 1, gc_read(heap, old + 1));
    }
    settle_or_reserve(c, copy + 1, gc_read(heap, old + 1));
    return settle_or_enter(c, copy, car);
}

/* True if the last slot led to another object. */
GC_INLINE bool copy_object(copier *c, int order) {
    gc_heap *heap = c->space.heap;
    gc_layout layout = layout_from(&c->shape, c->first);
    gc_word *old = c->old, *copy = semispace_claim(&c->space, layout.words);
    note_copy(c, copy, order);
    copy_front(heap, copy, old, c->first, layout.first_slot);
    leave_forwarding(heap, old, copy);
    size_t i = order == FORWARD ? layout.first_slot : layout.words - 1;
    size_t last = order == FORWARD ? layout.words - 1 : layout.first_slot;
    for (; i != last; i = order == FORWARD ? i + 1 : i - 1)
        settle_or_reserve(c, copy + i, gc_read(heap, old + i));
    return settle_or_enter(c, copy + last, gc_read(heap, old + last));
}

GC_INLINE void trace_in_order(semispace *space, gc_value *root, int order) {
    gc_word *empty = space->to + space->words;
    copier c = {.space = *space, .stack = empty};
    for (bool entered = settle_or_enter(&c, root, *root); entered || c.stack != empty;) {
        if (!entered)
            pop(&c);
        entered = gc_is_header(c.first) ? copy_object(&c, order) : copy_pair(&c, order);
    }
    GC_NOTE(space->heap, "[R4] The stack is empty, so all that {word} reaches has been copied.",
            root);
    *space = c.space;
}

static void trace(void *context, gc_value *root) {
    semispace *space = context;
    if (!refers_to_from_space(space, *root))
        return;
    if (space->heap->args.values[0] == FORWARD)
        trace_in_order(space, root, FORWARD);
    else
        trace_in_order(space, root, REVERSE);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    semispace_note_idea(heap->state, idea);
    return semispace_collect(heap->state, trace);
}

GC_COLLECTOR(reservation) = {
    .name = "reservation",
    .summary = "Depth-first copying with its stack in the unused end of to-space",
    .citation = "Nakashima and Chikayama, ICOT TR-907, 1995, A.5",
    .options = options,
    .promises = SEMISPACE_PROMISES | GC_NOTHING_OUTSIDE | GC_DEPTH_FIRST,
    .state_size = sizeof(semispace),
    .init = semispace_heap_init,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
};
