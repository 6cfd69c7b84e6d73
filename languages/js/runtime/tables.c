/* One vector: two counts, the buckets, and then a key and a link for each entry. A link holds the
 * attributes and the next entry of the bucket. Entries are numbered from 1 there, so nil is none.
 */
#include "languages/js/runtime/tables.h"

#include "languages/js/runtime/errors.h"

#include <string.h>

enum {
    COUNT,
    REMOVED,
    BUCKETS
};
enum {
    ATTRIBUTE_BITS = 8,
    ATTRIBUTES = (1 << ATTRIBUTE_BITS) - 1,
    MAX_ENTRIES = 1 << 26
};

static size_t number_at(const js_vm *vm, gc_value table, size_t slot) {
    return js_count_value(js_slot(vm, table, slot));
}

static size_t capacity_of(gc_value table) {
    return js_capacity(table) / 3;
}

static size_t key_slot(gc_value table, size_t entry) {
    return BUCKETS + capacity_of(table) + 2 * entry;
}

static size_t bucket_slot(gc_value table, gc_value key) {
    GC_INVARIANT(!js_is_string(key) || js_key_hash(key));
    return BUCKETS + (js_key_hash(key) & (capacity_of(table) - 1));
}

size_t js_table_count(const js_vm *vm, gc_value table) {
    return table == JS_ABSENT ? 0 : number_at(vm, table, COUNT);
}

size_t js_table_removed(const js_vm *vm, gc_value table) {
    return table == JS_ABSENT ? 0 : number_at(vm, table, REMOVED);
}

bool js_table_is_full(const js_vm *vm, gc_value table) {
    return js_table_count(vm, table) == capacity_of(table);
}

bool js_keys_equal(const js_vm *vm, gc_value a, gc_value b) {
    if (a == b || !js_is_string(a) || !js_is_string(b) || *gc_raw(a) != *gc_raw(b))
        return a == b;
    js_text text = js_text_of(vm, a);
    return memcmp(text.chars, js_text_of(vm, b).chars, text.length * sizeof(js_char)) == 0;
}

size_t js_table_find(const js_vm *vm, gc_value table, gc_value key) {
    size_t next = table == JS_ABSENT ? 0 : number_at(vm, table, bucket_slot(table, key));
    while (next && !js_keys_equal(vm, js_table_key(vm, table, next - 1), key))
        next = number_at(vm, table, key_slot(table, next - 1) + 1) >> ATTRIBUTE_BITS;
    return next - 1;
}

gc_value js_table_key(const js_vm *vm, gc_value table, size_t entry) {
    return js_slot(vm, table, key_slot(table, entry));
}

unsigned js_table_attributes(const js_vm *vm, gc_value table, size_t entry) {
    return number_at(vm, table, key_slot(table, entry) + 1) & ATTRIBUTES;
}

void js_table_append(js_vm *vm, gc_value table, gc_value key, unsigned attributes) {
    GC_INVARIANT(!js_table_is_full(vm, table));
    size_t entry = js_table_count(vm, table);
    js_set_slot(vm, table, COUNT, js_count(entry + 1));
    if (key == JS_ABSENT) {
        js_set_slot(vm, table, REMOVED, js_count(js_table_removed(vm, table) + 1));
        return;
    }
    size_t bucket = bucket_slot(table, key);
    size_t link = number_at(vm, table, bucket) << ATTRIBUTE_BITS | attributes;
    js_set_slot(vm, table, key_slot(table, entry), key);
    js_set_slot(vm, table, key_slot(table, entry) + 1, js_count(link));
    js_set_slot(vm, table, bucket, js_count(entry + 1));
}

void js_table_set_attributes(js_vm *vm, gc_value table, size_t entry, unsigned attributes) {
    size_t slot = key_slot(table, entry) + 1;
    js_set_slot(vm, table, slot,
                js_count((number_at(vm, table, slot) & ~(size_t)ATTRIBUTES) | attributes));
}

/* It is unlinked too, or a key that comes and goes would make its bucket ever longer. */
void js_table_remove(js_vm *vm, gc_value table, size_t entry) {
    size_t slot = bucket_slot(table, js_table_key(vm, table, entry)), shift = 0;
    for (size_t next; (next = number_at(vm, table, slot) >> shift) != entry + 1;)
        slot = key_slot(table, next - 1) + 1, shift = ATTRIBUTE_BITS;
    size_t after = number_at(vm, table, key_slot(table, entry) + 1) >> ATTRIBUTE_BITS;
    size_t attributes = shift ? number_at(vm, table, slot) & ATTRIBUTES : 0;
    js_set_slot(vm, table, slot, js_count(after << shift | attributes));
    js_set_slot(vm, table, key_slot(table, entry), JS_ABSENT);
    js_set_slot(vm, table, REMOVED, js_count(js_table_removed(vm, table) + 1));
}

gc_value js_new_table(js_vm *vm, size_t room) {
    size_t capacity = 4;
    while (capacity < room)
        capacity *= 2;
    if (capacity > MAX_ENTRIES)
        js_throw_range_error(vm, "an object is over the limit of 44 million properties");
    return js_new_vector(vm, TYPE_TABLE, BUCKETS + 3 * capacity);
}

gc_value js_table_copy(js_vm *vm, gc_value table, size_t count, size_t fixed) {
    size_t kept = count - js_table_removed(vm, table) + fixed;
    gc_value *old = js_hold(vm, table), copy = js_new_table(vm, kept + kept / 2 + 1);
    for (size_t entry = 0; entry < count; entry++) {
        gc_value key = js_table_key(vm, *old, entry);
        if (key != JS_ABSENT || entry < fixed)
            js_table_append(vm, copy, key, js_table_attributes(vm, *old, entry));
    }
    return js_leave(vm, old, copy);
}
