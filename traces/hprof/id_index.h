/* A dump's ids, which are addresses, and their order.
 *
 * Most of a JVM's collectors write objects in address order. Those are kept in a sorted array,
 * which is small and is read in order. The rest wait in a hash table until the index is sealed.
 */
#pragma once

#include "traces/heap_graph.h"
#include "traces/key_map.h"

typedef struct {
    uint64_t *ids;       /* ascending */
    uint32_t *positions; /* of each among the file's objects */
    size_t count, capacity;
    uint32_t *starts; /* once sealed: where each equal span of ids begins in the array */
    unsigned span_shift;
    key_map strays;
} id_index;

id_index id_index_empty(void);
void id_index_free(id_index *index);

bool id_index_has(const id_index *index, uint64_t id);

/* For a new id. One that `may_be_early`, as a class's is, would otherwise put all the lower ids
 * that follow it out of order. False if there is no memory. */
bool id_index_add(id_index *index, uint64_t id, uint32_t position, bool may_be_early);

/* Puts every id in the array, once all have been added. False if there is no memory. */
bool id_index_seal(id_index *index);

/* Its place in the array, or NO_NODE. */
uint32_t id_index_rank(const id_index *index, uint64_t id);
