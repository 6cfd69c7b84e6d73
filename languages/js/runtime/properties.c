#include "languages/js/runtime/properties.h"

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/descriptors.h"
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

bool js_refuse(js_vm *vm, bool strict, const char *verb, gc_value key, const char *reason) {
    if (strict)
        js_throw_type_error(vm, "cannot %s the property %s: %s", verb, js_describe(vm, key),
                            reason);
    return false;
}

bool js_may_add(js_vm *vm, gc_value object, gc_value key, bool strict) {
    js_property length;
    if (js_flags_of(vm, object) & SHAPE_NOT_EXTENSIBLE)
        return js_refuse(vm, strict, "add", key, "the object is not extensible");
    if (gc_type_of(object) == TYPE_ARRAY && gc_is_fixnum(key) &&
        (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) &&
        js_count_value(key) >= js_array_length(vm, object) &&
        js_find_own(vm, object, JS_NAME(vm, length), &length) && !(length.attributes & JS_WRITABLE))
        return js_refuse(vm, strict, "add", key, "the array's length is read-only");
    return true;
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
            js_refuse(vm, strict, "set", key, "it has only a getter");
        else
            js_call(vm, setter, base, 1, &value);
    } else if (found && !(property.attributes & JS_WRITABLE)) {
        js_refuse(vm, strict, "set", key, "it is read-only");
    } else if (!js_is_object(base)) {
        js_refuse(vm, strict, "add", key, "the value is not an object");
    } else if (holder != base) {
        if (js_may_add(vm, base, key, strict))
            js_add_property(vm, base, key, value, JS_PLAIN);
    } else if (property.attributes & JS_ARRAY_LENGTH) {
        put_length(vm, base, value, strict);
    } else {
        js_set_value(vm, base, key, property, value);
    }
}

bool js_delete(js_vm *vm, gc_value object, gc_value key, bool strict) {
    js_property property;
    if (js_find_own(vm, object, key, &property) && !(property.attributes & JS_CONFIGURABLE))
        return js_refuse(vm, strict, "delete", key, "it is not configurable");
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
