#include "languages/js/runtime/tables.h"

#include "languages/js/runtime/errors.h"

#include <string.h>

enum {
    ATTRIBUTES = (1 << TABLE_ATTRIBUTE_BITS) - 1,
    MAX_ENTRIES = 1 << 26
};

static void set_number(js_vm *vm, gc_value table, size_t slot, size_t number) {
    js_set_slot(vm, table, slot, js_count(number));
}

static void count_one_more(js_vm *vm, gc_value table, size_t slot) {
    set_number(vm, table, slot, js_table_number(table, slot) + 1);
}

bool js_same_characters(const js_vm *vm, gc_value a, gc_value b) {
    js_text text = js_text_of(vm, a);
    return memcmp(text.chars, js_text_of(vm, b).chars, text.length * sizeof(js_char)) == 0;
}

void js_table_append(js_vm *vm, gc_value table, gc_value key, unsigned attributes) {
    GC_INVARIANT(!js_table_is_full(table));
    size_t entry = js_table_count(table);
    count_one_more(vm, table, TABLE_COUNT);
    if (key == JS_ABSENT) {
        count_one_more(vm, table, TABLE_REMOVED);
        return;
    }
    size_t bucket = js_bucket_slot(table, key);
    js_set_slot(vm, table, TABLE_ENTRIES + 2 * entry, key);
    set_number(vm, table, js_link_slot(entry),
               js_table_number(table, bucket) << TABLE_ATTRIBUTE_BITS | attributes);
    set_number(vm, table, bucket, entry + 1);
}

void js_table_set_attributes(js_vm *vm, gc_value table, size_t entry, unsigned attributes) {
    size_t slot = js_link_slot(entry);
    set_number(vm, table, slot, (js_table_number(table, slot) & ~(size_t)ATTRIBUTES) | attributes);
}

/* It is unlinked too, or a key that comes and goes would make its bucket ever longer. */
void js_table_remove(js_vm *vm, gc_value table, size_t entry) {
    size_t slot = js_bucket_slot(table, js_table_key(vm, table, entry)), shift = 0;
    for (size_t next; (next = js_table_number(table, slot) >> shift) != entry + 1;)
        slot = js_link_slot(next - 1), shift = TABLE_ATTRIBUTE_BITS;
    size_t after = js_table_number(table, js_link_slot(entry)) >> TABLE_ATTRIBUTE_BITS;
    set_number(vm, table, slot,
               after << shift | (shift ? js_table_number(table, slot) & ATTRIBUTES : 0));
    js_set_slot(vm, table, TABLE_ENTRIES + 2 * entry, JS_ABSENT);
    count_one_more(vm, table, TABLE_REMOVED);
}

gc_value js_new_table(js_vm *vm, size_t room) {
    size_t capacity = 4;
    while (capacity < room)
        capacity *= 2;
    if (capacity > MAX_ENTRIES)
        js_throw_range_error(vm, "an object is over the limit of 44 million properties");
    gc_value table = js_new_vector(vm, TYPE_TABLE, TABLE_ENTRIES + 3 * capacity);
    set_number(vm, table, TABLE_CAPACITY, capacity);
    return table;
}

gc_value js_table_copy(js_vm *vm, gc_value table, size_t count, size_t fixed) {
    size_t kept = count - (table == JS_ABSENT ? 0 : js_table_number(table, TABLE_REMOVED)) + fixed;
    gc_value *old = js_hold(vm, table), copy = js_new_table(vm, kept + kept / 2 + 1);
    for (size_t entry = 0; entry < count; entry++) {
        gc_value key = js_table_key(vm, *old, entry);
        if (key != JS_ABSENT || entry < fixed)
            js_table_append(vm, copy, key, js_table_attributes(*old, entry));
    }
    return js_leave(vm, old, copy);
}
