/* From a dump's ids to the numbers of its nodes.
 *
 * Ids are addresses, and a JVM writes its objects in address order. Those are kept in a sorted
 * array, which is small and is read in order. Only the rest need a hash table.
 */
#pragma once

#include "traces/heap_graph.h"
#include "traces/key_map.h"

typedef struct {
    uint64_t *ids; /* ascending */
    uint32_t *nodes;
    size_t count, capacity;
    uint32_t *starts; /* once sealed: where each equal span of ids begins in the array */
    unsigned span_shift;
    key_map strays;
} id_index;

id_index id_index_empty(void);
void id_index_free(id_index *index);

/* NO_NODE if it has not been added. */
uint32_t id_index_find(const id_index *index, uint64_t id);

/* For a new id. One that `may_be_early`, as a class's is, would otherwise put all the lower ids
 * that follow it out of order. False if there is no memory. */
bool id_index_add(id_index *index, uint64_t id, uint32_t node, bool may_be_early);

/* Makes finding quick, once all have been added. False if there is no memory. */
bool id_index_seal(id_index *index);
