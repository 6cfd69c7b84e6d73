#include "languages/js/runtime/convert.h"

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/text/numerals.h"

#include <math.h>

gc_value js_to_primitive(js_vm *vm, gc_value value, js_hint hint) {
    if (!js_is_object(value))
        return value;
    bool as_string = hint == JS_NO_HINT ? gc_type_of(value) == TYPE_DATE : hint == JS_PREFER_STRING;
    gc_value *object = js_hold(vm, value);
    for (int tries = 0; tries < 2; tries++, as_string = !as_string) {
        gc_value method =
            js_get(vm, *object, as_string ? JS_NAME(vm, toString) : JS_NAME(vm, valueOf));
        if (js_is_callable(method) && !js_is_object(value = js_call(vm, method, *object, 0, NULL)))
            return js_leave(vm, object, value);
    }
    js_throw_type_error(vm, "neither valueOf nor toString gives this object a primitive value");
}

double js_to_number(js_vm *vm, gc_value value) {
    value = js_to_primitive(vm, value, JS_PREFER_NUMBER);
    if (js_is_number(value))
        return js_number_value(value);
    if (js_is_string(value))
        return js_text_to_number(js_text_of(vm, js_flatten(vm, value)));
    return value == JS_UNDEFINED ? NAN : (double)(value == JS_TRUE);
}

double js_to_integer(js_vm *vm, gc_value value) {
    if (gc_is_fixnum(value))
        return js_number_value(value);
    double number = js_to_number(vm, value);
    return isnan(number) ? 0 : trunc(number);
}

uint32_t js_wrap_to_uint32(double number) {
    if (!(fabs(number) < 0x1p63))
        number = isfinite(number) ? fmod(number, 0x1p32) : 0;
    return (uint32_t)(int64_t)number;
}

uint32_t js_to_uint32(js_vm *vm, gc_value value) {
    return gc_is_fixnum(value) ? (uint32_t)gc_fixnum_value(value)
                               : js_wrap_to_uint32(js_to_number(vm, value));
}

size_t js_to_array_length(js_vm *vm, gc_value value) {
    gc_value *held = js_hold(vm, value);
    uint32_t length = js_to_uint32(vm, value);
    if (length != js_to_number(vm, *held))
        js_throw_range_error(vm, "%s is not a length that an array can have",
                             js_describe(vm, *held));
    js_release(vm, held);
    return length;
}

static gc_value integer_to_string(js_vm *vm, int64_t integer) {
    js_char chars[20], *end = chars + 20, *start = end;
    uint64_t rest = (uint64_t)(integer < 0 ? -integer : integer);
    do
        *--start = (js_char)('0' + rest % 10);
    while (rest /= 10);
    if (integer < 0)
        *--start = '-';
    return end - start == 1 ? js_character(vm, *start)
                            : js_string_from_text(vm, (js_text){start, (size_t)(end - start)});
}

static JS_OWN_FRAME gc_value flonum_to_string(js_vm *vm, gc_value flonum) {
    char numeral[JS_NUMERAL_SIZE];
    js_format_number(numeral, js_flonum_value(flonum));
    return js_string_from_utf8(vm, numeral);
}

gc_value js_to_string(js_vm *vm, gc_value value) {
    value = js_to_primitive(vm, value, JS_PREFER_STRING);
    if (js_is_string(value))
        return value;
    if (gc_is_fixnum(value))
        return integer_to_string(vm, gc_fixnum_value(value));
    if (js_is_flonum(value))
        return flonum_to_string(vm, value);
    return js_string_from_utf8(vm, js_describe(vm, value));
}

gc_value js_to_flat(js_vm *vm, gc_value value) {
    return js_flatten(vm, js_is_string(value) ? value : js_to_string(vm, value));
}

/* JS_MAX_ARRAY_LENGTH or more if the text is not an index as ToString would write it. */
static size_t index_of(js_text text) {
    size_t index = 0;
    if (text.length == 0 || text.length > 10 || (text.chars[0] == '0' && text.length > 1))
        return SIZE_MAX;
    for (size_t i = 0; i < text.length; i++) {
        if (!js_is_digit(text.chars[i]))
            return SIZE_MAX;
        index = index * 10 + js_digit_value(text.chars[i]);
    }
    return index;
}

gc_value js_to_key(js_vm *vm, gc_value value) {
    if (gc_is_fixnum(value) && js_count_value(value) < JS_MAX_ARRAY_LENGTH)
        return value;
    value = js_to_flat(vm, value);
    size_t index = index_of(js_text_of(vm, value));
    if (index < JS_MAX_ARRAY_LENGTH)
        return js_count(index);
    js_hash(vm, value);
    return value;
}

gc_value js_to_object(js_vm *vm, gc_value value) {
    if (js_is_nullish(value))
        js_throw_type_error(vm, "%s cannot be used as an object", js_describe(vm, value));
    return js_is_object(value) ? value : js_wrap(vm, js_wrapper_type(value), value);
}

bool js_strictly_equal(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_number(a) && js_is_number(b))
        return js_number_value(a) == js_number_value(b);
    return a == b || (js_is_string(a) && js_is_string(b) && js_strings_equal(vm, a, b));
}

bool js_loosely_equal(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_nullish(a) || js_is_nullish(b))
        return js_is_nullish(a) && js_is_nullish(b);
    if (gc_tag_of(a) == gc_tag_of(b))
        return js_strictly_equal(vm, a, b);
    /* At most one is an object, so the order in which they are converted cannot be seen. */
    bool swap = js_is_object(b);
    gc_value *other = js_hold(vm, swap ? a : b);
    a = swap ? b : a;
    bool equal;
    if (js_is_object(a)) {
        a = js_to_primitive(vm, a, JS_NO_HINT);
        equal = js_loosely_equal(vm, a, *other);
    } else {
        double number = js_to_number(vm, a);
        equal = number == js_to_number(vm, *other);
    }
    js_release(vm, other);
    return equal;
}

bool js_same_value(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_flonum(a) && js_is_flonum(b) && isnan(js_flonum_value(a)))
        return isnan(js_flonum_value(b));
    return gc_tag_of(a) == gc_tag_of(b) && js_strictly_equal(vm, a, b);
}
