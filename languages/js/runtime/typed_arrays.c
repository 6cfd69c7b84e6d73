#include "languages/js/runtime/typed_arrays.h"

#include "languages/js/runtime/bigints.h"
#include "languages/js/text/numerals.h"

#include <math.h>
#include <string.h>

typedef union {
    int8_t i8;
    uint8_t u8;
    int16_t i16;
    uint16_t u16;
    int32_t i32;
    uint32_t u32;
    int64_t i64;
    uint64_t u64;
    float f32;
    double f64;
} element;

/* Through `e`, since a DataView may ask for any alignment. */
#define LOAD(field) (memcpy(&e.field, at + index * sizeof e.field, sizeof e.field), e.field)
#define STORE(field, value)                                                                        \
    (e.field = (value), memcpy(at + index * sizeof e.field, &e.field, sizeof e.field))

GC_INLINE gc_value decode(js_vm *vm, js_element_kind kind, const unsigned char *at, size_t index) {
    element e;
    switch (kind) {
    case JS_INT8:
        return gc_fixnum(LOAD(i8));
    case JS_UINT8:
    case JS_UINT8_CLAMPED:
        return gc_fixnum(LOAD(u8));
    case JS_INT16:
        return gc_fixnum(LOAD(i16));
    case JS_UINT16:
        return gc_fixnum(LOAD(u16));
    case JS_INT32:
        return gc_fixnum(LOAD(i32));
    case JS_UINT32:
        return gc_fixnum(LOAD(u32));
    case JS_FLOAT32:
        return js_number(vm, LOAD(f32));
    case JS_FLOAT64:
        return js_inline_number(vm, LOAD(f64));
    case JS_BIGINT64:
        return js_bigint_of(vm, LOAD(i64));
    default:
        return js_bigint_of_unsigned(vm, LOAD(u64));
    }
}

GC_INLINE void store_integer(js_element_kind kind, unsigned char *at, size_t index, int64_t n) {
    element e;
    switch (kind) {
    case JS_INT8:
    case JS_UINT8:
        STORE(u8, (uint8_t)n);
        break;
    case JS_UINT8_CLAMPED:
        STORE(u8, (uint8_t)(n < 0 ? 0 : n > 255 ? 255 : n));
        break;
    case JS_INT16:
    case JS_UINT16:
        STORE(u16, (uint16_t)n);
        break;
    case JS_INT32:
    case JS_UINT32:
        STORE(u32, (uint32_t)n);
        break;
    case JS_FLOAT32:
        STORE(f32, (float)n);
        break;
    case JS_FLOAT64:
        STORE(f64, (double)n);
        break;
    default:
        STORE(i64, n);
    }
}

static void store_rounded(js_element_kind kind, unsigned char *at, size_t index, double x) {
    if (kind == JS_UINT8_CLAMPED)
        x = x >= 255 ? 255 : x > 0 ? nearbyint(x) : 0;
    store_integer(kind, at, index, js_wrap_to_uint32(x));
}

GC_INLINE void store_double(js_element_kind kind, unsigned char *at, size_t index, double x) {
    element e;
    if (kind == JS_FLOAT64)
        STORE(f64, x);
    else if (kind == JS_FLOAT32)
        STORE(f32, (float)x);
    else
        store_rounded(kind, at, index, x);
}

GC_INLINE void encode(const js_vm *vm, js_element_kind kind, unsigned char *at, size_t index,
                      gc_value numeric) {
    if (js_is_flonum(numeric))
        store_double(kind, at, index, js_flonum_value(numeric));
    else
        store_integer(kind, at, index,
                      GC_LIKELY(gc_is_fixnum(numeric)) ? gc_fixnum_value(numeric)
                                                       : (int64_t)js_bigint_to_uint64(vm, numeric));
}

gc_value js_decode_element(js_vm *vm, js_element_kind kind, const unsigned char *at) {
    return decode(vm, kind, at, 0);
}

void js_encode_element(const js_vm *vm, js_element_kind kind, unsigned char *at, gc_value numeric) {
    encode(vm, kind, at, 0, numeric);
}

gc_value js_get_typed(js_vm *vm, gc_value array, size_t index) {
    GC_INVARIANT(index < js_view_length(array));
    return decode(vm, js_view_kind(array), js_view_bytes(vm, array), index);
}

void js_set_typed(js_vm *vm, gc_value array, size_t index, gc_value numeric) {
    GC_INVARIANT(index < js_view_length(array));
    GC_INVARIANT(js_holds_bigints(js_view_kind(array)) ? js_is_bigint(numeric)
                                                       : js_is_number(numeric));
    encode(vm, js_view_kind(array), js_view_bytes(vm, array), index, numeric);
}

bool js_converts_bitwise(js_element_kind to, js_element_kind from) {
    return to == from || (js_element_size(to) == js_element_size(from) && !js_holds_floats(to) &&
                          !js_holds_floats(from) && !(to == JS_UINT8_CLAMPED && from == JS_INT8));
}

void js_copy_typed(js_vm *vm, gc_value to, size_t offset, gc_value from, size_t start,
                   size_t count) {
    js_element_kind kind = js_view_kind(to), from_kind = js_view_kind(from);
    unsigned char *out = js_view_bytes(vm, to) + offset * js_element_size(kind);
    const unsigned char *at = js_view_bytes(vm, from) + start * js_element_size(from_kind);
    element e;
    if (js_converts_bitwise(kind, from_kind))
        memmove(out, at, count * js_element_size(kind));
    else if (js_holds_floats(from_kind))
        for (size_t index = 0; index < count; index++)
            store_double(kind, out, index, from_kind == JS_FLOAT32 ? LOAD(f32) : LOAD(f64));
    else
        for (size_t index = 0; index < count; index++)
            store_integer(kind, out, index, gc_fixnum_value(decode(vm, from_kind, at, index)));
}

gc_value js_to_element(js_vm *vm, js_element_kind kind, gc_value value) {
    if (js_holds_bigints(kind))
        return js_to_bigint(vm, value);
    return js_is_number(value) ? value : js_number(vm, js_to_number(vm, value));
}

static JS_OWN_FRAME bool is_canonical_numeral(js_text text) {
    char numeral[JS_NUMERAL_SIZE];
    js_format_number(numeral, js_text_to_number(text));
    return js_text_is(text, numeral) || js_text_is(text, "-0");
}

bool js_is_numeric_key(const js_vm *vm, gc_value key) {
    if (!js_is_string(key))
        return gc_is_fixnum(key);
    js_text text = js_text_of(vm, key);
    js_char first = text.length ? text.chars[0] : 0;
    return (js_is_digit(first) || first == '-' || first == 'I' || first == 'N') &&
           is_canonical_numeral(text);
}

/* IsValidIntegerIndex. */
static bool has(js_vm *vm, gc_value array, gc_value key) {
    (void)vm;
    return gc_is_fixnum(key) && js_count_value(key) < js_view_length(array);
}

static gc_value get(js_vm *vm, gc_value array, gc_value key, gc_value receiver) {
    (void)receiver;
    return has(vm, array, key) ? js_get_typed(vm, array, js_count_value(key)) : JS_UNDEFINED;
}

static bool set(js_vm *vm, gc_value array, gc_value key, gc_value value, gc_value receiver,
                bool strict) {
    bool is_valid = has(vm, array, key);
    if (receiver != array)
        return !is_valid || js_put_on_receiver(vm, receiver, key, value, strict);
    gc_value *held = js_hold(vm, array);
    value = js_to_element(vm, js_view_kind(array), value);
    if (is_valid)
        js_set_typed(vm, *held, js_count_value(key), value);
    js_release(vm, held);
    return true;
}

static bool describe(js_vm *vm, gc_value array, gc_value key, js_descriptor *descriptor) {
    if (!has(vm, array, key))
        return false;
    gc_value value = js_get_typed(vm, array, js_count_value(key));
    *descriptor = (js_descriptor){value, JS_TRUE, JS_ABSENT, JS_ABSENT, JS_TRUE, JS_TRUE};
    return true;
}

static bool define(js_vm *vm, gc_value array, gc_value key, const js_descriptor *wanted,
                   bool strict) {
    if (!has(vm, array, key))
        return js_refuse(vm, strict, "Invalid typed array index: %s", key);
    if (wanted->configurable == JS_FALSE || wanted->enumerable == JS_FALSE ||
        wanted->writable == JS_FALSE || js_is_accessor_descriptor(wanted))
        return js_refuse(vm, strict, "Cannot redefine property: %s", key);
    return wanted->value == JS_ABSENT || set(vm, array, key, wanted->value, array, strict);
}

static bool remove_key(js_vm *vm, gc_value array, gc_value key, bool strict) {
    return !has(vm, array, key) ||
           js_refuse(vm, strict, "Cannot delete property '%s' of a typed array", key);
}

const js_exotic js_typed_array_methods = {describe, define, has, get, set, remove_key};
