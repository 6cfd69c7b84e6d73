/* The methods that change an array in place (23.1.3). */
#include "languages/js/library/arrays.h"

/* Moves whichever is shorter: what lies before the span, or what lies after it. */
static void resize_dense_span(js_vm *vm, const gc_value *array, size_t start, size_t removed,
                              size_t added) {
    size_t length = js_array_length(vm, *array), after = length - start - removed;
    size_t new_length = length - removed + added;
    if (start < after && added > removed) {
        js_prepend_holes(vm, array, added - removed);
        js_copy_elements(vm, *array, 0, *array, added - removed, start);
    } else if (start < after) {
        js_copy_elements(vm, *array, removed - added, *array, 0, start);
        js_drop_first_elements(vm, array, removed - added);
    } else if (added > removed) {
        js_reserve_elements(vm, array, new_length);
        js_copy_elements(vm, *array, start + added, *array, start + removed, after);
        js_set_array_length(vm, *array, new_length);
    } else {
        js_copy_elements(vm, *array, start + added, *array, start + removed, after);
        js_clear_elements(vm, *array, new_length, length);
        js_shorten(vm, array, new_length);
    }
}

/* The two spans may overlap. */
static void move_span(js_vm *vm, const gc_value *object, size_t to, size_t from, size_t count,
                      bool backwards) {
    for (size_t step = 0; step < count; step++) {
        size_t i = backwards ? count - 1 - step : step;
        js_put_index(vm, object, to + i, js_find_index(vm, object, from + i));
    }
}

/* Makes a span of `removed` elements into one of `added`, and moves the rest to suit. */
static void resize_span(js_vm *vm, const gc_value *object, size_t length, size_t start,
                        size_t removed, size_t added) {
    size_t new_length = length - removed + added;
    if (js_is_dense(vm, *object) && js_array_length(vm, *object) == length &&
        new_length <= JS_MAX_ARRAY_LENGTH) {
        resize_dense_span(vm, object, start, removed, added);
        return;
    }
    move_span(vm, object, start + added, start + removed, length - start - removed,
              added > removed);
    for (size_t end = length; end > new_length; end--)
        js_put_index(vm, object, end - 1, JS_ABSENT);
}

/* Puts the arguments from `first` on in the place of `removed` elements. Gives the new length. */
static gc_value replace_span(js_vm *vm, js_call_site call, size_t length, size_t start,
                             size_t removed, size_t first) {
    size_t added = call.count > first ? call.count - first : 0;
    size_t new_length = js_checked_length(vm, length - removed + added);
    if (added != removed)
        resize_span(vm, &THIS, length, start, removed, added);
    for (size_t i = 0; i < added; i++)
        js_put_index(vm, &THIS, start + i, ARG(first + i));
    js_put_length(vm, &THIS, new_length);
    return js_count(new_length);
}

static gc_value splice(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), start = js_relative_index(vm, ARG(0), length);
    size_t removed =
        call.count == 1 ? length - start : js_clamped_index(vm, ARG(1), length - start);
    js_checked_length(vm, length - removed + (call.count > 2 ? call.count - 2 : 0));
    gc_value *result =
        js_hold(vm, js_new_species_array(vm, &THIS, removed, js_element_capacity(vm, THIS)));
    js_copy_span(vm, result, 0, &THIS, start, removed);
    js_put_length(vm, result, removed);
    replace_span(vm, call, length, start, removed, 2);
    return *result;
}

static gc_value push(js_vm *vm, js_call_site call) {
    if (GC_LIKELY(call.count == 1 && js_is_dense(vm, THIS))) {
        size_t length = js_array_length(vm, THIS);
        if (GC_UNLIKELY(length == js_element_capacity(vm, THIS)))
            js_reserve_elements(vm, &THIS, length + 1);
        js_set_element(vm, THIS, length, ARG(0));
        js_set_array_length(vm, THIS, length + 1);
        return js_count(length + 1);
    }
    size_t length = js_this_length(vm, call);
    return replace_span(vm, call, length, length, 0, 0);
}

static gc_value unshift(js_vm *vm, js_call_site call) {
    return replace_span(vm, call, js_this_length(vm, call), 0, 0, 0);
}

enum {
    POP,
    SHIFT
};

static gc_value take_one(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), removed = length > 0;
    size_t index = call.variant == POP ? length - removed : 0;
    bool is_plain = removed && js_is_dense(vm, THIS);
    ARG(0) = removed ? js_get_index(vm, &THIS, index) : JS_UNDEFINED;
    if (GC_UNLIKELY(!is_plain)) {
        replace_span(vm, call, length, index, removed, call.count);
    } else if (index == length - 1) {
        js_set_element(vm, THIS, index, JS_ABSENT);
        js_shorten(vm, &THIS, index);
    } else {
        js_drop_first_elements(vm, &THIS, 1);
    }
    return ARG(0);
}

static void reverse_elements(js_vm *vm, gc_value elements, size_t length) {
    if (length < 2)
        return;
    gc_value *low = js_element_slot(elements, 0);
    for (gc_value *high = low + length - 1; low < high; low++, high--) {
        gc_value lower = gc_load(vm->heap, low), upper = gc_load(vm->heap, high);
        gc_store(vm->heap, elements, low, upper);
        gc_store(vm->heap, elements, high, lower);
    }
}

static gc_value reverse(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    if (js_is_dense(vm, THIS)) {
        reverse_elements(vm, js_slot(vm, THIS, JS_ELEMENTS), length);
        return THIS;
    }
    gc_value *lower = js_hold(vm, JS_ABSENT);
    for (size_t i = 0; i < length / 2; i++) {
        *lower = js_find_index(vm, &THIS, i);
        gc_value upper = js_find_index(vm, &THIS, length - 1 - i);
        if (*lower == JS_ABSENT && upper == JS_ABSENT)
            continue;
        js_put_index(vm, &THIS, i, upper);
        js_put_index(vm, &THIS, length - 1 - i, *lower);
    }
    return THIS;
}

static gc_value fill(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), at = js_relative_index(vm, ARG(1), length);
    size_t end = js_relative_end(vm, ARG(2), length);
    if (js_is_dense(vm, THIS) && end <= js_array_length(vm, THIS))
        for (; at < end; at++)
            js_set_element(vm, THIS, at, ARG(0));
    for (; at < end; at++)
        js_put_index(vm, &THIS, at, ARG(0));
    return THIS;
}

static gc_value copy_within(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), to = js_relative_index(vm, ARG(0), length);
    size_t from = js_relative_index(vm, ARG(1), length), end = js_relative_end(vm, ARG(2), length);
    size_t count = end <= from ? 0 : end - from < length - to ? end - from : length - to;
    move_span(vm, &THIS, to, from, count, from < to && to < from + count);
    return THIS;
}

const js_builtin js_array_mutators[] = {METHOD("push", push, 1),
                                        METHOD("pop", take_one, 0, POP),
                                        METHOD("shift", take_one, 0, SHIFT),
                                        METHOD("unshift", unshift, 1),
                                        METHOD("splice", splice, 2),
                                        METHOD("reverse", reverse, 0),
                                        METHOD("fill", fill, 1),
                                        METHOD("copyWithin", copy_within, 2),
                                        METHOD("sort", js_array_sort, 1),
                                        END_OF_LIST};
