#include "languages/js/library/library.h"

static gc_value new_key(js_vm *vm, const char *name) {
    return js_to_key(vm, js_string_from_utf8(vm, name));
}

/* No other object will have the holder's properties, so shared shapes would be wasted. */
static void add_unshared(js_vm *vm, const gc_value *holder, gc_value key, gc_value value,
                         unsigned attributes) {
    gc_value *held = js_hold(vm, key);
    js_hold(vm, value);
    if (!(js_flags_of(vm, *holder) & SHAPE_OWN))
        js_reshape(vm, *holder, 0);
    js_add_property(vm, *holder, held[0], held[1], attributes);
    js_release(vm, held);
}

void js_add_value(js_vm *vm, const gc_value *holder, const char *name, gc_value value,
                  unsigned attributes) {
    gc_value *held = js_hold(vm, value), key = new_key(vm, name);
    add_unshared(vm, holder, key, js_leave(vm, held, *held), attributes);
}

gc_value js_new_builtin(js_vm *vm, js_builtin builtin, bool is_constructor) {
    return js_new_native(vm, builtin.function, new_key(vm, builtin.name), builtin.length,
                         builtin.variant, is_constructor);
}

void js_add_builtins(js_vm *vm, const gc_value *holder, const js_builtin *list) {
    for (; list->name; list++) {
        gc_value native = js_new_builtin(vm, *list, false);
        add_unshared(vm, holder, js_slot(vm, native, NATIVE_NAME), native, JS_HIDDEN);
    }
}

gc_value *js_add_constructor(js_vm *vm, js_builtin constructor, const gc_value *prototype) {
    gc_value *native = js_hold(vm, js_new_builtin(vm, constructor, true));
    add_unshared(vm, native, JS_NAME(vm, prototype), *prototype, 0);
    add_unshared(vm, prototype, JS_NAME(vm, constructor), *native, JS_HIDDEN);
    add_unshared(vm, &vm->roots.global, js_slot(vm, *native, NATIVE_NAME), *native, JS_HIDDEN);
    return native;
}

gc_value *js_add_namespace(js_vm *vm, js_type type, const char *name) {
    gc_value *object = js_hold(vm, js_new_object(vm, type, vm->roots.prototypes[TYPE_OBJECT]));
    js_add_value(vm, &vm->roots.global, name, *object, JS_HIDDEN);
    return object;
}

void js_refuse_call(js_vm *vm, js_call_site call, const char *needed, gc_value given) {
    char name[40];
    js_text text = js_text_of(vm, js_slot(vm, JS_CALLEE_OF(call), NATIVE_NAME));
    js_to_utf8(&text, name, sizeof name);
    js_throw_type_error(vm, "%s needs %s, not %s", name, needed, js_describe(vm, given));
}

void js_need_function(js_vm *vm, js_call_site call, gc_value value) {
    if (!js_is_callable(value))
        js_refuse_call(vm, call, "a function", value);
}

gc_value js_this_primitive(js_vm *vm, js_call_site call, js_type type) {
    static const char *const kinds[] = {[TYPE_BOOLEAN] = "a boolean",
                                        [TYPE_NUMBER] = "a number",
                                        [TYPE_STRING] = "a string",
                                        [TYPE_DATE] = "a Date"};
    if (js_has_type(THIS, type))
        return js_slot(vm, THIS, JS_PRIMITIVE);
    if (js_is_object(THIS) || js_is_nullish(THIS) || js_wrapper_type(THIS) != type)
        js_refuse_call(vm, call, kinds[type], THIS);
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
