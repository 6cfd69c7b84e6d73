/* The families of microbenchmarks. Each takes every collector, in a list that ends with NULL. */
#pragma once

#include "gclab/gclab.h"
#include "gclab/mutator.h"
#include "harness/microbench/shim.h"

void register_allocation(const gc_collector *const *collectors);
void register_barrier(const gc_collector *const *collectors);
void register_collection(const gc_collector *const *collectors);

/* Registers FAMILY/COLLECTOR/CASE. */
void register_case(const char *family, const gc_collector *collector, const char *name,
                   bench_body *body, const void *what);

/* NULL after failing the benchmark. */
gc_heap *open_heap(bench_state *state, const gc_collector *collector, size_t bytes);

/* False after failing the benchmark. */
bool heap_is_sound(bench_state *state, const gc_heap *heap);

/* Makes the compiler finish its stores to this memory. */
static inline void keep_stores(const void *memory) {
    __asm__ volatile("" : : "r"(memory) : "memory");
}
