#include "languages/js/runtime/keys.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/properties.h"

#include <stdlib.h>

static int compare_indexes(const void *a, const void *b) {
    gc_value x = *(const gc_value *)a, y = *(const gc_value *)b;
    return (x > y) - (x < y);
}

/* Appends the table's indexes, or else its names. With no `keys`, it only counts. */
static size_t list_entries(js_vm *vm, gc_value object, bool indexes, unsigned needed, gc_value keys,
                           size_t count) {
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    for (size_t entry = 0; entry < js_shape_info(shape)->count; entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (key == JS_ABSENT || gc_is_fixnum(key) != indexes ||
            (js_table_attributes(vm, table, entry) & needed) != needed)
            continue;
        if (keys != JS_ABSENT)
            js_set_slot(vm, keys, count, key);
        count++;
    }
    return count;
}

static size_t list_keys(js_vm *vm, gc_value object, unsigned needed, gc_value keys) {
    size_t count = 0, characters = js_character_count(vm, object);
    size_t capacity = js_capacity(js_slot(vm, object, JS_ELEMENTS));
    for (size_t i = 0; i < characters || i < capacity; i++) {
        if (i >= characters && js_element(vm, object, i) == JS_ABSENT)
            continue;
        if (keys != JS_ABSENT)
            js_set_slot(vm, keys, count, js_count(i));
        count++;
    }
    if (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) {
        count = list_entries(vm, object, true, needed, keys, count);
        if (keys != JS_ABSENT) /* they are all fixnums, so no barrier need see them move */
            qsort(gc_raw(keys), count, sizeof(gc_value), compare_indexes);
    }
    return list_entries(vm, object, false, needed, keys, count);
}

gc_value js_own_keys(js_vm *vm, gc_value object, bool only_enumerable) {
    unsigned needed = only_enumerable ? JS_ENUMERABLE : 0;
    gc_value *held = js_hold(vm, object);
    gc_value keys = js_new_array(vm, list_keys(vm, object, needed, JS_ABSENT));
    list_keys(vm, *held, needed, js_slot(vm, keys, JS_ELEMENTS));
    return js_leave(vm, held, keys);
}

enum {
    ENUMERATED,
    KEYS,
    NEXT
};

void js_enumerate(js_vm *vm, gc_value *state, gc_value value) {
    state[ENUMERATED] = js_is_nullish(value) ? js_new_array(vm, 0) : js_to_object(vm, value);
    state[KEYS] = js_own_keys(vm, state[ENUMERATED], true);
    state[NEXT] = js_count(0);
    gc_value *holder = js_hold(vm, state[ENUMERATED]), *keys = js_hold(vm, JS_ABSENT);
    while ((*holder = js_prototype_of(vm, *holder)) != JS_NULL) {
        *keys = js_own_keys(vm, *holder, true);
        for (size_t i = 0; i < js_array_length(vm, *keys); i++) {
            js_property property;
            gc_value key = js_element(vm, *keys, i);
            if (js_find(vm, state[ENUMERATED], key, &property) == *holder)
                js_push(vm, state[KEYS], key);
        }
    }
    js_release(vm, holder);
}

gc_value js_next_key(js_vm *vm, gc_value *state) {
    for (size_t i = js_count_value(state[NEXT]); i < js_array_length(vm, state[KEYS]); i++) {
        gc_value key = js_element(vm, state[KEYS], i);
        if (js_has(vm, state[ENUMERATED], key)) {
            state[NEXT] = js_count(i + 1);
            return js_to_string(vm, key);
        }
    }
    return state[ENUMERATED] = state[KEYS] = JS_ABSENT;
}
