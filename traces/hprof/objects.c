#include "traces/hprof/objects.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char no_memory[] = "the system has no memory for the dump's graph";

dumped_objects no_objects(heap_graph *graph) {
    graph->node_count = 0;
    return (dumped_objects){.graph = graph, .ids = id_index_empty()};
}

void dumped_objects_free(dumped_objects *objects) {
    id_index_free(&objects->ids);
    free(objects->edges.items);
    free(objects->roots.items);
}

bool grow_id_list(id_list *list, gc_error *error) {
    if (list->count == MAX_EDGES)
        return gc_refuse(error, "the dump is over the limit of %" PRIu64 " references", MAX_EDGES);
    size_t capacity = list->capacity < MAX_EDGES / 4 ? 2 * list->capacity + 4096 : MAX_EDGES;
    bool granted = true;
    list->items = resized(list->items, capacity, sizeof *list->items, &granted);
    if (granted)
        list->capacity = capacity;
    return granted || gc_refuse(error, no_memory);
}

static GC_COLD bool grow_nodes(dumped_objects *objects, gc_error *error) {
    heap_graph *graph = objects->graph;
    size_t capacity = 2 * objects->node_capacity + 4096;
    bool granted = true;
    graph->sizes = resized(graph->sizes, capacity, sizeof *graph->sizes, &granted);
    graph->first_edge = resized(graph->first_edge, capacity + 1, sizeof(uint32_t), &granted);
    if (!granted)
        return gc_refuse(error, no_memory);
    objects->node_capacity = capacity;
    graph->first_edge[0] = 0;
    return true;
}

bool add_object(dumped_objects *objects, uint64_t id, uint64_t bytes, bool is_class,
                gc_error *error) {
    heap_graph *graph = objects->graph;
    if (id == 0)
        return gc_refuse(error, "the file is damaged: an object has the id 0, which is null");
    if (id_index_has(&objects->ids, id))
        return gc_refuse(error, "the file is damaged: a second object has the id 0x%" PRIx64, id);
    if (graph->node_count == MAX_NODES)
        return gc_refuse(error, "the dump is over the limit of %" PRIu64 " objects", MAX_NODES);
    if (graph->node_count == objects->node_capacity && !grow_nodes(objects, error))
        return false;
    graph->sizes[graph->node_count++] = bytes;
    graph->first_edge[graph->node_count] = (uint32_t)objects->edges.count;
    return id_index_add(&objects->ids, id, (uint32_t)graph->node_count - 1, is_class) ||
           gc_refuse(error, no_memory);
}

/* The numbers are half the size of the ids, and take over their memory. */
static uint32_t *numbers_for(const id_index *ids, id_list *list) {
    char *numbers = (char *)list->items;
    for (size_t i = 0; i < list->count; i++) {
        uint64_t id = list->items[i];
        uint32_t node = id_index_rank(ids, id);
        memcpy(numbers + i * sizeof node, &node, sizeof node);
    }
    list->items = NULL;
    return resized(numbers, list->count, sizeof(uint32_t), &(bool){true});
}

/* Puts the nodes in the order of their ids, by which the edges and the roots number them. */
static bool lay_out_by_id(heap_graph *graph, const uint32_t *positions) {
    heap_graph sorted = *graph;
    bool granted = true;
    sorted.sizes = resized(NULL, graph->node_count, sizeof *sorted.sizes, &granted);
    sorted.first_edge = resized(NULL, graph->node_count + 1, sizeof(uint32_t), &granted);
    sorted.targets =
        resized(NULL, graph->first_edge[graph->node_count], sizeof(uint32_t), &granted);
    uint32_t edges = 0;
    for (size_t node = 0; granted && node < graph->node_count; node++) {
        sorted.sizes[node] = graph->sizes[positions[node]];
        sorted.first_edge[node] = edges;
        for (size_t i = 0; i < graph_edge_count(graph, positions[node]); i++)
            sorted.targets[edges++] = graph_target(graph, positions[node], i);
        sorted.first_edge[node + 1] = edges;
    }
    graph->roots = NULL;
    heap_graph_free(graph);
    *graph = sorted;
    return granted;
}

bool resolve_ids(dumped_objects *objects, gc_error *error) {
    heap_graph *graph = objects->graph;
    if (!graph->node_count)
        return gc_refuse(error, "the dump has no objects");
    if (!id_index_seal(&objects->ids))
        return gc_refuse(error, no_memory);
    graph->targets = numbers_for(&objects->ids, &objects->edges);
    graph->roots = numbers_for(&objects->ids, &objects->roots);
    bool laid_out = graph->targets && graph->roots && lay_out_by_id(graph, objects->ids.positions);
    bool *is_root = laid_out ? calloc(graph->node_count, 1) : NULL;
    if (!is_root)
        return gc_refuse(error, no_memory);
    for (size_t i = 0; i < objects->roots.count; i++) {
        uint32_t node = graph->roots[i];
        if (node != NO_NODE && !is_root[node]) {
            is_root[node] = true;
            graph->roots[graph->root_count++] = node;
        }
    }
    free(is_root);
    return true;
}
