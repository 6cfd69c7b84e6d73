/* The generator behind Math.random, which a measured run seeds alike each time. */
#pragma once

#include "languages/js/runtime/vm.h"

/* SplitMix64. */
GC_INLINE uint64_t js_random_bits(js_vm *vm) {
    uint64_t bits = vm->random += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}
