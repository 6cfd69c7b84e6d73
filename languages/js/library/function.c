/* Function (15.3). call and apply hand their call back to the interpreter, and take no C stack. */
#include "languages/js/library/arrays.h"

#include <string.h>

static gc_value construct(js_vm *vm, js_call_site call) {
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text, "(function anonymous(");
    for (size_t i = 0; i + 1 < call.count; i++) {
        js_append_ascii(vm, text, i ? "," : "");
        js_append_string(vm, text, js_to_string(vm, ARG(i)));
    }
    js_append_ascii(vm, text, "\n) ");
    js_source source = {.kind = JS_INDIRECT_EVAL, .body_start = js_length(*text)};
    js_append_ascii(vm, text, "{\n");
    if (call.count)
        js_append_string(vm, text, js_to_string(vm, ARG(call.count - 1)));
    js_append_ascii(vm, text, "\n})");
    gc_value maker = js_load_string(vm, *text, source, JS_UNDEFINED);
    return js_call(vm, maker, vm->roots.global, 0, NULL);
}

/* Calls `this` on the first argument, with `count` values from the stack. */
static gc_value forward(js_vm *vm, js_call_site call, const gc_value *arguments, size_t count) {
    JS_CALLEE_OF(call) = THIS;
    THIS = ARG(0);
    memmove(call.args, arguments, count * sizeof *arguments);
    return js_leave(vm, call.args + count, JS_PENDING);
}

static gc_value call_function(js_vm *vm, js_call_site call) {
    js_need_function(vm, call, THIS);
    return forward(vm, call, &ARG(1), call.count ? call.count - 1 : 0);
}

static gc_value apply(js_vm *vm, js_call_site call) {
    js_need_function(vm, call, THIS);
    if (!js_is_object(ARG(1)) && !js_is_nullish(ARG(1)))
        js_refuse_call(vm, call, "an array of arguments", ARG(1));
    size_t count = js_is_object(ARG(1)) ? js_length_of(vm, ARG(1)) : 0;
    js_check_stack(vm, count);
    const gc_value *arguments = js_top(vm);
    for (size_t i = 0; i < count; i++)
        js_hold(vm, js_get_index(vm, &ARG(1), i));
    return forward(vm, call, arguments, count);
}

static gc_value bind(js_vm *vm, js_call_site call) {
    js_need_function(vm, call, THIS);
    size_t count = call.count ? call.count - 1 : 0;
    gc_value arguments = js_new_vector(vm, TYPE_VECTOR, count);
    for (size_t i = 0; i < count; i++)
        js_set_slot(vm, arguments, i, ARG(i + 1));
    size_t length = js_count_value(js_slot(vm, THIS, FUNCTION_LENGTH));
    gc_value slots[] = {[JS_SHAPE] = vm->roots.bound_shape,
                        [JS_OVERFLOW] = vm->roots.poison,
                        [BOUND_TARGET] = THIS,
                        [BOUND_THIS] = ARG(0),
                        [BOUND_ARGUMENTS] = arguments,
                        [FUNCTION_LENGTH] = js_count(length > count ? length - count : 0)};
    return gc_make(vm->heap, TYPE_BOUND, 0, FUNCTION_LENGTH + 1, slots);
}

/* Not in ES5, but programs expect it. As an accessor it costs a closure nothing. */
static gc_value get_name(js_vm *vm, js_call_site call) {
    return js_has_type(THIS, TYPE_CLOSURE)  ? js_closure_name(vm, THIS)
           : js_has_type(THIS, TYPE_NATIVE) ? js_slot(vm, THIS, NATIVE_NAME)
                                            : vm->roots.empty_string;
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    js_need_function(vm, call, THIS);
    if (gc_type_of(THIS) == TYPE_CLOSURE)
        return js_closure_source(vm, THIS);
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text, "function ");
    js_append_string(vm, text, get_name(vm, call));
    js_append_ascii(vm, text, "() { [native code] }");
    return js_finish_builder(vm, text);
}

void js_open_function(js_vm *vm) {
    static const js_builtin methods[] = {{"call", call_function, 1, 0},
                                         {"apply", apply, 2, 0},
                                         {"bind", bind, 1, 0},
                                         {"toString", to_string, 0, 0},
                                         {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_CLOSURE];
    js_add_constructor(vm, (js_builtin){"Function", construct, 1, 0}, prototype);
    js_add_builtins(vm, prototype, methods);
    gc_value getter = js_new_builtin(vm, (js_builtin){"name", get_name, 0, 0}, false);
    js_add_value(vm, prototype, "name", gc_cons(vm->heap, getter, JS_UNDEFINED),
                 JS_ACCESSOR | JS_CONFIGURABLE);
}
