/* The minor collection of a copying nursery, over any old space that can hand out runs of words.
 *
 * Survivors are copied into the old space, starting from the roots and from the old slots that the
 * collector has put in `remembered`.
 */
#ifndef COLLECTORS_SPACES_NURSERY_H
#define COLLECTORS_SPACES_NURSERY_H

#include "collectors/spaces/bump.h"
#include "collectors/tracing/bitmap.h"
#include "collectors/tracing/copy.h"
#include "collectors/tracing/recent_shape.h"

#define NEIGHBOURHOOD_BYTES ((uintptr_t)256)

/* Of one minor collection. */
typedef struct survivors {
    size_t objects, words;
    uint64_t offsets; /* the sum of their distances from the nursery's start, in bytes */
} survivors;

typedef struct nursery {
    gc_heap *heap;
    gc_word *base;
    size_t bytes; /* 0 while there is no nursery */
    bump old;     /* where survivors go */
    gc_stack remembered;
    survivors survivors;
    gc_word *slot_map; /* optional: a bit for each word from `base`, to be set for promoted slots */

    /* Places a survivor for which `old` is too short, and may replace `old`. An old space that can
     * be full gives the survivor's own address the first time, and NULL after that. It then needs
     * `stayed_behind`, which says whether it has done so. */
    gc_word *(*find_room)(struct nursery *g, gc_word *survivor, size_t words);
    bool (*stayed_behind)(const struct nursery *g, const gc_word *object);
} nursery;

/* What a minor collection keeps in registers. */
typedef struct minor_collection {
    gc_heap *heap;
    gc_word *base;
    size_t nursery_bytes;
    bump old;
    gc_stack slots;    /* the addresses of those that may still refer to the nursery */
    gc_word *slot_map; /* a constant NULL where there is none */
    recent_shape shape;
    size_t objects, words;
    uint64_t addresses; /* their sum */
} minor_collection;

GC_INLINE bool is_young(const gc_word *base, size_t bytes, gc_value value) {
    return gc_is_ref(value) && value - (uintptr_t)base < bytes;
}

GC_INLINE void nursery_map_slots(gc_heap *heap, gc_word *slot_map, size_t index, gc_layout layout) {
    if (layout.first_slot < layout.words)
        bits_set_short(heap, slot_map, index + layout.first_slot, layout.words - layout.first_slot);
}

GC_INLINE void minor_copy_slot(minor_collection *m, gc_value *slot, gc_value value) {
    gc_write(m->heap, slot, value);
    if (is_young(m->base, m->nursery_bytes, value)) {
        __builtin_prefetch(gc_address(value), 1);
        gc_stack_push(m->heap, &m->slots, (uintptr_t)slot);
    }
}

/* An object that stays behind is copied onto itself, and leaves no forwarding address. */
GC_INLINE void minor_copy(nursery *g, minor_collection *m, gc_value *slot, gc_value value,
                          gc_word first, gc_layout layout) {
    gc_word *old = gc_address(value), *copy = m->old.cursor;
    GC_NOTE(m->heap,
            "{word} refers to {object}, in the nursery. Promote it: copy it to the old space, "
            "leave a forwarding address, and refer to the copy. Push each slot of the copy that "
            "refers to the nursery.",
            slot, old);
    if (GC_LIKELY(layout.words <= bump_words(m->old))) {
        m->old.cursor += layout.words;
    } else {
        g->old = m->old;
        copy = g->find_room(g, old, layout.words);
        m->old = g->old;
        if (!copy)
            return;
    }
    GC_NOTE_MOVE(m->heap, old, copy, layout.words);
    GC_NOTE_POINTER(m->heap, "free", m->old.cursor);
    gc_write(m->heap, slot, gc_moved(value, copy));
    leave_forwarding(m->heap, old, copy);
    if (m->slot_map)
        nursery_map_slots(m->heap, m->slot_map, (size_t)(copy - m->base), layout);
    m->objects++;
    m->addresses += (uintptr_t)old;
    m->words += layout.words;
    for (size_t i = layout.words - 1; i > 0 && i >= layout.first_slot; i--)
        minor_copy_slot(m, copy + i, gc_read(m->heap, old + i));
    if (layout.first_slot == 0)
        minor_copy_slot(m, copy, first);
    else
        copy_front(m->heap, copy, old, first, layout.first_slot);
    GC_NOTE_STACK(m->heap, "slots to visit", m->slots, 1);
}

/* Objects that were made together tend to survive together, whichever came first. A prefetch queue
 * would interleave the copies of unrelated structures, and so cost the program its locality.
 * A pair goes without: copying one takes little more than these prefetches would. */
GC_INLINE void minor_prefetch_around(const minor_collection *m, gc_value value) {
    __builtin_prefetch((const void *)(value + NEIGHBOURHOOD_BYTES), 1);
    __builtin_prefetch((const void *)(value - NEIGHBOURHOOD_BYTES), 1);
    __builtin_prefetch((const void *)((uintptr_t)m->old.cursor + 2 * NEIGHBOURHOOD_BYTES), 1);
}

GC_INLINE void minor_promote(nursery *g, minor_collection *m, gc_value *slot) {
    gc_value value = gc_read(m->heap, slot);
    if (!is_young(m->base, m->nursery_bytes, value)) {
        GC_NOTE(m->heap, "{word} no longer refers to the nursery, so there is nothing to do.",
                slot);
        GC_NOTE_STACK(m->heap, "slots to visit", m->slots, 1);
        return;
    }
    gc_word first = gc_read(m->heap, gc_address(value));
    if (gc_is_header(first)) {
        minor_prefetch_around(m, value);
        minor_copy(g, m, slot, value, first, layout_from(&m->shape, first));
    } else if (gc_is_forward(first)) {
        GC_NOTE(m->heap,
                "{word} refers to {object}, which has been promoted already. Refer to that copy.",
                slot, value);
        GC_NOTE_STACK(m->heap, "slots to visit", m->slots, 1);
        gc_write(m->heap, slot, gc_moved(value, gc_address(first)));
    } else {
        minor_copy(g, m, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
    }
}

GC_INLINE void minor_drain(nursery *g, gc_word *slot_map) {
    minor_collection m = {.heap = g->heap,
                          .base = g->base,
                          .nursery_bytes = g->bytes,
                          .old = g->old,
                          .slots = g->remembered,
                          .slot_map = slot_map};
    while (!gc_stack_is_empty(&m.slots))
        minor_promote(g, &m, (gc_value *)gc_stack_pop(&m.slots));
    g->old = m.old;
    g->remembered = m.slots;
    g->survivors.objects += m.objects;
    g->survivors.words += m.words;
    g->survivors.offsets += m.addresses - m.objects * (uintptr_t)m.base;
    m.heap->work.traced_objects += m.objects;
    m.heap->work.traced_words += m.words;
    m.heap->work.copied_words += m.words;
}

/* Apart, so that the loop with no slot map keeps all its registers. */
static __attribute__((noinline, unused)) void minor_drain_with_map(nursery *g) {
    minor_drain(g, g->slot_map);
}

/* Promotes all that the remembered slots reach, using the set as its stack. */
static inline void nursery_promote_remembered(nursery *g) {
    if (g->slot_map)
        minor_drain_with_map(g);
    else
        minor_drain(g, NULL);
}

static inline void nursery_promote_root(void *context, gc_value *root) {
    nursery *g = context;
    if (!is_young(g->base, g->bytes, *root))
        return;
    gc_stack_push(g->heap, &g->remembered, (uintptr_t)root);
    nursery_promote_remembered(g);
}

static inline bool nursery_survived(void *context, gc_value value) {
    const nursery *g = context;
    bool survives = !is_young(g->base, g->bytes, value) ||
                    gc_is_forward(gc_read(g->heap, gc_address(value))) ||
                    (g->stayed_behind && g->stayed_behind(g, gc_address(value)));
    GC_NOTE(g->heap,
            "{object} is held weakly, so it survives only if it is old or has been promoted.",
            value);
    return survives;
}

static inline void nursery_follow_promotion(void *context, gc_value *slot) {
    const nursery *g = context;
    if (is_young(g->base, g->bytes, *slot))
        follow_forwarding(g->heap, slot);
}

/* Promotes all that survives, and runs the weak hooks. */
static inline void nursery_collect(nursery *g) {
    gc_heap *heap = g->heap;
    heap->work.traced_words += (size_t)(g->remembered.top - g->remembered.base);
    GC_NOTE(heap,
            "The old space is not traced. In its place stands the remembered set: the old slots in "
            "which the program has stored a young reference. Slots in the set: {count}.",
            g->remembered.top - g->remembered.base);
    GC_NOTE_STACK(heap, "slots to visit", g->remembered, 1);
    nursery_promote_remembered(g);
    GC_NOTE(heap, "Then promote what the roots reach in the nursery.");
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        nursery_promote_root(g, root);
    gc_run_weak_hooks(
        heap,
        &(gc_weak_ops){nursery_survived, nursery_follow_promotion, nursery_promote_root, true}, g);
}

#endif
