/* The top of the stack is a short array, which serves most accesses. A page that sinks out of it
 * is stamped with the time, and its depth is then the number of later stamps, which a Fenwick
 * tree counts (Bennett and Kruskal, 1975). When the stamps run out, they are renumbered.
 */
#include "harness/runner/paging.h"

enum {
    TOP = 8
};

#define NO_PAGE UINT32_MAX

struct lru_stack {
    uint32_t top[TOP];  /* most recent first */
    uint32_t *stamp_of; /* by page: from 1, or 0 unless it has sunk */
    uint32_t *page_of;  /* by stamp; stale where stamp_of disagrees */
    uint32_t *tree;
    uint32_t clock, last_stamp, sunk;
    size_t touched, deepest;
    uint64_t *at_distance;
};

lru_stack *lru_new(size_t pages) {
    lru_stack *stack = pages <= LRU_MAX_PAGES ? calloc(1, sizeof *stack) : NULL;
    if (!stack)
        return NULL;
    for (size_t i = 0; i < TOP; i++)
        stack->top[i] = NO_PAGE;
    stack->last_stamp = (uint32_t)(2 * pages + 1);
    stack->stamp_of = calloc(pages + 1, sizeof(uint32_t));
    stack->page_of = calloc(stack->last_stamp + 1, sizeof(uint32_t));
    stack->tree = calloc(stack->last_stamp + 1, sizeof(uint32_t));
    stack->at_distance = calloc(pages + 1, sizeof(uint64_t));
    if (stack->stamp_of && stack->page_of && stack->tree && stack->at_distance)
        return stack;
    lru_free(stack);
    return NULL;
}

void lru_free(lru_stack *stack) {
    if (!stack)
        return;
    free(stack->stamp_of);
    free(stack->page_of);
    free(stack->tree);
    free(stack->at_distance);
    free(stack);
}

static size_t lowest_bit(size_t number) {
    return number & -number;
}

static void tree_add(lru_stack *stack, size_t stamp, int change) {
    for (; stamp <= stack->last_stamp; stamp += lowest_bit(stamp))
        stack->tree[stamp] += (uint32_t)change;
}

static size_t stamps_up_to(const lru_stack *stack, size_t stamp) {
    size_t count = 0;
    for (; stamp > 0; stamp -= lowest_bit(stamp))
        count += stack->tree[stamp];
    return count;
}

/* Gives the sunk pages the stamps 1 to `sunk`, in the same order. */
static void renumber(lru_stack *stack) {
    stack->clock = 0;
    for (size_t stamp = 1; stamp <= stack->last_stamp; stamp++) {
        uint32_t page = stack->page_of[stamp];
        if (stack->stamp_of[page] == stamp) {
            stack->stamp_of[page] = ++stack->clock;
            stack->page_of[stack->clock] = page;
        }
    }
    for (size_t stamp = 1; stamp <= stack->last_stamp; stamp++) {
        size_t low = stamp - lowest_bit(stamp), high = stamp < stack->sunk ? stamp : stack->sunk;
        stack->tree[stamp] = (uint32_t)(high > low ? high - low : 0);
    }
}

static void sink(lru_stack *stack, uint32_t page) {
    if (stack->clock == stack->last_stamp)
        renumber(stack);
    stack->stamp_of[page] = ++stack->clock;
    stack->page_of[stack->clock] = page;
    stack->sunk++;
    tree_add(stack, stack->clock, 1);
}

static void count_distance(lru_stack *stack, size_t distance) {
    stack->at_distance[distance]++;
    if (distance > stack->deepest)
        stack->deepest = distance;
}

static void raise_from_below(lru_stack *stack, size_t page) {
    size_t stamp = stack->stamp_of[page];
    if (stamp == 0) {
        stack->touched++;
        return;
    }
    count_distance(stack, TOP + 1 + stack->sunk - stamps_up_to(stack, stamp));
    tree_add(stack, stamp, -1);
    stack->stamp_of[page] = 0;
    stack->sunk--;
}

void lru_touch(lru_stack *stack, size_t page) {
    uint32_t displaced = (uint32_t)page;
    for (size_t i = 0; i < TOP; i++) {
        uint32_t here = stack->top[i];
        stack->top[i] = displaced;
        if (here == page) {
            count_distance(stack, i + 1);
            return;
        }
        displaced = here;
    }
    raise_from_below(stack, page);
    if (displaced != NO_PAGE)
        sink(stack, displaced);
}

size_t lru_pages_touched(const lru_stack *stack) {
    return stack->touched;
}

size_t lru_frames_needed(const lru_stack *stack) {
    return stack->deepest ? stack->deepest : stack->touched > 0;
}

uint64_t *lru_extra_faults(const lru_stack *stack) {
    size_t needed = lru_frames_needed(stack);
    uint64_t *faults = calloc(needed + 1, sizeof *faults);
    for (size_t frames = needed; faults && frames > 0; frames--)
        faults[frames - 1] = faults[frames] + stack->at_distance[frames];
    return faults;
}

/* The high bits of Knuth's 64-bit linear congruential generator. */
static uint64_t random_bits(access_sample *sample, unsigned bits) {
    sample->random = sample->random * 6364136223846793005U + 1442695040888963407U;
    return bits ? sample->random >> (64 - bits) : 0;
}

static void double_the_stretches(access_sample *sample) {
    sample->count /= 2;
    sample->stretch_bits++;
    for (size_t i = 0; i < sample->count; i++)
        sample->accesses[i] = sample->accesses[2 * i + random_bits(sample, 1)];
}

void access_sample_keep(access_sample *sample, size_t word, bool is_store) {
    if (sample->count == ACCESS_SAMPLE_SIZE)
        double_the_stretches(sample);
    sample->accesses[sample->count++] = (sampled_access){sample->due, word, is_store};
    uint64_t next_stretch = (uint64_t)sample->count << sample->stretch_bits;
    unsigned its_bits = sample->stretch_bits + (sample->count == ACCESS_SAMPLE_SIZE);
    sample->due = next_stretch + random_bits(sample, its_bits);
}
