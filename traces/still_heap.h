/* A file's graph built on a heap, where nothing changes it: as a workload, or as ballast. */
#pragma once

#include "gclab/workload.h"
#include "traces/heap_graph.h"

typedef struct {
    const heap_graph *graph;
    gc_range roots;
} still_heap;

/* Allocates every node in order, and leaves the graph's roots rooted until the run ends. */
void build_still_heap(still_heap *built, const heap_graph *graph, gc_run *run);

/* Walks the heap and the graph together, and ends the run as wrong where they differ. Gives the
 * live nodes' sizes as the file declares them. */
uint64_t check_still_heap(const still_heap *built, gc_run *run);

/* A whole workload: what is live in run->path is built off the clock, collected on it, and checked.
 */
void run_still_heap(gc_run *run, graph_reader *read);
