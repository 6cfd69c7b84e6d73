/* WeakMap and WeakSet (24.3, 24.4). A method's variant is the type of its `this`. */
#include "languages/js/library/collections.h"
#include "languages/js/library/weak_entries.h"

GC_INLINE void need_collection(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, (js_type)call.variant,
                 call.variant == TYPE_WEAK_MAP ? "a WeakMap" : "a WeakSet");
}

static gc_value get(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    gc_value value = js_weak_get(vm, THIS, ARG(0));
    return value == JS_ABSENT ? JS_UNDEFINED : value;
}

static gc_value has(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    return js_boolean(js_weak_get(vm, THIS, ARG(0)) != JS_ABSENT);
}

static gc_value put(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    if (!js_can_be_held_weakly(ARG(0)))
        js_throw_type_error(vm, "Invalid value used %s",
                            call.variant == TYPE_WEAK_MAP ? "as weak map key" : "in weak set");
    if (call.variant == TYPE_WEAK_SET)
        ARG(1) = JS_TRUE;
    js_weak_put(vm, &THIS, &ARG(0), &ARG(1));
    return THIS;
}

static gc_value remove_key(js_vm *vm, js_call_site call) {
    need_collection(vm, call);
    return js_boolean(js_weak_remove(vm, THIS, ARG(0)));
}

static const js_builtin map_methods[] = {
    METHOD("delete", remove_key, 1, TYPE_WEAK_MAP), METHOD("get", get, 1, TYPE_WEAK_MAP),
    METHOD("set", put, 2, TYPE_WEAK_MAP), METHOD("has", has, 1, TYPE_WEAK_MAP), END_OF_LIST};

static const js_builtin set_methods[] = {METHOD("delete", remove_key, 1, TYPE_WEAK_SET),
                                         METHOD("has", has, 1, TYPE_WEAK_SET),
                                         METHOD("add", put, 1, TYPE_WEAK_SET), END_OF_LIST};

const js_class js_class_WeakMap = {
    .constructor = CONSTRUCTOR("WeakMap", js_construct_collection, 0, TYPE_WEAK_MAP),
    .methods = {map_methods},
    .tag = "WeakMap"};

const js_class js_class_WeakSet = {
    .constructor = CONSTRUCTOR("WeakSet", js_construct_collection, 0, TYPE_WEAK_SET),
    .methods = {set_methods},
    .tag = "WeakSet"};
