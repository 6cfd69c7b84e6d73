/* Which of a snapshot's edges are slots of its objects. */
#pragma once

#include "traces/heap_graph.h"

typedef enum {
    EDGE_OTHER,
    EDGE_ELEMENT,
    EDGE_PROPERTY,
    EDGE_INTERNAL,
    EDGE_SHORTCUT,
    EDGE_WEAK
} edge_type;

#define NO_NAME ((UINT32_C(1) << 29) - 1)

typedef struct {
    uint32_t type : 3;
    uint32_t name : 29; /* an index into the snapshot's strings */
} edge_label;

/* Those of the internal edges that lead from an object to its two backing stores. */
typedef struct {
    uint32_t elements, properties;
} store_names;

/* For a graph that has every edge of the file, with a label for each, which it overwrites. False if
 * there is no memory. */
bool keep_only_slots(heap_graph *graph, edge_label *labels, store_names names);
