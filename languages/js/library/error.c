/* Error and its seven kinds (20.5), with V8's stack. */
#include "languages/js/library/library.h"

static void add_hidden(js_vm *vm, gc_value error, gc_value name, gc_value value) {
    js_add_named(vm, error, name, value, JS_HIDDEN, JS_NAMED_KEY);
}

static void add_errors(js_vm *vm, const gc_value *error, const gc_value *iterable) {
    gc_value *errors = js_hold(vm, js_new_array(vm, 0));
    js_append_all(vm, *errors, *iterable);
    js_add_by_name(vm, error, "errors", *errors, JS_HIDDEN);
}

/* The variant is the class. */
static gc_value construct(js_vm *vm, js_call_site call) {
    js_class_name name = (js_class_name)call.variant;
    gc_value *message = &ARG(name == CLASS_AggregateError), *options = message + 1;
    gc_value *error = js_hold(vm, call.constructing ? js_new_this(vm, call, TYPE_ERROR, name)
                                                    : js_new_of_class(vm, TYPE_ERROR, name));
    add_hidden(vm, *error, JS_NAME(vm, stack), JS_UNDEFINED); /* it is the first key in V8 */
    if (*message != JS_UNDEFINED) {
        *message = js_to_string(vm, *message);
        add_hidden(vm, *error, JS_NAME(vm, message), *message);
    }
    if (js_is_object(*options) && js_has(vm, *options, JS_NAME(vm, cause))) {
        gc_value cause = js_get(vm, *options, JS_NAME(vm, cause));
        add_hidden(vm, *error, JS_NAME(vm, cause), cause);
    }
    js_capture_stack(vm, *error, JS_UNDEFINED);
    if (name == CLASS_AggregateError)
        add_errors(vm, error, &ARG(0));
    return *error;
}

static gc_value capture_stack_trace(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        js_throw_type_error(vm, "Invalid argument %s", js_describe(vm, ARG(0)));
    js_capture_stack(vm, ARG(0), ARG(1));
    return JS_UNDEFINED;
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    js_need_object(vm, call, THIS);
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

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    const js_builtin *builtin = js_builtin_of(*constructor);
    js_add_value(vm, prototype, "name", js_string_from_utf8(vm, builtin->name), JS_HIDDEN);
    js_add_value(vm, prototype, "message", vm->roots.empty_string, JS_HIDDEN);
    if (builtin->variant == CLASS_Error)
        js_add_value(vm, constructor, "stackTraceLimit", js_count(10), JS_PLAIN);
}

static const js_builtin statics[] = {METHOD("captureStackTrace", capture_stack_trace, 2),
                                     END_OF_LIST};
static const js_builtin methods[] = {METHOD("toString", to_string, 0), END_OF_LIST};

const js_class js_class_Error = {.constructor = CONSTRUCTOR("Error", construct, 1, CLASS_Error),
                                 .methods = {methods},
                                 .statics = {statics},
                                 .finish = finish};

#define ERROR_KIND(kind, length)                                                                   \
    {                                                                                              \
        .constructor = CONSTRUCTOR(#kind, construct, length, CLASS_##kind), .parent = CLASS_Error, \
        .inherits_constructor = true, .finish = finish                                             \
    }

const js_class js_class_EvalError = ERROR_KIND(EvalError, 1);
const js_class js_class_RangeError = ERROR_KIND(RangeError, 1);
const js_class js_class_ReferenceError = ERROR_KIND(ReferenceError, 1);
const js_class js_class_SyntaxError = ERROR_KIND(SyntaxError, 1);
const js_class js_class_TypeError = ERROR_KIND(TypeError, 1);
const js_class js_class_URIError = ERROR_KIND(URIError, 1);
const js_class js_class_AggregateError = ERROR_KIND(AggregateError, 2);
