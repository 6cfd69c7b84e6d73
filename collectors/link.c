/* The link method: depth-first copying without a stack (Nakashima and Chikayama, ICOT TR-907,
 * 3.1 and A.4).
 *
 * It has the departures in cheney.c, and a tail optimisation that A.4 omits. It loads the parent's
 * to-space position only when it needs the parent's next element, and does not save a position that
 * is already saved.
 */
#include "collectors/spaces/semispace.h"

static const char idea[] =
    "This copies depth first, an element at a time, and keeps its way back in the originals, so it "
    "needs no stack. `old_link` is the element being copied, and `new_link` is where that goes. An "
    "unfinished object moves its last element to to-space early, and uses the word so freed as a "
    "link to where its parent resumes. The link is disguised as a to-space reference, which no "
    "waiting element can be, so reading one means that the last element has been reached.";

/* The innermost unfinished object. */
typedef struct chain {
    gc_word *old_next; /* its next element: the paper's old_link + 1. From-space's base if none */
    gc_word *new_link; /* the copy of the element before that; NULL until it is loaded */
    bool saved;        /* old_next[-1] already holds new_link */
} chain;

GC_INLINE void note_chain(const semispace *space, const chain *links) {
    GC_NOTE_POINTER(space->heap, "old_link",
                    links->old_next == space->from ? NULL : links->old_next - 1);
    GC_NOTE_POINTER(space->heap, "new_link", links->new_link);
}

/* Begins an object of two or more slots. */
GC_INLINE void push(semispace *space, chain *links, gc_word *old, gc_word *copy, gc_layout layout) {
    gc_heap *heap = space->heap;
    gc_word *old_last = old + layout.words - 1;
    GC_NOTE(heap,
            "[D3-6'] {object} has more elements to come back for. Move the last to the copy early, "
            "as it stands, which frees {word}.",
            old, old_last);
    gc_write(heap, copy + layout.words - 1, gc_read(heap, old_last));
    GC_NOTE_ROLE(heap, "waiting", copy + layout.words - 1);
    if (!links->saved) {
        GC_NOTE(heap, "[D3-6'] {word} has been read, so it is free too. Save `new_link` there.",
                links->old_next - 1);
        gc_write(heap, links->old_next - 1, gc_tagged(links->new_link, GC_TAG_FORWARD));
        GC_NOTE_LINK(heap, "new_link", links->old_next - 1, links->new_link);
    }
    bool is_outermost = links->old_next == space->from;
    GC_NOTE(
        heap,
        is_outermost
            ? "[D3-6'] No other object is unfinished, so {word} gets the link that ends the chain."
            : "[D3-6'] Link {word} to {word}, where the copying will resume. The link is disguised "
              "as a to-space reference.",
        old_last, links->old_next);
    gc_write(heap, old_last, gc_tagged(space->to + (links->old_next - space->from), GC_TAG_OBJECT));
    GC_NOTE_LINK(heap, "link", old_last, is_outermost ? NULL : links->old_next);
    /* A pair's first element is its forwarding word, which says just what new_link does. */
    *links = (chain){old + layout.first_slot + 1, copy + layout.first_slot, layout.first_slot == 0};
    note_chain(space, links);
}

/* For a run of them, which a reference or the link ends. Gives that. */
GC_INLINE gc_word copy_immediates(gc_heap *heap, chain *links, gc_word word) {
    size_t run = 0;
    do {
        GC_NOTE_POINTER(heap, "old_link", links->old_next + run - 1);
        GC_NOTE_POINTER(heap, "new_link", links->new_link + run);
        GC_NOTE(heap, "[D3-1] The element for {word} is no reference, so copy it as it is.",
                links->new_link + run);
        gc_write(heap, links->new_link + run, word);
        word = gc_read(heap, links->old_next + run++);
    } while (!gc_is_ref(word));
    links->old_next += run;
    links->new_link += run;
    return word;
}

/* The next element that is a reference or the last, and in *slot where it goes. */
GC_INLINE gc_value next_element(semispace *space, chain *links, gc_value **slot) {
    gc_heap *heap = space->heap;
    if (!links->new_link)
        links->new_link = gc_address(gc_read(heap, links->old_next - 1));
    gc_word word = gc_read(heap, links->old_next++);
    links->new_link++;
    if (GC_UNLIKELY(!gc_is_ref(word)))
        word = copy_immediates(heap, links, word);
    *slot = links->new_link;
    links->saved = false;
    note_chain(space, links);
    GC_NOTE(heap,
            "[D4-2'] Advance `old_link` and `new_link` to the next element of the innermost "
            "unfinished object, {word}.",
            links->old_next - 1);
    if (!in_half(space, space->to, word))
        return word;
    /* The tail optimisation: new_link stays where it is saved. If this last element begins an
     * object, neither the load nor the store back is ever made. */
    *links = (chain){space->from + (gc_address(word) - space->to), NULL, true};
    word = gc_read(heap, *slot);
    note_chain(space, links);
    GC_NOTE(heap,
            "[D4-3'] That was a to-space reference, so it is the link, and the last element waits "
            "in {word}. Take it from there, and follow the link back.",
            *slot);
    return word;
}

/* [D3-3] to [D3-6']. False if the object has no slots; else moves on to its first. */
GC_INLINE bool enter(semispace *space, chain *links, gc_value **slot, gc_value *value,
                     gc_word first, gc_layout layout) {
    gc_heap *heap = space->heap;
    GC_NOTE(heap,
            "[D3-3] {word} needs a copy of {object}. Take room at `free`, refer to it, and leave a "
            "forwarding address in the original. The first element is in hand, and the rest wait.",
            *slot, *value);
    gc_word *old = gc_address(*value), *copy = semispace_claim(space, layout.words);
    semispace_note_copy(space, old, copy);
    size_t slots = layout.words - layout.first_slot;
    gc_write(heap, *slot, gc_moved(*value, copy));
    copy_front(heap, copy, old, first, layout.first_slot);
    if (slots > 0) {
        *slot = copy + layout.first_slot;
        *value = layout.first_slot ? gc_read(heap, old + layout.first_slot) : first;
    }
    leave_forwarding(heap, old, copy);
    if (slots > 1)
        push(space, links, old, copy, layout);
    return slots > 0;
}

/* [D3] Copies `*value` to `*slot`. True if that led down into another object. */
GC_INLINE bool copy_element(semispace *space, chain *links, gc_value **slot, gc_value *value) {
    if (!gc_is_ref(*value)) {
        GC_NOTE(space->heap, "[D3-1] The element for {word} is no reference, so copy it as it is.",
                *slot);
        gc_write(space->heap, *slot, *value);
        return false;
    }
    gc_word first = gc_read(space->heap, gc_address(*value));
    if (gc_is_forward(first)) {
        GC_NOTE(
            space->heap,
            "[D3-2] {object} has a forwarding address already, so make {word} refer to that copy.",
            *value, *slot);
        gc_write(space->heap, *slot, gc_moved(*value, gc_address(first)));
        return false;
    }
    if (gc_is_header(first))
        return enter(space, links, slot, value, first, gc_layout_of(first));
    return enter(space, links, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
}

static void trace(void *context, gc_value *root) {
    semispace space = *(semispace *)context;
    if (!refers_to_from_space(&space, *root))
        return;
    chain links = {space.from, NULL, true};
    gc_value *slot = root, value = *root;
    for (;;) {
        if (copy_element(&space, &links, &slot, &value))
            continue;
        if (links.old_next == space.from)
            break;
        value = next_element(&space, &links, &slot);
    }
    GC_NOTE(space.heap, "[D4-1] The chain is empty, so all that {word} reaches has been copied.",
            root);
    *(semispace *)context = space;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    semispace_note_idea(heap->state, idea);
    return semispace_collect(heap->state, trace);
}

GC_COLLECTOR(link) = {
    .name = "link",
    .summary = "Depth-first copying that chains unfinished objects through from-space",
    .citation = "Nakashima and Chikayama, ICOT TR-907, 1995, A.4",
    .promises = SEMISPACE_PROMISES | GC_NOTHING_OUTSIDE | GC_DEPTH_FIRST,
    .state_size = sizeof(semispace),
    .init = semispace_heap_init,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
};
