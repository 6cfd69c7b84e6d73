/* What a snapshot's `snapshot` member says of its two arrays. It is read first, wherever in the
 * file it stands, so that the arrays can be streamed. */
#pragma once

#include "traces/v8/edges.h"

#define MAX_RECORD_FIELDS 64
#define MAX_EDGE_TYPES 256

typedef enum {
    FIELD_OTHER,
    FIELD_SELF_SIZE,
    FIELD_EDGE_COUNT,
    FIELD_TYPE,
    FIELD_TO_NODE,
    FIELD_NAME
} field_role;

typedef struct {
    uint64_t count;
    size_t width;
    field_role roles[MAX_RECORD_FIELDS];
} record_layout;

typedef struct {
    size_t count;
    unsigned char types[MAX_EDGE_TYPES]; /* each an edge_type */
} edge_type_list;

typedef struct {
    record_layout nodes, edges;
    edge_type_list edge_types;
} snapshot_layout;

bool read_snapshot_layout(const char *file, snapshot_layout *layout, gc_error *error);
