/* A table of keys and their attributes, which keeps the order in which they were added. An entry's
 * number is also where its value lies, so a table holds no values. JS_ABSENT is the empty one.
 *
 * A key is a fixnum if it is an array index, and otherwise a symbol, or a flat string that knows
 * its hash.
 */
#pragma once

#include "languages/js/runtime/strings.h"

#define JS_NO_ENTRY SIZE_MAX

size_t js_table_count(const js_vm *vm, gc_value table); /* with those removed */
size_t js_table_removed(const js_vm *vm, gc_value table);
bool js_table_is_full(const js_vm *vm, gc_value table);

size_t js_table_find(const js_vm *vm, gc_value table, gc_value key);
gc_value js_table_key(const js_vm *vm, gc_value table, size_t entry); /* JS_ABSENT if removed */
unsigned js_table_attributes(const js_vm *vm, gc_value table, size_t entry);
bool js_keys_equal(const js_vm *vm, gc_value a, gc_value b);

GC_INLINE uint32_t js_key_hash(gc_value key) {
    if (js_is_string(key))
        return js_string_of(key)->hash;
    return (uint32_t)((gc_is_fixnum(key) ? key : gc_car(key)) * 0x9E3779B97F4A7C15u >> 32);
}

/* These do not allocate. There must be room to append. JS_ABSENT makes a removed entry. */
void js_table_append(js_vm *vm, gc_value table, gc_value key, unsigned attributes);
void js_table_set_attributes(js_vm *vm, gc_value table, size_t entry, unsigned attributes);
void js_table_remove(js_vm *vm, gc_value table, size_t entry);

gc_value js_new_table(js_vm *vm, size_t room);
/* The first `count` entries, with room for one more at least. Those that were removed are left
 * out, unless they are among the first `fixed`. */
gc_value js_table_copy(js_vm *vm, gc_value table, size_t count, size_t fixed);
