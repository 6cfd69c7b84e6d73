/* Entries are appended, and a removed one leaves a hole until the table is next rebuilt. Each has
 * an ordinal that is greater than those before it. A cursor remembers the last that it passed, and
 * so can find its place again after the entries have moved: a table need not know its iterators.
 */
#include "languages/js/library/collections.h"

#include "languages/js/library/identities.h"
#include "languages/js/runtime/bigints.h"

#include <string.h>

#define NO_ENTRY UINT32_MAX

enum {
    LEAST_CAPACITY = 4,
    MOST_ENTRIES = 1 << 24
};

typedef struct __attribute__((may_alias)) {
    uint64_t ordinal;
    uint32_t hash, next; /* in its bucket. From a hole, it leads forward over only holes */
} record;

/* After the records come as many buckets. */
typedef struct __attribute__((may_alias)) {
    uint32_t capacity, size;
    uint32_t first, end; /* no entry lies outside these, and neither edge is a hole */
    record records[];
} hash_index;

/* Stale after the next allocation. `index` is NULL if there is no table. */
typedef struct {
    hash_index *index;
    gc_value entries;
    size_t width;
} table;

GC_INLINE table table_of(const js_vm *vm, gc_value collection) {
    gc_value index = js_slot(vm, collection, COLLECTION_INDEX);
    return (table){index == JS_ABSENT ? NULL : (hash_index *)gc_raw(index),
                   js_slot(vm, collection, COLLECTION_ENTRIES),
                   gc_type_of(collection) == TYPE_MAP ? 2 : 1};
}

GC_INLINE gc_value key_at(const js_vm *vm, table t, size_t entry) {
    return js_slot(vm, t.entries, entry * t.width);
}

GC_INLINE gc_value value_at(const js_vm *vm, table t, size_t entry) {
    return js_slot(vm, t.entries, entry * t.width + t.width - 1);
}

GC_INLINE void set_entry(js_vm *vm, table t, size_t entry, gc_value key, gc_value value) {
    js_set_slot(vm, t.entries, entry * t.width, key);
    if (t.width == 2)
        js_set_slot(vm, t.entries, entry * 2 + 1, value);
}

GC_INLINE uint32_t *buckets_of(hash_index *index) {
    return (uint32_t *)(index->records + index->capacity);
}

GC_INLINE uint32_t *bucket_for(hash_index *index, uint32_t hash) {
    return buckets_of(index) + ((uint64_t)hash * index->capacity >> 32);
}

/* So that SameValueZero needs no allocation. */
GC_INLINE gc_value canonical(js_vm *vm, gc_value key) {
    if (js_is_string(key))
        return js_flatten(vm, key);
    return js_is_flonum(key) && js_flonum_value(key) == 0 ? gc_fixnum(0) : key;
}

GC_INLINE uint32_t hash_of(const js_vm *vm, gc_value key) {
    if (js_is_string(key))
        return js_hash(vm, key);
    uint64_t bits = key;
    if (js_is_object(key))
        bits = js_identity_of(vm, key);
    else if (js_is_flonum(key))
        bits = __builtin_isnan(js_flonum_value(key)) ? 0 : *gc_raw(key);
    else if (gc_is_pair(key))
        bits = js_is_symbol(key) ? gc_car(key) : js_bigint_hash(vm, key);
    return (uint32_t)((bits ^ bits >> 32) * 0x9E3779B97F4A7C15u >> 32);
}

/* The link that leads to the key's entry, or NULL. */
GC_INLINE uint32_t *find(js_vm *vm, table t, gc_value key, uint32_t hash) {
    if (!t.index)
        return NULL;
    record *records = t.index->records;
    for (uint32_t *link = bucket_for(t.index, hash); *link != NO_ENTRY; link = &records[*link].next)
        if (records[*link].hash == hash) {
            gc_value other = key_at(vm, t, *link);
            if (other == key || js_same_value_zero(vm, other, key))
                return link;
        }
    return NULL;
}

GC_INLINE void append(js_vm *vm, table t, record added, gc_value key, gc_value value) {
    uint32_t entry = t.index->end++, *bucket = bucket_for(t.index, added.hash);
    added.next = *bucket;
    *bucket = entry;
    t.index->records[entry] = added;
    t.index->size++;
    set_entry(vm, t, entry, key, value);
}

static table rebuild(js_vm *vm, const gc_value *collection, size_t capacity) {
    size_t width = table_of(vm, *collection).width;
    size_t bytes = sizeof(hash_index) + capacity * (sizeof(record) + sizeof(uint32_t));
    gc_value *entries = js_hold(vm, js_new_vector(vm, TYPE_VECTOR, capacity * width));
    gc_value index = gc_alloc(vm->heap, TYPE_BYTES, gc_words_for(bytes), 0);
    table from = table_of(vm, *collection), to = {(hash_index *)gc_raw(index), *entries, width};
    *to.index = (hash_index){.capacity = (uint32_t)capacity};
    memset(buckets_of(to.index), 0xFF, capacity * sizeof(uint32_t));
    for (size_t i = 0; from.index && i < from.index->end; i++)
        if (key_at(vm, from, i) != JS_ABSENT)
            append(vm, to, from.index->records[i], key_at(vm, from, i), value_at(vm, from, i));
    js_set_slot(vm, *collection, COLLECTION_ENTRIES, *entries);
    js_set_slot(vm, *collection, COLLECTION_INDEX, index);
    js_release(vm, entries);
    return to;
}

/* Room for twice what it holds, so that many changes come between one rebuilding and the next. */
static table resize(js_vm *vm, const gc_value *collection) {
    size_t capacity = 2 * js_collection_size(vm, *collection);
    if (capacity >= 2 * (size_t)MOST_ENTRIES)
        js_throw_range_error(vm, "%s maximum size exceeded",
                             gc_type_of(*collection) == TYPE_MAP ? "Map" : "Set");
    return rebuild(vm, collection, capacity < LEAST_CAPACITY ? LEAST_CAPACITY : capacity);
}

size_t js_collection_size(const js_vm *vm, gc_value collection) {
    const hash_index *index = table_of(vm, collection).index;
    return index ? index->size : 0;
}

gc_value js_collection_get(js_vm *vm, const gc_value *collection, gc_value key) {
    key = canonical(vm, key);
    table t = table_of(vm, *collection);
    const uint32_t *link = find(vm, t, key, hash_of(vm, key));
    return link ? value_at(vm, t, *link) : JS_ABSENT;
}

void js_collection_put(js_vm *vm, const gc_value *collection, gc_value key, gc_value value) {
    gc_value *held_value = js_hold(vm, value), *held_key = js_hold(vm, canonical(vm, key));
    if (js_is_object(*held_key))
        js_give_identity(vm, held_key);
    uint32_t hash = hash_of(vm, *held_key);
    table t = table_of(vm, *collection);
    const uint32_t *link = find(vm, t, *held_key, hash);
    if (!link) {
        if (js_is_string(*held_key))
            *held_key = js_detach(vm, *held_key);
        t = table_of(vm, *collection);
        if (!t.index || t.index->end == t.index->capacity || t.index->size == MOST_ENTRIES)
            t = resize(vm, collection);
        record added = {.ordinal = js_count_value(js_next_serial(vm)), .hash = hash};
        append(vm, t, added, *held_key, *held_value);
    } else if (t.width == 2) {
        js_set_slot(vm, t.entries, (size_t)*link * 2 + 1, *held_value);
    }
    js_release(vm, held_value);
}

bool js_collection_remove(js_vm *vm, const gc_value *collection, gc_value key) {
    key = canonical(vm, key);
    table t = table_of(vm, *collection);
    uint32_t *link = find(vm, t, key, hash_of(vm, key));
    if (!link)
        return false;
    hash_index *index = t.index;
    set_entry(vm, t, *link, JS_ABSENT, JS_ABSENT);
    uint32_t hole = *link;
    *link = index->records[hole].next;
    index->records[hole].next = hole + 1;
    if (--index->size == 0)
        index->first = index->end = 0;
    while (index->size && key_at(vm, t, index->first) == JS_ABSENT)
        index->first++;
    while (index->size && key_at(vm, t, index->end - 1) == JS_ABSENT)
        index->end--;
    if (index->capacity > 4 * LEAST_CAPACITY && index->size < index->capacity / 8)
        resize(vm, collection);
    return true;
}

void js_collection_clear(js_vm *vm, gc_value collection) {
    js_set_slot(vm, collection, COLLECTION_ENTRIES, JS_ABSENT);
    js_set_slot(vm, collection, COLLECTION_INDEX, JS_ABSENT);
}

/* Of the first entry that the cursor has not passed. */
static size_t position_of(const hash_index *index, js_cursor cursor) {
    size_t low = index->first, high = index->end;
    if (cursor.position == 0)
        return low;
    if (cursor.position > low && cursor.position <= high &&
        index->records[cursor.position - 1].ordinal == cursor.ordinal)
        return cursor.position;
    while (low < high && index->records[low].ordinal <= cursor.ordinal) {
        size_t middle = low + (high - low) / 2;
        if (index->records[middle].ordinal <= cursor.ordinal)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first entry from `at`, which is below the end. The path is halved on the way, so that a run
 * of holes is not walked again by each new iterator. */
static size_t skip_holes(const js_vm *vm, table t, size_t at) {
    for (record *records = t.index->records; key_at(vm, t, at) == JS_ABSENT; at = records[at].next)
        if (key_at(vm, t, records[at].next) == JS_ABSENT)
            records[at].next = records[records[at].next].next;
    return at;
}

bool js_collection_next(const js_vm *vm, gc_value collection, js_cursor *cursor,
                        gc_value entry[2]) {
    table t = table_of(vm, collection);
    if (!t.index)
        return false;
    size_t at = position_of(t.index, *cursor);
    if (at == t.index->end)
        return false;
    at = skip_holes(vm, t, at);
    entry[0] = key_at(vm, t, at);
    entry[1] = value_at(vm, t, at);
    *cursor = (js_cursor){at + 1, t.index->records[at].ordinal};
    return true;
}
