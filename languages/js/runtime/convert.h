/* Type conversion and the tests of equality (7.1, 7.2). */
#pragma once

#include "languages/js/runtime/strings.h"

GC_INLINE bool js_is_truthy(gc_value value) {
    if (GC_LIKELY(gc_tag_of(value) == GC_TAG_SPECIAL))
        return value == JS_TRUE;
    if (gc_is_fixnum(value) || js_is_object(value))
        return value != gc_fixnum(0);
    if (gc_is_pair(value))
        return gc_cdr(value) != gc_fixnum(0);
    return js_is_string(value) ? js_length(value) != 0 : __builtin_fabs(js_flonum_value(value)) > 0;
}

GC_INLINE js_type js_wrapper_type(gc_value primitive) {
    return js_is_string(primitive)    ? TYPE_STRING
           : js_is_number(primitive)  ? TYPE_NUMBER
           : js_is_boolean(primitive) ? TYPE_BOOLEAN
           : js_is_symbol(primitive)  ? TYPE_SYMBOL
                                      : TYPE_BIGINT;
}

GC_INLINE js_class_name js_wrapper_class(js_type type) {
    return (js_class_name)(CLASS_Boolean + (type - TYPE_BOOLEAN));
}

typedef enum {
    JS_NO_HINT,
    JS_PREFER_NUMBER,
    JS_PREFER_STRING
} js_hint;

gc_value js_to_primitive(js_vm *vm, gc_value value, js_hint hint);
/* As if it had no Symbol.toPrimitive. */
gc_value js_ordinary_to_primitive(js_vm *vm, gc_value object, js_hint hint);
gc_value js_to_numeric(js_vm *vm, gc_value value); /* a number or a BigInt */
double js_to_number(js_vm *vm, gc_value value);
double js_to_integer(js_vm *vm, gc_value value);
uint32_t js_to_uint32(js_vm *vm, gc_value value);
uint32_t js_wrap_to_uint32(double number);
size_t js_to_array_length(js_vm *vm, gc_value value); /* or a RangeError */
size_t js_to_length(js_vm *vm, gc_value value);       /* held within 0 and 2^53 - 1 */
size_t js_to_index(js_vm *vm, gc_value value);        /* or a RangeError */
gc_value js_to_string(js_vm *vm, gc_value value);
gc_value js_to_flat(js_vm *vm, gc_value value);
gc_value js_to_key(js_vm *vm, gc_value value);

/* A quick yes: converting it would give the same. */
GC_INLINE bool js_is_plain_key(gc_value value) {
    if (!js_is_string(value))
        return gc_is_fixnum(value) ? js_count_value(value) < UINT32_MAX : js_is_symbol(value);
    const js_string *string = js_string_of(value);
    return string->hash && gc_type_of(value) == TYPE_FLAT && string->length &&
           !js_is_digit(string->chars[0]);
}

/* It allocates only from 2^32 - 1 on. */
gc_value js_index_key(js_vm *vm, size_t index);
/* A key as the program sees it: a string or a symbol. */
gc_value js_key_value(js_vm *vm, gc_value key);
gc_value js_to_object(js_vm *vm, gc_value value);

bool js_strictly_equal(js_vm *vm, gc_value a, gc_value b);
bool js_loosely_equal(js_vm *vm, gc_value a, gc_value b);
bool js_same_value(js_vm *vm, gc_value a, gc_value b);
bool js_same_value_zero(js_vm *vm, gc_value a, gc_value b);
