/* The methods that call back for each element of an array or a typed array (23.1.3, 23.2.3). */
#include "languages/js/library/arrays.h"

static size_t begin(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    js_need_function(vm, ARG(0));
    return length;
}

/* JS_ABSENT for a hole, which a typed array never has. */
GC_INLINE gc_value element_at(js_vm *vm, js_call_site call, size_t index) {
    return call.variant & JS_TYPED ? js_get_index(vm, &THIS, index)
                                   : js_find_index(vm, &THIS, index);
}

enum {
    EVERY,
    SOME,
    FOR_EACH,
    MAP,
    FILTER
};

static gc_value iterate(js_vm *vm, js_call_site call) {
    int method = js_variant_of(call);
    size_t length = begin(vm, call), kept = 0;
    gc_value *result = js_hold(vm, method == FOR_EACH ? JS_UNDEFINED : js_boolean(method == EVERY));
    if (method == MAP || method == FILTER)
        *result = js_new_species_array(vm, &THIS, method == MAP ? length : 0,
                                       js_element_capacity(vm, THIS));
    gc_value *element = js_hold(vm, JS_ABSENT);
    for (size_t i = 0; i < length; i++) {
        if ((*element = element_at(vm, call, i)) == JS_ABSENT) {
            i = js_skip_holes(vm, THIS, i, length);
            continue;
        }
        gc_value answer = js_visit_element(vm, call, *element, i);
        if (method == MAP)
            js_create_index(vm, result, i, answer);
        else if (method == FILTER && js_is_truthy(answer))
            js_create_index(vm, result, kept++, *element);
        else if (method <= SOME && js_is_truthy(answer) == (method == SOME))
            return js_boolean(method == SOME);
    }
    return *result;
}

enum {
    BACKWARDS = 1,
    GIVES_INDEX = 2
};

static gc_value find(js_vm *vm, js_call_site call) {
    size_t length = begin(vm, call);
    gc_value *element = js_hold(vm, JS_ABSENT);
    for (size_t step = 0; step < length; step++) {
        size_t i = call.variant & BACKWARDS ? length - 1 - step : step;
        *element = js_get_index(vm, &THIS, i);
        if (js_is_truthy(js_visit_element(vm, call, *element, i)))
            return call.variant & GIVES_INDEX ? js_count(i) : *element;
    }
    return call.variant & GIVES_INDEX ? gc_fixnum(-1) : JS_UNDEFINED;
}

static gc_value reduce(js_vm *vm, js_call_site call) {
    size_t length = begin(vm, call);
    gc_value *total = &ARG(1);
    if (call.count < 2)
        *total = JS_ABSENT;
    for (size_t step = 0; step < length; step++) {
        size_t i = call.variant & BACKWARDS ? length - 1 - step : step;
        gc_value element = element_at(vm, call, i);
        if (element == JS_ABSENT && !(call.variant & BACKWARDS))
            step = js_skip_holes(vm, THIS, i, length);
        else if (*total == JS_ABSENT)
            *total = element;
        else if (element != JS_ABSENT)
            *total = js_call(vm, ARG(0), JS_UNDEFINED, 4,
                             (gc_value[]){*total, element, js_count(i), THIS});
    }
    if (*total == JS_ABSENT)
        js_throw_type_error(vm, "Reduce of empty array with no initial value");
    return *total;
}

/* FlattenIntoArray, for one element. Gives the target's next index. */
static size_t flatten(js_vm *vm, const gc_value *target, size_t at, gc_value value, double depth) {
    if (depth < 1 || !js_is_array(vm, value)) {
        js_create_index(vm, target, at, value);
        return at + 1;
    }
    gc_value *source = js_hold(vm, value);
    js_descend(vm, 0);
    for (size_t i = 0, length = js_length_of(vm, *source); i < length; i++) {
        gc_value element = js_find_index(vm, source, i);
        if (element == JS_ABSENT)
            i = js_skip_holes(vm, *source, i, length);
        else
            at = flatten(vm, target, at, element, depth - 1);
    }
    js_ascend(vm);
    js_release(vm, source);
    return at;
}

static gc_value flat(js_vm *vm, js_call_site call) {
    bool maps = call.variant == MAP;
    size_t length = maps ? begin(vm, call) : js_this_length(vm, call);
    double depth = maps || ARG(0) == JS_UNDEFINED ? 1 : js_to_integer(vm, ARG(0));
    gc_value *result = js_hold(vm, js_new_species_array(vm, &THIS, 0, 0));
    for (size_t i = 0, at = 0; i < length; i++) {
        gc_value element = js_find_index(vm, &THIS, i);
        if (element == JS_ABSENT)
            i = js_skip_holes(vm, THIS, i, length);
        else
            at = flatten(vm, result, at, maps ? js_visit_element(vm, call, element, i) : element,
                         depth);
    }
    return *result;
}

#define CALLERS(typed)                                                                             \
    METHOD("every", iterate, 1, (typed) | EVERY), METHOD("some", iterate, 1, (typed) | SOME),      \
        METHOD("forEach", iterate, 1, (typed) | FOR_EACH), METHOD("find", find, 1, typed),         \
        METHOD("findIndex", find, 1, (typed) | GIVES_INDEX),                                       \
        METHOD("findLast", find, 1, (typed) | BACKWARDS),                                          \
        METHOD("findLastIndex", find, 1, (typed) | BACKWARDS | GIVES_INDEX),                       \
        METHOD("reduce", reduce, 1, typed), METHOD("reduceRight", reduce, 1, (typed) | BACKWARDS)

const js_builtin js_array_callers[] = {CALLERS(0),
                                       METHOD("map", iterate, 1, MAP),
                                       METHOD("filter", iterate, 1, FILTER),
                                       METHOD("flat", flat, 0),
                                       METHOD("flatMap", flat, 1, MAP),
                                       END_OF_LIST};
const js_builtin js_typed_array_callers[] = {CALLERS(JS_TYPED), END_OF_LIST};
