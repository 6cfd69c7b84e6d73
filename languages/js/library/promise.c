/* Promise (27.2.3 to 27.2.5). */
#include "languages/js/library/library.h"
#include "languages/js/runtime/promises.h"

extern const js_builtin js_promise_combinators[];

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!call.constructing)
        js_throw_type_error(vm, "Promise constructor cannot be invoked without 'new'");
    if (!js_is_callable(ARG(0)))
        js_throw_type_error(vm, "Promise resolver %s is not a function", js_describe(vm, ARG(0)));
    THIS = js_make_pending(vm, js_new_this(vm, call, TYPE_PROMISE, CLASS_Promise));
    js_call_with_resolvers(vm, ARG(0), JS_UNDEFINED, THIS);
    return THIS;
}

static gc_value resolve(js_vm *vm, js_call_site call) {
    js_need_object(vm, call, THIS);
    return js_promise_for(vm, THIS, ARG(0));
}

static gc_value reject(js_vm *vm, js_call_site call) {
    THIS = js_new_capability(vm, THIS);
    vm->thrown_at = js_current_place(vm);
    js_settle(vm, THIS, ARG(0), true);
    return js_promise_of(vm, THIS);
}

static gc_value species_of(js_vm *vm, gc_value promise) {
    return js_is_plain_promise(vm, promise) ? vm->roots.constructors[CLASS_Promise]
                                            : js_species_constructor(vm, promise, CLASS_Promise);
}

static gc_value then(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_PROMISE, "a Promise");
    ARG(2) = js_new_capability(vm, species_of(vm, THIS));
    js_then(vm, THIS, ARG(0), ARG(1), ARG(2));
    return js_promise_of(vm, ARG(2));
}

/* With the first two arguments. */
static gc_value invoke_then(js_vm *vm, js_call_site call) {
    return js_is_plain_promise(vm, THIS) ? then(vm, call)
                                         : js_invoke(vm, THIS, JS_NAME(vm, then), 2, call.args);
}

static gc_value catch_rejection(js_vm *vm, js_call_site call) {
    ARG(1) = ARG(0);
    ARG(0) = JS_UNDEFINED;
    return invoke_then(vm, call);
}

/* In these two, the variant says whether the promise was rejected. */
static gc_value restore_outcome(js_vm *vm, js_call_site call) {
    if (!call.variant)
        return CAPTURED;
    vm->thrown_at = js_slot(vm, CAPTURED, 1);
    js_rethrow(vm, js_slot(vm, CAPTURED, 0));
}

static gc_value run_finally(js_vm *vm, js_call_site call) {
    static const js_builtin restorers[] = {METHOD("", restore_outcome, 0, false),
                                           METHOD("", restore_outcome, 0, true)};
    if (call.variant)
        ARG(0) = JS_TUPLE(vm, ARG(0), vm->thrown_at);
    gc_value result = js_call(vm, js_slot(vm, CAPTURED, 0), JS_UNDEFINED, 0, NULL);
    THIS = js_promise_for(vm, js_slot(vm, CAPTURED, 1), result);
    ARG(0) = js_new_native(vm, &restorers[call.variant], ARG(0));
    return js_invoke(vm, THIS, JS_NAME(vm, then), 1, call.args);
}

static gc_value finally(js_vm *vm, js_call_site call) {
    static const js_builtin handlers[] = {METHOD("", run_finally, 1, false),
                                          METHOD("", run_finally, 1, true)};
    js_need_object(vm, call, THIS);
    ARG(2) = species_of(vm, THIS);
    ARG(1) = ARG(0);
    if (js_is_callable(ARG(0))) {
        ARG(2) = JS_TUPLE(vm, ARG(0), ARG(2));
        for (size_t i = 0; i < 2; i++)
            ARG(i) = js_new_native(vm, &handlers[i], ARG(2));
    }
    return invoke_then(vm, call);
}

static const js_builtin methods[] = {METHOD("then", then, 2), METHOD("catch", catch_rejection, 1),
                                     METHOD("finally", finally, 1), END_OF_LIST};
static const js_builtin statics[] = {METHOD("resolve", resolve, 1), METHOD("reject", reject, 1),
                                     GETTER("[Symbol.species]", js_return_this), END_OF_LIST};

const js_class js_class_Promise = {.constructor = CONSTRUCTOR("Promise", construct, 1),
                                   .methods = {methods},
                                   .statics = {js_promise_combinators, statics},
                                   .tag = "Promise"};
