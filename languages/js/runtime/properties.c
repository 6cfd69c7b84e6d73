#include "languages/js/runtime/properties.h"

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"

gc_value js_search_start(js_vm *vm, gc_value base, gc_value key, const char *verb) {
    if (js_is_nullish(base))
        js_throw_type_error(vm, "cannot %s the property %s of %s", verb, js_describe(vm, key),
                            base == JS_NULL ? "null" : "undefined");
    return js_is_object(base) ? base : vm->roots.prototypes[js_wrapper_type(base)];
}

gc_value js_find(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    for (; object != JS_NULL; object = js_prototype_of(vm, object))
        if (js_find_own(vm, object, key, found))
            return object;
    return JS_ABSENT;
}

bool js_has(const js_vm *vm, gc_value object, gc_value key) {
    js_property property;
    return js_find(vm, object, key, &property) != JS_ABSENT;
}

static bool is_of_string(const js_vm *vm, gc_value base, gc_value key) {
    return js_is_string(base) && (gc_is_fixnum(key) ? js_count_value(key) < js_length(base)
                                                    : js_keys_equal(vm, key, JS_NAME(vm, length)));
}

gc_value js_get(js_vm *vm, gc_value base, gc_value key) {
    if (is_of_string(vm, base, key))
        return gc_is_fixnum(key)
                   ? js_character(vm,
                                  js_text_of(vm, js_flatten(vm, base)).chars[js_count_value(key)])
                   : js_count(js_length(base));
    js_property property;
    gc_value holder = js_find(vm, js_search_start(vm, base, key, "read"), key, &property);
    if (holder == JS_ABSENT)
        return JS_UNDEFINED;
    if (!(property.attributes & JS_ACCESSOR))
        return js_value_of(vm, holder, key, property);
    gc_value getter = gc_load_car(vm->heap, property.value);
    return getter == JS_UNDEFINED ? getter : js_call(vm, getter, base, 0, NULL);
}

static bool refuse(js_vm *vm, bool strict, const char *verb, gc_value key, const char *reason) {
    if (strict)
        js_throw_type_error(vm, "cannot %s the property %s: %s", verb, js_describe(vm, key),
                            reason);
    return false;
}

static bool may_add(js_vm *vm, gc_value object, gc_value key, bool strict) {
    js_property length;
    if (js_flags_of(vm, object) & SHAPE_NOT_EXTENSIBLE)
        return refuse(vm, strict, "add", key, "the object is not extensible");
    if (gc_type_of(object) == TYPE_ARRAY && gc_is_fixnum(key) &&
        (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) &&
        js_count_value(key) >= js_array_length(vm, object) &&
        js_find_own(vm, object, JS_NAME(vm, length), &length) && !(length.attributes & JS_WRITABLE))
        return refuse(vm, strict, "add", key, "the array's length is read-only");
    return true;
}

static void set_value(js_vm *vm, gc_value object, gc_value key, js_property property,
                      gc_value value) {
    if (property.attributes & JS_MAPPED)
        js_set_slot(vm, js_slot(vm, object, ARGUMENTS_ENVIRONMENT),
                    ENVIRONMENT_VARIABLES + js_count_value(property.value), value);
    else if (property.entry == JS_NO_ENTRY)
        js_set_slot(vm, js_slot(vm, object, JS_ELEMENTS), js_count_value(key), value);
    else
        js_set_entry(vm, object, property.entry, value);
}

static void put_length(js_vm *vm, gc_value array, gc_value length, bool strict) {
    js_descriptor *wanted = js_hold_descriptor(vm);
    wanted->value = length;
    js_define(vm, array, JS_NAME(vm, length), wanted, strict);
    js_release(vm, &wanted->value);
}

void js_put(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict) {
    js_property property = {.attributes = 0};
    gc_value holder = is_of_string(vm, base, key)
                          ? base
                          : js_find(vm, js_search_start(vm, base, key, "set"), key, &property);
    bool found = holder != JS_ABSENT;
    if (found && (property.attributes & JS_ACCESSOR)) {
        gc_value setter = gc_load_cdr(vm->heap, property.value);
        if (setter == JS_UNDEFINED)
            refuse(vm, strict, "set", key, "it has only a getter");
        else
            js_call(vm, setter, base, 1, &value);
    } else if (found && !(property.attributes & JS_WRITABLE)) {
        refuse(vm, strict, "set", key, "it is read-only");
    } else if (!js_is_object(base)) {
        refuse(vm, strict, "add", key, "the value is not an object");
    } else if (holder != base) {
        if (may_add(vm, base, key, strict))
            js_add_property(vm, base, key, value, JS_PLAIN);
    } else if (property.attributes & JS_ARRAY_LENGTH) {
        put_length(vm, base, value, strict);
    } else {
        set_value(vm, base, key, property, value);
    }
}

bool js_delete(js_vm *vm, gc_value object, gc_value key, bool strict) {
    js_property property;
    if (js_find_own(vm, object, key, &property) && !(property.attributes & JS_CONFIGURABLE))
        return refuse(vm, strict, "delete", key, "it is not configurable");
    js_remove_property(vm, object, key);
    return true;
}

gc_value js_key_for(js_vm *vm, gc_value base, gc_value key, const char *verb) {
    js_search_start(vm, base, key, verb);
    return js_to_key(vm, key);
}

gc_value js_get_computed(js_vm *vm, gc_value base, gc_value key) {
    gc_value *held = js_hold(vm, base);
    key = js_key_for(vm, base, key, "read");
    return js_get(vm, js_leave(vm, held, *held), key);
}

void js_put_computed(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict) {
    gc_value *held = js_hold(vm, base);
    js_hold(vm, value);
    key = js_key_for(vm, base, key, "set");
    js_put(vm, held[0], key, held[1], strict);
    js_release(vm, held);
}

bool js_delete_computed(js_vm *vm, gc_value base, gc_value key, bool strict) {
    gc_value *held = js_hold(vm, base), *name = js_hold(vm, js_key_for(vm, base, key, "delete"));
    gc_value object = js_to_object(vm, *held);
    return js_delete(vm, object, js_leave(vm, held, *name), strict);
}

js_descriptor *js_hold_descriptor(js_vm *vm) {
    gc_value *first = js_top(vm);
    for (size_t i = 0; i < sizeof(js_descriptor) / sizeof *first; i++)
        js_hold(vm, JS_ABSENT);
    return (js_descriptor *)first;
}

bool js_describe_own(js_vm *vm, gc_value object, gc_value key, js_descriptor *descriptor) {
    js_property property;
    if (!js_find_own(vm, object, key, &property))
        return false;
    descriptor->enumerable = js_boolean(property.attributes & JS_ENUMERABLE);
    descriptor->configurable = js_boolean(property.attributes & JS_CONFIGURABLE);
    if (property.attributes & JS_ACCESSOR) {
        descriptor->get = gc_load_car(vm->heap, property.value);
        descriptor->set = gc_load_cdr(vm->heap, property.value);
    } else {
        descriptor->writable = js_boolean(property.attributes & JS_WRITABLE);
        descriptor->value = js_value_of(vm, object, key, property);
    }
    return true;
}

static bool is_accessor(const js_descriptor *d) {
    return d->get != JS_ABSENT || d->set != JS_ABSENT;
}

static bool is_data(const js_descriptor *d) {
    return d->value != JS_ABSENT || d->writable != JS_ABSENT;
}

static bool differs(js_vm *vm, gc_value wanted, gc_value current) {
    return wanted != JS_ABSENT && (current == JS_ABSENT || !js_same_value(vm, wanted, current));
}

/* 8.12.9, steps 7 to 11. */
static bool may_change(js_vm *vm, const js_descriptor *current, const js_descriptor *wanted) {
    if (current->configurable == JS_TRUE)
        return true;
    if (wanted->configurable == JS_TRUE || differs(vm, wanted->enumerable, current->enumerable) ||
        differs(vm, wanted->get, current->get) || differs(vm, wanted->set, current->set))
        return false;
    return current->writable == JS_TRUE || !(differs(vm, wanted->writable, current->writable) ||
                                             differs(vm, wanted->value, current->value));
}

static void merge(js_descriptor *current, const js_descriptor *wanted) {
    if (is_accessor(wanted))
        current->value = current->writable = JS_ABSENT;
    if (is_data(wanted))
        current->get = current->set = JS_ABSENT;
    for (size_t i = 0; i < sizeof *wanted / sizeof(gc_value); i++)
        if (((const gc_value *)wanted)[i] != JS_ABSENT)
            ((gc_value *)current)[i] = ((const gc_value *)wanted)[i];
}

static gc_value or_undefined(gc_value value) {
    return value == JS_ABSENT ? JS_UNDEFINED : value;
}

static void apply(js_vm *vm, const gc_value *object, const gc_value *key, const js_descriptor *d) {
    unsigned attributes = (d->writable == JS_TRUE ? JS_WRITABLE : 0u) |
                          (d->enumerable == JS_TRUE ? JS_ENUMERABLE : 0u) |
                          (d->configurable == JS_TRUE ? JS_CONFIGURABLE : 0u) |
                          (is_accessor(d) ? JS_ACCESSOR : 0u);
    gc_value value = is_accessor(d) ? gc_cons(vm->heap, or_undefined(d->get), or_undefined(d->set))
                                    : or_undefined(d->value);
    js_property old;
    if (!js_find_own(vm, *object, *key, &old))
        old.attributes = 0;
    if (old.attributes & JS_CHARACTER)
        return;
    if ((old.attributes & JS_MAPPED) && !is_accessor(d)) {
        set_value(vm, *object, *key, old, value);
        if (attributes & JS_WRITABLE)
            value = old.value, attributes |= JS_MAPPED;
    }
    js_change_property(vm, *object, *key, value, attributes | (old.attributes & JS_ARRAY_LENGTH));
}

/* Deletes from the end, as far as it may. Returns the length that is left. */
static size_t truncate_array(js_vm *vm, const gc_value *array, size_t length) {
    size_t old_length = js_array_length(vm, *array);
    if (length < old_length && (js_flags_of(vm, *array) & SHAPE_SLOW_ELEMENTS)) {
        gc_value *keys = js_hold(vm, js_own_keys(vm, *array, false));
        for (size_t i = js_array_length(vm, *keys); i-- > 0;) {
            gc_value key = js_element(vm, *keys, i);
            if (gc_is_fixnum(key) && js_count_value(key) >= length &&
                !js_delete(vm, *array, key, false))
                length = js_count_value(key) + 1;
        }
        js_release(vm, keys);
    }
    gc_value elements = js_slot(vm, *array, JS_ELEMENTS);
    if (length < js_capacity(elements) / 4) {
        elements = js_resized(vm, elements, length);
        js_set_slot(vm, *array, JS_ELEMENTS, elements);
    }
    for (size_t i = length; i < old_length && i < js_capacity(elements); i++)
        js_set_slot(vm, elements, i, JS_ABSENT);
    return length;
}

/* With an array's special cases (15.4.5.1) and those of an arguments object (10.6). */
bool js_define(js_vm *vm, gc_value target, gc_value name, const js_descriptor *given, bool strict) {
    gc_value *object = js_hold(vm, target), *key = js_hold(vm, name);
    js_descriptor *current = js_hold_descriptor(vm), *wanted = js_hold_descriptor(vm);
    *wanted = *given;
    bool sets_length = gc_type_of(target) == TYPE_ARRAY && wanted->value != JS_ABSENT &&
                       js_keys_equal(vm, name, JS_NAME(vm, length));
    if (sets_length)
        wanted->value = js_count(js_to_array_length(vm, wanted->value));
    bool allowed = js_describe_own(vm, *object, *key, current)
                       ? may_change(vm, current, wanted) ||
                             refuse(vm, strict, "redefine", *key, "it is not configurable")
                       : may_add(vm, *object, *key, strict);
    if (allowed) {
        merge(current, wanted);
        if (sets_length)
            current->value = js_count(truncate_array(vm, object, js_count_value(wanted->value)));
        apply(vm, object, key, current);
        if (sets_length && current->value != wanted->value)
            allowed = refuse(vm, strict, "set", *key, "an element cannot be deleted");
    }
    js_release(vm, object);
    return allowed;
}

void js_define_literal(js_vm *vm, gc_value object, gc_value key, gc_value value,
                       js_property_kind kind) {
    js_descriptor *wanted = js_hold_descriptor(vm);
    *(kind == JS_GETTER ? &wanted->get : kind == JS_SETTER ? &wanted->set : &wanted->value) = value;
    wanted->writable = kind == JS_VALUE_PROPERTY ? JS_TRUE : JS_ABSENT;
    wanted->enumerable = wanted->configurable = JS_TRUE;
    js_define(vm, object, key, wanted, false);
    js_release(vm, &wanted->value);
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
