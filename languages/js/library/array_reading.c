/* The methods that only read an array or a typed array: searching and joining (23.1.3, 23.2.3). */
#include "languages/js/library/arrays.h"

#include <math.h>

static gc_value at(js_vm *vm, js_call_site call) {
    double length = (double)js_this_length(vm, call), index = js_to_integer(vm, ARG(0));
    if (index < 0)
        index += length;
    return index < 0 || index >= length ? JS_UNDEFINED : js_get_index(vm, &THIS, (size_t)index);
}

/* Where a search that ignores holes may stop. */
static size_t end_of_elements(const js_vm *vm, gc_value object, size_t length) {
    size_t capacity = js_element_capacity(vm, object);
    return capacity < length && js_has_type(object, TYPE_ARRAY) && js_has_fast_elements(vm, object)
               ? capacity
               : length;
}

GC_INLINE bool may_start_alike(gc_value a, gc_value b) {
    return gc_type_of(a) != TYPE_FLAT || gc_type_of(b) != TYPE_FLAT || !js_length(a) ||
           js_string_of(a)->chars[0] == js_string_of(b)->chars[0];
}

/* Passes over the elements that plainly differ. Most values equal only themselves, and most strings
 * differ in their length, hash or first character. */
static size_t skip_unlike(const js_vm *vm, gc_value object, size_t at, size_t end,
                          gc_value wanted) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    if (end > js_room_in(elements))
        end = js_room_in(elements);
    if (at >= end)
        return at;
    gc_value *slots = js_element_slot(elements, 0), element;
    if (js_is_string(wanted)) {
        while (at < end && (element = gc_load(vm->heap, slots + at)) != JS_ABSENT &&
               !(js_is_string(element) && js_strings_may_be_equal(element, wanted) &&
                 may_start_alike(element, wanted)))
            at++;
    } else if (!js_is_flonum(wanted) && !gc_is_pair(wanted)) {
        while (at < end && (element = gc_load(vm->heap, slots + at)) != wanted &&
               element != JS_ABSENT && !js_is_flonum(element))
            at++;
    }
    return at;
}

static bool matches(js_vm *vm, gc_value element, gc_value wanted, bool finds_nan) {
    return element != JS_ABSENT &&
           (finds_nan ? js_same_value_zero : js_strictly_equal)(vm, element, wanted);
}

enum {
    INDEX_OF,
    INCLUDES
};

static gc_value search(js_vm *vm, js_call_site call) {
    bool includes = js_variant_of(call) == INCLUDES;
    size_t length = js_this_length(vm, call);
    size_t start = length && call.count > 1 ? js_relative_index(vm, ARG(1), length) : 0;
    for (size_t i = start; (i = skip_unlike(vm, THIS, i, length, ARG(0))) < length; i++) {
        gc_value element = includes ? js_get_index(vm, &THIS, i) : js_find_index(vm, &THIS, i);
        if (matches(vm, element, ARG(0), includes))
            return includes ? JS_TRUE : js_count(i);
        if (element == JS_ABSENT || element == JS_UNDEFINED)
            i = js_skip_holes(vm, THIS, i, length);
    }
    return includes ? JS_FALSE : gc_fixnum(-1);
}

static gc_value last_index_of(js_vm *vm, js_call_site call) {
    double length = (double)js_this_length(vm, call);
    double from = length > 0 && call.count > 1 ? js_to_integer(vm, ARG(1)) : -1;
    double end = from < 0 ? fmax(length + from + 1, 0) : fmin(from + 1, length);
    for (size_t i = end_of_elements(vm, THIS, (size_t)end); i-- > 0;) {
        gc_value element = js_find_index(vm, &THIS, i);
        if (matches(vm, element, ARG(0), false))
            return js_count(i);
    }
    return gc_fixnum(-1);
}

/* The length of the result, if it is made only of strings that lie among the elements. */
static bool measure_strings(const js_vm *vm, gc_value array, size_t count, size_t *length) {
    for (size_t i = 0; i < count; i++) {
        gc_value element = js_element(vm, array, i);
        if (!js_is_string(element) || !js_is_flat(element))
            return false;
        *length += js_length(element);
    }
    return true;
}

static js_char *copy_text(js_char *to, js_text text) {
    if (text.length == 1)
        *to = *text.chars;
    else
        __builtin_memcpy(to, text.chars, text.length * sizeof *to);
    return to + text.length;
}

static gc_value join_strings(js_vm *vm, js_call_site call, size_t count, size_t length) {
    if (count <= 1)
        return count ? js_element(vm, THIS, 0) : vm->roots.empty_string;
    gc_value result = js_new_string(vm, length);
    js_char *to = js_string_of(result)->chars;
    js_text separator = js_text_of(vm, ARG(0));
    for (size_t i = 0; i < count; i++) {
        if (i && separator.length)
            to = copy_text(to, separator);
        to = copy_text(to, js_text_of(vm, js_element(vm, THIS, i)));
    }
    return result;
}

enum {
    PLAINLY,
    BY_LOCALE
};

/* As in every engine, an array within itself is joined as nothing. */
static gc_value join(js_vm *vm, js_call_site call) {
    size_t count = js_this_length(vm, call), length;
    bool by_locale = js_variant_of(call) == BY_LOCALE;
    ARG(2) = ARG(1); /* the locales and the options make way for the separator */
    ARG(1) = ARG(0);
    ARG(0) = by_locale || ARG(0) == JS_UNDEFINED ? js_character(vm, ',') : js_to_flat(vm, ARG(0));
    js_visit visit = {.value = &THIS, .outer = vm->nesting.joining};
    if (!count || js_is_visited(visit.outer, THIS))
        return vm->roots.empty_string;
    if (__builtin_mul_overflow(count - 1, js_length(ARG(0)), &length) || length > JS_MAX_STRING)
        js_throw_range_error(vm, "Invalid string length");
    if (!by_locale && measure_strings(vm, THIS, count, &length))
        return join_strings(vm, call, count, length);
    vm->nesting.joining = &visit;
    gc_value *text = js_new_builder(vm);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && js_length(ARG(0)))
            js_append_string(vm, text, ARG(0));
        gc_value value = js_get_index(vm, &THIS, i);
        if (value == JS_UNDEFINED && !js_length(ARG(0)))
            i = js_skip_holes(vm, THIS, i, count);
        if (js_is_nullish(value))
            continue;
        if (by_locale)
            value = js_invoke(vm, value, JS_NAME(vm, toLocaleString),
                              ARG(1) == JS_UNDEFINED && ARG(2) == JS_UNDEFINED ? 0 : 2, &ARG(1));
        js_append_string(vm, text, js_to_string(vm, value));
    }
    vm->nesting.joining = visit.outer;
    return js_finish_builder(vm, text);
}

#define READERS(typed)                                                                             \
    METHOD("at", at, 1, typed), METHOD("indexOf", search, 1, (typed) | INDEX_OF),                  \
        METHOD("includes", search, 1, (typed) | INCLUDES),                                         \
        METHOD("lastIndexOf", last_index_of, 1, typed),                                            \
        METHOD("join", join, 1, (typed) | PLAINLY),                                                \
        METHOD("toLocaleString", join, 0, (typed) | BY_LOCALE),                                    \
        METHOD("keys", js_array_keys, 0, (typed) | JS_ARRAY_KEYS),                                 \
        METHOD("entries", js_array_keys, 0, (typed) | JS_ARRAY_ENTRIES),                           \
        METHOD("values", js_array_keys, 0, (typed) | JS_ARRAY_VALUES), ALIAS("[Symbol.iterator]")

const js_builtin js_array_readers[] = {READERS(0), END_OF_LIST};
const js_builtin js_typed_array_readers[] = {READERS(JS_TYPED), END_OF_LIST};
