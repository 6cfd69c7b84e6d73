/* Symbol (20.4). */
#include "languages/js/library/library.h"

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.constructing)
        js_throw_type_error(vm, "Symbol is not a constructor");
    return js_new_symbol(vm, ARG(0) == JS_UNDEFINED ? ARG(0) : js_to_flat(vm, ARG(0)),
                         JS_UNIQUE_SYMBOL);
}

/* The registry is an object with a property for each description. */
static gc_value registered(js_vm *vm, gc_value description) {
    gc_value *key = js_hold(vm, js_to_key(vm, description)), *registry = &vm->roots.symbol_registry;
    if (*registry == JS_ABSENT)
        *registry = js_new_object(vm, TYPE_OBJECT, JS_NULL);
    gc_value *symbol = js_hold(vm, js_get(vm, *registry, *key));
    if (*symbol == JS_UNDEFINED) {
        *symbol = js_new_symbol(vm, js_key_value(vm, *key), JS_REGISTERED_SYMBOL);
        js_add_property(vm, *registry, *key, *symbol, JS_PLAIN);
    }
    return js_leave(vm, key, *symbol);
}

static gc_value symbol_for(js_vm *vm, js_call_site call) {
    return registered(vm, js_to_string(vm, ARG(0)));
}

static gc_value key_for(js_vm *vm, js_call_site call) {
    if (!js_is_symbol(ARG(0)))
        js_throw_type_error(vm, "%s is not a symbol", js_describe(vm, ARG(0)));
    return js_kind_of_symbol(ARG(0)) == JS_REGISTERED_SYMBOL
               ? js_symbol_slot(vm, ARG(0), SYMBOL_DESCRIPTION)
               : JS_UNDEFINED;
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, TYPE_SYMBOL);
}

static gc_value get_description(js_vm *vm, js_call_site call) {
    return js_symbol_slot(vm, value_of(vm, call), SYMBOL_DESCRIPTION);
}

gc_value js_symbol_to_string(js_vm *vm, gc_value symbol) {
    const gc_value *description = js_hold(vm, js_symbol_slot(vm, symbol, SYMBOL_DESCRIPTION));
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text, "Symbol(");
    if (*description != JS_UNDEFINED)
        js_append_string(vm, text, *description);
    js_append_char(vm, text, ')');
    return js_leave(vm, description, js_finish_builder(vm, text));
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    return js_symbol_to_string(vm, value_of(vm, call));
}

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    static const char *const names[] = {
#define X(name) #name,
        JS_SYMBOLS(X)
#undef X
    };
    static const js_builtin to_primitive = METHOD("[Symbol.toPrimitive]", value_of, 1);
    js_add_value(vm, prototype, to_primitive.name, js_new_native(vm, &to_primitive, JS_ABSENT),
                 JS_CONFIGURABLE);
    for (size_t i = 0; i < SYMBOL_COUNT; i++)
        js_add_value(vm, constructor, names[i], vm->roots.symbols[i], 0);
    js_add_value(vm, constructor, "dispose", registered(vm, js_key(vm, "nodejs.dispose")), 0);
    js_add_value(vm, constructor, "asyncDispose", registered(vm, js_key(vm, "nodejs.asyncDispose")),
                 0);
}

static const js_builtin statics[] = {METHOD("for", symbol_for, 1), METHOD("keyFor", key_for, 1),
                                     END_OF_LIST};
static const js_builtin methods[] = {METHOD("toString", to_string, 0),
                                     METHOD("valueOf", value_of, 0),
                                     GETTER("description", get_description), END_OF_LIST};

const js_class js_class_Symbol = {.constructor = CONSTRUCTOR("Symbol", construct, 0),
                                  .methods = {methods},
                                  .statics = {statics},
                                  .tag = "Symbol",
                                  .finish = finish};
