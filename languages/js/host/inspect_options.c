/* Inspection as a program can steer it: by options, and by an object's own method. */
#include "languages/js/host/inspect.h"

#include <math.h>

typedef struct {
    const char *name;
    size_t offset;
    bool is_number;
} option;

static const option options[] = {{"showHidden", offsetof(js_inspector, shows_hidden), false},
                                 {"depth", offsetof(js_inspector, depth), true},
                                 {"customInspect", offsetof(js_inspector, calls_custom), false},
                                 {"showProxy", offsetof(js_inspector, shows_proxies), false},
                                 {"maxArrayLength", offsetof(js_inspector, max_items), true},
                                 {"maxStringLength", offsetof(js_inspector, max_chars), true},
                                 {"breakLength", offsetof(js_inspector, line_width), true},
                                 {"compact", offsetof(js_inspector, compact), true},
                                 {"sorted", offsetof(js_inspector, sorts), false},
                                 {NULL, 0, false}};

/* Null means no limit, and so does `compact: true`. */
void js_read_options(js_inspector *in, const gc_value *given) {
    static const char *const lacking[] = {"colors", "getters", "numericSeparator", NULL};
    for (const char *const *name = lacking; *name && js_is_object(*given); name++)
        if (js_is_truthy(js_get_by_name(in->vm, given, *name)))
            js_throw_type_error(in->vm, "gclab's console does not support the option %s", *name);
    for (const option *o = options; o->name && js_is_object(*given); o++) {
        gc_value value = js_get_by_name(in->vm, given, o->name);
        void *field = (char *)in + o->offset;
        if (value == JS_UNDEFINED)
            continue;
        if (!o->is_number)
            *(bool *)field = js_is_truthy(value);
        else if (value == JS_NULL || value == JS_TRUE)
            *(double *)field = INFINITY;
        else
            *(double *)field = js_to_integer(in->vm, value);
    }
    in->max_chars = fmax(in->max_chars, 0);
}

static gc_value stylize(js_vm *vm, js_call_site call) {
    (void)vm;
    return ARG(0);
}

static gc_value number_or_null(js_vm *vm, double limit) {
    return isinf(limit) && limit > 0 ? JS_NULL : js_number(vm, limit);
}

static gc_value write_options(js_inspector *in) {
    static const js_builtin plain_style = METHOD("stylizeNoColor", stylize, 1);
    js_vm *vm = in->vm;
    gc_value *object = js_hold(vm, js_new_plain_object(vm));
    js_add_value(vm, object, "stylize", js_new_native(vm, &plain_style, JS_ABSENT), JS_PLAIN);
    js_add_value(vm, object, "colors", JS_FALSE, JS_PLAIN);
    for (const option *o = options; o->name; o++) {
        const void *field = (const char *)in + o->offset;
        gc_value value = o->is_number ? number_or_null(vm, *(const double *)field)
                                      : js_boolean(*(const bool *)field);
        js_add_value(vm, object, o->name, value, JS_PLAIN);
    }
    return js_leave(vm, object, *object);
}

gc_value js_inspect_with_options(js_vm *vm, js_call_site call) {
    js_inspector in = js_new_inspector(vm);
    js_read_options(&in, &ARG(1));
    return js_inspect(&in, ARG(0));
}

static bool is_custom_symbol(const js_vm *vm, gc_value key) {
    return js_is_symbol(key) && js_kind_of_symbol(key) == JS_REGISTERED_SYMBOL &&
           js_string_is(vm, js_symbol_slot(vm, key, SYMBOL_DESCRIPTION),
                        "nodejs.util.inspect.custom");
}

/* Looking for the symbol among the keys saves registering it for a program that never does. */
static gc_value find_custom_symbol(const js_vm *vm, gc_value object) {
    for (; object != JS_NULL; object = js_prototype_of(vm, object)) {
        gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
        for (size_t entry = 0; entry < js_shape_info(shape)->count; entry++)
            if (is_custom_symbol(vm, js_table_key(vm, table, entry)))
                return js_table_key(vm, table, entry);
    }
    return JS_ABSENT;
}

/* A class's method is for its instances, and not for its prototype. */
static bool is_prototype(js_vm *vm, const gc_value *object) {
    gc_value constructor = js_get(vm, *object, JS_NAME(vm, constructor));
    gc_value prototype =
        js_is_object(constructor) ? js_get(vm, constructor, JS_NAME(vm, prototype)) : JS_ABSENT;
    return prototype == *object;
}

gc_value js_call_custom(js_inspector *in, const gc_value *object, const gc_value *receiver) {
    static const js_builtin inspect = METHOD("inspect", js_inspect_with_options, 2);
    js_vm *vm = in->vm;
    gc_value symbol = find_custom_symbol(vm, *object);
    if (symbol == JS_ABSENT)
        return JS_ABSENT;
    gc_value *call = js_hold(vm, js_get(vm, *object, symbol));
    if (!js_is_callable(*call) || is_prototype(vm, object))
        return js_leave(vm, call, JS_ABSENT);
    js_hold(vm, *receiver);
    js_hold(vm, number_or_null(vm, in->depth - in->level));
    js_hold(vm, write_options(in));
    js_hold(vm, js_new_native(vm, &inspect, JS_ABSENT));
    return js_finish_call(vm, call, false);
}
