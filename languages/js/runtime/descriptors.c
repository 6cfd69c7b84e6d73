#include "languages/js/runtime/descriptors.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/properties.h"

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
        js_set_value(vm, *object, *key, old, value);
        if (attributes & JS_WRITABLE)
            value = old.value, attributes |= JS_MAPPED;
    }
    js_change_property(vm, *object, *key, value, attributes | (old.attributes & JS_ARRAY_LENGTH));
}

/* By whichever are fewer: the indexes that go, or the keys that it has. */
static size_t delete_sparse_tail(js_vm *vm, const gc_value *array, size_t length) {
    size_t end = js_array_length(vm, *array);
    if (end - length <= js_shape_info(js_shape_of(vm, *array))->count) {
        while (end > length && js_delete(vm, *array, js_count(end - 1), false))
            end--;
        return end;
    }
    gc_value *keys = js_hold(vm, js_own_keys(vm, *array, false));
    for (size_t i = js_array_length(vm, *keys); i-- > 0;) {
        gc_value key = js_element(vm, *keys, i);
        if (gc_is_fixnum(key) && js_count_value(key) >= length &&
            !js_delete(vm, *array, key, false))
            length = js_count_value(key) + 1;
    }
    js_release(vm, keys);
    return length;
}

/* Deletes from the end, as far as it may. Returns the length that is left. */
static size_t truncate_array(js_vm *vm, const gc_value *array, size_t length) {
    size_t old_length = js_array_length(vm, *array);
    if (length < old_length && (js_flags_of(vm, *array) & SHAPE_SLOW_ELEMENTS))
        length = delete_sparse_tail(vm, array, length);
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
                             js_refuse(vm, strict, "redefine", *key, "it is not configurable")
                       : js_may_add(vm, *object, *key, strict);
    if (allowed) {
        merge(current, wanted);
        if (sets_length)
            current->value = js_count(truncate_array(vm, object, js_count_value(wanted->value)));
        apply(vm, object, key, current);
        if (sets_length && current->value != wanted->value)
            allowed = js_refuse(vm, strict, "set", *key, "an element cannot be deleted");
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
