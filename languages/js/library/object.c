/* Object (15.2). */
#include "languages/js/library/library.h"

#include <stdio.h>

/* Each level takes away more attributes. */
enum {
    CLOSED = 0,
    SEALED = JS_CONFIGURABLE,
    FROZEN = JS_CONFIGURABLE | JS_WRITABLE
};

enum {
    DESCRIPTOR_FIELDS = sizeof(js_descriptor) / sizeof(gc_value)
};

static void need_object(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        js_refuse_call(vm, call, "an object", ARG(0));
}

static gc_value construct(js_vm *vm, js_call_site call) {
    return js_is_nullish(ARG(0)) ? js_new_plain_object(vm) : js_to_object(vm, ARG(0));
}

static gc_value get_prototype_of(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    return js_prototype_of(vm, ARG(0));
}

static bool is_on_chain(const js_vm *vm, gc_value object, gc_value start) {
    while (start != JS_NULL && start != object)
        start = js_prototype_of(vm, start);
    return start != JS_NULL;
}

/* Not in ES5, but a class that was converted to ES5 cannot inherit without it. */
static gc_value set_prototype_of(js_vm *vm, js_call_site call) {
    if (get_prototype_of(vm, call) == ARG(1))
        return ARG(0);
    if (ARG(1) != JS_NULL && !js_is_object(ARG(1)))
        js_refuse_call(vm, call, "an object or null as the prototype", ARG(1));
    if (js_flags_of(vm, ARG(0)) & SHAPE_NOT_EXTENSIBLE)
        js_throw_type_error(vm, "cannot set the prototype: the object is not extensible");
    if (is_on_chain(vm, ARG(0), ARG(1)))
        js_throw_type_error(vm, "cannot set the prototype: the object would inherit from itself");
    js_set_prototype(vm, ARG(0), ARG(1));
    return ARG(0);
}

static gc_value get_descriptor(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    ARG(1) = js_to_key(vm, ARG(1));
    js_descriptor *descriptor = js_hold_descriptor(vm);
    if (!js_describe_own(vm, ARG(0), ARG(1), descriptor))
        return JS_UNDEFINED;
    const gc_value *fields = (gc_value *)descriptor, *result = js_hold(vm, js_new_plain_object(vm));
    for (size_t i = 0; i < DESCRIPTOR_FIELDS; i++)
        if (fields[i] != JS_ABSENT)
            js_add_named(vm, *result, vm->roots.names[i], fields[i], JS_KEY_FROM_SOURCE);
    return *result;
}

/* ToPropertyDescriptor (8.10.5). The result stays held. */
static js_descriptor *read_descriptor(js_vm *vm, js_call_site call, gc_value value) {
    static const js_name order[] = {NAME_enumerable, NAME_configurable, NAME_value,
                                    NAME_writable,   NAME_get,          NAME_set};
    if (!js_is_object(value))
        js_refuse_call(vm, call, "an object as a descriptor", value);
    js_descriptor *descriptor = js_hold_descriptor(vm);
    gc_value *fields = (gc_value *)descriptor, *object = js_hold(vm, value);
    for (size_t i = 0; i < DESCRIPTOR_FIELDS; i++) {
        js_name name = order[i];
        if (!js_has(vm, *object, vm->roots.names[name]))
            continue;
        fields[name] = js_get(vm, *object, vm->roots.names[name]);
        if (name != NAME_get && name != NAME_set && name != NAME_value)
            fields[name] = js_boolean(js_is_truthy(fields[name]));
        else if (name != NAME_value && fields[name] != JS_UNDEFINED)
            js_need_function(vm, call, fields[name]);
    }
    if ((descriptor->get != JS_ABSENT || descriptor->set != JS_ABSENT) &&
        (descriptor->value != JS_ABSENT || descriptor->writable != JS_ABSENT))
        js_throw_type_error(vm, "a property with an accessor cannot have 'value' or 'writable'");
    js_release(vm, object);
    return descriptor;
}

static gc_value define_property(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    ARG(1) = js_to_key(vm, ARG(1));
    const js_descriptor *wanted = read_descriptor(vm, call, ARG(2));
    js_define(vm, ARG(0), ARG(1), wanted, true);
    return ARG(0);
}

/* All the descriptors are read, one above another on the stack, before any is applied. */
static gc_value define_properties(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    ARG(1) = js_to_object(vm, ARG(1));
    gc_value *keys = js_hold(vm, js_own_keys(vm, ARG(1), true));
    size_t count = js_array_length(vm, *keys);
    js_check_stack(vm, count * DESCRIPTOR_FIELDS);
    const js_descriptor *wanted = (js_descriptor *)js_top(vm);
    for (size_t i = 0; i < count; i++)
        read_descriptor(vm, call, js_get(vm, ARG(1), js_element(vm, *keys, i)));
    for (size_t i = 0; i < count; i++)
        js_define(vm, ARG(0), js_element(vm, *keys, i), &wanted[i], true);
    return ARG(0);
}

static gc_value create(js_vm *vm, js_call_site call) {
    if (ARG(0) != JS_NULL)
        need_object(vm, call);
    ARG(0) = js_new_object(vm, TYPE_OBJECT, ARG(0));
    return ARG(1) == JS_UNDEFINED ? ARG(0) : define_properties(vm, call);
}

static gc_value list_keys(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    gc_value *keys = js_hold(vm, js_own_keys(vm, ARG(0), call.variant == JS_ENUMERABLE));
    for (size_t i = 0; gc_is_fixnum(js_element(vm, *keys, i)); i++) {
        gc_value name = js_to_string(vm, js_element(vm, *keys, i));
        js_set_slot(vm, js_slot(vm, *keys, JS_ELEMENTS), i, name);
    }
    return *keys;
}

static gc_value restrict_object(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    js_reshape(vm, ARG(0), SHAPE_NOT_EXTENSIBLE);
    if (call.variant == CLOSED)
        return ARG(0);
    gc_value *keys = js_hold(vm, js_own_keys(vm, ARG(0), false));
    for (size_t i = 0; i < js_array_length(vm, *keys); i++) {
        js_property property;
        js_find_own(vm, ARG(0), js_element(vm, *keys, i), &property);
        bool fixes = call.variant == FROZEN && !(property.attributes & JS_ACCESSOR);
        js_descriptor wanted = {.writable = fixes ? JS_FALSE : JS_ABSENT, .configurable = JS_FALSE};
        js_define(vm, ARG(0), js_element(vm, *keys, i), &wanted, true);
    }
    return ARG(0);
}

static gc_value is_extensible(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    return js_boolean(!(js_flags_of(vm, ARG(0)) & SHAPE_NOT_EXTENSIBLE));
}

static gc_value is_restricted(js_vm *vm, js_call_site call) {
    if (is_extensible(vm, call) == JS_TRUE)
        return JS_FALSE;
    gc_value keys = js_own_keys(vm, ARG(0), false);
    for (size_t i = 0; i < js_array_length(vm, keys); i++) {
        js_property property;
        js_find_own(vm, ARG(0), js_element(vm, keys, i), &property);
        if (property.attributes & (unsigned)call.variant)
            return JS_FALSE;
    }
    return JS_TRUE;
}

gc_value js_object_to_string(js_vm *vm, js_call_site call) {
    static const char *const classes[] = {
        [TYPE_OBJECT] = "Object",  [TYPE_ARRAY] = "Array",      [TYPE_BOOLEAN] = "Boolean",
        [TYPE_NUMBER] = "Number",  [TYPE_STRING] = "String",    [TYPE_DATE] = "Date",
        [TYPE_REGEXP] = "RegExp",  [TYPE_CLOSURE] = "Function", [TYPE_NATIVE] = "Function",
        [TYPE_BOUND] = "Function", [TYPE_ERROR] = "Error",      [TYPE_ARGUMENTS] = "Arguments",
        [TYPE_MATH] = "Math",      [TYPE_JSON] = "JSON"};
    char text[32];
    snprintf(text, sizeof text, "[object %s]",
             THIS == JS_UNDEFINED ? "Undefined"
             : THIS == JS_NULL    ? "Null"
             : js_is_object(THIS) ? classes[gc_type_of(THIS)]
                                  : classes[js_wrapper_type(THIS)]);
    return js_string_from_utf8(vm, text);
}

static gc_value to_locale_string(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value method = js_get(vm, THIS, JS_NAME(vm, toString));
    return js_call(vm, method, THIS, 0, NULL);
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_to_object(vm, THIS);
}

/* The variant is the attributes that it must have. */
static gc_value has_own(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_key(vm, ARG(0));
    THIS = js_to_object(vm, THIS);
    js_property property;
    unsigned needed = (unsigned)call.variant;
    return js_boolean(js_find_own(vm, THIS, ARG(0), &property) &&
                      (property.attributes & needed) == needed);
}

static gc_value is_prototype_of(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        return JS_FALSE;
    THIS = js_to_object(vm, THIS);
    return js_boolean(is_on_chain(vm, THIS, js_prototype_of(vm, ARG(0))));
}

void js_open_object(js_vm *vm) {
    static const js_builtin functions[] = {{"getPrototypeOf", get_prototype_of, 1, 0},
                                           {"setPrototypeOf", set_prototype_of, 2, 0},
                                           {"getOwnPropertyDescriptor", get_descriptor, 2, 0},
                                           {"getOwnPropertyNames", list_keys, 1, 0},
                                           {"keys", list_keys, 1, JS_ENUMERABLE},
                                           {"create", create, 2, 0},
                                           {"defineProperty", define_property, 3, 0},
                                           {"defineProperties", define_properties, 2, 0},
                                           {"preventExtensions", restrict_object, 1, CLOSED},
                                           {"seal", restrict_object, 1, SEALED},
                                           {"freeze", restrict_object, 1, FROZEN},
                                           {"isExtensible", is_extensible, 1, 0},
                                           {"isSealed", is_restricted, 1, SEALED},
                                           {"isFrozen", is_restricted, 1, FROZEN},
                                           {0}};
    static const js_builtin methods[] = {{"toString", js_object_to_string, 0, 0},
                                         {"toLocaleString", to_locale_string, 0, 0},
                                         {"valueOf", value_of, 0, 0},
                                         {"hasOwnProperty", has_own, 1, 0},
                                         {"propertyIsEnumerable", has_own, 1, JS_ENUMERABLE},
                                         {"isPrototypeOf", is_prototype_of, 1, 0},
                                         {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_OBJECT];
    js_add_builtins(vm, js_add_constructor(vm, (js_builtin){"Object", construct, 1, 0}, prototype),
                    functions);
    js_add_builtins(vm, prototype, methods);
}
