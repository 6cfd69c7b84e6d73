/* Depth-first copying with a separate stack (Nakashima and Chikayama, ICOT TR-907, 3 and A.3).
 *
 * Departures, beyond those in cheney.c:
 * - The offset advances once for each slot. A.3 advances it in both push_stack and next_element,
 *   and so skips a slot.
 * - Nothing is pushed for a pair whose car is an immediate.
 * - A resumed object's size is read from the copy, since forwarding has overwritten its header.
 */
#include "collectors/spaces/stacked.h"

static const char idea[] =
    "Copying depth first keeps a parent near its children. An object is given its room in "
    "to-space, and its elements are then copied one at a time, straight from from-space. An "
    "element that refers to an uncopied object leads down into that object at once. To find the "
    "way back, the copier pushes two words on a stack outside the heap: `pword`, the object that "
    "it was in, and the offset that it had reached. It pops them on reaching the last element, so "
    "a list needs one entry at most.";

/* [D1] The innermost unfinished object. */
typedef struct unfinished {
    gc_word *old_head, *new_head; /* NULL if there is none */
    size_t offset;                /* of the element being copied */
    size_t size;
} unfinished;

GC_INLINE void push(stacked *c, unfinished *object, gc_word *old, gc_word *copy, gc_layout layout) {
    GC_NOTE_POINTER(c->space.heap, "pword", old);
    GC_NOTE(c->space.heap,
            "[D3-6] {object} has more elements to come back for, so it becomes `pword`. Push the "
            "`pword` and the offset from before, which are 0 if there was none.",
            old);
    stacked_push(c, (uintptr_t)object->old_head, object->offset);
    *object = (unfinished){old, copy, layout.first_slot, layout.words};
}

/* Forwarding has replaced the original's header, so the size is read from the copy. */
GC_INLINE void pop(stacked *c, unfinished *object) {
    gc_heap *heap = c->space.heap;
    object->offset = gc_stack_pop(&c->stack);
    gc_word pword = gc_stack_pop(&c->stack);
    object->old_head = (gc_word *)pword;
    if (!pword)
        return;
    object->new_head = gc_address(gc_read(heap, object->old_head));
    /* Only a pair has an element at offset 0, and that is the only one at which it can wait. */
    object->size =
        object->offset ? gc_header_words(gc_read(heap, object->new_head)) : GC_PAIR_WORDS;
}

/* The next element that is a reference or the last, and in *slot where it goes. */
GC_INLINE gc_value next_element(stacked *c, unfinished *object, gc_value **slot) {
    gc_heap *heap = c->space.heap;
    size_t offset = object->offset + 1, last = object->size - 1;
    gc_value value = gc_read(heap, object->old_head + offset);
    while (offset != last && !gc_is_ref(value)) {
        GC_NOTE(heap, "[D3-1] {word} is no reference, so copy it as it is.",
                object->old_head + offset);
        gc_write(heap, object->new_head + offset, value);
        value = gc_read(heap, object->old_head + ++offset);
    }
    object->offset = offset;
    *slot = object->new_head + offset;
    GC_NOTE_POINTER(heap, "new", *slot);
    GC_NOTE(heap, "[D4-2] Go back to `pword` for its next element, {word}, which belongs at `new`.",
            object->old_head + offset);
    if (offset == last) {
        pop(c, object);
        GC_NOTE_POINTER(heap, "pword", object->old_head);
        GC_NOTE(heap, "[D4-3] That is its last element, so there is no need to come back again. "
                      "Pop the `pword` and the offset from before.");
        GC_NOTE_STACK(heap, "stack", c->stack, 2);
    }
    return value;
}

/* [D3-3] to [D3-6]. False if the object has no slots; else moves on to its first. */
GC_INLINE bool enter(stacked *c, unfinished *object, gc_value **slot, gc_value *value,
                     gc_word first, gc_layout layout) {
    GC_NOTE(c->space.heap,
            "[D3-3] {word} needs a copy of {object}. Take room at `free`, refer to it, and leave a "
            "forwarding address in the original. The first element is in hand, and the rest wait.",
            *slot, *value);
    gc_word *old = gc_address(*value), *copy = semispace_claim(&c->space, layout.words);
    semispace_note_copy(&c->space, old, copy);
    gc_write(c->space.heap, *slot, gc_moved(*value, copy));
    copy_front(c->space.heap, copy, old, first, layout.first_slot);
    leave_forwarding(c->space.heap, old, copy);
    if (layout.first_slot == layout.words) /* [D3-4] */
        return false;
    if (layout.first_slot == 0 && !gc_is_ref(first)) {
        GC_NOTE(c->space.heap,
                "[D3-5] The first element of {object} is no reference, so copy it now. Only one is "
                "left, and nothing need be pushed.",
                old);
        gc_write(c->space.heap, copy, first);
        layout.first_slot = 1;
    }
    if (layout.first_slot + 1 < layout.words) /* else [D3-5] */
        push(c, object, old, copy, layout);
    *slot = copy + layout.first_slot;
    *value = layout.first_slot ? gc_read(c->space.heap, old + layout.first_slot) : first;
    return true;
}

/* [D3] Copies `*value` to `*slot`. True if that led down into another object. */
GC_INLINE bool copy_element(stacked *c, unfinished *object, gc_value **slot, gc_value *value) {
    GC_NOTE_POINTER(c->space.heap, "new", *slot);
    gc_value copied = *value;
    if (gc_is_ref(*value)) {
        gc_word first = gc_read(c->space.heap, gc_address(*value));
        if (gc_is_value(first))
            return enter(c, object, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
        if (gc_is_header(first))
            return enter(c, object, slot, value, first, gc_layout_of(first));
        copied = gc_moved(*value, gc_address(first));
        GC_NOTE(
            c->space.heap,
            "[D3-2] {object} has a forwarding address already, so make {word} refer to that copy.",
            *value, *slot);
    } else {
        GC_NOTE(c->space.heap,
                "[D3-1] The element for {word} is no reference, so copy it as it is.", *slot);
    }
    gc_write(c->space.heap, *slot, copied);
    return false;
}

static void trace(void *context, gc_value *root) {
    stacked c = *(stacked *)context;
    if (!refers_to_from_space(&c.space, *root))
        return;
    unfinished object = {0};
    gc_value *slot = root, value = *root;
    for (;;) {
        if (copy_element(&c, &object, &slot, &value))
            continue;
        if (!object.old_head)
            break;
        value = next_element(&c, &object, &slot);
    }
    GC_NOTE_POINTER(c.space.heap, "new", NULL);
    GC_NOTE(c.space.heap,
            "[D4-1] No object is unfinished, so all that {word} reaches has been copied.", root);
    *(stacked *)context = c;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    semispace_note_idea(heap->state, idea);
    return semispace_collect(heap->state, trace);
}

GC_COLLECTOR(simple_stack) = {
    .name = "simple-stack",
    .summary = "Depth-first copying with a stack outside the heap",
    .citation = "Nakashima and Chikayama, ICOT TR-907, 1995, A.3",
    .promises = SEMISPACE_PROMISES | GC_DEPTH_FIRST,
    .state_size = sizeof(stacked),
    .init = semispace_heap_init,
    .destroy = stacked_heap_destroy,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
};
