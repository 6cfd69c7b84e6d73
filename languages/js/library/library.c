#include "languages/js/library/library.h"

#include <string.h>

static gc_value key_for(js_vm *vm, const char *name) {
    static const char *const symbols[] = {
#define X(name) "[Symbol." #name "]",
        JS_SYMBOLS(X)
#undef X
    };
    for (size_t i = 0; *name == '[' && i < SYMBOL_COUNT; i++)
        if (strcmp(name, symbols[i]) == 0)
            return vm->roots.symbols[i];
    return js_known_name(vm, js_key(vm, name));
}

void js_add_value(js_vm *vm, const gc_value *holder, const char *name, gc_value value,
                  unsigned attributes) {
    gc_value *held = js_hold(vm, value);
    /* No other object will have the holder's properties, so shared shapes would be wasted. */
    js_reshape(vm, *holder, 0);
    gc_value key = key_for(vm, name);
    js_change_property(vm, *holder, key, js_leave(vm, held, *held), attributes);
}

void js_add_builtins(js_vm *vm, const gc_value *holder, const js_builtin *list) {
    gc_value *last = js_hold(vm, JS_ABSENT);
    for (; list->name; list++) {
        if (!(list->flags & BUILTIN_ALIAS)) {
            gc_value native = js_new_native(vm, list, JS_ABSENT);
            *last = list->flags & BUILTIN_GETTER ? gc_cons(vm->heap, native, JS_UNDEFINED)
                    : list->flags & BUILTIN_SETTER
                        ? gc_cons(vm->heap, gc_load_car(vm->heap, *last), native)
                        : native;
        }
        js_add_value(vm, holder, list->name, *last,
                     gc_is_pair(*last) ? JS_ACCESSOR | JS_CONFIGURABLE : JS_HIDDEN);
    }
    js_release(vm, last);
}

gc_value js_get_by_name(js_vm *vm, const gc_value *object, const char *name) {
    gc_value key = js_key(vm, name);
    return js_get(vm, *object, key);
}

void js_add_by_name(js_vm *vm, const gc_value *object, const char *name, gc_value value,
                    unsigned attributes) {
    gc_value *held = js_hold(vm, value), key = js_key(vm, name);
    js_add_named(vm, *object, key, js_leave(vm, held, *held), attributes, JS_NAMED_KEY);
}

static const char *name_of(js_call_site call) {
    return js_builtin_of(JS_CALLEE_OF(call))->name;
}

void js_refuse_call(js_vm *vm, js_call_site call, const char *needed, gc_value given) {
    js_throw_type_error(vm, "%s needs %s, not %s", name_of(call), needed, js_describe(vm, given));
}

void js_need_function(js_vm *vm, gc_value value) {
    if (!js_is_callable(value))
        js_throw_type_error(vm, "%s is not a function", js_describe(vm, value));
}

void js_need_constructor(js_vm *vm, gc_value value) {
    if (!js_is_constructor(vm, value))
        js_throw_type_error(vm, "%s is not a constructor", js_describe(vm, value));
}

void js_need_object(js_vm *vm, js_call_site call, gc_value value) {
    if (!js_is_object(value))
        js_refuse_call(vm, call, "an object", value);
}

gc_value js_this_primitive(js_vm *vm, js_call_site call, js_type type) {
    static const char *const kinds[] = {
        [TYPE_BOOLEAN] = "a boolean", [TYPE_NUMBER] = "a number", [TYPE_STRING] = "a string",
        [TYPE_SYMBOL] = "a symbol",   [TYPE_BIGINT] = "a BigInt", [TYPE_DATE] = "a Date"};
    if (js_has_type(THIS, type))
        return js_slot(vm, THIS, JS_PRIMITIVE);
    if (js_is_object(THIS) || js_is_nullish(THIS) || js_wrapper_type(THIS) != type)
        js_refuse_call(vm, call, kinds[type], THIS);
    return THIS;
}

gc_value js_new_this(js_vm *vm, js_call_site call, js_type type, js_class_name name) {
    if (!call.constructing)
        js_throw_type_error(vm, "Constructor %s requires 'new'", name_of(call));
    return js_new_object(vm, type, js_prototype_for(vm, NEW_TARGET, name));
}

gc_value js_wrap_if_constructing(js_vm *vm, js_call_site call, gc_value primitive) {
    if (!call.constructing)
        return primitive;
    js_type type = js_wrapper_type(primitive);
    gc_value *object = js_hold(vm, js_wrap(vm, type, primitive));
    gc_value prototype = js_prototype_for(vm, NEW_TARGET, js_wrapper_class(type));
    js_set_prototype(vm, *object, prototype, true);
    return js_leave(vm, object, *object);
}

gc_value js_species_constructor(js_vm *vm, gc_value object, js_class_name fallback) {
    gc_value species = js_get(vm, object, JS_NAME(vm, constructor));
    if (species != JS_UNDEFINED) {
        if (!js_is_object(species))
            js_throw_type_error(vm, "The .constructor property is not an object");
        species = js_get(vm, species, JS_SYMBOL(vm, species));
    }
    if (js_is_nullish(species))
        return js_constructor(vm, fallback);
    if (!js_is_constructor(vm, species))
        js_throw_type_error(vm, "object.constructor[Symbol.species] is not a constructor");
    return species;
}

gc_value *js_hold_entry(js_vm *vm, gc_value item) {
    if (!js_is_object(item))
        js_throw_type_error(vm, "Iterator value %s is not an entry object", js_describe(vm, item));
    gc_value *entry = js_hold(vm, item);
    js_hold(vm, item);
    for (size_t i = 0; i < 2; i++)
        entry[i] = js_get(vm, entry[i], js_count(i));
    return entry;
}

gc_value js_invoke(js_vm *vm, gc_value base, gc_value key, size_t count,
                   const gc_value *arguments) {
    gc_value *call = js_hold(vm, key);
    js_hold(vm, base);
    for (size_t i = 0; i < count; i++)
        js_hold(vm, arguments[i]);
    *call = js_get(vm, base, key);
    return js_finish_call(vm, call, false);
}

gc_value js_return_this(js_vm *vm, js_call_site call) {
    (void)vm;
    return THIS;
}

static size_t clamp(double index, size_t length) {
    return index <= 0 ? 0 : index < (double)length ? (size_t)index : length;
}

size_t js_clamped_index(js_vm *vm, gc_value value, size_t length) {
    return clamp(js_to_integer(vm, value), length);
}

size_t js_relative_index(js_vm *vm, gc_value value, size_t length) {
    double index = js_to_integer(vm, value);
    return clamp(index < 0 ? (double)length + index : index, length);
}
