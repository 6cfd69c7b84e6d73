/* JSON (25.5), and the reviving of what has been parsed. */
#include "languages/js/library/json.h"

void js_enter_json(js_vm *vm, size_t depth) {
    if (depth >= JS_MAX_NESTING)
        js_throw_range_error(vm, "JSON is nested past the limit of 2,500 levels");
    js_descend(vm, 0);
}

gc_value *js_hold_json_root(js_vm *vm, const gc_value *value) {
    gc_value *holder = js_hold(vm, js_new_plain_object(vm));
    gc_value *key = js_hold(vm, js_to_key(vm, vm->roots.empty_string));
    js_add_named(vm, *holder, *key, *value, JS_PLAIN, JS_NAMED_KEY);
    return holder;
}

/* InternalizeJSONProperty. Each pointer is to a root. */
static gc_value revive(js_vm *vm, const gc_value *reviver, const gc_value *holder,
                       const gc_value *key, size_t depth) {
    gc_value *value = js_hold(vm, js_get(vm, *holder, *key));
    if (js_is_object(*value)) {
        js_enter_json(vm, depth);
        bool is_array = js_is_array(vm, *value);
        gc_value *keys = js_hold(
            vm, is_array ? *value : js_own_keys(vm, *value, JS_STRING_KEYS | JS_ONLY_ENUMERABLE));
        gc_value *inner = js_hold(vm, JS_ABSENT);
        for (size_t i = 0, count = js_length_of(vm, *keys); i < count; i++) {
            *inner = is_array ? js_index_key(vm, i) : js_element(vm, *keys, i);
            gc_value revived = revive(vm, reviver, value, inner, depth + 1);
            if (revived == JS_UNDEFINED)
                js_delete(vm, *value, *inner, false);
            else
                js_create_property(vm, *value, *inner, revived, false);
        }
        js_ascend(vm);
    }
    gc_value name = js_key_value(vm, *key);
    return js_leave(vm, value, js_call(vm, *reviver, *holder, 2, (gc_value[]){name, *value}));
}

static gc_value parse(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    ARG(0) = js_read_json(vm, &ARG(0), &(size_t){0});
    if (!js_is_callable(ARG(1)))
        return ARG(0);
    const gc_value *root = js_hold_json_root(vm, &ARG(0));
    return revive(vm, &ARG(1), root, root + 1, 0);
}

static const js_builtin functions[] = {METHOD("parse", parse, 2),
                                       METHOD("stringify", js_json_stringify, 3), END_OF_LIST};

const js_class js_class_JSON = {.methods = {functions}, .tag = "JSON"};
