/* A table of keys and their attributes, which keeps the order in which they were added. An entry's
 * number is also where its value lies, so a table holds no values. JS_ABSENT is the empty one.
 *
 * A key is a fixnum if it is an array index, and otherwise a symbol, or a flat string that knows
 * its hash.
 *
 * It is one vector: three counts, a key and a link for each entry, and then the buckets, from the
 * end backwards. A link holds the attributes and the next entry of the bucket. Entries are numbered
 * from 1 there, so nil is none.
 */
#pragma once

#include "languages/js/runtime/strings.h"

#define JS_NO_ENTRY SIZE_MAX

enum {
    TABLE_COUNT,
    TABLE_REMOVED,
    TABLE_CAPACITY,
    TABLE_ENTRIES,

    TABLE_ATTRIBUTE_BITS = 8
};

GC_INLINE size_t js_table_number(gc_value table, size_t slot) {
    return js_count_value(js_words(table)[slot]);
}

/* With those removed. */
GC_INLINE size_t js_table_count(gc_value table) {
    return table == JS_ABSENT ? 0 : js_table_number(table, TABLE_COUNT);
}

GC_INLINE bool js_table_is_full(gc_value table) {
    return table == JS_ABSENT || js_table_count(table) == js_table_number(table, TABLE_CAPACITY);
}

/* JS_ABSENT if it was removed. */
GC_INLINE gc_value js_table_key(const js_vm *vm, gc_value table, size_t entry) {
    return js_slot(vm, table, TABLE_ENTRIES + 2 * entry);
}

GC_INLINE size_t js_link_slot(size_t entry) {
    return TABLE_ENTRIES + 2 * entry + 1;
}

GC_INLINE unsigned js_table_attributes(gc_value table, size_t entry) {
    return js_table_number(table, js_link_slot(entry)) % (1u << TABLE_ATTRIBUTE_BITS);
}

GC_INLINE uint32_t js_key_hash(gc_value key) {
    if (js_is_string(key))
        return js_string_of(key)->hash;
    return (uint32_t)((gc_is_fixnum(key) ? key : gc_car(key)) * 0x9E3779B97F4A7C15u >> 32);
}

GC_INLINE size_t js_bucket_slot(gc_value table, gc_value key) {
    GC_INVARIANT(!js_is_string(key) || js_key_hash(key));
    return js_capacity(table) - 1 -
           (js_key_hash(key) & (js_table_number(table, TABLE_CAPACITY) - 1));
}

bool js_same_characters(const js_vm *vm, gc_value a, gc_value b);

GC_INLINE bool js_keys_equal(const js_vm *vm, gc_value a, gc_value b) {
    return a == b || (js_is_string(a) && js_is_string(b) && *gc_raw(a) == *gc_raw(b) &&
                      js_same_characters(vm, a, b));
}

GC_INLINE size_t js_table_find(const js_vm *vm, gc_value table, gc_value key) {
    size_t next = table == JS_ABSENT ? 0 : js_table_number(table, js_bucket_slot(table, key));
    while (next && !js_keys_equal(vm, js_table_key(vm, table, next - 1), key))
        next = js_table_number(table, js_link_slot(next - 1)) >> TABLE_ATTRIBUTE_BITS;
    return next - 1;
}

/* These do not allocate. There must be room to append. JS_ABSENT makes a removed entry. */
void js_table_append(js_vm *vm, gc_value table, gc_value key, unsigned attributes);
void js_table_set_attributes(js_vm *vm, gc_value table, size_t entry, unsigned attributes);
void js_table_remove(js_vm *vm, gc_value table, size_t entry);

gc_value js_new_table(js_vm *vm, size_t room);
/* The first `count` entries, with room for one more at least. Those that were removed are left
 * out, unless they are among the first `fixed`. */
gc_value js_table_copy(js_vm *vm, gc_value table, size_t count, size_t fixed);
