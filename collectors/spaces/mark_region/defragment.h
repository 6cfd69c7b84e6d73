/* When a mark-region space evacuates, and which blocks (Immix, 3.2.1). Blocks are judged by the
 * marks that the last trace left.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_DEFRAGMENT_H
#define COLLECTORS_SPACES_MARK_REGION_DEFRAGMENT_H

#include "collectors/spaces/mark_region/growth.h"
#include "collectors/spaces/mark_region/trace.h"

#define OCCUPANCY_BINS 32
#define MOST_PASSES 24

typedef struct block_census {
    size_t marked, free, used; /* words; the last two are those of whole lines */
} block_census;

static inline size_t block_end_line(const mark_region *space, size_t block) {
    return smaller((block + 1) * block_lines(space), space->lines);
}

static inline block_census survey_block(const mark_region *space, size_t block) {
    size_t from = block * block_lines(space), to = block_end_line(space, block);
    size_t used = bits_count(space->heap, space->used, from, to);
    unsigned shift = space->line_shift;
    space->heap->work.swept_words += bitmap_words(to - from) + bitmap_words((to - from) << shift);
    return (block_census){bits_count(space->heap, space->marks, from << shift, to << shift),
                          (to - from - used) << shift, used << shift};
}

static inline void clear_candidates(mark_region *space) {
    GC_NOTE(space->heap, "Some blocks are to be emptied, to make longer holes. Forget the last "
                         "candidates, and judge the blocks by the last trace's marks.");
    gc_fill_words(space->heap, space->candidates, 0, bitmap_words(space->blocks));
    space->heap->work.swept_words += bitmap_words(space->blocks);
}

static inline void mr_nominate(mark_region *space, size_t block) {
    GC_NOTE(space->heap,
            "Make the block at {address} a candidate. Its lines all count as in use, so that "
            "nothing is copied into it.",
            line_start(space, block * block_lines(space)));
    bit_claim(space->heap, space->candidates, block);
    space->free_lines -= survey_block(space, block).free >> space->line_shift;
    bits_set(space->heap, space->used, block * block_lines(space), block_end_line(space, block));
}

/* Emptying a block whose few objects are packed joins its holes, but frees no more lines than the
 * copies take, and meanwhile its own holes cannot be copied into. */
typedef enum mr_aim {
    JOIN_HOLES, /* the fewest live words first */
    FREE_LINES  /* the most waste first */
} mr_aim;

/* 0 for the best. Empty blocks, and those with next to nothing to gain, fall past the last bin. */
static inline size_t occupancy_bin(const mark_region *space, block_census block, mr_aim goal) {
    size_t words = (size_t)1 << space->block_shift;
    size_t occupied = goal == FREE_LINES ? words - (block.used - block.marked) : block.marked;
    size_t bin = occupied * OCCUPANCY_BINS >> space->block_shift;
    return block.marked == 0 || bin >= OCCUPANCY_BINS - 1 ? OCCUPANCY_BINS : bin;
}

/* The sparsest blocks, for as long as their objects and their holes come to at most `room`. */
GC_INLINE bool choose_sparse_blocks(mark_region *space, mr_aim goal, size_t room,
                                    void (*nominate)(mark_region *space, size_t block)) {
    size_t cost[OCCUPANCY_BINS + 1] = {0};
    clear_candidates(space);
    for (size_t block = 0; block < space->blocks; block++) {
        block_census census = survey_block(space, block);
        cost[occupancy_bin(space, census, goal)] += census.marked + census.free;
    }
    size_t last_bin = 0;
    for (; last_bin < OCCUPANCY_BINS - 1 && cost[last_bin] <= room; last_bin++)
        room -= cost[last_bin];
    bool any = false;
    for (size_t block = space->blocks; block-- > 0;) {
        block_census census = survey_block(space, block);
        size_t bin = occupancy_bin(space, census, goal);
        if (bin > last_bin || (bin == last_bin && census.free >= room))
            continue;
        if (bin == last_bin)
            room -= smaller(room, census.marked + census.free);
        nominate(space, block);
        any = true;
    }
    return any;
}

/* As many as the other blocks' holes should hold. */
static inline bool nominate_sparse_blocks(mark_region *space, mr_aim goal) {
    return choose_sparse_blocks(space, goal, space->free_lines << space->line_shift, mr_nominate);
}

/* The emptiest row of blocks that is long enough for one large object. */
static inline void nominate_row(mark_region *space, size_t lines) {
    size_t length = (lines + block_lines(space) - 1) / block_lines(space);
    size_t marked = 0, least = SIZE_MAX, best = 0;
    clear_candidates(space);
    for (size_t block = 0; block < space->blocks; block++) {
        marked += survey_block(space, block).marked;
        if (block >= length)
            marked -= survey_block(space, block - length).marked;
        size_t first = block + 1 - length;
        if (block + 1 >= length && marked < least &&
            block_end_line(space, block) - first * block_lines(space) >= lines) {
            least = marked;
            best = first;
        }
    }
    for (size_t block = best; block < smaller(best + length, space->blocks); block++)
        mr_nominate(space, block);
}

/* Evacuates again and again, each pass into the lines that the last one freed, until `words` fit
 * or a pass gains nothing. */
static inline void mr_make_room(mark_region *space, size_t words) {
    size_t lines = lines_for(space, words);
    if (space->heap->grows && !mr_has_room(space, words))
        mr_extend(space, lines + space->headroom);
    bool row_failed = false;
    for (int pass = 0; pass < MOST_PASSES && !mr_has_room(space, words); pass++) {
        size_t free_before = space->free_lines;
        if (free_before + lines_for(space, space->waste) < space->headroom + lines)
            return;
        bool by_row = !row_failed && lines <= available_lines(space);
        if (by_row)
            nominate_row(space, lines);
        else if (!nominate_sparse_blocks(space, FREE_LINES))
            return;
        mr_trace_and_sweep(space, true);
        if (!by_row && space->free_lines <= free_before)
            return;
        row_failed = by_row;
    }
}

/* Before a trace, for a request of `words` or none. It is to evacuate if the last one left much
 * waste, or if the allocator had to pass over many holes. */
static inline bool mr_plan_evacuation(mark_region *space, size_t words, bool refused) {
    size_t lines = mr_lines_in_service(space);
    size_t reclaimed = (lines << space->line_shift) - space->marked_words - space->waste;
    bool fragmented =
        space->waste > reclaimed / 4 ||
        (refused && available_lines(space) > larger(lines / 8, 2 * lines_for(space, words)));
    return fragmented && nominate_sparse_blocks(space, JOIN_HOLES);
}

static inline void mr_collect_once(mark_region *space, size_t words, bool refused) {
    mr_trace_and_sweep(space, mr_plan_evacuation(space, words, refused));
    mr_resize(space, words);
}

static inline void mr_collect(mark_region *space, size_t words, bool refused) {
    mr_collect_once(space, words, refused);
    if (words)
        mr_make_room(space, words);
}

#endif
