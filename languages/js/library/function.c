/* Function (20.2), and the constructors of generator and async functions (27.3, 27.4, 27.7). call
 * and apply hand their call back to the interpreter, and take no C stack. */
#include "languages/js/library/library.h"
#include "languages/js/runtime/operators.h"

/* CreateDynamicFunction. The variant is the class. */
static gc_value construct(js_vm *vm, js_call_site call) {
    js_class_name name = (js_class_name)call.variant;
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text,
                    name == CLASS_Function            ? "(function"
                    : name == CLASS_GeneratorFunction ? "(function*"
                    : name == CLASS_AsyncFunction     ? "(async function"
                                                      : "(async function*");
    js_append_ascii(vm, text, " anonymous(");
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
    *text = js_finish_builder(vm, text);
    gc_value maker = js_load_string(vm, *text, source, JS_UNDEFINED);
    gc_value *function = js_hold(vm, js_call(vm, maker, vm->roots.global, 0, NULL));
    if (call.constructing && NEW_TARGET != JS_CALLEE_OF(call)) {
        gc_value prototype = js_prototype_for(vm, NEW_TARGET, name);
        js_change_prototype(vm, *function, prototype);
    }
    return *function;
}

static void need_callable_this(js_vm *vm, js_call_site call) {
    if (GC_UNLIKELY(!js_is_callable(THIS)))
        js_refuse_call(vm, call, "a function", THIS);
}

static gc_value call_function(js_vm *vm, js_call_site call) {
    need_callable_this(vm, call);
    return js_forward_call(vm, call, THIS, ARG(0), &ARG(1), call.count ? call.count - 1 : 0);
}

static gc_value apply(js_vm *vm, js_call_site call) {
    need_callable_this(vm, call);
    const gc_value *arguments = js_top(vm);
    size_t count = js_is_nullish(ARG(1)) ? 0 : js_hold_list(vm, ARG(1));
    return js_forward_call(vm, call, THIS, ARG(0), arguments, count);
}

static gc_value bound_length(js_vm *vm, const gc_value *target, size_t bound_arguments) {
    if (!js_has_own(vm, *target, JS_NAME(vm, length)))
        return js_count(0);
    gc_value length = js_get(vm, *target, JS_NAME(vm, length));
    double rest = js_is_number(length) ? js_to_integer(vm, length) - (double)bound_arguments : 0;
    return js_number(vm, rest > 0 ? rest : 0);
}

static gc_value bound_name(js_vm *vm, const gc_value *target) {
    gc_value *name = js_hold(vm, js_get(vm, *target, JS_NAME(vm, name)));
    gc_value prefix = js_string_from_utf8(vm, "bound ");
    return js_leave(vm, name, js_is_string(*name) ? js_concatenate(vm, prefix, *name) : prefix);
}

static gc_value bind(js_vm *vm, js_call_site call) {
    if (!js_is_callable(THIS))
        js_throw_type_error(vm, "Bind must be called on a function");
    size_t count = call.count ? call.count : 1;
    gc_value *prototype = js_hold(vm, js_get_prototype(vm, THIS));
    gc_value *bound = js_hold(vm, js_instantiate(vm, vm->roots.bound_shape));
    gc_value arguments = js_new_vector(vm, TYPE_VECTOR, count);
    for (size_t i = 0; i < count; i++)
        js_set_slot(vm, arguments, i, ARG(i));
    js_set_slot(vm, *bound, BOUND_TARGET, THIS);
    js_set_slot(vm, *bound, BOUND_ARGUMENTS, arguments);
    gc_value length = bound_length(vm, &THIS, count - 1);
    js_set_slot(vm, *bound, FUNCTION_LENGTH, length);
    gc_value name = bound_name(vm, &THIS);
    js_set_slot(vm, *bound, FUNCTION_NAME, name);
    if (*prototype != js_prototype_of(vm, *bound))
        js_change_prototype(vm, *bound, *prototype);
    return *bound;
}

/* A few of RegExp's accessors have names such as $&. */
static bool may_stand_unquoted(const char *name) {
    while (js_continues_identifier((unsigned char)*name))
        name++;
    return !*name || *name == '[';
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    if (!js_is_callable(THIS))
        js_throw_type_error(vm, "Function.prototype.toString requires that 'this' be a Function");
    if (gc_type_of(THIS) == TYPE_CLOSURE)
        return js_closure_source(vm, THIS);
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text, "function ");
    if (gc_type_of(THIS) == TYPE_NATIVE && may_stand_unquoted(js_builtin_of(THIS)->name))
        js_append_string(vm, text, js_make_function_property(vm, THIS, FUNCTION_NAME));
    js_append_ascii(vm, text, "() { [native code] }");
    return js_finish_builder(vm, text);
}

static gc_value has_instance(js_vm *vm, js_call_site call) {
    return js_boolean(js_ordinary_instanceof(vm, ARG(0), THIS));
}

static void finish_function(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    static const js_builtin instance_test = METHOD("[Symbol.hasInstance]", has_instance, 1);
    (void)constructor;
    js_add_value(vm, prototype, "arguments", vm->roots.thrower, JS_ACCESSOR | JS_CONFIGURABLE);
    js_add_value(vm, prototype, "caller", vm->roots.thrower, JS_ACCESSOR | JS_CONFIGURABLE);
    js_add_value(vm, prototype, instance_test.name, js_new_native(vm, &instance_test, JS_ABSENT),
                 0);
}

static const js_builtin methods[] = {METHOD("apply", apply, 2), METHOD("bind", bind, 1),
                                     METHOD("call", call_function, 1),
                                     METHOD("toString", to_string, 0), END_OF_LIST};

const js_class js_class_Function = {.constructor =
                                        CONSTRUCTOR("Function", construct, 1, CLASS_Function),
                                    .methods = {methods},
                                    .finish = finish_function};

static void finish_kind(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    js_class_name name = (js_class_name)js_builtin_of(*constructor)->variant;
    js_change_property(vm, *prototype, JS_NAME(vm, constructor), *constructor, JS_CONFIGURABLE);
    if (name == CLASS_AsyncFunction)
        return;
    gc_value of_instances =
        js_prototype(vm, name == CLASS_GeneratorFunction ? CLASS_Generator : CLASS_AsyncGenerator);
    js_add_value(vm, prototype, "prototype", of_instances, JS_CONFIGURABLE);
}

#define FUNCTION_KIND(kind)                                                                        \
    {                                                                                              \
        .constructor = CONSTRUCTOR(#kind, construct, 1, CLASS_##kind), .parent = CLASS_Function,   \
        .inherits_constructor = true, .tag = #kind, .finish = finish_kind                          \
    }

const js_class js_class_GeneratorFunction = FUNCTION_KIND(GeneratorFunction);
const js_class js_class_AsyncGeneratorFunction = FUNCTION_KIND(AsyncGeneratorFunction);
const js_class js_class_AsyncFunction = FUNCTION_KIND(AsyncFunction);
