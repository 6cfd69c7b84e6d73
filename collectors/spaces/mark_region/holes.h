/* Allocation in a mark-region space: bumping through holes in order of address (Immix, 3.1). */
#ifndef COLLECTORS_SPACES_MARK_REGION_HOLES_H
#define COLLECTORS_SPACES_MARK_REGION_HOLES_H

#include "collectors/spaces/mark_region/space.h"

/* What an allocator may take at once. */
typedef struct appetite {
    size_t lines; /* more only for one longer object */
    size_t spare; /* free lines to leave */
} appetite;

GC_INLINE size_t hole_end(const mark_region *space, size_t line, size_t most_lines) {
    return bit_find(space->heap, space->used, line, smaller(line + most_lines, space->lines), true);
}

GC_INLINE size_t next_hole(const mark_region *space, size_t line) {
    return bit_find(space->heap, space->used, line, space->lines, false);
}

/* Counts the words of the line table that a search from one line to another has read. */
GC_INLINE size_t searched(const mark_region *space, size_t from, size_t to) {
    space->heap->work.swept_words += to / WORD_BITS - from / WORD_BITS + 1;
    return to;
}

/* The first hole of at least `lines` from `line` on, or space->lines. */
static inline size_t find_hole_from(const mark_region *space, size_t line, size_t lines) {
    while ((line = searched(space, line, next_hole(space, line))) < space->lines) {
        size_t end = searched(space, line, hole_end(space, line, lines));
        if (end - line == lines)
            break;
        line = end;
    }
    return line;
}

static inline size_t find_hole(mark_region *space, size_t rover, size_t lines) {
    if (lines >= space->no_hole_of)
        return space->lines;
    size_t line = find_hole_from(space, rover, lines);
    if (line == space->lines && rover > 0)
        line = find_hole_from(space, 0, lines);
    if (line == space->lines)
        space->no_hole_of = lines;
    return line;
}

static inline bool mr_has_room(mark_region *space, size_t words) {
    size_t lines = larger(lines_for(space, words), 1);
    return lines <= available_lines(space) && find_hole(space, 0, lines) < space->lines;
}

static inline void mr_mark_black(mark_region *space, bump b) {
    if (b.cursor == b.end)
        return;
    bits_add_range(space->heap, space->marks, mr_word_index(space, b.cursor),
                   mr_word_index(space, b.end), space->shared);
    space->marked_words += bump_words(b);
    space->black_words += bump_words(b);
}

/* Takes `need` lines or more at `line`. Empty if they are not free. */
static inline bump take_lines(mark_region *space, size_t line, size_t need, appetite want) {
    if (space->free_lines < want.spare + need)
        return (bump){NULL, NULL};
    size_t end =
        hole_end(space, line, smaller(larger(need, want.lines), space->free_lines - want.spare));
    if (end < line + need) /* the space may have shrunk to below `line` */
        return (bump){NULL, NULL};
    bits_set(space->heap, space->used, line, end);
    space->free_lines -= end - line;
    bump hole = {line_start(space, line), line_start(space, end)};
    if (space->black)
        mr_mark_black(space, hole);
    return hole;
}

/* A hole is taken a block's worth at a time, so the lines after a bump are often free. */
static inline bool mr_lengthen(mark_region *space, bump *b, size_t words, appetite want) {
    if (!b->end)
        return false;
    bump more = take_lines(space, mr_word_index(space, b->end) >> space->line_shift,
                           lines_for(space, words - bump_words(*b)), want);
    if (more.end)
        b->end = more.end;
    return more.end != NULL;
}

GC_INLINE void mr_replace_hole(mark_region *space, bump *b, bump hole) {
    space->abandoned += bump_words(*b);
    *b = hole;
}

static inline bool move_to_next_hole(mark_region *space, bump *b, size_t words, appetite want) {
    space->rover = find_hole(space, space->rover, 1);
    bump hole = take_lines(space, space->rover, lines_for(space, words), want);
    if (hole.end)
        mr_replace_hole(space, b, hole);
    return hole.end != NULL;
}

/* Overflow allocation: an object longer than a line goes elsewhere, so that holes too short for
 * it are not skipped and wasted. */
static inline bool overflow_fits(mark_region *space, size_t words, appetite want) {
    if (words <= bump_words(space->overflow) || mr_lengthen(space, &space->overflow, words, want))
        return true;
    size_t need = lines_for(space, words), line = find_hole(space, space->overflow_rover, need);
    bump hole = take_lines(space, line, need, want);
    if (hole.end) {
        mr_replace_hole(space, &space->overflow, hole);
        space->overflow_rover = line;
    }
    return hole.end != NULL;
}

/* For `words` that do not fit in `b`. NULL if no hole has room. */
static inline gc_word *allocate_in_holes(mark_region *space, bump *b, size_t words, appetite want) {
    if (!mr_lengthen(space, b, words, want) &&
        (bump_words(*b) >= line_words(space) || !move_to_next_hole(space, b, words, want))) {
        if (!overflow_fits(space, words, want))
            return NULL;
        b = &space->overflow;
    }
    GC_INVARIANT(words <= bump_words(*b));
    b->cursor += words;
    return b->cursor - words;
}

/* The most that a window takes at once. */
static inline size_t window_lines(const mark_region *space, const gc_heap *heap) {
    return larger(block_lines(space), gc_wanted_window_words(heap) >> space->line_shift);
}

/* As allocate_in_holes, through the mutator's window. */
static inline gc_word *allocate_in_window(mark_region *space, gc_heap *heap, size_t words,
                                          size_t most_lines) {
    bump window = mr_window(space, heap);
    gc_word *address =
        allocate_in_holes(space, &window, words, (appetite){most_lines, space->headroom});
    gc_open_window(heap, window.cursor, window.end);
    return address;
}

#endif
