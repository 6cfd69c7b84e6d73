/* Proxy's constructor (28.2). runtime/proxies.c has what a proxy does. */
#include "languages/js/library/library.h"

static gc_value new_proxy(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)) || !js_is_object(ARG(1)))
        js_throw_type_error(vm, "Cannot create proxy with a non-object as target or handler");
    gc_value proxy =
        js_new_object(vm, js_is_callable(ARG(0)) ? TYPE_CALLABLE_PROXY : TYPE_PROXY, JS_NULL);
    js_set_slot(vm, proxy, PROXY_TARGET, ARG(0));
    js_set_slot(vm, proxy, PROXY_HANDLER, ARG(1));
    js_set_slot(vm, proxy, PROXY_IS_CONSTRUCTOR, js_boolean(js_is_constructor(vm, ARG(0))));
    return proxy;
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!call.constructing)
        js_throw_type_error(vm, "Constructor Proxy requires 'new'");
    return new_proxy(vm, call);
}

static gc_value revoke(js_vm *vm, js_call_site call) {
    if (CAPTURED != JS_NULL) {
        js_set_slot(vm, CAPTURED, PROXY_TARGET, JS_NULL);
        js_set_slot(vm, CAPTURED, PROXY_HANDLER, JS_NULL);
        js_set_slot(vm, JS_CALLEE_OF(call), NATIVE_DATA, JS_NULL);
    }
    return JS_UNDEFINED;
}

static gc_value revocable(js_vm *vm, js_call_site call) {
    static const js_builtin revoker = METHOD("", revoke, 0);
    gc_value *proxy = js_hold(vm, new_proxy(vm, call));
    gc_value *function = js_hold(vm, js_new_native(vm, &revoker, *proxy));
    gc_value *result = js_hold(vm, js_new_plain_object(vm));
    js_add_by_name(vm, result, "proxy", *proxy, JS_PLAIN);
    js_add_by_name(vm, result, "revoke", *function, JS_PLAIN);
    return *result;
}

static const js_builtin statics[] = {METHOD("revocable", revocable, 2), END_OF_LIST};

const js_class js_class_Proxy = {.constructor = CONSTRUCTOR("Proxy", construct, 2),
                                 .lacks_prototype = true,
                                 .statics = {statics}};
