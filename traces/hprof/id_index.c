#include "traces/hprof/id_index.h"

#include <stdlib.h>

typedef struct {
    key_entry id;
    uint32_t node;
} stray;

id_index id_index_empty(void) {
    return (id_index){.strays = key_map_empty(sizeof(stray))};
}

void id_index_free(id_index *index) {
    free(index->ids);
    free(index->nodes);
    free(index->starts);
    key_map_free(&index->strays);
}

/* An address's low bits are zero. Without those, neighbours share cache lines. */
static uint64_t key_of(uint64_t id) {
    return id >> 3 | id << 61;
}

static size_t span_of(const id_index *index, uint64_t id) {
    return (id - index->ids[0]) >> index->span_shift;
}

static uint32_t find_sorted(const id_index *index, uint64_t id) {
    if (!index->count || id < index->ids[0] || id > index->ids[index->count - 1])
        return NO_NODE;
    size_t low = 0, count = index->count;
    if (index->starts) {
        low = index->starts[span_of(index, id)];
        count = index->starts[span_of(index, id) + 1] - low;
    }
    for (; count > 1; count -= count / 2)
        low += index->ids[low + count / 2] <= id ? count / 2 : 0;
    return index->ids[low] == id ? index->nodes[low] : NO_NODE;
}

uint32_t id_index_find(const id_index *index, uint64_t id) {
    uint32_t node = find_sorted(index, id);
    uint32_t entry = node == NO_NODE ? key_map_find(&index->strays, key_of(id), 0) : 0;
    return entry ? ((const stray *)key_map_at(&index->strays, entry))->node : node;
}

bool id_index_add(id_index *index, uint64_t id, uint32_t node, bool may_be_early) {
    if (may_be_early || (index->count && id < index->ids[index->count - 1])) {
        uint32_t entry = key_map_add(&index->strays, key_of(id), 0);
        if (entry)
            ((stray *)key_map_at(&index->strays, entry))->node = node;
        return entry;
    }
    if (index->count == index->capacity) {
        size_t capacity = 2 * index->capacity + 4096;
        bool granted = true;
        index->ids = resized(index->ids, capacity, sizeof *index->ids, &granted);
        index->nodes = resized(index->nodes, capacity, sizeof *index->nodes, &granted);
        if (!granted)
            return false;
        index->capacity = capacity;
    }
    index->ids[index->count] = id;
    index->nodes[index->count++] = node;
    return true;
}

bool id_index_seal(id_index *index) {
    if (index->count < 2)
        return true;
    uint64_t last = index->ids[index->count - 1];
    while (span_of(index, last) >= index->count)
        index->span_shift++;
    size_t spans = span_of(index, last) + 1;
    index->starts = malloc((spans + 1) * sizeof *index->starts);
    for (size_t span = 0, at = 0; index->starts && span <= spans; span++) {
        while (at < index->count && span_of(index, index->ids[at]) < span)
            at++;
        index->starts[span] = (uint32_t)at;
    }
    return index->starts;
}
