/* A dump's objects and roots as they are read, whose references are ids until the end. */
#pragma once

#include "traces/hprof/id_index.h"

typedef struct {
    uint64_t *items;
    size_t count, capacity;
} id_list;

typedef struct {
    heap_graph *graph;
    size_t node_capacity;
    id_index ids;
    id_list edges, roots;
} dumped_objects;

dumped_objects no_objects(heap_graph *graph);
void dumped_objects_free(dumped_objects *objects);

GC_COLD bool grow_id_list(id_list *list, gc_error *error);

GC_INLINE bool add_id(id_list *list, uint64_t id, gc_error *error) {
    if (GC_UNLIKELY(list->count == list->capacity) && !grow_id_list(list, error))
        return false;
    list->items[list->count++] = id;
    return true;
}

/* Its edges are those added since the object before. */
bool add_object(dumped_objects *objects, uint64_t id, uint64_t bytes, bool is_class,
                gc_error *error);

/* Completes the graph, in address order. An id that names nothing is null, and each root counts
 * once. */
bool resolve_ids(dumped_objects *objects, gc_error *error);
