/* Morris's two passes (CACM 21(8), 1978), in the directions that slide words down (CESP, 3.1).
 *
 * They go word by word, and need no object's size. Each pass threads only the references that
 * point the way it is going, and unthreads a word before it looks at what the word holds. That is
 * why a pair's first slot can both head a chain and be a reference itself.
 */
#ifndef COLLECTORS_PARTS_MORRIS_PASSES_H
#define COLLECTORS_PARTS_MORRIS_PASSES_H

#include "collectors/parts/sliding.h"

/* What a live word that is not raw held before anything was threaded to it. */
GC_INLINE gc_word restored(const compaction *c, size_t index, const gc_word *to) {
    return has_bit(c->heap, c->table, F_BIT, index) ? unthread(c, index, to)
                                                    : gc_read(c->heap, c->arena + index);
}

static inline size_t count_marked(compaction c) {
    size_t words = 0;
    for (size_t group = c.start / GROUP * GROUP; group < c.top; group += GROUP) {
        gc_word live = gc_read(c.heap, bits_of(c.table, M_BIT, group));
        if (live)
            words += (size_t)__builtin_popcountll(live);
    }
    return words;
}

/* Downward, from the new top. Settles the roots, and the references to lower words. */
static inline void morris_first_pass(compaction c, gc_word *to) {
    for (size_t group = (c.top + GROUP - 1) / GROUP * GROUP; group > c.start;) {
        group -= GROUP;
        gc_word live = gc_read(c.heap, bits_of(c.table, M_BIT, group));
        gc_word raw = live ? gc_read(c.heap, bits_of(c.table, B_BIT, group)) : 0;
        if (raw == ALL_BITS) {
            to -= GROUP;
            continue;
        }
        while (live) {
            size_t index = group + (GROUP - 1 - (size_t)__builtin_clzll(live));
            live ^= bit_for(index);
            to--;
            if (raw & bit_for(index))
                continue;
            gc_value *slot = c.arena + index, value = restored(&c, index, to);
            if (!can_move(&c, value))
                continue;
            if (gc_address(value) < slot)
                thread(&c, slot, value);
            else if (gc_address(value) == slot)
                gc_write(c.heap, slot, gc_moved(value, to));
        }
    }
}

/* Upward. Moves each word, and settles the references to higher words from where they now are. */
static inline void morris_second_pass(compaction c, gc_word *to) {
    for (size_t group = c.start / GROUP * GROUP; group < c.top; group += GROUP) {
        gc_word live = gc_read(c.heap, bits_of(c.table, M_BIT, group));
        gc_word raw = live ? gc_read(c.heap, bits_of(c.table, B_BIT, group)) : 0;
        if (raw == ALL_BITS) {
            gc_copy_words(c.heap, to, c.arena + group, GROUP);
            to += GROUP;
            continue;
        }
        for (; live; live &= live - 1, to++) {
            size_t index = group + (size_t)__builtin_ctzll(live);
            if (raw & bit_for(index)) {
                gc_write(c.heap, to, gc_read(c.heap, c.arena + index));
                continue;
            }
            gc_value value = restored(&c, index, to);
            if (gc_is_ref(value) && gc_address(value) > c.arena + index)
                thread(&c, to, value);
            else
                gc_write(c.heap, to, value);
        }
    }
}

static inline size_t morris_compact(compaction c) {
    size_t live = count_marked(c);
    morris_first_pass(c, c.arena + c.start + live);
    morris_second_pass(c, c.arena + c.start);
    c.heap->work.swept_words += 2 * live + 3 * ((c.top - c.start) / GROUP);
    return c.start + live;
}

#endif
