/* Seeded random numbers and checksums, the same on every machine. */
#ifndef WORKLOADS_NUMBERS_H
#define WORKLOADS_NUMBERS_H

#include "gclab/workload.h"

/* Steele, Lea and Flood's SplitMix64. */
GC_INLINE uint64_t random_next(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* `bound` is at most 2^32. */
GC_INLINE size_t random_below(uint64_t *state, size_t bound) {
    return (random_next(state) >> 32) * bound >> 32;
}

/* Depends on the order of the values, and stays a valid result. */
GC_INLINE int64_t checksum_add(int64_t checksum, uint64_t value) {
    uint64_t sum = (uint64_t)checksum * 1000003 + (value ^ value >> 32) + 1;
    return (int64_t)(sum % GC_RESULT_LIMIT);
}

GC_INLINE int64_t checksum_add_text(int64_t checksum, const char *text) {
    for (; *text; text++)
        checksum = checksum_add(checksum, (unsigned char)*text);
    return checksum;
}

#endif
