/* A mark-region space that grows and shrinks.
 *
 * Its tables are laid out for the largest size, and its end moves. An object that lies near the end
 * would keep it from shrinking, so free lines below are retired too: 64 at a time, they count as
 * used, and their memory goes back to the system.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_GROWTH_H
#define COLLECTORS_SPACES_MARK_REGION_GROWTH_H

#include "collectors/spaces/mark_region/holes.h"

static inline void mr_recall_retired(mark_region *space) {
    size_t end = bitmap_words(space->lines);
    for (size_t at = 0;
         space->retired_lines && (at = bit_find(space->heap, space->retired, at, end, true)) < end;
         at++)
        gc_write(space->heap, space->used + at, 0);
    gc_fill_words(space->heap, space->retired, 0, bitmap_words(end));
    space->free_lines += space->retired_lines;
    space->retired_lines = 0;
}

/* The lines that it gives up must be free. */
static inline void mr_move_end(mark_region *space, size_t lines) {
    space->free_lines += lines - space->lines;
    mr_set_lines(space, lines);
}

/* Of a table with a bit for each word. */
static inline void mr_release_spare_bits(const mark_region *space, gc_word *table) {
    size_t end = bitmap_words(space->words);
    gc_release_words(space->heap, table + end, bitmap_words(mr_most_words(space)) - end);
}

/* From the top down, and never the hole of `lines` at `spared`. */
static inline void mr_retire_down_to(mark_region *space, size_t target, size_t spared,
                                     size_t lines) {
    gc_heap *heap = space->heap;
    for (size_t end = space->lines / WORD_BITS; end > 0; end--) {
        size_t at = end;
        while (at > 0 && mr_lines_in_service(space) >= target + WORD_BITS &&
               !gc_read(heap, space->used + at - 1) &&
               (at * WORD_BITS <= spared || (at - 1) * WORD_BITS >= spared + lines)) {
            gc_write(heap, space->used + --at, ALL_BITS);
            bit_claim(heap, space->retired, at);
            space->retired_lines += WORD_BITS;
            space->free_lines -= WORD_BITS;
        }
        if (at < end)
            gc_release_words(heap, line_start(space, at * WORD_BITS),
                             (end - at) * WORD_BITS << space->line_shift);
        end = larger(at, 1);
    }
}

/* For when an evacuation has filled the hole that mr_resize spared. */
static inline void mr_extend(mark_region *space, size_t lines) {
    if (space->most_lines - space->lines < lines)
        mr_recall_retired(space);
    mr_move_end(space, smaller(space->lines + lines, space->most_lines));
    space->no_hole_of = SIZE_MAX;
}

/* After a sweep, or at first. Takes the size that the heap plans, with a hole for `words` if it
 * can. Does nothing in a fixed heap. */
static inline void mr_resize(mark_region *space, size_t words) {
    gc_heap *heap = space->heap;
    if (!heap->grows)
        return;
    size_t nursery_lines = space->nursery_lines;
    size_t request = lines_for(space, words), extra = request + nursery_lines + nursery_lines / 4;
    size_t planned = gc_planned_space(heap, space->marked_words - space->black_words,
                                      mr_used_words(space) + (extra << space->line_shift));
    size_t target = lines_for(space, planned);
    if (space->headroom)
        target += target / (HEADROOM_SHARE - 1);
    target = smaller(target, space->most_lines);

    mr_recall_retired(space);
    size_t top =
        space->free_lines == space->lines ? 0 : bit_find_last(heap, space->used, space->lines);
    size_t hole = request ? find_hole_from(space, nursery_lines, request) : 0;
    if (hole >= space->lines)
        hole = larger(top, nursery_lines);
    mr_move_end(space, smaller(larger(larger(top, target), hole + request), space->most_lines));
    mr_retire_down_to(space, target, hole, request);
    gc_release_words(heap, space->base + space->words, mr_most_words(space) - space->words);
    mr_release_spare_bits(space, space->marks);
    if (space->headroom)
        space->headroom = larger(mr_lines_in_service(space) / HEADROOM_SHARE, 1);
    space->no_hole_of = SIZE_MAX;
    heap->work.swept_words += bitmap_words(space->lines);
}

#endif
