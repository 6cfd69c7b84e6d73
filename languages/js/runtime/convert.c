#include "languages/js/runtime/convert.h"

#include "languages/js/runtime/bigints.h"
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/text/numerals.h"

#include <math.h>

gc_value js_ordinary_to_primitive(js_vm *vm, gc_value object, js_hint hint) {
    bool as_string = hint == JS_PREFER_STRING;
    gc_value *held = js_hold(vm, object);
    for (int tries = 0; tries < 2; tries++, as_string = !as_string) {
        gc_value method =
            js_get(vm, *held, as_string ? JS_NAME(vm, toString) : JS_NAME(vm, valueOf));
        gc_value value = js_is_callable(method) ? js_call(vm, method, *held, 0, NULL) : *held;
        if (!js_is_object(value))
            return js_leave(vm, held, value);
    }
    js_throw_type_error(vm, "Cannot convert object to primitive value");
}

gc_value js_to_primitive(js_vm *vm, gc_value value, js_hint hint) {
    static const js_name hints[] = {NAME_default, NAME_number, NAME_string};
    if (!js_is_object(value))
        return value;
    gc_value *object = js_hold(vm, value);
    gc_value method = js_get_method(vm, value, JS_SYMBOL(vm, toPrimitive));
    value = method == JS_UNDEFINED ? js_ordinary_to_primitive(vm, *object, hint)
                                   : js_call(vm, method, *object, 1, &vm->roots.names[hints[hint]]);
    if (js_is_object(value))
        js_throw_type_error(vm, "Cannot convert object to primitive value");
    return js_leave(vm, object, value);
}

double js_to_number(js_vm *vm, gc_value value) {
    value = js_to_primitive(vm, value, JS_PREFER_NUMBER);
    if (js_is_number(value))
        return js_number_value(value);
    if (js_is_string(value))
        return js_text_to_number(js_text_of(vm, js_flatten(vm, value)));
    if (gc_is_pair(value))
        js_throw_type_error(vm, "Cannot convert a %s value to a number",
                            js_is_symbol(value) ? "Symbol" : "BigInt");
    return value == JS_UNDEFINED ? NAN : (double)(value == JS_TRUE);
}

gc_value js_to_numeric(js_vm *vm, gc_value value) {
    value = js_to_primitive(vm, value, JS_PREFER_NUMBER);
    return js_is_number(value) || js_is_bigint(value) ? value
                                                      : js_number(vm, js_to_number(vm, value));
}

double js_to_integer(js_vm *vm, gc_value value) {
    if (gc_is_fixnum(value))
        return js_number_value(value);
    double number = js_to_number(vm, value);
    return isnan(number) ? 0 : trunc(number) + 0.0;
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
        js_throw_range_error(vm, "Invalid array length");
    js_release(vm, held);
    return length;
}

size_t js_to_length(js_vm *vm, gc_value value) {
    double length = js_to_integer(vm, value);
    return length <= 0 ? 0 : length < (double)JS_MAX_INTEGER ? (size_t)length : JS_MAX_INTEGER - 1;
}

size_t js_to_index(js_vm *vm, gc_value value) {
    double index = js_to_integer(vm, value);
    if (index < 0 || index >= (double)JS_MAX_INTEGER)
        js_throw_range_error(vm, "Invalid index or length: %.16g", index);
    return (size_t)index;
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
    if (js_is_symbol(value))
        js_throw_type_error(vm, "Cannot convert a Symbol value to a string");
    if (js_is_bigint(value))
        return js_bigint_to_string(vm, value, 10);
    return js_is_boolean(value) ? js_string_from_utf8(vm, js_describe(vm, value))
           : value == JS_NULL   ? JS_NAME(vm, null)
                                : JS_NAME(vm, undefined);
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
    if (js_is_plain_key(value) ||
        js_is_symbol(value = js_to_primitive(vm, value, JS_PREFER_STRING)))
        return value;
    value = js_to_flat(vm, value);
    size_t index = index_of(js_text_of(vm, value));
    if (index < JS_MAX_ARRAY_LENGTH)
        return js_count(index);
    js_hash(vm, value);
    return value;
}

gc_value js_index_key(js_vm *vm, size_t index) {
    return js_to_key(vm, js_count(index));
}

gc_value js_key_value(js_vm *vm, gc_value key) {
    return gc_is_fixnum(key) ? integer_to_string(vm, gc_fixnum_value(key)) : key;
}

gc_value js_to_object(js_vm *vm, gc_value value) {
    if (js_is_nullish(value))
        js_throw_type_error(vm, "Cannot convert undefined or null to object");
    return js_is_object(value) ? value : js_wrap(vm, js_wrapper_type(value), value);
}

bool js_strictly_equal(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_number(a) && js_is_number(b))
        return js_number_value(a) == js_number_value(b);
    return a == b || (js_is_string(a) && js_is_string(b) && js_strings_equal(vm, a, b)) ||
           (js_is_bigint(a) && js_is_bigint(b) && js_bigint_compare(vm, a, b) == 0);
}

/* The first is an object, or else a BigInt if either is. */
static bool unlike_are_equal(js_vm *vm, const gc_value *a, const gc_value *b) {
    if (js_is_object(*a)) {
        gc_value primitive = js_to_primitive(vm, *a, JS_NO_HINT);
        return js_loosely_equal(vm, primitive, *b);
    }
    if (js_is_symbol(*a) || js_is_symbol(*b))
        return false;
    if (js_is_bigint(*a)) {
        gc_value other = js_is_string(*b) ? js_bigint_from_string(vm, js_flatten(vm, *b))
                                          : js_to_numeric(vm, *b);
        return other != JS_ABSENT && js_bigint_compare(vm, *a, other) == 0;
    }
    double number = js_to_number(vm, *a);
    return number == js_to_number(vm, *b);
}

bool js_loosely_equal(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_nullish(a) || js_is_nullish(b))
        return js_is_nullish(a) && js_is_nullish(b);
    if (gc_tag_of(a) == gc_tag_of(b))
        return js_strictly_equal(vm, a, b);
    /* At most one is an object, so the order in which they are converted cannot be seen. */
    bool swap = js_is_object(b) || (js_is_bigint(b) && !js_is_object(a));
    gc_value *first = js_hold(vm, swap ? b : a), *second = js_hold(vm, swap ? a : b);
    bool equal = unlike_are_equal(vm, first, second);
    js_release(vm, first);
    return equal;
}

bool js_same_value_zero(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_flonum(a) && js_is_flonum(b) && isnan(js_flonum_value(a)))
        return isnan(js_flonum_value(b));
    return js_strictly_equal(vm, a, b);
}

bool js_same_value(js_vm *vm, gc_value a, gc_value b) {
    return gc_tag_of(a) == gc_tag_of(b) && js_same_value_zero(vm, a, b);
}
