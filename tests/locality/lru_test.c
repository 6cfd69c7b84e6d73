#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "harness/runner/paging.h"

enum {
    MOST_PAGES = 48,
    LENGTH = 1500
};

/* One memory of one size: a fault evicts the page that was used longest ago. */
static uint64_t plain_lru_faults(const size_t *trace, size_t frames) {
    size_t page_in[MOST_PAGES + 1], used_at[MOST_PAGES + 1] = {0};
    uint64_t faults = 0;
    for (size_t time = 1; time <= LENGTH; time++) {
        size_t frame = 0, oldest = 0;
        for (; frame < frames && !(used_at[frame] && page_in[frame] == trace[time - 1]); frame++)
            if (used_at[frame] < used_at[oldest])
                oldest = frame;
        if (frame == frames) {
            frame = oldest;
            faults++;
        }
        page_in[frame] = trace[time - 1];
        used_at[frame] = time;
    }
    return faults;
}

/* Jumps, sweeps and small steps, in a mix that the seed decides. */
static void random_trace(unsigned seed, size_t pages, size_t *trace) {
    int jumps = rand_r(&seed) % 100, sweeps = rand_r(&seed) % 100;
    size_t page = 0;
    for (size_t i = 0; i < LENGTH; i++) {
        if (rand_r(&seed) % 100 < jumps)
            page = (size_t)rand_r(&seed);
        else if (rand_r(&seed) % 100 < sweeps)
            page++;
        else
            page += 2 * pages - 2 + (size_t)rand_r(&seed) % 5;
        trace[i] = page %= pages;
    }
}

Test(lru, agrees_with_a_plain_simulation_at_every_size) {
    for (unsigned seed = 0; seed < 3 * MOST_PAGES; seed++) {
        size_t pages = 1 + seed % MOST_PAGES, trace[LENGTH];
        random_trace(seed, pages, trace);
        lru_stack *stack = lru_new(pages);
        for (size_t i = 0; i < LENGTH; i++)
            lru_touch(stack, trace[i]);

        uint64_t *extra = lru_extra_faults(stack);
        size_t needed = lru_frames_needed(stack), touched = lru_pages_touched(stack);
        for (size_t frames = 1; frames <= pages + 1; frames++) {
            uint64_t faults = plain_lru_faults(trace, frames);
            cr_assert_eq(touched + (frames < needed ? extra[frames] : 0), faults,
                         "seed %u, %zu frames", seed, frames);
            cr_assert_eq(faults == touched, frames >= needed, "seed %u, %zu frames", seed, frames);
        }
        free(extra);
        lru_free(stack);
    }
}

Test(lru, a_loop_faults_on_every_page_until_all_fit) {
    size_t pages = 100000;
    lru_stack *stack = lru_new(pages);
    for (size_t i = 0; i < 6 * pages; i++)
        lru_touch(stack, i % pages);
    uint64_t *extra = lru_extra_faults(stack);
    cr_assert_eq(lru_frames_needed(stack), pages);
    cr_assert_eq(extra[pages - 1], 5 * pages);
    cr_assert_eq(extra[pages], 0);
    free(extra);
    lru_free(stack);
}

Test(lru, needs_no_frame_for_nothing_and_one_for_first_touches) {
    lru_stack *stack = lru_new(2);
    cr_assert_eq(lru_frames_needed(stack), 0);
    lru_touch(stack, 0);
    lru_touch(stack, 1);
    cr_assert_eq(lru_frames_needed(stack), 1);
    lru_free(stack);
    cr_assert_null(lru_new(LRU_MAX_PAGES + 1));
}

Test(access_sample, is_even_in_time_and_sees_both_of_two_alternating_streams) {
    static access_sample sample;
    for (uint64_t time = 0; time < 3000000; time++)
        if (time == sample.due)
            access_sample_keep(&sample, time % 2, false);
    size_t odd = 0;
    for (size_t i = 0; i < sample.count; i++) {
        cr_assert_eq(sample.accesses[i].time >> sample.stretch_bits, i);
        odd += sample.accesses[i].word;
    }
    cr_assert_gt(sample.count, ACCESS_SAMPLE_SIZE / 2);
    cr_assert(odd > sample.count * 4 / 10 && odd < sample.count * 6 / 10);
}
