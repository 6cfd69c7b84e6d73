#include "traces/hprof/id_index.h"

#include <stdlib.h>

typedef struct {
    key_entry id;
    uint32_t position;
} stray;

id_index id_index_empty(void) {
    return (id_index){.strays = key_map_empty(sizeof(stray))};
}

void id_index_free(id_index *index) {
    free(index->ids);
    free(index->positions);
    free(index->starts);
    key_map_free(&index->strays);
}

/* An address's low bits are zero. Without those, neighbours share cache lines. */
static uint64_t key_of(uint64_t id) {
    return id >> 3 | id << 61;
}

static uint64_t id_of(const stray *entry) {
    return entry->id.key << 3 | entry->id.key >> 61;
}

static size_t span_of(const id_index *index, uint64_t id) {
    return (id - index->ids[0]) >> index->span_shift;
}

uint32_t id_index_rank(const id_index *index, uint64_t id) {
    if (!index->count || id < index->ids[0] || id > index->ids[index->count - 1])
        return NO_NODE;
    size_t low = 0, count = index->count;
    if (index->starts) {
        low = index->starts[span_of(index, id)];
        count = index->starts[span_of(index, id) + 1] - low;
    }
    for (; count > 1; count -= count / 2)
        low += index->ids[low + count / 2] <= id ? count / 2 : 0;
    return index->ids[low] == id ? (uint32_t)low : NO_NODE;
}

bool id_index_has(const id_index *index, uint64_t id) {
    return id_index_rank(index, id) != NO_NODE || key_map_find(&index->strays, key_of(id), 0);
}

static bool reserve(id_index *index, size_t capacity) {
    bool granted = true;
    index->ids = resized(index->ids, capacity, sizeof *index->ids, &granted);
    index->positions = resized(index->positions, capacity, sizeof *index->positions, &granted);
    index->capacity = granted ? capacity : index->capacity;
    return granted;
}

bool id_index_add(id_index *index, uint64_t id, uint32_t position, bool may_be_early) {
    if (may_be_early || (index->count && id < index->ids[index->count - 1])) {
        uint32_t entry = key_map_add(&index->strays, key_of(id), 0);
        if (entry)
            ((stray *)key_map_at(&index->strays, entry))->position = position;
        return entry;
    }
    if (index->count == index->capacity && !reserve(index, 2 * index->capacity + 4096))
        return false;
    index->ids[index->count] = id;
    index->positions[index->count++] = position;
    return true;
}

static int by_id(const void *left, const void *right) {
    return (id_of(left) > id_of(right)) - (id_of(left) < id_of(right));
}

/* From the top down, so that the array is merged in place. */
static bool merge_strays(id_index *index) {
    if (index->strays.used <= 1)
        return true;
    size_t left = index->strays.used - 1, sorted = index->count;
    if (!reserve(index, sorted + left))
        return false;
    stray *strays = key_map_at(&index->strays, 1);
    qsort(strays, left, sizeof *strays, by_id);
    for (size_t to = index->count = sorted + left; left > 0;) {
        bool is_stray = sorted == 0 || id_of(&strays[left - 1]) > index->ids[sorted - 1];
        index->ids[--to] = is_stray ? id_of(&strays[--left]) : index->ids[--sorted];
        index->positions[to] = is_stray ? strays[left].position : index->positions[sorted];
    }
    key_map_free(&index->strays);
    index->strays = key_map_empty(sizeof(stray));
    return true;
}

bool id_index_seal(id_index *index) {
    if (!merge_strays(index))
        return false;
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
