#include "harness/runner/paging.h"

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
