/* Reflect (28.1). */
#include "languages/js/library/object.h"

static gc_value apply(js_vm *vm, js_call_site call) {
    js_need_function(vm, ARG(0));
    const gc_value *arguments = js_top(vm);
    size_t count = js_hold_list(vm, ARG(2));
    return js_forward_call(vm, call, ARG(0), ARG(1), arguments, count);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    gc_value *base = js_hold(vm, ARG(0));
    js_hold(vm, ARG(call.count > 2 ? 2 : 0));
    for (size_t i = 0; i < 2; i++)
        js_need_constructor(vm, base[i]);
    js_hold_list(vm, ARG(1));
    return js_finish_call(vm, base, true);
}

typedef enum {
    GET_PROTOTYPE,
    SET_PROTOTYPE,
    IS_EXTENSIBLE,
    PREVENT_EXTENSIONS,
    OWN_KEYS,
    DESCRIBE, /* from here on they take a key */
    DEFINE,
    DELETE,
    HAS,
    GET,
    SET
} internal_method;

static bool define(js_vm *vm, js_call_site call) {
    js_descriptor *wanted = js_hold_descriptor(vm);
    js_to_descriptor(vm, ARG(2), wanted);
    return js_define(vm, ARG(0), ARG(1), wanted, false);
}

static gc_value reflect(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        js_throw_type_error(vm, "Reflect.%s called on non-object",
                            js_builtin_of(JS_CALLEE_OF(call))->name);
    if (call.variant >= DESCRIBE)
        ARG(1) = js_to_key(vm, ARG(1));
    switch ((internal_method)call.variant) {
    case GET_PROTOTYPE:
        return js_get_prototype(vm, ARG(0));
    case SET_PROTOTYPE:
        js_need_prototype(vm, ARG(1));
        return js_boolean(js_set_prototype(vm, ARG(0), ARG(1), false));
    case IS_EXTENSIBLE:
        return js_boolean(js_is_extensible(vm, ARG(0)));
    case PREVENT_EXTENSIONS:
        return js_boolean(js_prevent_extensions(vm, ARG(0), false));
    case OWN_KEYS:
        call.variant = JS_ALL_KEYS;
        return js_list_keys(vm, call);
    case DESCRIBE:
        return js_get_descriptor(vm, call);
    case DEFINE:
        return js_boolean(define(vm, call));
    case DELETE:
        return js_boolean(js_delete(vm, ARG(0), ARG(1), false));
    case HAS:
        return js_boolean(js_has(vm, ARG(0), ARG(1)));
    case GET:
        return js_get_for(vm, ARG(0), ARG(1), ARG(call.count > 2 ? 2 : 0));
    default:
        return js_boolean(
            js_put_for(vm, ARG(0), ARG(1), ARG(2), ARG(call.count > 3 ? 3 : 0), false));
    }
}

static const js_builtin functions[] = {METHOD("defineProperty", reflect, 3, DEFINE),
                                       METHOD("deleteProperty", reflect, 2, DELETE),
                                       METHOD("apply", apply, 3),
                                       METHOD("construct", construct, 2),
                                       METHOD("get", reflect, 2, GET),
                                       METHOD("getOwnPropertyDescriptor", reflect, 2, DESCRIBE),
                                       METHOD("getPrototypeOf", reflect, 1, GET_PROTOTYPE),
                                       METHOD("has", reflect, 2, HAS),
                                       METHOD("isExtensible", reflect, 1, IS_EXTENSIBLE),
                                       METHOD("ownKeys", reflect, 1, OWN_KEYS),
                                       METHOD("preventExtensions", reflect, 1, PREVENT_EXTENSIONS),
                                       METHOD("set", reflect, 3, SET),
                                       METHOD("setPrototypeOf", reflect, 2, SET_PROTOTYPE),
                                       END_OF_LIST};

const js_class js_class_Reflect = {.methods = {functions}, .tag = "Reflect"};
