/* A promise's capabilities and resolving functions (27.2.1). promises.h has their forms. */
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/promises.h"

static bool has_functions(gc_value vector) {
    return js_capacity(vector) > CAPABILITY_RESOLVE;
}

void js_settle(js_vm *vm, gc_value capability, gc_value value, bool rejected) {
    gc_value promise = capability;
    if (js_has_type(capability, TYPE_VECTOR)) {
        if (has_functions(capability)) {
            js_call(vm, js_slot(vm, capability, CAPABILITY_RESOLVE + (size_t)rejected),
                    JS_UNDEFINED, 1, &value);
            return;
        }
        promise = js_slot(vm, capability, CAPABILITY_PROMISE);
        js_set_slot(vm, capability, CAPABILITY_PROMISE, JS_ABSENT);
    }
    if (promise != JS_ABSENT)
        (rejected ? js_reject_promise : js_resolve_promise)(vm, promise, value);
}

/* When it is itself a handler, no frame has a place, and the rejection keeps the one that it had.
 */
static gc_value settle(js_vm *vm, js_call_site call) {
    if (call.variant && vm->frame != vm->frames)
        vm->thrown_at = js_current_place(vm);
    js_settle(vm, js_slot(vm, JS_CALLEE_OF(call), NATIVE_DATA), call.args[0], call.variant);
    return JS_UNDEFINED;
}

gc_value js_settling_function(js_vm *vm, gc_value capability, bool rejects) {
    static const js_builtin functions[] = {{"", settle, 1, false, 0}, {"", settle, 1, true, 0}};
    return has_functions(capability) ? js_slot(vm, capability, CAPABILITY_RESOLVE + (size_t)rejects)
                                     : js_new_native(vm, &functions[rejects], capability);
}

/* The state is the function, `this`, and the capability. */
static gc_value pass_resolvers(js_vm *vm, gc_value *state) {
    gc_value *base = js_hold(vm, state[0]);
    js_hold(vm, state[1]);
    js_hold(vm, js_settling_function(vm, state[2], false));
    js_hold(vm, js_settling_function(vm, state[2], true));
    return js_finish_call(vm, base, false);
}

void js_call_with_resolvers(js_vm *vm, gc_value function, gc_value receiver, gc_value promise) {
    gc_value *state = js_hold(vm, function);
    js_hold(vm, receiver);
    js_hold(vm, JS_TUPLE(vm, promise));
    if (js_try(vm, pass_resolvers, state) == JS_ABSENT)
        js_settle(vm, state[2], js_caught(vm), true);
    js_release(vm, state);
}

static gc_value record_functions(js_vm *vm, js_call_site call) {
    gc_value capability = js_slot(vm, JS_CALLEE_OF(call), NATIVE_DATA);
    if (js_slot(vm, capability, CAPABILITY_RESOLVE) != JS_UNDEFINED ||
        js_slot(vm, capability, CAPABILITY_REJECT) != JS_UNDEFINED)
        js_throw_type_error(vm, "A promise's executor has been given its functions already");
    js_set_slot(vm, capability, CAPABILITY_RESOLVE, call.args[0]);
    js_set_slot(vm, capability, CAPABILITY_REJECT, call.args[1]);
    return JS_UNDEFINED;
}

gc_value js_new_capability(js_vm *vm, gc_value constructor) {
    static const js_builtin executor = {"", record_functions, 2, 0, 0};
    if (constructor == vm->roots.constructors[CLASS_Promise])
        return js_new_promise(vm);
    if (!js_is_constructor(vm, constructor))
        js_throw_type_error(vm, "%s is not a constructor", js_describe(vm, constructor));
    gc_value *held = js_hold(vm, constructor);
    gc_value *capability = js_hold(vm, JS_TUPLE(vm, JS_UNDEFINED, JS_UNDEFINED, JS_UNDEFINED));
    gc_value function = js_new_native(vm, &executor, *capability);
    gc_value promise = js_construct(vm, *held, *held, 1, &function);
    if (!js_is_callable(js_slot(vm, *capability, CAPABILITY_RESOLVE)) ||
        !js_is_callable(js_slot(vm, *capability, CAPABILITY_REJECT)))
        js_throw_type_error(vm, "Promise resolve or reject function is not callable");
    js_set_slot(vm, *capability, CAPABILITY_PROMISE, promise);
    return js_leave(vm, held, *capability);
}
