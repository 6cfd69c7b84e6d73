#include "traces/heap_graph.h"

#include "traces/shape.h"

#include <stdlib.h>

void heap_graph_free(heap_graph *graph) {
    free(graph->sizes);
    free(graph->first_edge);
    free(graph->targets);
    free(graph->roots);
}

void *resized(void *items, size_t count, size_t size, bool *granted) {
    void *grown = realloc(items, (count ? count : 1) * size);
    *granted = *granted && grown;
    return grown ? grown : items;
}

static size_t reach(uint32_t node, uint32_t *reached, uint32_t *pending, size_t count) {
    if (node != NO_NODE && !reached[node]) {
        reached[node] = true;
        pending[count++] = node;
    }
    return count;
}

static void mark_reachable(const heap_graph *graph, uint32_t *reached, uint32_t *pending) {
    size_t count = 0;
    for (size_t i = 0; i < graph->root_count; i++)
        count = reach(graph->roots[i], reached, pending, count);
    while (count) {
        uint32_t node = pending[--count];
        for (size_t edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++)
            count = reach(graph->targets[edge], reached, pending, count);
    }
}

/* `numbers` comes as marks, and leaves as each node's new number. */
static void keep_marked(heap_graph *graph, uint32_t *numbers) {
    uint32_t nodes = 0, edges = 0;
    for (size_t node = 0; node < graph->node_count; node++)
        numbers[node] = numbers[node] ? nodes++ : NO_NODE;
    for (size_t node = 0; node < graph->node_count; node++) {
        if (numbers[node] == NO_NODE)
            continue;
        uint32_t edge = graph->first_edge[node], end = graph->first_edge[node + 1];
        graph->sizes[numbers[node]] = graph->sizes[node];
        graph->first_edge[numbers[node]] = edges;
        for (; edge < end; edge++)
            graph->targets[edges++] =
                graph->targets[edge] == NO_NODE ? NO_NODE : numbers[graph->targets[edge]];
    }
    graph->node_count = nodes;
    graph->first_edge[nodes] = edges;
    for (size_t i = 0; i < graph->root_count; i++)
        graph->roots[i] = numbers[graph->roots[i]];
}

static uint64_t declared_bytes(const heap_graph *graph) {
    uint64_t bytes = 0;
    for (size_t node = 0; node < graph->node_count; node++)
        bytes += graph->sizes[node];
    return bytes;
}

bool read_reachable_nodes(graph_reader *read, const char *path, heap_graph *graph,
                          gc_error *error) {
    if (!read(path, graph, error))
        return false;
    size_t count = graph->node_count;
    uint64_t bytes = declared_bytes(graph);
    uint32_t *marks = calloc(2 * count + 1, sizeof *marks);
    if (!marks)
        return gc_refuse(error, "%s: the system has no memory to find what is live", path);
    mark_reachable(graph, marks, marks + count);
    keep_marked(graph, marks);
    free(marks);
    graph->unreachable_count = count - graph->node_count;
    graph->unreachable_share = bytes ? (double)(bytes - declared_bytes(graph)) / (double)bytes : 0;
    return true;
}

uint64_t graph_heap_bytes(const heap_graph *graph) {
    uint64_t words = 0;
    for (size_t node = 0; node < graph->node_count; node++)
        words += shape_words(
            shape_of(graph->sizes[node], graph_edge_count(graph, node), graph->word_bytes));
    return words * graph->word_bytes;
}
