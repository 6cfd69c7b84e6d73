/* Errors as Node throws them: with a `code`, or as a DOMException. */
#include "languages/js/host/host.h"
#include "languages/js/host/inspect.h"
#include "languages/js/runtime/operators.h"

static gc_value new_coded_error(js_vm *vm, js_error_kind kind, gc_value code, gc_value message) {
    gc_value *held = js_hold(vm, code), *error = js_hold(vm, js_new_error(vm, kind, message));
    js_add_value(vm, error, "code", *held, JS_PLAIN);
    return js_leave(vm, held, *error);
}

void js_throw_coded(js_vm *vm, js_error_kind kind, const char *code, gc_value message) {
    gc_value *held = js_hold(vm, message), key = js_key(vm, code);
    js_throw(vm, new_coded_error(vm, kind, key, *held));
}

static gc_value describe_argument(js_vm *vm, gc_value *value) {
    if (js_is_nullish(*value))
        return js_to_string(vm, *value);
    if (js_is_callable(*value)) {
        *value = js_to_string(vm, js_get(vm, *value, JS_NAME(vm, name)));
        return js_sprint(vm, "function %v", value);
    }
    js_inspector in = js_new_inspector(vm);
    if (js_is_object(*value)) {
        *value = js_to_string(vm, js_class_name_of(&in, value));
        return js_sprint(vm, "an instance of %v", value);
    }
    const gc_value *type = &vm->roots.names[NAME_undefined + (int)js_typeof(*value)];
    *value = js_inspect(&in, *value);
    return js_sprint(vm, "type %v (%v)", type, value);
}

static _Noreturn void refuse(js_vm *vm, const gc_value *name, const gc_value *expected,
                             gc_value *given) {
    *given = describe_argument(vm, given);
    js_throw_coded(
        vm, JS_TYPE_ERROR, "ERR_INVALID_ARG_TYPE",
        js_sprint(vm, "The \"%v\" argument must be %v. Received %v", name, expected, given));
}

void js_refuse_argument(js_vm *vm, const char *name, const char *expected, gc_value given) {
    gc_value *held = js_hold(vm, given);
    js_hold(vm, js_string_from_utf8(vm, name));
    js_hold(vm, js_string_from_utf8(vm, expected));
    refuse(vm, held + 1, held + 2, held);
}

void js_need_callback(js_vm *vm, gc_value value) {
    if (!js_is_callable(value))
        js_refuse_argument(vm, "callback", "of type function", value);
}

void js_throw_dom_exception(js_vm *vm, const char *name, gc_value message) {
    gc_value *arguments = js_hold(vm, message);
    js_hold(vm, js_key(vm, name));
    gc_value constructor = js_script_export(vm, SCRIPT_dom_exception, "DOMException");
    js_throw(vm, js_construct(vm, constructor, constructor, 2, arguments));
}

/* refuseArgument(name, expected, given) */
static gc_value refuse_argument(js_vm *vm, js_call_site call) {
    refuse(vm, &ARG(0), &ARG(1), &ARG(2));
}

/* codedTypeError(code, message), and the same for a RangeError. */
static gc_value coded_error(js_vm *vm, js_call_site call) {
    return new_coded_error(vm, (js_error_kind)call.variant, ARG(0), ARG(1));
}

const js_builtin js_error_helpers[] = {METHOD("refuseArgument", refuse_argument, 3),
                                       METHOD("codedTypeError", coded_error, 2, JS_TYPE_ERROR),
                                       METHOD("codedRangeError", coded_error, 2, JS_RANGE_ERROR),
                                       END_OF_LIST};
