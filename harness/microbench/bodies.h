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

/* A balanced tree whose nodes are allocated in a chosen order. As in the `tree` workload, arity 2
 * is pairs and leaves are fixnums. Arity 1 is a list of pairs. */

typedef enum {
    PARENT_FIRST,
    CHILDREN_FIRST,
    BREADTH_FIRST,
    SHUFFLED
} tree_layout;

typedef struct {
    size_t arity, depth;
    tree_layout layout;
} tree_shape;

size_t tree_nodes(const tree_shape *shape);
size_t tree_words(const tree_shape *shape);

/* Nodes are numbered level by level, so the children of node i are i * arity + 1 onwards. */
typedef struct {
    tree_shape shape;
    size_t nodes;
    uint32_t *turn;    /* by node: its place in the order of allocation */
    gc_value *scratch; /* a value for each node */
} tree_plan;

tree_plan plan_tree(const tree_shape *shape);
void tree_plan_free(tree_plan *plan);

/* Nil if the heap failed. */
gc_value build_tree(gc_heap *heap, const tree_plan *plan);
bool tree_is_whole(gc_value root, const tree_plan *plan);
