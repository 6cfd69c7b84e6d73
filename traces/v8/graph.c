/* A V8 heap snapshot as a graph: each node's size, and the edges that keep their targets alive.
 *
 * The arrays grow as the file delivers, so a count that lies costs no memory. Until both are read,
 * first_edge holds each node's count of edges.
 *
 * A run keeps 24 bytes for each node and 8 for each edge, outside the heap.
 */
#include "traces/formats.h"
#include "traces/shape.h"
#include "traces/still_heap.h"
#include "traces/v8/json_stream.h"
#include "traces/v8/layout.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name, *count_name;
    const record_layout *layout;
    bool found;
    size_t record, field, capacity;
} record_array;

typedef struct {
    heap_graph *graph;
    snapshot_layout layout;
    record_array nodes, edges, *current;
    bool found_layout, in_strings;
    edge_label *labels;
    store_names store_names;
} snapshot_reader;

static GC_COLD bool make_room(snapshot_reader *reader, record_array *array, gc_error *error) {
    heap_graph *graph = reader->graph;
    uint64_t promised = array->layout->count;
    if (array->record == promised)
        return gc_refuse(error, "the array is longer than the %" PRIu64 " records that %s gives",
                         promised, array->count_name);
    size_t capacity = 2 * array->capacity + 4096;
    array->capacity = capacity = capacity < promised ? capacity : promised;
    bool granted = true;
    if (array == &reader->nodes) {
        graph->sizes = resized(graph->sizes, capacity, sizeof(uint64_t), &granted);
        graph->first_edge = resized(graph->first_edge, capacity + 1, sizeof(uint32_t), &granted);
    } else {
        graph->targets = resized(graph->targets, capacity, sizeof(uint32_t), &granted);
        reader->labels = resized(reader->labels, capacity, sizeof(edge_label), &granted);
    }
    for (size_t edge = array->record; granted && array == &reader->edges && edge < capacity; edge++)
        reader->labels[edge] = (edge_label){.name = NO_NAME};
    return granted || gc_refuse(error, "the system has no memory for %zu records", capacity);
}

GC_INLINE bool read_type(const snapshot_reader *reader, const json_token *token, edge_label *label,
                         gc_error *error) {
    const edge_type_list *types = &reader->layout.edge_types;
    uint64_t type;
    if (!token_count(token, MAX_EDGES, &type, error))
        return false;
    if (type >= types->count)
        return gc_refuse(error, "edge type %" PRIu64 " is outside the list of %zu", type,
                         types->count);
    label->type = types->types[type] & 7U;
    return true;
}

/* An element's index stands here too, and may be any number. */
GC_INLINE bool read_name(const json_token *token, edge_label *label, gc_error *error) {
    uint64_t name;
    if (token->kind != TOKEN_NUMBER)
        return refuse_count(token, 0, error);
    if (token_count(token, UINT32_MAX, &name, error) && name < NO_NAME)
        label->name = name & NO_NAME;
    return true;
}

GC_INLINE bool read_target(const snapshot_reader *reader, const json_token *token, uint32_t *edge,
                           gc_error *error) {
    const record_layout *nodes = &reader->layout.nodes;
    uint64_t offset;
    if (!token_count(token, MAX_NODES * MAX_RECORD_FIELDS, &offset, error))
        return false;
    if (offset / nodes->width >= nodes->count)
        return gc_refuse(
            error, "to_node %" PRIu64 " is out of range: there are %" PRIu64 " nodes of %zu fields",
            offset, nodes->count, nodes->width);
    if (offset % nodes->width)
        return gc_refuse(error, "to_node %" PRIu64 " is not a multiple of a node's %zu fields",
                         offset, nodes->width);
    *edge = (uint32_t)(offset / nodes->width);
    return true;
}

/* Adds to the refusal of a count, where that was for its size alone. Always false. */
static GC_COLD bool refuse_large_node(size_t node, const json_token *token, gc_error *error) {
    gc_error cause = *error;
    return token_is_whole(token) &&
           gc_refuse(error, "node %zu is too large for one object: %s", node, cause.message);
}

GC_INLINE bool read_value(snapshot_reader *reader, field_role role, size_t record,
                          const json_token *token, gc_error *error) {
    heap_graph *graph = reader->graph;
    uint64_t count;
    switch (role) {
    case FIELD_SELF_SIZE:
        return token_count(token, GC_MAX_OBJECT_WORDS * graph->word_bytes, &graph->sizes[record],
                           error) ||
               refuse_large_node(record, token, error);
    case FIELD_EDGE_COUNT:
        if (!token_count(token, MAX_DECLARED_SLOTS, &count, error))
            return refuse_large_node(record, token, error);
        graph->first_edge[record] = (uint32_t)count;
        return true;
    case FIELD_TYPE:
        return read_type(reader, token, &reader->labels[record], error);
    case FIELD_NAME:
        return read_name(token, &reader->labels[record], error);
    case FIELD_TO_NODE:
        return read_target(reader, token, &graph->targets[record], error);
    default:
        return token->kind == TOKEN_NUMBER || refuse_count(token, 0, error);
    }
}

GC_INLINE bool read_element(snapshot_reader *reader, const json_token *token, gc_error *error) {
    record_array *array = reader->current;
    if (array->record == array->capacity && !make_room(reader, array, error))
        return false;
    if (!read_value(reader, array->layout->roles[array->field], array->record, token, error))
        return false;
    if (++array->field == array->layout->width) {
        array->field = 0;
        array->record++;
    }
    return true;
}

static bool close_array(snapshot_reader *reader, gc_error *error) {
    const record_array *array = reader->current;
    reader->current = NULL;
    return !array || array->record == array->layout->count ||
           gc_refuse(error,
                     "the array has %zu numbers, and %s gives %" PRIu64 " records of %zu fields",
                     array->record * array->layout->width + array->field, array->count_name,
                     array->layout->count, array->layout->width);
}

static bool find_once(bool *found, gc_error *error) {
    bool before = *found;
    *found = true;
    return !before || gc_refuse(error, "this key is given twice");
}

static GC_COLD bool read_member(snapshot_reader *reader, const char *key, const json_token *token,
                                gc_error *error) {
    reader->in_strings = token->kind == TOKEN_ARRAY && strcmp(key, "strings") == 0;
    if (token->kind == TOKEN_END)
        return close_array(reader, error);
    if (strcmp(key, "snapshot") == 0)
        return find_once(&reader->found_layout, error);
    reader->current = strcmp(key, reader->nodes.name) == 0   ? &reader->nodes
                      : strcmp(key, reader->edges.name) == 0 ? &reader->edges
                                                             : NULL;
    if (reader->current && token->kind != TOKEN_ARRAY)
        return gc_refuse(error, "this should be an array");
    return !reader->current || find_once(&reader->current->found, error);
}

static void read_string(store_names *names, uint64_t index, const json_token *token) {
    if (index < NO_NAME && token_is(token, "elements"))
        names->elements = (uint32_t)index;
    if (index < NO_NAME && token_is(token, "properties"))
        names->properties = (uint32_t)index;
}

static visit_status visit(void *context, const json_path *path, const json_token *token,
                          gc_error *error) {
    snapshot_reader *reader = context;
    if (reader->in_strings && path->depth == 2)
        read_string(&reader->store_names, path->steps[1].index, token);
    bool valid = path->depth == 1 ? read_member(reader, path->steps[0].key, token, error)
                                  : !reader->current || read_element(reader, token, error);
    return valid ? VISIT_ON : VISIT_BAD;
}

static bool check_totals(const snapshot_reader *reader, const char *file, gc_error *error) {
    if (!reader->nodes.found || !reader->edges.found)
        return gc_refuse(error, "%s: $.%s is missing", file,
                         reader->nodes.found ? reader->edges.name : reader->nodes.name);
    uint64_t sum = 0;
    for (size_t node = 0; node < reader->nodes.record; node++)
        sum += reader->graph->first_edge[node];
    return sum == reader->edges.record ||
           gc_refuse(error,
                     "%s: $.nodes: the edge_count fields sum to %" PRIu64
                     ", and there are %zu edges",
                     file, sum, reader->edges.record);
}

/* Node 0 is the only root. */
static bool finish_graph(const snapshot_reader *reader, const char *file, gc_error *error) {
    heap_graph *graph = reader->graph;
    graph->node_count = reader->nodes.record;
    uint32_t first = 0;
    for (size_t node = 0; node < graph->node_count; node++) {
        uint32_t count = graph->first_edge[node];
        graph->first_edge[node] = first;
        first += count;
    }
    graph->first_edge[graph->node_count] = first;
    graph->root_count = 1;
    graph->roots = calloc(1, sizeof *graph->roots);
    return (graph->roots && keep_only_slots(graph, reader->labels, reader->store_names)) ||
           gc_refuse(error, "%s: the system has no memory for its graph", file);
}

static bool read_snapshot(const char *file, heap_graph *graph, gc_error *error) {
    snapshot_reader reader = {
        .graph = graph,
        .store_names = {NO_NAME, NO_NAME},
        .nodes = {.name = "nodes", .count_name = "node_count", .layout = &reader.layout.nodes},
        .edges = {.name = "edges", .count_name = "edge_count", .layout = &reader.layout.edges}};
    bool read = read_snapshot_layout(file, &reader.layout, error) &&
                stream_json(file, visit, &reader, error) && check_totals(&reader, file, error) &&
                finish_graph(&reader, file, error);
    free(reader.labels);
    return read;
}

static void run_snapshot(gc_run *run) {
    run_still_heap(run, read_snapshot);
}

const gc_workload snapshot_workload = {
    .name = "snapshot",
    .summary = "A V8 heap snapshot, loaded and then collected",
    .run = run_snapshot,
    .only_traces = true,
    .load_barrier_build = &snapshot_workload,
};

static bool is_json_object(const char *start, size_t length) {
    return length > 0 && *start == '{';
}

const input_format snapshot_format = {is_json_object, &snapshot_workload, read_snapshot};
