/* A mark-region space (Blackburn and McKinley, PLDI 2008): memory is reclaimed by the line, and
 * allocated by bumping through runs of free lines, called holes.
 *
 * Marking sets a bit for every word of a live object, so a line is live exactly when one of its
 * bits is set, and the sweep reads only the bitmap.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_SPACE_H
#define COLLECTORS_SPACES_MARK_REGION_SPACE_H

#include "collectors/spaces/bump.h"
#include "collectors/tracing/bitmap.h"
#include "collectors/tracing/scatter.h"

#define DEFAULT_LINE_BYTES 128
#define DEFAULT_BLOCK_BYTES 32768
#define SMALLEST_BLOCK_BYTES 512
#define HEADROOM_SHARE 40 /* 2.5% of the space, in a collector that evacuates */

typedef struct mark_region {
    gc_heap *heap;
    gc_word *base;
    size_t words, lines, blocks;
    size_t extent;                    /* words, with the tables that follow the lines */
    unsigned line_shift, block_shift; /* of their sizes in words */

    gc_word *marks;      /* a bit a word */
    gc_word *used;       /* a bit a line: live at the last sweep, or handed out since */
    gc_word *candidates; /* a bit a block: to be evacuated */
    gc_word *retired;    /* in a heap that grows, a bit for each word of `used`: see growth.h */

    size_t most_lines, retired_lines;
    size_t free_lines;
    size_t nursery_lines; /* the first lines, where a collector wants them for a nursery */
    size_t headroom;      /* free lines that only evacuation may take */
    size_t rover, overflow_rover;
    size_t no_hole_of; /* a search for this many lines has failed since the last sweep */
    bump overflow;     /* for objects too long for the hole at hand */
    bool black;        /* lines are marked as they are handed out */
    bool shared;       /* while another thread may be marking */

    gc_stack grey;
    gc_stack *weakly_held; /* if set, the objects that the last trace's hooks kept or traced */
    scatter scatter;       /* since the marks were cleared */
    size_t marked_words;
    size_t black_words; /* of those, the ones handed out during a cycle, which may well be dead */
    size_t waste;       /* unmarked words in live lines */
    size_t abandoned;   /* words at the ends of holes that allocation has left since */
    bool marks_stand;   /* marks are those of the last sweep */
} mark_region;

GC_INLINE size_t line_words(const mark_region *space) {
    return (size_t)1 << space->line_shift;
}

GC_INLINE size_t block_lines(const mark_region *space) {
    return (size_t)1 << (space->block_shift - space->line_shift);
}

GC_INLINE size_t lines_for(const mark_region *space, size_t words) {
    return (words + line_words(space) - 1) >> space->line_shift;
}

GC_INLINE gc_word *line_start(const mark_region *space, size_t line) {
    return space->base + (line << space->line_shift);
}

GC_INLINE size_t mr_word_index(const mark_region *space, const gc_word *address) {
    GC_INVARIANT(address >= space->base);
    return (size_t)(address - space->base);
}

GC_INLINE size_t available_lines(const mark_region *space) {
    return space->free_lines > space->headroom ? space->free_lines - space->headroom : 0;
}

static inline size_t default_block_bytes(const gc_heap *heap) {
    size_t bytes = DEFAULT_BLOCK_BYTES;
    while (bytes > SMALLEST_BLOCK_BYTES && 32 * bytes > heap->arena_words * GC_WORD_BYTES)
        bytes /= 2;
    return bytes;
}

/* Those that may hold objects. */
GC_INLINE size_t mr_lines_in_service(const mark_region *space) {
    return space->lines - space->retired_lines;
}

GC_INLINE size_t mr_used_words(const mark_region *space) {
    return (mr_lines_in_service(space) - space->free_lines) << space->line_shift;
}

/* What its tables are laid out for. */
GC_INLINE size_t mr_most_words(const mark_region *space) {
    return space->most_lines << space->line_shift;
}

GC_INLINE bool mr_is_retired(const mark_region *space, size_t used_word) {
    return GC_UNLIKELY(space->retired_lines) && bit_test(space->heap, space->retired, used_word);
}

static inline void mr_set_lines(mark_region *space, size_t lines) {
    space->lines = lines;
    space->words = lines << space->line_shift;
    space->blocks = (lines + block_lines(space) - 1) / block_lines(space);
}

/* Sizes the space for `lines`, and gives the words that it then takes with its tables. */
static inline size_t lay_out_lines(mark_region *space, size_t lines) {
    mr_set_lines(space, space->most_lines = space->free_lines = lines);
    space->marks = space->base + space->words;
    space->used = space->marks + bitmap_words(space->words);
    space->candidates = space->used + bitmap_words(lines);
    space->retired = space->candidates + bitmap_words(space->blocks);
    return mr_word_index(space, space->retired) +
           (space->heap->grows ? bitmap_words(bitmap_words(lines)) : 0);
}

/* Lays the space and its tables out in `words` zeroed words. Both sizes are powers of two, and a
 * line is at most a block and at most 64 words. */
static inline void mr_init(mark_region *space, gc_heap *heap, gc_word *base, size_t words,
                           size_t block_bytes, size_t line_bytes) {
    GC_INVARIANT(line_bytes <= block_bytes && line_bytes <= WORD_BITS * GC_WORD_BYTES);
    *space = (mark_region){.heap = heap, .base = base, .extent = words, .no_hole_of = SIZE_MAX};
    space->line_shift = (unsigned)__builtin_ctzll(line_bytes / GC_WORD_BYTES);
    space->block_shift = (unsigned)__builtin_ctzll(block_bytes / GC_WORD_BYTES);
    size_t bits_a_line = (WORD_BITS + 1) * line_words(space) + 1;
    size_t lines = words * WORD_BITS / bits_a_line;
    while (lay_out_lines(space, lines) > words)
        lines--;
}

GC_INLINE void mr_note_tables(const mark_region *space) {
    GC_NOTE_BITMAP(space->heap, "mark bits", space->marks, 1, space->base, space->words, 1);
    GC_NOTE_BITMAP(space->heap, "line in use", space->used, 1, space->base, space->words,
                   line_words(space));
    GC_NOTE_BITMAP(space->heap, "candidate block", space->candidates, 1, space->base, space->words,
                   (size_t)1 << space->block_shift);
}

static inline void mr_destroy(mark_region *space) {
    gc_stack_free(space->heap, &space->grey);
}

/* The window in a handle, or nothing if another space holds it. */
GC_INLINE bump mr_window(const mark_region *space, const gc_heap *heap) {
    bump window = {heap->cursor, heap->window_end};
    bool is_ours = window.end > space->base && window.end <= space->base + space->words;
    return is_ours ? window : (bump){NULL, NULL};
}

/* Gives up what is left of the mutator's holes, before a sweep that would free their lines. */
static inline void mr_close_holes(mark_region *space) {
    if (mr_window(space, space->heap).end)
        gc_open_window(space->heap, NULL, NULL);
    space->overflow = (bump){NULL, NULL};
}

/* live_lines for lines of 16 words, with no branch. The addition carries into the top bit of each
 * quarter that is not zero, and the product brings those four together. */
GC_INLINE gc_word live_quarters(gc_word marks) {
    const gc_word low = 0x7fff7fff7fff7fff, gather = 0x0000200040008001;
    return ((((marks & low) + low) | marks) & ~low) * gather >> 60;
}

/* One bit for each line of a word of marks. */
GC_INLINE gc_word live_lines(const mark_region *space, gc_word marks) {
    size_t count = WORD_BITS >> space->line_shift;
    if (marks == 0 || marks == ALL_BITS)
        return marks & low_bits(count);
    gc_word live = 0, line = low_bits(line_words(space));
    for (size_t i = 0; i < count; i++)
        live |= (gc_word)((marks >> (i << space->line_shift) & line) != 0) << i;
    return live;
}

/* One word of the `used` bitmap, from `count` words of marks. */
GC_INLINE gc_word live_lines_of(const mark_region *space, const gc_word *marks, size_t count) {
    gc_word any = 0, live = 0;
    if (count == 16 && line_words(space) == 16) {
#pragma GCC unroll 16
        for (size_t i = 0; i < 16; i++)
            any |= gc_read(space->heap, marks + i);
        for (size_t i = 16; any && i-- > 0;)
            live = live << 4 | live_quarters(gc_read(space->heap, marks + i));
        return live;
    }
    for (size_t i = 0; i < count; i++)
        live |= live_lines(space, gc_read(space->heap, marks + i))
                << i * (WORD_BITS >> space->line_shift);
    return live;
}

/* Sweeps the lines of some words of the `used` bitmap. */
static inline void mr_sweep_lines(mark_region *space, size_t from, size_t to) {
    gc_heap *heap = space->heap;
    size_t stride = line_words(space);
    for (size_t at = from; at < to; at++) {
        if (mr_is_retired(space, at))
            continue;
        size_t count = smaller(stride, bitmap_words(space->words) - at * stride);
        gc_word live = live_lines_of(space, space->marks + at * stride, count);
        space->free_lines += count_ones(gc_read(heap, space->used + at)) - count_ones(live);
        GC_NOTE(heap,
                "Sweep up to 64 lines from {address}, reading only the mark bits. A line with any "
                "mark stays in use, with whatever garbage it holds, and the rest are free. Lines "
                "in use: {count}.",
                line_start(space, at * WORD_BITS), count_ones(live));
        gc_write(heap, space->used + at, live);
        heap->work.swept_words += count;
    }
    space->no_hole_of = SIZE_MAX;
    space->waste = space->abandoned = 0;
}

static inline void mr_finish_sweep(mark_region *space) {
    GC_INVARIANT(gc_stack_is_empty(&space->grey));
    GC_INVARIANT(space->marked_words <= mr_used_words(space));
    space->waste = mr_used_words(space) - space->marked_words;
    space->rover = space->overflow_rover = 0;
    space->marks_stand = true;
}

static inline void mr_clear_marks(mark_region *space, size_t from, size_t to) {
    GC_NOTE(space->heap,
            "Clear the mark bits, so that every object counts as dead until the trace reaches it.");
    gc_fill_words(space->heap, space->marks + from, 0, to - from);
    space->heap->work.swept_words += to - from;
    space->marked_words = space->black_words = 0;
    space->scatter = (scatter){0};
    space->marks_stand = false;
}

#endif
