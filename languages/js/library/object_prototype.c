/* Object.prototype (20.1.3). */
#include "languages/js/library/object.h"

static const char *builtin_tag(js_vm *vm, gc_value value) {
    static const char *const tags[TYPE_BOUND + 1] = {
        [TYPE_ARGUMENTS] = "[object Arguments]", [TYPE_ERROR] = "[object Error]",
        [TYPE_BOOLEAN] = "[object Boolean]",     [TYPE_NUMBER] = "[object Number]",
        [TYPE_STRING] = "[object String]",       [TYPE_DATE] = "[object Date]",
        [TYPE_REGEXP] = "[object RegExp]"};
    if (js_is_nullish(value))
        return value == JS_NULL ? "[object Null]" : "[object Undefined]";
    if (js_is_array(vm, value))
        return "[object Array]";
    if (js_is_callable(value))
        return "[object Function]";
    const char *tag = tags[js_is_object(value) ? gc_type_of(value) : js_wrapper_type(value)];
    return tag ? tag : "[object Object]";
}

gc_value js_object_to_string(js_vm *vm, js_call_site call) {
    const char *builtin = builtin_tag(vm, THIS);
    ARG(0) = js_is_nullish(THIS) ? THIS : js_get(vm, THIS, JS_SYMBOL(vm, toStringTag));
    if (!js_is_string(ARG(0)))
        return js_string_from_utf8(vm, builtin);
    gc_value *text = js_new_builder(vm);
    js_append_ascii(vm, text, "[object ");
    js_append_string(vm, text, ARG(0));
    js_append_char(vm, text, ']');
    return js_finish_builder(vm, text);
}

static gc_value to_locale_string(js_vm *vm, js_call_site call) {
    return js_invoke(vm, THIS, JS_NAME(vm, toString), 0, NULL);
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_to_object(vm, THIS);
}

static gc_value has_own(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_key(vm, ARG(0));
    THIS = js_to_object(vm, THIS);
    return js_boolean(call.variant == JS_ENUMERABLE ? js_is_enumerable(vm, THIS, ARG(0))
                                                    : js_has_own(vm, THIS, ARG(0)));
}

bool js_step_to_prototype(js_vm *vm, gc_value *object, size_t *proxies) {
    if (js_is_proxy(*object) && ++*proxies > JS_MAX_CALLS)
        js_throw_overflow(vm);
    return (*object = js_get_prototype(vm, *object)) != JS_NULL;
}

static gc_value is_prototype_of(js_vm *vm, js_call_site call) {
    if (!js_is_object(ARG(0)))
        return JS_FALSE;
    THIS = js_to_object(vm, THIS);
    for (size_t proxies = 0; js_step_to_prototype(vm, &ARG(0), &proxies);)
        if (ARG(0) == THIS)
            return JS_TRUE;
    return JS_FALSE;
}

static gc_value get_proto(js_vm *vm, js_call_site call) {
    return js_get_prototype(vm, js_to_object(vm, THIS));
}

static gc_value set_proto(js_vm *vm, js_call_site call) {
    if (js_is_nullish(THIS))
        js_throw_type_error(vm, "set Object.prototype.__proto__ called on null or undefined");
    if (js_is_object(THIS) && (js_is_object(ARG(0)) || ARG(0) == JS_NULL))
        js_set_prototype(vm, THIS, ARG(0), true);
    return JS_UNDEFINED;
}

/* Here and in the next, the variant is JS_GETTER or JS_SETTER. */
static gc_value define_accessor(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    js_need_function(vm, ARG(1));
    ARG(0) = js_to_key(vm, ARG(0));
    js_descriptor *wanted = js_hold_descriptor(vm);
    *(call.variant == JS_GETTER ? &wanted->get : &wanted->set) = ARG(1);
    wanted->enumerable = wanted->configurable = JS_TRUE;
    js_define(vm, THIS, ARG(0), wanted, true);
    return JS_UNDEFINED;
}

static gc_value look_up_accessor(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    ARG(0) = js_to_key(vm, ARG(0));
    js_descriptor *found = js_hold_descriptor(vm);
    for (size_t proxies = 0; !js_describe_own(vm, THIS, ARG(0), found);)
        if (!js_step_to_prototype(vm, &THIS, &proxies))
            return JS_UNDEFINED;
    return js_is_data_descriptor(found) ? JS_UNDEFINED
           : call.variant == JS_GETTER  ? found->get
                                        : found->set;
}

const js_builtin js_object_methods[] = {METHOD("__defineGetter__", define_accessor, 2, JS_GETTER),
                                        METHOD("__defineSetter__", define_accessor, 2, JS_SETTER),
                                        METHOD("hasOwnProperty", has_own, 1),
                                        METHOD("__lookupGetter__", look_up_accessor, 1, JS_GETTER),
                                        METHOD("__lookupSetter__", look_up_accessor, 1, JS_SETTER),
                                        METHOD("isPrototypeOf", is_prototype_of, 1),
                                        METHOD("propertyIsEnumerable", has_own, 1, JS_ENUMERABLE),
                                        METHOD("toString", js_object_to_string, 0),
                                        METHOD("valueOf", value_of, 0),
                                        GETTER("__proto__", get_proto),
                                        SETTER("__proto__", set_proto),
                                        METHOD("toLocaleString", to_locale_string, 0),
                                        END_OF_LIST};

bool js_is_object_prototype_untouched(const js_vm *vm) {
    /* The list has a setter and its end, but lacks `constructor`. */
    size_t count = sizeof js_object_methods / sizeof *js_object_methods - 1;
    const js_shape *info = js_shape_info(js_shape_of(vm, vm->roots.prototypes[CLASS_Object]));
    return (info->flags & SHAPE_PRISTINE) && info->count == count;
}
