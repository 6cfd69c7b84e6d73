#include "languages/js/runtime/properties.h"

#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/operators.h"
#include "languages/js/runtime/proxies.h"
#include "languages/js/runtime/symbols.h"
#include "languages/js/runtime/typed_arrays.h"

const js_exotic *js_exotic_for(const js_vm *vm, gc_value object, gc_value key) {
    if (js_is_proxy(object))
        return js_is_private(key) ? NULL : &js_proxy_methods;
    return gc_type_of(object) == TYPE_TYPED_ARRAY && js_is_numeric_key(vm, key)
               ? &js_typed_array_methods
               : NULL;
}

/* Only a pattern gives a subject to the reading of a property. */
static bool is_destructuring(const js_frame *frame) {
    return frame->code && (*frame->pc == OP_GET_PROPERTY || *frame->pc == OP_GET_LENGTH) &&
           js_position_at(frame->code, frame->pc)->subject != JS_NO_STRING;
}

gc_value js_search_start(js_vm *vm, gc_value base, gc_value key, bool is_setting) {
    if (js_is_nullish(base) && is_destructuring(vm->frame))
        js_throw_type_error(vm, "Cannot destructure property '%s' of '%s' as it is %s.",
                            js_describe_key(vm, key), js_describe_subject(vm, base),
                            js_describe(vm, base));
    if (js_is_nullish(base))
        js_throw_type_error(vm, "Cannot %s properties of %s (%s '%s')", is_setting ? "set" : "read",
                            js_describe(vm, base), is_setting ? "setting" : "reading",
                            js_describe_key(vm, key));
    return js_is_object(base) ? base
                              : vm->roots.prototypes[js_wrapper_class(js_wrapper_type(base))];
}

gc_value js_find(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    for (; object != JS_NULL; object = js_prototype_of(vm, object)) {
        if (GC_UNLIKELY(js_flags_of(vm, object) & SHAPE_EXOTIC) && js_exotic_for(vm, object, key)) {
            *found = (js_property){JS_ABSENT, JS_EXOTIC, JS_NO_ENTRY};
            return object;
        }
        if (gc_is_fixnum(key) ? js_find_own(vm, object, key, found)
                              : js_find_entry(vm, object, key, found))
            return object;
    }
    return JS_ABSENT;
}

bool js_has(js_vm *vm, gc_value object, gc_value key) {
    js_property property;
    gc_value holder = js_find(vm, object, key, &property);
    return holder != JS_ABSENT && (!(property.attributes & JS_EXOTIC) ||
                                   js_exotic_for(vm, holder, key)->has(vm, holder, key));
}

bool js_has_own(js_vm *vm, gc_value object, gc_value key) {
    js_property property;
    if (gc_type_of(object) != TYPE_NAMESPACE && !js_exotic_for(vm, object, key))
        return js_find_own(vm, object, key, &property);
    js_descriptor *descriptor = js_hold_descriptor(vm);
    bool has = js_describe_own(vm, object, key, descriptor);
    js_release(vm, &descriptor->value);
    return has;
}

static bool is_of_string(const js_vm *vm, gc_value base, gc_value key) {
    return js_is_string(base) && (gc_is_fixnum(key) ? js_count_value(key) < js_length(base)
                                                    : js_keys_equal(vm, key, JS_NAME(vm, length)));
}

gc_value js_get_for(js_vm *vm, gc_value object, gc_value key, gc_value receiver) {
    js_property property;
    gc_value holder = js_find(vm, object, key, &property);
    if (holder == JS_ABSENT)
        return JS_UNDEFINED;
    if (js_is_simple(property))
        return property.value;
    if (property.attributes & JS_EXOTIC)
        return js_exotic_for(vm, holder, key)->get(vm, holder, key, receiver);
    if (!(property.attributes & JS_ACCESSOR))
        return js_value_of(vm, holder, key, property);
    gc_value getter = gc_load_car(vm->heap, property.value);
    return getter == JS_UNDEFINED ? getter : js_call(vm, getter, receiver, 0, NULL);
}

gc_value js_get(js_vm *vm, gc_value base, gc_value key) {
    if (js_is_object(base))
        return js_get_for(vm, base, key, base);
    if (!is_of_string(vm, base, key))
        return js_get_for(vm, js_search_start(vm, base, key, false), key, base);
    return gc_is_fixnum(key)
               ? js_character(vm, js_text_of(vm, js_flatten(vm, base)).chars[js_count_value(key)])
               : js_count(js_length(base));
}

gc_value js_get_method(js_vm *vm, gc_value base, gc_value key) {
    gc_value method = js_get(vm, base, key);
    if (js_is_nullish(method))
        return JS_UNDEFINED;
    if (!js_is_callable(method))
        js_throw_type_error(vm, "%s is not a function", js_describe(vm, method));
    return method;
}

size_t js_length_of(js_vm *vm, gc_value object) {
    return js_has_type(object, TYPE_ARRAY)
               ? js_array_length(vm, object)
               : js_to_length(vm, js_get(vm, object, JS_NAME(vm, length)));
}

bool js_refuse(js_vm *vm, bool strict, const char *format, gc_value key) {
    if (strict)
        js_throw_type_error(vm, format, js_describe_key(vm, key));
    return false;
}

/* As js_refuse, with a second %s for the object. */
static bool refuse_for(js_vm *vm, bool strict, const char *format, gc_value key, gc_value object) {
    if (strict)
        js_throw_type_error(vm, format, js_describe_key(vm, key), js_describe(vm, object));
    return false;
}

/* The format has three %s: for the key, the base's type, and the base. */
static bool refuse_base(js_vm *vm, bool strict, const char *format, gc_value key, gc_value base) {
    if (!strict)
        return false;
    char type[sizeof "undefined"];
    js_text name = js_text_of(vm, vm->roots.names[NAME_undefined + (int)js_typeof(base)]);
    js_to_utf8(&name, type, sizeof type);
    js_throw_type_error(vm, format, js_describe_key(vm, key), type, js_describe_key(vm, base));
}

static bool refuse_read_only(js_vm *vm, bool strict, gc_value key, gc_value base) {
    return refuse_base(vm, strict, "Cannot assign to read only property '%s' of %s '%s'", key,
                       base);
}

bool js_may_add(js_vm *vm, gc_value object, gc_value key, bool strict) {
    js_property length;
    if (js_flags_of(vm, object) & SHAPE_NOT_EXTENSIBLE)
        return js_refuse(vm, strict, "Cannot add property %s, object is not extensible", key);
    if (gc_type_of(object) == TYPE_ARRAY && gc_is_fixnum(key) &&
        (js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) &&
        js_count_value(key) >= js_array_length(vm, object) &&
        js_find_own(vm, object, JS_NAME(vm, length), &length) && !(length.attributes & JS_WRITABLE))
        return refuse_read_only(vm, strict, JS_NAME(vm, length), object);
    return true;
}

static bool define_value(js_vm *vm, gc_value object, gc_value key, gc_value value, bool strict) {
    js_descriptor *wanted = js_hold_descriptor(vm);
    wanted->value = value;
    bool done = js_define(vm, object, key, wanted, strict);
    js_release(vm, &wanted->value);
    return done;
}

bool js_put_on_receiver(js_vm *vm, gc_value receiver, gc_value key, gc_value value, bool strict) {
    if (!js_is_object(receiver))
        return refuse_base(vm, strict, "Cannot create property '%s' on %s '%s'", key, receiver);
    gc_value *object = js_hold(vm, receiver), *name = js_hold(vm, key), *held = js_hold(vm, value);
    js_descriptor *current = js_hold_descriptor(vm);
    bool done = !js_describe_own(vm, receiver, key, current)
                    ? js_create_property(vm, *object, *name, *held, strict)
                : current->writable == JS_TRUE ? define_value(vm, *object, *name, *held, strict)
                                               : refuse_read_only(vm, strict, *name, *object);
    js_release(vm, object);
    return done;
}

bool js_put_for(js_vm *vm, gc_value object, gc_value key, gc_value value, gc_value receiver,
                bool strict) {
    js_property property;
    gc_value holder = js_find(vm, object, key, &property);
    if (holder != JS_ABSENT) {
        if (property.attributes & JS_EXOTIC)
            return js_exotic_for(vm, holder, key)->set(vm, holder, key, value, receiver, strict);
        if (property.attributes & JS_ACCESSOR) {
            gc_value setter = gc_load_cdr(vm->heap, property.value);
            if (setter == JS_UNDEFINED)
                return refuse_for(vm, strict,
                                  "Cannot set property %s of %s which has only a getter", key,
                                  holder);
            js_call(vm, setter, receiver, 1, &value);
            return true;
        }
        if (!(property.attributes & JS_WRITABLE) || gc_type_of(holder) == TYPE_NAMESPACE)
            return refuse_read_only(vm, strict, key, receiver);
    }
    if (receiver != object)
        return js_put_on_receiver(vm, receiver, key, value, strict);
    if (holder != object) {
        if (!js_may_add(vm, object, key, strict))
            return false;
        js_add_property(vm, object, key, value, JS_PLAIN);
    } else if (property.attributes & JS_ARRAY_LENGTH) {
        return define_value(vm, object, key, value, strict);
    } else {
        js_set_value(vm, object, key, property, value);
    }
    return true;
}

bool js_put(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict) {
    if (is_of_string(vm, base, key))
        return refuse_read_only(vm, strict, key, base);
    return js_put_for(vm, js_search_start(vm, base, key, true), key, value, base, strict);
}

bool js_delete(js_vm *vm, gc_value object, gc_value key, bool strict) {
    const js_exotic *exotic = js_exotic_for(vm, object, key);
    if (exotic)
        return exotic->remove(vm, object, key, strict);
    js_property property;
    if (js_find_own(vm, object, key, &property) && !(property.attributes & JS_CONFIGURABLE))
        return refuse_for(vm, strict, "Cannot delete property '%s' of %s", key, object);
    js_remove_property(vm, object, key);
    return true;
}

gc_value js_get_prototype(js_vm *vm, gc_value object) {
    return js_is_proxy(object) ? js_proxy_get_prototype(vm, object) : js_prototype_of(vm, object);
}

bool js_set_prototype(js_vm *vm, gc_value object, gc_value prototype, bool strict) {
    if (js_is_proxy(object))
        return js_proxy_set_prototype(vm, object, prototype, strict);
    if (prototype == js_prototype_of(vm, object))
        return true;
    gc_value link = prototype;
    while (link != JS_NULL && link != object)
        link = js_prototype_of(vm, link);
    const char *fault = js_flags_of(vm, object) & SHAPE_NOT_EXTENSIBLE ? "%s is not extensible"
                        : object == vm->roots.prototypes[CLASS_Object]
                            ? "Object.prototype cannot be given a prototype"
                        : link == object ? "Cyclic __proto__ value"
                                         : NULL;
    if (fault && strict)
        js_throw_type_error(vm, fault, js_describe(vm, object));
    if (!fault)
        js_change_prototype(vm, object, prototype);
    return !fault;
}

bool js_is_extensible(js_vm *vm, gc_value object) {
    return js_is_proxy(object) ? js_proxy_is_extensible(vm, object)
                               : !(js_flags_of(vm, object) & SHAPE_NOT_EXTENSIBLE);
}

bool js_prevent_extensions(js_vm *vm, gc_value object, bool strict) {
    if (js_is_proxy(object))
        return js_proxy_prevent_extensions(vm, object, strict);
    js_restrict(vm, object, JS_NOT_EXTENSIBLE);
    return true;
}

bool js_is_array(js_vm *vm, gc_value value) {
    for (; js_is_proxy(value); value = js_slot(vm, value, PROXY_TARGET))
        if (js_slot(vm, value, PROXY_HANDLER) == JS_NULL)
            js_throw_type_error(vm, "Cannot perform 'IsArray' on a proxy that has been revoked");
    return js_has_type(value, TYPE_ARRAY);
}

gc_value js_key_for(js_vm *vm, gc_value base, gc_value key, bool is_setting) {
    js_search_start(vm, base, key, is_setting);
    return js_to_key(vm, key);
}

gc_value js_get_computed(js_vm *vm, gc_value base, gc_value key) {
    if (js_is_plain_key(key)) {
        js_property own;
        return js_is_object(base) && !gc_is_fixnum(key) && js_find_entry(vm, base, key, &own) &&
                       js_is_simple(own)
                   ? own.value
                   : js_get(vm, base, key);
    }
    gc_value *held = js_hold(vm, base);
    key = js_key_for(vm, base, key, false);
    return js_get(vm, js_leave(vm, held, *held), key);
}

void js_put_computed(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict) {
    gc_value *held = js_hold(vm, base);
    js_hold(vm, value);
    if (!js_is_plain_key(key))
        key = js_key_for(vm, base, key, true);
    js_put(vm, held[0], key, held[1], strict);
    js_release(vm, held);
}

bool js_delete_computed(js_vm *vm, gc_value base, gc_value key, bool strict) {
    gc_value *name = js_hold(vm, key), *object = js_hold(vm, js_to_object(vm, base));
    key = js_to_key(vm, *name);
    return js_delete(vm, js_leave(vm, name, *object), key, strict);
}
