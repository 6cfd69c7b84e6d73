/* A V8 heap snapshot as a graph: each node's size, and the edges that keep their targets alive. */
#pragma once

#include "gclab/options.h"

/* Node n's edges lead to targets[first_edge[n]], up to targets[first_edge[n + 1]]. */
typedef struct {
    size_t node_count;
    uint64_t *sizes;
    uint32_t *first_edge, *targets;
} snapshot_graph;

/* `graph` starts as all zero, and is to be freed whatever the answer. */
bool read_snapshot_graph(const char *file, snapshot_graph *graph, gc_error *error);
void snapshot_graph_free(snapshot_graph *graph);
