/* Morris's two passes (CACM 21(8), 1978), in the directions that slide words down (CESP, 3.1).
 *
 * They go word by word, and need no object's size. Each pass threads only the references that
 * point the way it is going, and unthreads a word before it looks at what the word holds. That is
 * why a pair's first slot can both head a chain and be a reference itself.
 */
#ifndef COLLECTORS_SPACES_SLIDING_MORRIS_PASSES_H
#define COLLECTORS_SPACES_SLIDING_MORRIS_PASSES_H

#include "collectors/spaces/sliding/space.h"

/* One group's words, and its bits of the table. */
typedef struct table_group {
    gc_word *words, *bits;
    gc_word live, raw, flipped;
} table_group;

GC_INLINE table_group group_at(const compaction *c, size_t index) {
    table_group g = {.words = c->arena + index, .bits = bits_of(c->table, M_BIT, index)};
    g.live = gc_read(c->heap, g.bits + M_BIT);
    c->heap->work.swept_words++;
    if (g.live) {
        c->heap->work.swept_words += BITS_A_WORD - 1;
        g.raw = gc_read(c->heap, g.bits + B_BIT);
        g.flipped = gc_read(c->heap, g.bits + F_BIT);
    }
    return g;
}

/* The object that is threaded may lie further on in the same group. */
GC_INLINE void thread_from(const compaction *c, table_group *g, gc_value *slot, gc_value ref) {
    thread_ref(c, slot, ref);
    g->flipped = gc_read(c->heap, g->bits + F_BIT);
}

/* Nothing is threaded to a word that the pass has left behind, so a group is unflipped at once. */
GC_INLINE void leave_group(const compaction *c, const table_group *g) {
    if (g->flipped) {
        GC_NOTE(c->heap, "The pass has left this group of 64 words, and every chain in it is "
                         "undone. Clear its f-bits.");
        gc_write(c->heap, g->bits + F_BIT, 0);
    }
}

GC_INLINE void note_place(const compaction *c, const gc_word *scan, const gc_word *to) {
    GC_NOTE_POINTER(c->heap, "scan", scan);
    GC_NOTE_POINTER(c->heap, "to", to);
}

static inline size_t count_marked(compaction c) {
    size_t words = 0;
    for (size_t index = c.start / GROUP * GROUP; index < c.top; index += GROUP) {
        words += count_ones(gc_read(c.heap, bits_of(c.table, M_BIT, index)));
        c.heap->work.swept_words++;
    }
    return words;
}

static inline void morris_first_pass(compaction c, gc_word *to) {
    note_place(&c, c.arena + c.top, to);
    GC_NOTE(c.heap,
            "First pass, down the heap. The m-bits count {count} words to move, so they will end "
            "at {address}. As `scan` passes each live word, `to` counts down to its new address. "
            "This pass settles the roots, and the references that point down.",
            to - (c.arena + c.start), to);
    for (size_t index = (c.top + GROUP - 1) / GROUP * GROUP; index > c.start;) {
        table_group g = group_at(&c, index -= GROUP);
        if (g.raw == ALL_BITS) {
            to -= GROUP;
            continue;
        }
        c.heap->work.swept_words += count_ones(g.live);
        while (g.live) {
            unsigned at = (GROUP - 1) ^ (unsigned)__builtin_clzll(g.live);
            g.live &= ~((gc_word)1 << at);
            to--;
            if (g.raw >> at & 1)
                continue;
            gc_value *slot = g.words + at;
            note_place(&c, slot, to);
            gc_value value =
                g.flipped >> at & 1 ? unthread_refs(&c, slot, to) : gc_read(c.heap, slot);
            GC_NOTE(c.heap,
                    !can_move(&c, value) ? "{word} refers to nothing that moves."
                    : gc_address(value) < slot
                        ? "{word} refers down to {object}, which this pass has yet to reach."
                    : gc_address(value) > slot
                        ? "{word} refers up to {object}, so it is left for the second pass."
                        : "{word} refers to itself, so give it its own new address.",
                    slot, value);
            if (!can_move(&c, value))
                continue;
            if (gc_address(value) < slot)
                thread_from(&c, &g, slot, value);
            else if (gc_address(value) == slot)
                gc_write(c.heap, slot, gc_moved(value, to));
        }
        leave_group(&c, &g);
    }
}

static inline void morris_second_pass(compaction c, gc_word *to) {
    note_place(&c, c.arena + c.start, to);
    GC_NOTE(c.heap, "Second pass, up the heap. It slides each live word from `scan` down to `to`, "
                    "and settles the references that point up.");
    for (size_t index = c.start / GROUP * GROUP; index < c.top; index += GROUP) {
        table_group g = group_at(&c, index);
        c.heap->work.swept_words += count_ones(g.live);
        if (g.raw == ALL_BITS) {
            GC_NOTE(c.heap,
                    "The 64 words from {word} are all raw data, so slide them down together.",
                    g.words);
            GC_NOTE_MOVE(c.heap, g.words, to, GROUP);
            gc_copy_words(c.heap, to, g.words, GROUP);
            to += GROUP;
            continue;
        }
        for (; g.live; g.live &= g.live - 1, to++) {
            unsigned at = (unsigned)__builtin_ctzll(g.live);
            gc_word *from = g.words + at;
            note_place(&c, from, to);
            gc_word word =
                g.flipped >> at & 1 ? unthread_refs(&c, from, to) : gc_read(c.heap, from);
            if (gc_is_ref(word) && gc_address(word) > from && !(g.raw >> at & 1)) {
                GC_NOTE(c.heap,
                        "{word} slides to {address}. It refers up to {object}, which this pass has "
                        "yet to reach, so it is threaded from its new place.",
                        from, to, word);
                GC_NOTE_MOVE(c.heap, from, to, 1);
                thread_from(&c, &g, to, word);
            } else {
                GC_NOTE(c.heap, "{word} needs no more updating, so slide it to {address}.", from,
                        to);
                GC_NOTE_MOVE(c.heap, from, to, 1);
                gc_write(c.heap, to, word);
            }
        }
        leave_group(&c, &g);
    }
}

static inline size_t morris_compact(compaction c) {
    size_t live = count_marked(c);
    morris_first_pass(c, c.arena + c.start + live);
    morris_second_pass(c, c.arena + c.start);
    return c.start + live;
}

#endif
