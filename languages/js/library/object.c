/* Object's constructor and its functions (20.1.1, 20.1.2). */
#include "languages/js/library/object.h"

static void need_object(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        js_throw_type_error(vm, "Object.%s called on non-object",
                            js_builtin_of(JS_CALLEE_OF(call))->name);
}

void js_need_prototype(js_vm *vm, gc_value value) {
    if (value != JS_NULL && !js_is_object(value))
        js_throw_type_error(vm, "Object prototype may only be an Object or null: %s",
                            js_describe(vm, value));
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.constructing && NEW_TARGET != JS_CALLEE_OF(call))
        return js_new_this(vm, call, TYPE_OBJECT, CLASS_Object);
    return js_is_nullish(ARG(0)) ? js_new_plain_object(vm) : js_to_object(vm, ARG(0));
}

static gc_value is(js_vm *vm, js_call_site call) {
    return js_boolean(js_same_value(vm, ARG(0), ARG(1)));
}

static gc_value get_prototype_of(js_vm *vm, js_call_site call) {
    return js_get_prototype(vm, js_to_object(vm, ARG(0)));
}

static gc_value set_prototype_of(js_vm *vm, js_call_site call) {
    if (js_is_nullish(ARG(0)))
        js_throw_type_error(vm, "Object.setPrototypeOf called on null or undefined");
    js_need_prototype(vm, ARG(1));
    if (js_is_object(ARG(0)))
        js_set_prototype(vm, ARG(0), ARG(1), true);
    return ARG(0);
}

static gc_value has_own(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_object(vm, ARG(0));
    ARG(1) = js_to_key(vm, ARG(1));
    return js_boolean(js_has_own(vm, ARG(0), ARG(1)));
}

/* Keys and descriptors. */

gc_value js_list_keys(js_vm *vm, js_call_site call) {
    gc_value *keys = js_hold(vm, js_own_keys(vm, js_to_object(vm, ARG(0)), (unsigned)call.variant));
    for (size_t i = 0, count = js_array_length(vm, *keys); i < count; i++) {
        if (!gc_is_fixnum(js_element(vm, *keys, i)))
            continue;
        gc_value name = js_key_value(vm, js_element(vm, *keys, i));
        js_set_element(vm, *keys, i, name);
    }
    return *keys;
}

static gc_value descriptor_of(js_vm *vm, const gc_value *object, const gc_value *key) {
    js_descriptor *descriptor = js_hold_descriptor(vm);
    bool found = js_describe_own(vm, *object, *key, descriptor);
    return js_leave(vm, &descriptor->value,
                    found ? js_from_descriptor(vm, descriptor) : JS_UNDEFINED);
}

gc_value js_get_descriptor(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_object(vm, ARG(0));
    ARG(1) = js_to_key(vm, ARG(1));
    return descriptor_of(vm, &ARG(0), &ARG(1));
}

/* Going through an object's own keys. It lies on the stack. */
typedef struct {
    gc_value object, keys, key, value;
} walk;

static walk *begin_walk(js_vm *vm, gc_value value, unsigned which) {
    walk *w = (walk *)js_hold(vm, js_to_object(vm, value));
    js_hold(vm, js_own_keys(vm, w->object, which));
    js_hold(vm, JS_ABSENT);
    js_hold(vm, JS_ABSENT);
    return w;
}

static bool take_key(const js_vm *vm, walk *w, size_t index) {
    return (w->key = js_element(vm, w->keys, index)) != JS_ABSENT;
}

/* False if the property has gone, or is not enumerable. */
static bool take_value(js_vm *vm, walk *w) {
    js_property found;
    if (!(js_flags_of(vm, w->object) & SHAPE_EXOTIC) &&
        js_find_own(vm, w->object, w->key, &found) &&
        (found.attributes & ~(unsigned)JS_HIDDEN) == JS_ENUMERABLE && found.value != JS_ABSENT)
        w->value = found.value;
    else if (js_is_enumerable(vm, w->object, w->key))
        w->value = js_get(vm, w->object, w->key);
    else
        return false;
    return true;
}

static gc_value get_descriptors(js_vm *vm, js_call_site call) {
    walk *w = begin_walk(vm, ARG(0), JS_ALL_KEYS);
    gc_value *result = js_hold(vm, js_new_plain_object(vm));
    for (size_t i = 0; take_key(vm, w, i); i++)
        if ((w->value = descriptor_of(vm, &w->object, &w->key)) != JS_UNDEFINED)
            js_create_property(vm, *result, w->key, w->value, true);
    return *result;
}

enum {
    VALUES,
    ENTRIES
};

/* The results take the places of the keys. */
static gc_value list_values(js_vm *vm, js_call_site call) {
    walk *w = begin_walk(vm, ARG(0), JS_STRING_KEYS);
    size_t count = 0;
    for (size_t i = 0; take_key(vm, w, i); i++) {
        js_set_element(vm, w->keys, i, JS_ABSENT);
        if (!take_value(vm, w))
            continue;
        if (call.variant == ENTRIES) {
            w->key = js_key_value(vm, w->key);
            w->value = js_array_of(vm, 2, &w->key);
        }
        js_set_element(vm, w->keys, count++, w->value);
    }
    js_set_array_length(vm, w->keys, count);
    return w->keys;
}

/* True of an object such as a literal makes. From one of those to another, setting a property is no
 * different from creating it. */
static bool is_simple(const js_vm *vm, gc_value value) {
    if (!js_has_type(value, TYPE_OBJECT) || js_flags_of(vm, value) ||
        js_prototype_of(vm, value) != vm->roots.prototypes[CLASS_Object])
        return false;
    gc_value shape = js_shape_of(vm, value), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    for (size_t entry = 0; entry < js_shape_info(shape)->count; entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (js_table_attributes(table, entry) != JS_PLAIN ||
            (js_is_string(key) && js_length(key) == sizeof "__proto__" - 1 &&
             js_text_is(js_text_of(vm, key), "__proto__")))
            return false;
    }
    return js_is_object_prototype_untouched(vm);
}

static gc_value assign(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_object(vm, ARG(0));
    for (size_t source = 1; source < call.count; source++) {
        if (js_is_nullish(ARG(source)) || (is_simple(vm, ARG(0)) && is_simple(vm, ARG(source)))) {
            js_copy_properties(vm, ARG(0), ARG(source), NULL, 0);
            continue;
        }
        walk *w = begin_walk(vm, ARG(source), JS_ALL_KEYS);
        for (size_t i = 0; take_key(vm, w, i); i++)
            if (take_value(vm, w))
                js_put(vm, ARG(0), w->key, w->value, true);
        js_release(vm, &w->object);
    }
    return ARG(0);
}

static void add_entry(js_vm *vm, gc_value value, gc_value *object) {
    gc_value *entry = js_hold_entry(vm, value), key = js_to_key(vm, entry[0]);
    js_create_property(vm, *object, key, entry[1], true);
}

static gc_value from_entries(js_vm *vm, js_call_site call) {
    gc_value *object = js_hold(vm, js_new_plain_object(vm));
    js_iterate(vm, ARG(0), JS_ABSENT, add_entry, object);
    return *object;
}

static gc_value define_property(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    ARG(1) = js_to_key(vm, ARG(1));
    js_descriptor *wanted = js_hold_descriptor(vm);
    js_to_descriptor(vm, ARG(2), wanted);
    js_define(vm, ARG(0), ARG(1), wanted, true);
    return ARG(0);
}

/* All the descriptors are read, one above another on the stack, before any is applied. */
static gc_value define_properties(js_vm *vm, js_call_site call) {
    need_object(vm, call);
    walk *w = begin_walk(vm, ARG(1), JS_ALL_KEYS);
    js_check_stack(vm, js_array_length(vm, w->keys) * (sizeof(js_descriptor) / sizeof(gc_value)));
    const js_descriptor *wanted = (js_descriptor *)js_top(vm);
    size_t count = 0;
    for (size_t i = 0; take_key(vm, w, i); i++) {
        if (!take_value(vm, w))
            continue;
        js_set_element(vm, w->keys, count++, w->key);
        js_to_descriptor(vm, w->value, js_hold_descriptor(vm));
    }
    for (size_t i = 0; i < count; i++)
        js_define(vm, ARG(0), js_element(vm, w->keys, i), &wanted[i], true);
    return ARG(0);
}

static gc_value create(js_vm *vm, js_call_site call) {
    js_need_prototype(vm, ARG(0));
    ARG(0) = js_new_object(vm, TYPE_OBJECT, ARG(0));
    return ARG(1) == JS_UNDEFINED ? ARG(0) : define_properties(vm, call);
}

/* Integrity levels (7.3.15, 7.3.16). The variant is a js_integrity. */

static bool is_marked(const js_vm *vm, gc_value object, js_integrity level) {
    return (js_flags_of(vm, object) & (level | SHAPE_EXOTIC)) == level;
}

static void restrict_each(js_vm *vm, gc_value object, js_integrity level) {
    walk *w = begin_walk(vm, object, JS_ALL_KEYS);
    js_descriptor *current = js_hold_descriptor(vm), *wanted = js_hold_descriptor(vm);
    wanted->configurable = JS_FALSE;
    for (size_t i = 0; take_key(vm, w, i); i++) {
        if (level == JS_FROZEN) {
            if (!js_describe_own(vm, w->object, w->key, current))
                continue;
            wanted->writable = js_is_accessor_descriptor(current) ? JS_ABSENT : JS_FALSE;
        }
        js_define(vm, w->object, w->key, wanted, true);
    }
}

static gc_value restrict_object(js_vm *vm, js_call_site call) {
    js_integrity level = (js_integrity)call.variant;
    if (!js_is_object(ARG(0)) || is_marked(vm, ARG(0), level))
        return ARG(0);
    if (!(js_flags_of(vm, ARG(0)) & SHAPE_EXOTIC) && gc_type_of(ARG(0)) != TYPE_ARGUMENTS &&
        gc_type_of(ARG(0)) != TYPE_NAMESPACE) {
        js_restrict(vm, ARG(0), level);
        return ARG(0);
    }
    js_prevent_extensions(vm, ARG(0), true);
    if (level != JS_NOT_EXTENSIBLE)
        restrict_each(vm, ARG(0), level);
    return ARG(0);
}

static gc_value is_extensible(js_vm *vm, js_call_site call) {
    return js_boolean(js_is_object(ARG(0)) && js_is_extensible(vm, ARG(0)));
}

static gc_value is_restricted(js_vm *vm, js_call_site call) {
    js_integrity level = (js_integrity)call.variant;
    if (!js_is_object(ARG(0)) || is_marked(vm, ARG(0), level))
        return JS_TRUE;
    if (js_is_extensible(vm, ARG(0)))
        return JS_FALSE;
    walk *w = begin_walk(vm, ARG(0), JS_ALL_KEYS);
    js_descriptor *current = js_hold_descriptor(vm);
    for (size_t i = 0; take_key(vm, w, i); i++)
        if (js_describe_own(vm, w->object, w->key, current) &&
            (current->configurable == JS_TRUE ||
             (level == JS_FROZEN && current->writable == JS_TRUE)))
            return JS_FALSE;
    return JS_TRUE;
}

static const js_builtin statics[] = {
    METHOD("assign", assign, 2),
    METHOD("getOwnPropertyDescriptor", js_get_descriptor, 2),
    METHOD("getOwnPropertyDescriptors", get_descriptors, 1),
    METHOD("getOwnPropertyNames", js_list_keys, 1, JS_STRING_KEYS),
    METHOD("getOwnPropertySymbols", js_list_keys, 1, JS_SYMBOL_KEYS),
    METHOD("hasOwn", has_own, 2),
    METHOD("is", is, 2),
    METHOD("preventExtensions", restrict_object, 1, JS_NOT_EXTENSIBLE),
    METHOD("seal", restrict_object, 1, JS_SEALED),
    METHOD("create", create, 2),
    METHOD("defineProperties", define_properties, 2),
    METHOD("defineProperty", define_property, 3),
    METHOD("freeze", restrict_object, 1, JS_FROZEN),
    METHOD("getPrototypeOf", get_prototype_of, 1),
    METHOD("setPrototypeOf", set_prototype_of, 2),
    METHOD("isExtensible", is_extensible, 1),
    METHOD("isFrozen", is_restricted, 1, JS_FROZEN),
    METHOD("isSealed", is_restricted, 1, JS_SEALED),
    METHOD("keys", js_list_keys, 1, JS_STRING_KEYS | JS_ONLY_ENUMERABLE),
    METHOD("entries", list_values, 1, ENTRIES),
    METHOD("fromEntries", from_entries, 1),
    METHOD("values", list_values, 1, VALUES),
    END_OF_LIST};

const js_class js_class_Object = {.constructor = CONSTRUCTOR("Object", construct, 1),
                                  .methods = {js_object_methods},
                                  .statics = {statics}};
