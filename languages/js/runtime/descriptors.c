#include "languages/js/runtime/descriptors.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/properties.h"

js_descriptor *js_hold_descriptor(js_vm *vm) {
    gc_value *first = js_top(vm);
    for (size_t i = 0; i < sizeof(js_descriptor) / sizeof *first; i++)
        js_hold(vm, JS_ABSENT);
    return (js_descriptor *)first;
}

bool js_describe_own(js_vm *vm, gc_value object, gc_value key, js_descriptor *descriptor) {
    *descriptor = (js_descriptor){.value = JS_ABSENT};
    const js_exotic *exotic = js_exotic_for(vm, object, key);
    if (exotic)
        return exotic->describe(vm, object, key, descriptor);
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

static bool differs(js_vm *vm, gc_value wanted, gc_value current) {
    return wanted != JS_ABSENT && (current == JS_ABSENT || !js_same_value(vm, wanted, current));
}

bool js_may_change(js_vm *vm, const js_descriptor *current, const js_descriptor *wanted) {
    if (current->configurable == JS_TRUE)
        return true;
    if (wanted->configurable == JS_TRUE || differs(vm, wanted->enumerable, current->enumerable) ||
        differs(vm, wanted->get, current->get) || differs(vm, wanted->set, current->set))
        return false;
    return current->writable == JS_TRUE || !(differs(vm, wanted->writable, current->writable) ||
                                             differs(vm, wanted->value, current->value));
}

static void merge(js_descriptor *current, const js_descriptor *wanted) {
    if (js_is_accessor_descriptor(wanted))
        current->value = current->writable = JS_ABSENT;
    if (js_is_data_descriptor(wanted))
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
                          (js_is_accessor_descriptor(d) ? JS_ACCESSOR : 0u);
    gc_value value = js_is_accessor_descriptor(d)
                         ? gc_cons(vm->heap, or_undefined(d->get), or_undefined(d->set))
                         : or_undefined(d->value);
    js_property old;
    if (!js_find_own(vm, *object, *key, &old))
        old.attributes = 0;
    if (old.attributes & JS_CHARACTER)
        return;
    if ((old.attributes & JS_MAPPED) && !js_is_accessor_descriptor(d)) {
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
    gc_value *keys = js_hold(vm, js_own_keys(vm, *array, JS_STRING_KEYS));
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
    if (length < old_length && (js_flags_of(vm, *array) & (SHAPE_SLOW_ELEMENTS | SHAPE_SEALED)))
        length = delete_sparse_tail(vm, array, length);
    if (length < old_length && length < js_element_capacity(vm, *array) / 4)
        js_resize_elements(vm, array, length);
    js_clear_elements(vm, *array, length, old_length);
    return length;
}

/* A namespace's bindings look writable, but cannot be changed (10.4.6.6). */
static bool may_redefine(js_vm *vm, const gc_value *object, const js_descriptor *current,
                         const js_descriptor *wanted) {
    return js_may_change(vm, current, wanted) &&
           (gc_type_of(*object) != TYPE_NAMESPACE ||
            !(differs(vm, wanted->writable, current->writable) ||
              differs(vm, wanted->value, current->value)));
}

/* With an array's special cases (10.4.2) and those of an arguments object (10.4.4). */
bool js_define(js_vm *vm, gc_value target, gc_value name, const js_descriptor *given, bool strict) {
    const js_exotic *exotic = js_exotic_for(vm, target, name);
    if (exotic)
        return exotic->define(vm, target, name, given, strict);
    gc_value *object = js_hold(vm, target), *key = js_hold(vm, name);
    js_descriptor *current = js_hold_descriptor(vm), *wanted = js_hold_descriptor(vm);
    *wanted = *given;
    bool sets_length = gc_type_of(target) == TYPE_ARRAY && wanted->value != JS_ABSENT &&
                       js_keys_equal(vm, name, JS_NAME(vm, length));
    if (sets_length)
        wanted->value = js_count(js_to_array_length(vm, wanted->value));
    bool allowed =
        js_describe_own(vm, *object, *key, current)
            ? may_redefine(vm, object, current, wanted) ||
                  js_refuse(vm, strict, "Cannot redefine property: %s", *key)
        : !(js_flags_of(vm, *object) & SHAPE_NOT_EXTENSIBLE)
            ? js_may_add(vm, *object, *key, strict)
            : js_refuse(vm, strict, "Cannot define property %s, object is not extensible", *key);
    if (allowed) {
        merge(current, wanted);
        if (sets_length)
            current->value = js_count(truncate_array(vm, object, js_count_value(wanted->value)));
        apply(vm, object, key, current);
        if (sets_length && current->value != wanted->value)
            allowed = js_refuse(vm, strict, "Cannot delete property '%s' of [object Array]",
                                js_count(js_count_value(current->value) - 1));
    }
    js_release(vm, object);
    return allowed;
}

static bool define_member(js_vm *vm, gc_value object, gc_value key, gc_value value, unsigned kind,
                          bool strict) {
    bool enumerable = !(kind & JS_NOT_ENUMERABLE);
    kind &= ~(unsigned)JS_NOT_ENUMERABLE;
    js_property old;
    if (kind == JS_VALUE_PROPERTY &&
        !(js_flags_of(vm, object) & (SHAPE_NOT_EXTENSIBLE | SHAPE_SLOW_ELEMENTS)) &&
        !js_find_own(vm, object, key, &old)) {
        js_add_property(vm, object, key, value, enumerable ? JS_PLAIN : JS_HIDDEN);
        return true;
    }
    js_descriptor *wanted = js_hold_descriptor(vm);
    *(kind == JS_GETTER ? &wanted->get : kind == JS_SETTER ? &wanted->set : &wanted->value) = value;
    wanted->writable = kind == JS_VALUE_PROPERTY ? JS_TRUE : JS_ABSENT;
    wanted->enumerable = js_boolean(enumerable);
    wanted->configurable = JS_TRUE;
    bool done = js_define(vm, object, key, wanted, strict);
    js_release(vm, &wanted->value);
    return done;
}

bool js_create_property(js_vm *vm, gc_value object, gc_value key, gc_value value, bool strict) {
    return define_member(vm, object, key, value, JS_VALUE_PROPERTY, strict);
}

void js_define_member(js_vm *vm, gc_value object, gc_value key, gc_value value, unsigned kind) {
    define_member(vm, object, key, value, kind, true);
}

void js_to_descriptor(js_vm *vm, gc_value value, js_descriptor *descriptor) {
    static const js_name order[] = {NAME_enumerable, NAME_configurable, NAME_value,
                                    NAME_writable,   NAME_get,          NAME_set};
    if (!js_is_object(value))
        js_throw_type_error(vm, "Property description must be an object: %s",
                            js_describe(vm, value));
    gc_value *object = js_hold(vm, value);
    *descriptor = (js_descriptor){.value = JS_ABSENT};
    for (size_t i = 0; i < sizeof order / sizeof *order; i++) {
        js_name name = order[i];
        if (!js_has(vm, *object, vm->roots.names[name]))
            continue;
        gc_value field = js_get(vm, *object, vm->roots.names[name]);
        bool is_function = name == NAME_get || name == NAME_set;
        if (is_function && field != JS_UNDEFINED && !js_is_callable(field))
            js_throw_type_error(vm, "%s must be a function: %s",
                                name == NAME_get ? "Getter" : "Setter", js_describe(vm, field));
        ((gc_value *)descriptor)[name] =
            is_function || name == NAME_value ? field : js_boolean(js_is_truthy(field));
    }
    if (js_is_accessor_descriptor(descriptor) && js_is_data_descriptor(descriptor))
        js_throw_type_error(vm, "Invalid property descriptor. Cannot both specify accessors and a "
                                "value or writable attribute");
    js_release(vm, object);
}

gc_value js_from_descriptor(js_vm *vm, const js_descriptor *descriptor) {
    gc_value *object = js_hold(vm, js_new_plain_object(vm));
    for (js_name name = NAME_value; name <= NAME_configurable; name++) {
        gc_value field = ((const gc_value *)descriptor)[name];
        if (field != JS_ABSENT)
            js_add_property(vm, *object, vm->roots.names[name], field, JS_PLAIN);
    }
    return js_leave(vm, object, *object);
}
