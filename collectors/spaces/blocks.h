/* A heap with no arena: each object is a block from malloc, on one list.
 *
 * A block is the collector's own words, two links, then the object with its header. It is charged
 * to the heap at what glibc's malloc takes for it, whichever malloc is linked, so that counts are
 * the same everywhere.
 */
#ifndef COLLECTORS_SPACES_BLOCKS_H
#define COLLECTORS_SPACES_BLOCKS_H

#include "collectors/tracing/mark.h"

#include <stdlib.h>

#define BLOCK_NEEDS (GC_NEEDS_NO_ARENA | GC_NEEDS_PAIR_HEADER)
#define BLOCK_PROMISES (GC_NEVER_MOVES | GC_KEEPS_ORDER)
#define LINK_WORDS 2

typedef struct block {
    struct block *next;
    union {
        struct block *previous;
        size_t gc_refs; /* while a cycle finder has borrowed that link */
        /* A collector that frees only by sweeping has no use for that link. */
        struct {
            int32_t words_ahead; /* to a block some way down the list: only a hint */
            uint32_t borrowed;   /* for marking */
        };
    };
    gc_word object[];
} block;

typedef struct block_list {
    block *first;
    size_t own_words; /* the collector's, before each block's links */
    size_t count, object_words, charged_words;
} block_list;

GC_INLINE block *block_of(gc_value ref) {
    return (block *)(header_of(ref) - LINK_WORDS);
}

/* malloc adds a word for the size, and rounds up to two. */
GC_INLINE size_t charge_for(const block_list *list, size_t words) {
    return (list->own_words + LINK_WORDS + words + 2) & ~(size_t)1;
}

GC_INLINE bool block_fits(const gc_heap *heap, const block_list *list, size_t words) {
    return charge_for(list, words) <= heap->arena_words - list->charged_words;
}

/* Puts a block first on the list. NULL if the heap's size does not allow it, or malloc does not. */
GC_INLINE block *block_allocate(gc_heap *heap, block_list *list, size_t words) {
    if (!block_fits(heap, list, words))
        return NULL;
    gc_word *start = malloc((list->own_words + LINK_WORDS + words) * GC_WORD_BYTES);
    if (!start)
        return NULL;
    block *fresh = (block *)(start + list->own_words);
    fresh->next = list->first;
    fresh->previous = NULL;
    list->first = fresh;
    list->count++;
    list->object_words += words;
    list->charged_words += charge_for(list, words);
    return fresh;
}

/* For a block that is off the list. */
GC_INLINE void block_free(gc_heap *heap, block_list *list, block *dead) {
    size_t words = gc_header_words(dead->object[0]);
    GC_INVARIANT(list->count > 0 && words <= list->object_words);
    list->count--;
    list->object_words -= words;
    list->charged_words -= charge_for(list, words);
    gc_poison(heap, dead->object, words);
    free((gc_word *)dead - list->own_words);
}

/* Shown each survivor, in the order of the list. */
typedef void block_keeper(void *context, block *survivor);

/* Frees the unmarked and unmarks the rest. `keep` must set each one's second word. */
GC_INLINE void blocks_sweep(gc_heap *heap, block_list *list, block_keeper *keep, void *context) {
    block **link = &list->first;
    size_t visited = 0;
    for (block *at = list->first, *next; at; at = next, visited++) {
        next = at->next;
        GC_NOTE_POINTER(heap, "sweep", at->object);
        if (!(gc_read(heap, at->object) & MARK_BIT)) {
            GC_NOTE(heap,
                    "This object is not marked, so take it off the list, and free its block.");
            block_free(heap, list, at);
            continue;
        }
        GC_NOTE(heap, "{object} is marked, so it stays. Clear the mark for the next collection.",
                at->object);
        gc_write(heap, at->object, at->object[0] & ~MARK_BIT);
        *link = at;
        link = &at->next;
        keep(context, at);
    }
    *link = NULL;
    heap->work.swept_words += 2 * visited; /* a link and a header */
}

static inline void blocks_free_all(block_list *list) {
    for (block *at = list->first, *next; at; at = next) {
        next = at->next;
        free((gc_word *)at - list->own_words);
    }
}

/* The collector's words and the links count as tables, and malloc's share as fragmentation. */
static inline gc_usage blocks_usage(const gc_heap *heap, const block_list *list) {
    size_t tables = list->count * (list->own_words + LINK_WORDS);
    return (gc_usage){.space = heap->arena_words - tables,
                      .free = heap->arena_words - list->charged_words,
                      .fragmentation = list->charged_words - list->object_words - tables,
                      .tables = tables};
}

static inline void blocks_extents(const block_list *list, gc_extent_visitor *visit, void *context) {
    for (block *at = list->first; at; at = at->next)
        visit(context, at->object, gc_header_words(at->object[0]), GC_EXTENT_USED);
}

/* For the record of a collector whose state begins with the list. */

static inline gc_usage blocks_heap_usage(gc_heap *heap) {
    return blocks_usage(heap, heap->state);
}

static inline void blocks_heap_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    blocks_extents(heap->state, visit, context);
}

#endif
