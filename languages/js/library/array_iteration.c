/* The methods of Array that call back for each element (15.4.4.16 to 22). */
#include "languages/js/library/arrays.h"

enum {
    EVERY,
    SOME,
    FOR_EACH,
    MAP,
    FILTER
};

static gc_value iterate(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    js_need_function(vm, call, ARG(0));
    gc_value *result =
        js_hold(vm, call.variant == MAP      ? js_new_sized_array(vm, length, js_room_of(vm, THIS))
                    : call.variant == FILTER ? js_new_array(vm, 0)
                    : call.variant == FOR_EACH ? JS_UNDEFINED
                                               : js_boolean(call.variant == EVERY));
    gc_value *element = js_hold(vm, JS_ABSENT);
    for (size_t i = 0; i < length; i++) {
        if ((*element = js_find_index(vm, &THIS, i)) == JS_ABSENT)
            continue;
        gc_value answer = js_call(vm, ARG(0), ARG(1), 3, (gc_value[]){*element, js_count(i), THIS});
        if (call.variant == MAP)
            js_add_property(vm, *result, js_count(i), answer, JS_PLAIN);
        else if (call.variant == FILTER && js_is_truthy(answer))
            js_push(vm, *result, *element);
        else if (call.variant == SOME && js_is_truthy(answer))
            return JS_TRUE;
        else if (call.variant == EVERY && !js_is_truthy(answer))
            return JS_FALSE;
    }
    return *result;
}

enum {
    FORWARDS,
    BACKWARDS
};

static gc_value reduce(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    js_need_function(vm, call, ARG(0));
    gc_value *total = js_hold(vm, call.count > 1 ? ARG(1) : JS_ABSENT);
    for (size_t step = 0; step < length; step++) {
        size_t i = call.variant == BACKWARDS ? length - 1 - step : step;
        gc_value element = js_find_index(vm, &THIS, i);
        if (*total == JS_ABSENT)
            *total = element;
        else if (element != JS_ABSENT)
            *total = js_call(vm, ARG(0), JS_UNDEFINED, 4,
                             (gc_value[]){*total, element, js_count(i), THIS});
    }
    if (*total == JS_ABSENT)
        js_throw_type_error(vm, "an empty array cannot be reduced without a first value");
    return *total;
}

void js_open_array_iteration(js_vm *vm) {
    static const js_builtin methods[] = {
        {"every", iterate, 1, EVERY},          {"some", iterate, 1, SOME},
        {"forEach", iterate, 1, FOR_EACH},     {"map", iterate, 1, MAP},
        {"filter", iterate, 1, FILTER},        {"reduce", reduce, 1, FORWARDS},
        {"reduceRight", reduce, 1, BACKWARDS}, {0}};
    js_add_builtins(vm, &vm->roots.prototypes[TYPE_ARRAY], methods);
}
