/* Two equal halves: the mutator bumps through one, and a collection copies into the other.
 * A copier's file holds only its order of copying.
 */
#ifndef COLLECTORS_SPACES_SEMISPACE_H
#define COLLECTORS_SPACES_SEMISPACE_H

#include "collectors/tracing/copy.h"
#include "heap/extremes.h"

#define SEMISPACE_PROMISES (GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS)

/* A copier works on a local copy of this, so that it stays in registers. */
typedef struct semispace {
    gc_heap *heap;
    gc_word *from, *to;
    size_t words;   /* in each half */
    gc_word *tail;  /* the end of what has been copied: ICOT's new_tail */
    size_t objects; /* copied in this collection */
} semispace;

/* Takes twice `words` from `base`, and the mutator's window. */
static inline void semispace_place(semispace *space, gc_heap *heap, gc_word *base, size_t words) {
    *space = (semispace){heap, base, base + words, words, base + words, 0};
    gc_open_window(heap, space->from, space->from + words);
}

/* Data that lasts is copied to the same offset in the other half. On AMD's Zen, lines that are a
 * multiple of 256 MiB apart cannot be in the first-level cache together, so such halves are cut. */
static inline size_t half_of(size_t words) {
    const size_t aliasing_words = ((size_t)256 << 20) / GC_WORD_BYTES, cut = 256;
    size_t half = words / 2;
    return half > 0 && half % aliasing_words == 0 ? half - cut : half;
}

/* Takes an address or a tagged word. */
GC_INLINE bool in_half(const semispace *space, const gc_word *half, gc_word word) {
    return word - (uintptr_t)half < space->words * GC_WORD_BYTES;
}

/* False for a root that is registered twice and has been updated already. */
GC_INLINE bool refers_to_from_space(const semispace *space, gc_value value) {
    return gc_is_ref(value) && in_half(space, space->from, value);
}

/* Takes to-space words for one object. */
GC_INLINE gc_word *semispace_claim(semispace *space, size_t words) {
    GC_INVARIANT(words <= (size_t)(space->to + space->words - space->tail));
    gc_word *copy = space->tail;
    space->tail += words;
    space->objects++;
    return copy;
}

/* At the start of a collection. */
GC_INLINE void semispace_note_idea(const semispace *space, const char *idea) {
    GC_NOTE_IDEA(space->heap, idea);
    GC_NOTE_SPACE(space->heap, "From-space", space->from, space->words);
    GC_NOTE_SPACE(space->heap, "To-space", space->to, space->words);
    GC_NOTE_POINTER(space->heap, "free", space->tail);
}

/* Of the words that were last claimed. */
GC_INLINE void semispace_note_copy(const semispace *space, const gc_word *old,
                                   const gc_word *copy) {
    GC_NOTE_MOVE(space->heap, old, copy, space->tail - copy);
    GC_NOTE_POINTER(space->heap, "free", space->tail);
}

static inline bool semispace_is_forwarded(void *context, gc_value value) {
    const semispace *space = context;
    bool survives = !refers_to_from_space(space, value) ||
                    gc_is_forward(gc_read(space->heap, gc_address(value)));
    GC_NOTE(space->heap, "{object} is held weakly, so it survives only if it has been copied.",
            value);
    return survives;
}

static inline void semispace_update(void *context, gc_value *slot) {
    const semispace *space = context;
    if (refers_to_from_space(space, *slot))
        follow_forwarding(space->heap, slot);
}

static inline gc_pause_kind semispace_flip(semispace *space) {
    gc_heap *heap = space->heap;
    size_t copied = (size_t)(space->tail - space->to);
    GC_NOTE(heap, "Flip. All that is live is in to-space, so the whole of from-space is free, and "
                  "its garbage was never looked at. The halves swap roles, and the program "
                  "allocates from `free` on.");
    heap->work.traced_objects += space->objects;
    heap->work.traced_words += copied;
    heap->work.copied_words += copied;
    gc_open_window(heap, space->tail, space->to + space->words);
    *space = (semispace){heap, space->to, space->from, space->words, space->from, 0};
    return GC_PAUSE_FULL;
}

/* Copies all that one root reaches. Its context is the space. */
typedef void semispace_tracer(void *context, gc_value *root);

/* The rest of a collection whose roots are traced, where forwarding replaces the first word. */
static inline gc_pause_kind semispace_finish(semispace *space, semispace_tracer *trace) {
    gc_weak_ops weak = {semispace_is_forwarded, semispace_update, trace, false};
    gc_run_weak_hooks(space->heap, &weak, space);
    return semispace_flip(space);
}

/* A whole collection, one root at a time. */
GC_INLINE gc_pause_kind semispace_collect(semispace *space, semispace_tracer *trace) {
    gc_value *root;
    GC_EACH_ROOT(space->heap, root)
        if (gc_is_ref(*root))
            trace(space, root);
    return semispace_finish(space, trace);
}

static inline gc_usage semispace_usage(const semispace *space, const gc_heap *heap) {
    return (gc_usage){
        .space = space->words, .free = gc_window_words(heap), .reserve = space->words};
}

static inline void semispace_extents(const semispace *space, gc_extent_visitor *visit,
                                     void *context) {
    gc_heap *heap = space->heap;
    visit(context, space->from, (size_t)(heap->cursor - space->from), GC_EXTENT_USED);
    visit(context, heap->cursor, gc_window_words(heap), GC_EXTENT_FREE);
    visit(context, space->to, space->words, GC_EXTENT_RESERVE);
}

/* For the record of a collector whose state begins with the space, which fills the arena. */

/* After a flip, or at first, with `words` waiting. The halves keep their starts. Does nothing in a
 * fixed heap. */
static inline void semispace_heap_resize(gc_heap *heap, size_t words) {
    semispace *space = heap->state;
    if (!heap->grows)
        return;
    size_t live = (size_t)(heap->cursor - space->from), most = half_of(heap->arena_words);
    space->words = smaller(gc_planned_space(heap, live, live + words), most);
    gc_open_window(heap, heap->cursor, space->from + space->words);
    gc_release_words(heap, space->from + space->words, most - space->words);
    gc_release_words(heap, space->to + space->words, most - space->words);
}

static inline bool semispace_heap_init(gc_heap *heap, gc_error *error) {
    (void)error;
    semispace_place(heap->state, heap, heap->arena, half_of(heap->arena_words));
    return true;
}

static inline gc_usage semispace_heap_usage(gc_heap *heap) {
    return semispace_usage(heap->state, heap);
}

static inline void semispace_heap_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    semispace_extents(heap->state, visit, context);
}

#endif
