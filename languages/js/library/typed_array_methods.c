/* The methods of %TypedArray%.prototype that it does not share with Array (23.2.3). */
#include "languages/js/library/arrays.h"
#include "languages/js/library/typed_array.h"

typedef struct {
    size_t start, count;
} span;

/* From a start and an end, side by side among the arguments. */
static span span_of(js_vm *vm, const gc_value *bounds, size_t length) {
    size_t start = js_relative_index(vm, bounds[0], length);
    size_t end = js_relative_end(vm, bounds[1], length);
    return (span){start, end > start ? end - start : 0};
}

static gc_value set(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    double offset = js_to_integer(vm, ARG(1));
    if (offset < 0)
        js_throw_range_error(vm, "offset is out of bounds");
    ARG(0) = js_to_object(vm, ARG(0));
    size_t count =
        js_has_type(ARG(0), TYPE_TYPED_ARRAY) ? js_view_length(ARG(0)) : js_length_of(vm, ARG(0));
    if (offset + (double)count > (double)length)
        js_throw_range_error(vm, "offset is out of bounds");
    js_fill_typed(vm, &THIS, (size_t)offset, &ARG(0), count);
    return JS_UNDEFINED;
}

static gc_value subarray(js_vm *vm, js_call_site call) {
    span part = span_of(vm, &ARG(0), js_this_length(vm, call));
    return js_typed_species_view(vm, &THIS, part.start, part.count);
}

static gc_value slice(js_vm *vm, js_call_site call) {
    span part = span_of(vm, &ARG(0), js_this_length(vm, call));
    gc_value *copy = js_hold(vm, js_typed_species(vm, &THIS, part.count));
    if (js_slot(vm, *copy, VIEW_BYTES) != js_slot(vm, THIS, VIEW_BYTES)) {
        js_copy_typed(vm, *copy, 0, THIS, part.start, part.count);
        return *copy;
    }
    /* A species may overlap its source, and must then be filled from the front. */
    for (size_t i = 0; i < part.count; i++)
        js_copy_typed(vm, *copy, i, THIS, part.start + i, 1);
    return *copy;
}

static gc_value copy_within(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), to = js_relative_index(vm, ARG(0), length);
    span part = span_of(vm, &ARG(1), length);
    js_copy_typed(vm, THIS, to, THIS, part.start,
                  part.count < length - to ? part.count : length - to);
    return THIS;
}

static gc_value fill(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    ARG(0) = js_to_element(vm, js_view_kind(THIS), ARG(0));
    span part = span_of(vm, &ARG(1), length);
    if (part.count > 0)
        js_set_typed(vm, THIS, part.start, ARG(0));
    for (size_t done = 1; done < part.count; done *= 2)
        js_copy_typed(vm, THIS, part.start + done, THIS, part.start,
                      done < part.count - done ? done : part.count - done);
    return THIS;
}

static gc_value with(js_vm *vm, js_call_site call) {
    double length = (double)js_this_length(vm, call), index = js_to_integer(vm, ARG(0));
    ARG(1) = js_to_element(vm, js_view_kind(THIS), ARG(1));
    if (index < -length || index >= length)
        js_throw_range_error(vm, "Invalid typed array index");
    gc_value copy = js_clone_typed(vm, &THIS);
    js_set_typed(vm, copy, (size_t)(index < 0 ? length + index : index), ARG(1));
    return copy;
}

/* The variants of the next two. */
enum {
    IN_PLACE = JS_TYPED,
    ON_A_COPY
};

static gc_value reverse(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), size = js_element_size(js_view_kind(THIS));
    if (call.variant == ON_A_COPY)
        THIS = js_clone_typed(vm, &THIS);
    unsigned char *bytes = js_view_bytes(vm, THIS);
    for (size_t i = 0; i < length / 2; i++) {
        unsigned char *low = bytes + i * size, *high = bytes + (length - 1 - i) * size;
        for (size_t k = 0; k < size; k++) {
            unsigned char was = low[k];
            low[k] = high[k];
            high[k] = was;
        }
    }
    return THIS;
}

static gc_value sort(js_vm *vm, js_call_site call) {
    js_need_comparison(vm, ARG(0));
    size_t length = js_this_length(vm, call);
    if (call.variant == ON_A_COPY)
        THIS = js_clone_typed(vm, &THIS);
    if (ARG(0) == JS_UNDEFINED || length < 2) {
        js_sort_typed(vm, THIS);
        return THIS;
    }
    gc_value *values = js_hold(vm, js_new_vector(vm, TYPE_VECTOR, length));
    for (size_t i = 0; i < length; i++) {
        gc_value value = js_get_typed(vm, THIS, i);
        js_set_slot(vm, *values, i, value);
    }
    js_merge_sort(vm, values, length, &ARG(0));
    for (size_t i = 0; i < length; i++)
        js_set_typed(vm, THIS, i, js_slot(vm, *values, i));
    return THIS;
}

static gc_value map(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    js_need_function(vm, ARG(0));
    gc_value *mapped = js_hold(vm, js_typed_species(vm, &THIS, length));
    for (size_t i = 0; i < length; i++)
        js_put_typed(vm, mapped, i, js_visit_element(vm, call, js_get_typed(vm, THIS, i), i));
    return *mapped;
}

static gc_value filter(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), count = 0;
    js_need_function(vm, ARG(0));
    gc_value *kept = js_hold(vm, js_new_typed_array(vm, js_view_kind(THIS), length));
    for (size_t i = 0; i < length; i++) {
        js_copy_typed(vm, *kept, count, THIS, i, 1);
        count += js_is_truthy(js_visit_element(vm, call, js_get_typed(vm, THIS, i), i));
    }
    gc_value filtered = js_typed_species(vm, &THIS, count);
    js_copy_typed(vm, filtered, 0, *kept, 0, count);
    return filtered;
}

const js_builtin js_typed_array_builtins[] = {METHOD("copyWithin", copy_within, 2, JS_TYPED),
                                              METHOD("fill", fill, 1, JS_TYPED),
                                              METHOD("filter", filter, 1, JS_TYPED),
                                              METHOD("map", map, 1, JS_TYPED),
                                              METHOD("reverse", reverse, 0, IN_PLACE),
                                              METHOD("set", set, 1, JS_TYPED),
                                              METHOD("slice", slice, 2, JS_TYPED),
                                              METHOD("sort", sort, 1, IN_PLACE),
                                              METHOD("subarray", subarray, 2, JS_TYPED),
                                              METHOD("toReversed", reverse, 0, ON_A_COPY),
                                              METHOD("toSorted", sort, 1, ON_A_COPY),
                                              METHOD("with", with, 2, JS_TYPED),
                                              END_OF_LIST};
