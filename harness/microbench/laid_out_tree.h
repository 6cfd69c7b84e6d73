/* A balanced tree whose nodes are allocated in a chosen order. As in the `tree` workload, arity 2
 * is pairs and leaves are fixnums. Arity 1 is a list of pairs. */
#pragma once

#include "gclab/mutator.h"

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
