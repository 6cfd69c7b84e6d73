/* V8 lists what a backing store holds twice: on the store, and again as an element or a property of
 * the object that owns it. Only the first is a slot. An object may hold the same target in itself
 * too, so each edge of the store cancels at most one of the owner's.
 */
#include "traces/v8/edges.h"

#include <stdlib.h>

/* A dictionary has a key beside each value, and a store has a map. Anything much larger is not the
 * owner's alone, and to read it for each owner would take quadratic time. */
#define STORE_EDGES_PER_OWNED 4
#define SPARE_STORE_EDGES 64

typedef struct {
    const heap_graph *graph;
    edge_label *labels;
    uint32_t *times_held; /* by the store at hand, for each node. All 0 between stores */
} edge_filter;

static bool is_slot(edge_label label, size_t node) {
    return label.type != EDGE_WEAK && (label.type != EDGE_SHORTCUT || node == 0);
}

static uint32_t find_store(const edge_filter *filter, size_t owner, uint32_t name) {
    const heap_graph *graph = filter->graph;
    for (size_t edge = graph->first_edge[owner]; edge < graph->first_edge[owner + 1]; edge++)
        if (filter->labels[edge].type == EDGE_INTERNAL && filter->labels[edge].name == name)
            return graph->targets[edge];
    return NO_NODE;
}

static void cancel_repeats(const edge_filter *filter, size_t owner, edge_type type, uint32_t name) {
    const heap_graph *graph = filter->graph;
    uint32_t store = name == NO_NAME ? NO_NODE : find_store(filter, owner, name);
    if (store == NO_NODE || store == owner ||
        graph_edge_count(graph, store) >
            STORE_EDGES_PER_OWNED * graph_edge_count(graph, owner) + SPARE_STORE_EDGES)
        return;
    size_t first = graph->first_edge[store], end = graph->first_edge[store + 1];
    for (size_t edge = first; edge < end; edge++)
        filter->times_held[graph->targets[edge]] += is_slot(filter->labels[edge], store);
    for (size_t edge = graph->first_edge[owner]; edge < graph->first_edge[owner + 1]; edge++) {
        if (filter->labels[edge].type == type && filter->times_held[graph->targets[edge]] > 0) {
            filter->times_held[graph->targets[edge]]--;
            filter->labels[edge].type = EDGE_WEAK;
        }
    }
    for (size_t edge = first; edge < end; edge++)
        filter->times_held[graph->targets[edge]] = 0;
}

bool keep_only_slots(heap_graph *graph, edge_label *labels, store_names names) {
    edge_filter filter = {graph, labels, calloc(graph->node_count, sizeof(uint32_t))};
    if (!filter.times_held)
        return false;
    for (size_t node = 0; node < graph->node_count; node++) {
        cancel_repeats(&filter, node, EDGE_ELEMENT, names.elements);
        cancel_repeats(&filter, node, EDGE_PROPERTY, names.properties);
    }
    free(filter.times_held);

    uint32_t edge = 0, kept = 0;
    for (size_t node = 0; node < graph->node_count; node++) {
        graph->first_edge[node] = kept;
        for (; edge < graph->first_edge[node + 1]; edge++)
            if (is_slot(labels[edge], node))
                graph->targets[kept++] = graph->targets[edge];
    }
    graph->first_edge[graph->node_count] = kept;
    return true;
}
