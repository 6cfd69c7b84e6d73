/* Card marking for a nursery (Sobalvarro 1988; Wilson and Moher 1989).
 *
 * A store into the old space sets the byte of its card, whatever the value, with no call. A minor
 * collection looks for young references in the dirty cards. A card may begin within an object, and
 * may hold raw words and dead objects, so a bitmap says which of its words are slots: one word of
 * that is one card.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_CARDS_H
#define COLLECTORS_SPACES_MARK_REGION_CARDS_H

#include "collectors/spaces/mark_region/space.h"
#include "collectors/spaces/nursery.h"

_Static_assert(GC_CARD_BYTES == WORD_BITS * GC_WORD_BYTES, "a card is one word of the slot map");

/* What the slot map and the cards of a space of up to `words` take. */
static inline size_t cards_table_words(size_t words) {
    return bitmap_words(words) + gc_words_for(bitmap_words(words));
}

/* The nursery is the first lines of the space. */
typedef struct card_table {
    const mark_region *space;
    nursery *young;
    gc_word *cards;
} card_table;

static inline card_table cards_init(const mark_region *space, nursery *young, gc_word *tables) {
    young->slot_map = tables;
    return (card_table){space, young, tables + bitmap_words(space->words)};
}

/* The card in which the nursery ends is covered whole. No young word is in the slot map. */
static inline void cards_set_barrier(const card_table *t) {
    size_t first = t->young->bytes / GC_CARD_BYTES;
    size_t bytes = t->young->bytes ? t->space->words * GC_WORD_BYTES - first * GC_CARD_BYTES : 0;
    gc_set_card_barrier(t->space->heap, t->space->base + first * WORD_BITS, bytes,
                        (unsigned char *)t->cards + first);
}

static inline void cards_remember_slots(const card_table *t, size_t card) {
    gc_heap *heap = t->space->heap;
    gc_word *words = t->space->base + card * WORD_BITS;
    size_t visited = 1;
    for (gc_word slots = gc_read(heap, t->young->slot_map + card); slots;
         slots &= slots - 1, visited++) {
        gc_value *slot = words + __builtin_ctzll(slots);
        if (is_young(t->space->base, t->young->bytes, gc_read(heap, slot)))
            gc_stack_push(heap, &t->young->remembered, (uintptr_t)slot);
    }
    GC_NOTE(heap,
            "The program has stored into the card at {address}. Push each of its slots that refers "
            "to the nursery, and clean it.",
            words);
    GC_NOTE_STACK(heap, "slots to visit", t->young->remembered, 1);
    heap->work.swept_words += visited;
}

/* Promotes all that the dirty cards reach, and cleans them. Gives their number. */
static inline size_t cards_scan(const card_table *t) {
    gc_heap *heap = t->space->heap;
    size_t words = gc_words_for(bitmap_words(t->space->words)), dirty = 0;
    for (size_t at = 0; at < words; at++) {
        gc_word eight = gc_read(heap, t->cards + at);
        if (GC_LIKELY(!eight))
            continue;
        const unsigned char *is_dirty = (const unsigned char *)(t->cards + at);
        for (size_t i = 0; i < GC_WORD_BYTES; i++) {
            if (is_dirty[i]) {
                cards_remember_slots(t, at * GC_WORD_BYTES + i);
                dirty++;
            }
        }
        gc_write(heap, t->cards + at, 0);
        nursery_promote_remembered(t->young);
    }
    heap->work.swept_words += words;
    return dirty;
}

/* After a major collection, which has freed objects and moved others. A run of marked words is a
 * row of whole objects. */
static inline void cards_rebuild(const card_table *t) {
    const mark_region *space = t->space;
    gc_heap *heap = space->heap;
    size_t visited = cards_table_words(space->words);
    GC_NOTE(heap, "Clean the cards, and map afresh which words of the old space are slots.");
    gc_fill_words(heap, t->young->slot_map, 0, bitmap_words(space->words));
    gc_fill_words(heap, t->cards, 0, visited - bitmap_words(space->words));
    recent_shape shape = {0};
    for (size_t index = 0; index < space->words;) {
        size_t at = bit_find(heap, space->marks, index, space->words, true);
        size_t end = bit_find(heap, space->marks, at, space->words, false);
        for (gc_layout layout; at < end; at += layout.words, visited++) {
            layout = layout_of_any(&shape, gc_read(heap, space->base + at));
            nursery_map_slots(heap, t->young->slot_map, at, layout);
        }
        GC_INVARIANT(at == end);
        visited += bitmap_words(end - index);
        index = end;
    }
    heap->work.swept_words += visited;
}

#endif
