/* The minor collection of a nursery that is the first lines of a mark-region space.
 *
 * Survivors are copied into the old holes, starting from the roots and from the old slots that the
 * barrier remembered. One that finds no room is marked, and stays where it is.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_NURSERY_H
#define COLLECTORS_SPACES_MARK_REGION_NURSERY_H

#include "collectors/spaces/mark_region/holes.h"
#include "collectors/tracing/copy.h"
#include "collectors/tracing/recent_shape.h"

#define NEIGHBOURHOOD_BYTES ((uintptr_t)256)

typedef struct nursery {
    mark_region space;
    size_t nursery_lines;
    size_t nursery_bytes; /* 0 while there is no nursery */
    bump old;             /* for promoted and large objects */
    gc_stack remembered;
    gc_word *cards, *slot_map; /* NULL unless stores mark cards: see cards.h */
    bool forgot;               /* the remembered set overflowed, so no minor collection is safe */
    bool old_refused;          /* a large object found no room */
    bool no_room;              /* a survivor found none */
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
} minor_collection;

GC_INLINE bool is_young(const gc_word *base, size_t bytes, gc_value value) {
    return gc_is_ref(value) && value - (uintptr_t)base < bytes;
}

static inline gc_word *nursery_allocate_old(nursery *g, size_t words) {
    mark_region *space = &g->space;
    return allocate_in_holes(space, &g->old, words,
                             (appetite){block_lines(space), space->headroom});
}

GC_INLINE void nursery_map_slots(gc_heap *heap, gc_word *slot_map, size_t index, gc_layout layout) {
    if (layout.first_slot < layout.words)
        bits_set_short(heap, slot_map, index + layout.first_slot, layout.words - layout.first_slot);
}

/* Where a survivor goes when the hole at hand is full. NULL for one that stayed behind before. */
static __attribute__((noinline)) gc_word *nursery_find_room(nursery *g, gc_word *old,
                                                            size_t words) {
    mark_region *space = &g->space;
    gc_word *copy = g->no_room ? NULL : nursery_allocate_old(g, words);
    if (copy)
        return copy;
    g->no_room = true;
    g->old = (bump){NULL, NULL};
    return bit_claim(space->heap, space->marks, mr_word_index(space, old)) ? old : NULL;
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
    if (GC_LIKELY(layout.words <= bump_words(m->old))) {
        m->old.cursor += layout.words;
    } else {
        g->old = m->old;
        copy = nursery_find_room(g, old, layout.words);
        m->old = g->old;
        if (!copy)
            return;
    }
    gc_write(m->heap, slot, gc_moved(value, copy));
    leave_forwarding(m->heap, old, copy);
    if (m->slot_map)
        nursery_map_slots(m->heap, m->slot_map, (size_t)(copy - m->base), layout);
    m->objects++;
    m->words += layout.words;
    for (size_t i = layout.words - 1; i > 0 && i >= layout.first_slot; i--)
        minor_copy_slot(m, copy + i, gc_read(m->heap, old + i));
    if (layout.first_slot == 0)
        minor_copy_slot(m, copy, first);
    else
        copy_front(m->heap, copy, old, first, layout.first_slot);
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
    if (!is_young(m->base, m->nursery_bytes, value))
        return;
    gc_word first = gc_read(m->heap, gc_address(value));
    if (gc_is_header(first)) {
        minor_prefetch_around(m, value);
        minor_copy(g, m, slot, value, first, layout_from(&m->shape, first));
    } else if (gc_is_forward(first)) {
        gc_write(m->heap, slot, gc_moved(value, gc_address(first)));
    } else {
        minor_copy(g, m, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
    }
}

GC_INLINE void minor_drain(nursery *g, gc_word *slot_map) {
    minor_collection m = {.heap = g->space.heap,
                          .base = g->space.base,
                          .nursery_bytes = g->nursery_bytes,
                          .old = g->old,
                          .slots = g->remembered,
                          .slot_map = slot_map};
    while (!gc_stack_is_empty(&m.slots))
        minor_promote(g, &m, (gc_value *)gc_stack_pop(&m.slots));
    g->old = m.old;
    g->remembered = m.slots;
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
    if (!is_young(g->space.base, g->nursery_bytes, *root))
        return;
    gc_stack_push(g->space.heap, &g->remembered, (uintptr_t)root);
    nursery_promote_remembered(g);
}

static inline bool nursery_survived(void *context, gc_value value) {
    const nursery *g = context;
    const mark_region *space = &g->space;
    return !is_young(space->base, g->nursery_bytes, value) ||
           gc_is_forward(gc_read(space->heap, gc_address(value))) ||
           (g->no_room &&
            bit_test(space->heap, space->marks, mr_word_index(space, gc_address(value))));
}

static inline void nursery_follow_promotion(void *context, gc_value *slot) {
    const nursery *g = context;
    if (is_young(g->space.base, g->nursery_bytes, *slot))
        follow_forwarding(g->space.heap, slot);
}

/* The rest of a minor collection that began when `copied` words had been. True if the nursery is
 * empty, and the old space could take as much again. */
static inline bool nursery_finish(nursery *g, uint64_t copied) {
    gc_heap *heap = g->space.heap;
    heap->work.traced_words += (size_t)(g->remembered.top - g->remembered.base);
    nursery_promote_remembered(g);
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        nursery_promote_root(g, root);
    gc_run_weak_hooks(
        heap,
        &(gc_weak_ops){nursery_survived, nursery_follow_promotion, nursery_promote_root, true}, g);
    size_t room = (available_lines(&g->space) << g->space.line_shift) + bump_words(g->old);
    return !g->no_room && room >= heap->work.copied_words - copied;
}

#endif
