#include "traces/v8/layout.h"

#include "traces/v8/json_stream.h"

#include <inttypes.h>
#include <string.h>

#define NOT_GIVEN UINT64_MAX

static const char *const field_names[] = {[FIELD_SELF_SIZE] = "self_size",
                                          [FIELD_EDGE_COUNT] = "edge_count",
                                          [FIELD_TYPE] = "type",
                                          [FIELD_TO_NODE] = "to_node",
                                          [FIELD_NAME] = "name_or_index"};

static const char *const edge_type_names[] = {[EDGE_ELEMENT] = "element",
                                              [EDGE_PROPERTY] = "property",
                                              [EDGE_INTERNAL] = "internal",
                                              [EDGE_SHORTCUT] = "shortcut",
                                              [EDGE_WEAK] = "weak"};

typedef struct {
    snapshot_layout *layout;
    bool found;
    /* Every field's list, since edge_types may come before edge_fields says which one matters. */
    edge_type_list lists[MAX_RECORD_FIELDS];
} layout_reader;

static bool step_is(const json_path *path, size_t depth, const char *key) {
    return depth < path->depth && strcmp(path->steps[depth].key, key) == 0;
}

/* The array's roles run from `first` to `last`. */
static bool read_field(record_layout *records, field_role first, field_role last, uint64_t index,
                       const json_token *token, gc_error *error) {
    if (index >= MAX_RECORD_FIELDS)
        return gc_refuse(error, "a record has more than the limit of %d fields", MAX_RECORD_FIELDS);
    if (token->kind != TOKEN_STRING)
        return gc_refuse(error, "a field's name should be a string");
    if (index != records->width)
        return gc_refuse(error, "this list is given twice");
    records->width++;
    for (field_role role = first; role <= last; role++)
        if (token_is(token, field_names[role]))
            records->roles[index] = role;
    return true;
}

static bool read_edge_type(edge_type_list *list, uint64_t index, const json_token *token,
                           gc_error *error) {
    if (index >= MAX_EDGE_TYPES)
        return gc_refuse(error, "there are more than the limit of %d edge types", MAX_EDGE_TYPES);
    list->count = index + 1;
    list->types[index] = EDGE_OTHER;
    for (edge_type type = EDGE_ELEMENT; type <= EDGE_WEAK; type++)
        if (token_is(token, edge_type_names[type]))
            list->types[index] = (unsigned char)type;
    return true;
}

static bool read_member(layout_reader *reader, const json_path *path, const json_token *token,
                        gc_error *error) {
    snapshot_layout *layout = reader->layout;
    if (path->depth == 2 && step_is(path, 1, "node_count"))
        return token_count(token, MAX_NODES, &layout->nodes.count, error);
    if (path->depth == 2 && step_is(path, 1, "edge_count"))
        return token_count(token, MAX_EDGES, &layout->edges.count, error);
    if (path->depth < 4 || !step_is(path, 1, "meta") || !path->steps[3].in_array)
        return true;
    uint64_t field = path->steps[3].index;
    if (step_is(path, 2, "node_fields"))
        return read_field(&layout->nodes, FIELD_SELF_SIZE, FIELD_EDGE_COUNT, field, token, error);
    if (step_is(path, 2, "edge_fields"))
        return read_field(&layout->edges, FIELD_TYPE, FIELD_NAME, field, token, error);
    if (step_is(path, 2, "edge_types") && path->depth == 5 && path->steps[4].in_array &&
        field < MAX_RECORD_FIELDS)
        return read_edge_type(&reader->lists[field], path->steps[4].index, token, error);
    return true;
}

static visit_status visit(void *context, const json_path *path, const json_token *token,
                          gc_error *error) {
    layout_reader *reader = context;
    if (!step_is(path, 0, "snapshot"))
        return VISIT_ON;
    reader->found = true;
    if (token->kind == TOKEN_END)
        return path->depth == 1 ? VISIT_ENOUGH : VISIT_ON;
    return read_member(reader, path, token, error) ? VISIT_ON : VISIT_BAD;
}

static bool find_field(const record_layout *records, const char *list, field_role role,
                       size_t *position, gc_error *cause) {
    size_t times = 0;
    for (size_t i = 0; i < records->width; i++) {
        if (records->roles[i] == role) {
            *position = i;
            times++;
        }
    }
    return times == 1 || gc_refuse(cause, "$.snapshot.meta.%s: \"%s\" is %s", list,
                                   field_names[role], times ? "named twice" : "missing");
}

static bool finish(layout_reader *reader, gc_error *cause) {
    snapshot_layout *layout = reader->layout;
    if (!reader->found)
        return gc_refuse(cause, "$.snapshot is missing: this JSON is not a V8 heap snapshot");
    if (layout->nodes.count == NOT_GIVEN || layout->edges.count == NOT_GIVEN)
        return gc_refuse(cause, "$.snapshot.%s is missing",
                         layout->nodes.count == NOT_GIVEN ? "node_count" : "edge_count");
    size_t position = 0;
    if (!find_field(&layout->nodes, "node_fields", FIELD_SELF_SIZE, &position, cause) ||
        !find_field(&layout->nodes, "node_fields", FIELD_EDGE_COUNT, &position, cause) ||
        !find_field(&layout->edges, "edge_fields", FIELD_TO_NODE, &position, cause) ||
        !find_field(&layout->edges, "edge_fields", FIELD_TYPE, &position, cause))
        return false;
    layout->edge_types = reader->lists[position];
    return layout->edge_types.count ||
           gc_refuse(cause, "$.snapshot.meta.edge_types[%zu]: the list of names is missing",
                     position);
}

/* Its context is the lengths of `nodes` and of `edges`. */
static visit_status count_numbers(void *context, const json_path *path, const json_token *token,
                                  gc_error *error) {
    (void)error;
    uint64_t *lengths = context;
    if (path->depth == 2 && token->kind != TOKEN_END) {
        lengths[0] += step_is(path, 0, "nodes");
        lengths[1] += step_is(path, 0, "edges");
    }
    return VISIT_ON;
}

static bool take_count(record_layout *records, uint64_t numbers, uint64_t limit, const char *file,
                       const char *name, gc_error *error) {
    records->count = numbers / records->width;
    if (numbers % records->width)
        return gc_refuse(error, "%s: $.%s: %" PRIu64 " numbers are not whole records of %zu fields",
                         file, name, numbers, records->width);
    return records->count <= limit ||
           gc_refuse(error, "%s: $.%s: the array is over the limit of %" PRIu64 " records", file,
                     name, limit);
}

/* Hermes, up to 0.12, writes both counts as 0. */
static bool count_records(const char *file, snapshot_layout *layout, gc_error *error) {
    uint64_t lengths[2] = {0, 0};
    return stream_json(file, count_numbers, lengths, error) &&
           take_count(&layout->nodes, lengths[0], MAX_NODES, file, "nodes", error) &&
           take_count(&layout->edges, lengths[1], MAX_EDGES, file, "edges", error);
}

bool read_snapshot_layout(const char *file, snapshot_layout *layout, gc_error *error) {
    *layout = (snapshot_layout){.nodes.count = NOT_GIVEN, .edges.count = NOT_GIVEN};
    layout_reader reader = {.layout = layout};
    gc_error cause;
    if (!stream_json(file, visit, &reader, error))
        return false;
    if (!finish(&reader, &cause))
        return gc_refuse(error, "%s: %s", file, cause.message);
    if (!layout->nodes.count && !layout->edges.count && !count_records(file, layout, error))
        return false;
    return layout->nodes.count ||
           gc_refuse(error, "%s: $.snapshot.node_count: the snapshot has no nodes", file);
}
