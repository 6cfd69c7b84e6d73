/* A graph kept twice: on the heap, and in a model outside it that no collector touches. Every
 * read of the heap is compared with the model, and a difference ends the run as wrong.
 */
#ifndef WORKLOADS_GRAPH_MODEL_H
#define WORKLOADS_GRAPH_MODEL_H

#include "workloads/numbers.h"

/* One value in both worlds. A reference in the model is a node's index, with the same tag. */
typedef struct twin {
    gc_value real, model;
} twin;

typedef struct graph_node {
    gc_word header; /* 0 for a pair */
    size_t raw_words, slots;
    gc_word *body;
    int64_t born;   /* the step that made it */
    uint64_t audit; /* the last that reached it */
    gc_value found; /* where that one found it */
} graph_node;

typedef struct graph_model {
    gc_run *run;
    int64_t step;
    graph_node *nodes;
    size_t node_count;
    size_t fixed_count; /* the first nodes, which never change and are never reused */
    size_t *unused, unused_count;
    gc_range roots;
    gc_value *model_roots;
    uint64_t audits;
    twin *queue;
} graph_model;

GC_INLINE gc_value model_ref(size_t index, gc_tag tag) {
    return index << GC_TAG_BITS | tag;
}

GC_INLINE graph_node *node_of(const graph_model *graph, twin object) {
    return graph->nodes + (object.model >> GC_TAG_BITS);
}

GC_INLINE bool is_fixed(const graph_model *graph, twin object) {
    return object.model >> GC_TAG_BITS < graph->fixed_count;
}

void graph_open(graph_model *graph, gc_run *run, size_t nodes, size_t fixed, size_t roots);

/* Makes the node at `index` a copy of a new object's shape and raw words, with nil slots. */
twin graph_adopt(graph_model *graph, size_t index, gc_value object);

twin graph_root(const graph_model *graph, size_t index);
twin graph_slot(const graph_model *graph, twin object, size_t index);
void graph_set_root(graph_model *graph, size_t index, twin value);
void graph_set_slot(graph_model *graph, twin object, size_t index, twin value);

/* Compares all that is reachable, breadth first, and gives its hash. Past the first `keep` nodes
 * that are not fixed, it cuts the references to any others. Nodes not reached become unused. */
int64_t graph_audit(graph_model *graph, size_t keep);

#endif
