#include "languages/js/runtime/keys.h"

#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/proxies.h"
#include "languages/js/runtime/symbols.h"
#include "languages/js/runtime/typed_arrays.h"

#include <stdlib.h>

static int compare_indexes(const void *a, const void *b) {
    gc_value x = *(const gc_value *)a, y = *(const gc_value *)b;
    return (x > y) - (x < y);
}

/* Appends the table's keys that have the tag. With no array of `keys`, it only counts. */
static size_t list_entries(js_vm *vm, gc_value object, gc_tag tag, unsigned which, gc_value keys,
                           size_t count) {
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    for (size_t entry = 0, end = js_shape_info(shape)->count; entry < end; entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (gc_tag_of(key) != tag || js_is_private(key) ||
            ((which & JS_ONLY_ENUMERABLE) && !(js_table_attributes(table, entry) & JS_ENUMERABLE)))
            continue;
        if (keys != JS_ABSENT)
            js_set_element(vm, keys, count, key);
        count++;
    }
    return count;
}

static size_t list_indexes(js_vm *vm, gc_value object, unsigned which, gc_value keys) {
    size_t count = 0, capacity = js_element_capacity(vm, object);
    size_t implied = gc_type_of(object) == TYPE_TYPED_ARRAY ? js_view_length(object)
                                                            : js_character_count(vm, object);
    for (size_t i = 0; i < implied || i < capacity; i++) {
        if (i >= implied && js_element(vm, object, i) == JS_ABSENT)
            continue;
        if (keys != JS_ABSENT)
            js_set_element(vm, keys, count, js_count(i));
        count++;
    }
    if (!(js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS))
        return count;
    size_t all = list_entries(vm, object, GC_TAG_FIXNUM, which, keys, count);
    if (keys != JS_ABSENT && all > count) /* they are fixnums, so no barrier need see them move */
        qsort(js_element_slot(js_slot(vm, keys, JS_ELEMENTS), 0), all, sizeof(gc_value),
              compare_indexes);
    return all;
}

static size_t list_keys(js_vm *vm, gc_value object, unsigned which, gc_value keys) {
    size_t count = 0;
    if (which & JS_STRING_KEYS)
        count = list_entries(vm, object, GC_TAG_STRING, which, keys,
                             list_indexes(vm, object, which, keys));
    return which & JS_SYMBOL_KEYS ? list_entries(vm, object, GC_TAG_PAIR, which, keys, count)
                                  : count;
}

bool js_is_enumerable(js_vm *vm, gc_value object, gc_value key) {
    js_property property;
    if (gc_type_of(object) != TYPE_NAMESPACE && !js_exotic_for(vm, object, key))
        return js_find_own(vm, object, key, &property) && (property.attributes & JS_ENUMERABLE);
    js_descriptor *descriptor = js_hold_descriptor(vm);
    bool is = js_describe_own(vm, object, key, descriptor) && descriptor->enumerable == JS_TRUE;
    js_release(vm, &descriptor->value);
    return is;
}

static gc_value ordinary_keys(js_vm *vm, const gc_value *object, unsigned which) {
    gc_value keys = js_new_array(vm, list_keys(vm, *object, which, JS_ABSENT));
    list_keys(vm, *object, which, keys);
    return keys;
}

/* For an object that sees each key being asked about. */
static gc_value select_keys(js_vm *vm, const gc_value *object, gc_value all, unsigned which) {
    gc_value *keys = js_hold(vm, all);
    size_t kept = 0, count = js_array_length(vm, all);
    for (size_t i = 0; i < count; i++) {
        gc_value key = js_element(vm, *keys, i);
        if ((which & (js_is_symbol(key) ? JS_SYMBOL_KEYS : JS_STRING_KEYS)) &&
            (!(which & JS_ONLY_ENUMERABLE) || js_is_enumerable(vm, *object, key)))
            js_set_element(vm, *keys, kept++, js_element(vm, *keys, i));
    }
    js_clear_elements(vm, *keys, kept, count);
    js_set_array_length(vm, *keys, kept);
    return *keys;
}

gc_value js_own_keys(js_vm *vm, gc_value object, unsigned which) {
    gc_value *held = js_hold(vm, object);
    gc_value keys =
        js_is_proxy(object) ? js_proxy_own_keys(vm, object) : ordinary_keys(vm, held, which);
    if (js_is_proxy(*held) || gc_type_of(*held) == TYPE_NAMESPACE)
        keys = select_keys(vm, held, keys, which);
    return js_leave(vm, held, keys);
}

enum {
    ENUMERATED,
    KEYS,
    NEXT
};

static bool is_shadowed(const js_vm *vm, const gc_value *state, gc_value holder, gc_value key) {
    js_property property;
    gc_value first = js_find(vm, state[ENUMERATED], key, &property);
    if (first == holder || !js_is_proxy(first))
        return first != holder;
    for (size_t i = 0; i < js_array_length(vm, state[KEYS]); i++)
        if (js_keys_equal(vm, js_element(vm, state[KEYS], i), key))
            return true;
    return false;
}

void js_enumerate(js_vm *vm, gc_value *state, gc_value value) {
    const unsigned which = JS_STRING_KEYS | JS_ONLY_ENUMERABLE;
    state[ENUMERATED] =
        js_is_nullish(value) ? js_new_object(vm, TYPE_OBJECT, JS_NULL) : js_to_object(vm, value);
    state[KEYS] = js_own_keys(vm, state[ENUMERATED], which);
    state[NEXT] = js_count(0);
    gc_value *holder = js_hold(vm, state[ENUMERATED]), *keys = js_hold(vm, JS_ABSENT);
    for (size_t proxies = 0; (*holder = js_get_prototype(vm, *holder)) != JS_NULL;) {
        if (js_is_proxy(*holder) && ++proxies == JS_MAX_CALLS)
            js_throw_overflow(vm);
        if (!js_is_proxy(*holder) && !list_keys(vm, *holder, which, JS_ABSENT))
            continue;
        *keys = js_own_keys(vm, *holder, which);
        for (size_t i = 0; i < js_array_length(vm, *keys); i++)
            if (!is_shadowed(vm, state, *holder, js_element(vm, *keys, i)))
                js_push(vm, state[KEYS], js_element(vm, *keys, i));
    }
    js_release(vm, holder);
}

gc_value js_next_key(js_vm *vm, gc_value *state) {
    for (size_t i = js_count_value(state[NEXT]); i < js_array_length(vm, state[KEYS]); i++) {
        js_property property;
        gc_value key = js_element(vm, state[KEYS], i);
        if (js_find(vm, state[ENUMERATED], key, &property) != JS_ABSENT) {
            state[NEXT] = js_count(i + 1);
            return js_key_value(vm, key);
        }
    }
    return state[ENUMERATED] = state[KEYS] = JS_ABSENT;
}

static bool is_among(const js_vm *vm, gc_value key, const gc_value *keys, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (js_keys_equal(vm, key, keys[i]))
            return true;
    return false;
}

/* True if its properties are all in its table, and reading them runs nothing. */
static bool is_plain_record(const js_vm *vm, gc_value object) {
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    if (gc_type_of(object) != TYPE_OBJECT || object == vm->roots.global ||
        js_slot(vm, object, JS_ELEMENTS) != JS_ABSENT)
        return false;
    for (size_t entry = 0; entry < js_shape_info(shape)->count; entry++)
        if (!js_is_string(js_table_key(vm, table, entry)) ||
            (js_table_attributes(table, entry) & JS_ACCESSOR))
            return false;
    return true;
}

static void copy_record(js_vm *vm, const gc_value *object, const gc_value *source,
                        const gc_value *excluded, size_t count) {
    bool was_empty = js_shape_info(js_shape_of(vm, *object))->count == 0;
    js_key_origin origin = js_flags_of(vm, *source) & SHAPE_OWN ? JS_COMPUTED_KEY : JS_NAMED_KEY;
    for (size_t entry = 0; entry < js_shape_info(js_shape_of(vm, *source))->count; entry++) {
        gc_value table = js_shape_slot(vm, js_shape_of(vm, *source), SHAPE_TABLE);
        gc_value key = js_table_key(vm, table, entry), value = js_entry_value(vm, *source, entry);
        if (!(js_table_attributes(table, entry) & JS_ENUMERABLE) ||
            is_among(vm, key, excluded, count))
            continue;
        if (was_empty)
            js_add_named(vm, *object, key, value, JS_PLAIN, origin);
        else
            js_create_property(vm, *object, key, value, true);
    }
}

static void copy_by_keys(js_vm *vm, const gc_value *object, const gc_value *source,
                         const gc_value *excluded, size_t count) {
    gc_value *keys = js_hold(vm, js_own_keys(vm, *source, JS_ALL_KEYS));
    for (size_t i = 0; i < js_array_length(vm, *keys); i++) {
        if (is_among(vm, js_element(vm, *keys, i), excluded, count) ||
            !js_is_enumerable(vm, *source, js_element(vm, *keys, i)))
            continue;
        gc_value value = js_get(vm, *source, js_element(vm, *keys, i));
        js_create_property(vm, *object, js_element(vm, *keys, i), value, true);
    }
}

void js_copy_properties(js_vm *vm, gc_value object, gc_value source, const gc_value *excluded,
                        size_t count) {
    if (js_is_nullish(source))
        return;
    gc_value *to = js_hold(vm, object), *from = js_hold(vm, js_to_object(vm, source));
    (is_plain_record(vm, *from) ? copy_record : copy_by_keys)(vm, to, from, excluded, count);
    js_release(vm, to);
}
