/* A heap at one instant, as a snapshot or a dump describes it: sizes, edges and roots. */
#pragma once

#include "gclab/options.h"

#define MAX_NODES (((uint64_t)1 << 30) - 1)
#define MAX_EDGES ((uint64_t)UINT32_MAX)
#define NO_NODE UINT32_MAX /* the target of a null slot */

/* Node n's edges lead to targets[first_edge[n]], up to targets[first_edge[n + 1]]. */
typedef struct {
    size_t word_bytes; /* of the heap that it is for, whose limits every node is within */
    size_t node_count, root_count;
    uint64_t *sizes; /* as the file declares them */
    uint32_t *first_edge, *targets, *roots;
    size_t unreachable_count; /* nodes that have been taken out, */
    double unreachable_share; /* and their share of the file's declared bytes */
} heap_graph;

/* `graph` starts as all zero but for `word_bytes`, and is to be freed whatever the answer. */
typedef bool graph_reader(const char *path, heap_graph *graph, gc_error *error);
void heap_graph_free(heap_graph *graph);

static inline size_t graph_edge_count(const heap_graph *graph, size_t node) {
    return graph->first_edge[node + 1] - graph->first_edge[node];
}

static inline uint32_t graph_target(const heap_graph *graph, size_t node, size_t edge) {
    return graph->targets[graph->first_edge[node] + edge];
}

/* Reads the file, and takes out what no root reaches. The rest keep their order. */
bool read_reachable_nodes(graph_reader *read, const char *path, heap_graph *graph, gc_error *error);

/* What its nodes take on a heap. */
uint64_t graph_heap_bytes(const heap_graph *graph);

/* For a reader's arrays. Like realloc, but a failure clears `granted` and keeps the array. */
void *resized(void *items, size_t count, size_t size, bool *granted);
