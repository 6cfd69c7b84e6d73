/* Error and its six kinds (15.11). */
#include "languages/js/library/library.h"

static gc_value construct(js_vm *vm, js_call_site call) {
    return js_new_error(vm, (js_error_kind)call.variant,
                        ARG(0) == JS_UNDEFINED ? JS_ABSENT : js_to_string(vm, ARG(0)));
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    if (!js_is_object(THIS))
        js_refuse_call(vm, call, "an object", THIS);
    gc_value *text = js_new_builder(vm), name = js_get(vm, THIS, JS_NAME(vm, name));
    if (name == JS_UNDEFINED)
        js_append_ascii(vm, text, "Error");
    else
        js_append_string(vm, text, js_to_string(vm, name));
    gc_value *message = js_hold(vm, js_get(vm, THIS, JS_NAME(vm, message)));
    *message = *message == JS_UNDEFINED ? vm->roots.empty_string : js_to_string(vm, *message);
    if (js_length(*text) && js_length(*message))
        js_append_ascii(vm, text, ": ");
    js_append_string(vm, text, *message);
    return js_finish_builder(vm, text);
}

void js_open_error(js_vm *vm) {
    static const char *const names[JS_ERROR_KINDS] = {"Error",          "EvalError",   "RangeError",
                                                      "ReferenceError", "SyntaxError", "TypeError",
                                                      "URIError"};
    static const js_builtin methods[] = {{"toString", to_string, 0, 0}, {0}};
    gc_value *prototypes = vm->roots.error_prototypes;
    for (js_error_kind kind = JS_ERROR; kind < JS_ERROR_KINDS; kind++) {
        gc_value *prototype = &prototypes[kind];
        *prototype = js_new_object(vm, TYPE_ERROR,
                                   kind == JS_ERROR ? vm->roots.prototypes[TYPE_OBJECT]
                                                    : prototypes[JS_ERROR]);
        gc_value *constructor = js_add_constructor(
            vm, (js_builtin){names[kind], construct, 1, (int16_t)kind}, prototype);
        js_add_value(vm, prototype, "name", js_slot(vm, *constructor, NATIVE_NAME), JS_HIDDEN);
        js_add_value(vm, prototype, "message", vm->roots.empty_string, JS_HIDDEN);
    }
    js_add_builtins(vm, &prototypes[JS_ERROR], methods);
}
