/* Type conversion and the tests of equality (chapter 9, 11.9). */
#pragma once

#include "languages/js/runtime/strings.h"

GC_INLINE bool js_is_truthy(gc_value value) {
    if (gc_tag_of(value) == GC_TAG_SPECIAL)
        return value == JS_TRUE;
    if (gc_is_fixnum(value) || js_is_object(value))
        return value != gc_fixnum(0);
    return js_is_string(value) ? js_length(value) != 0 : __builtin_fabs(js_flonum_value(value)) > 0;
}

GC_INLINE js_type js_wrapper_type(gc_value primitive) {
    return js_is_string(primitive)    ? TYPE_STRING
           : js_is_boolean(primitive) ? TYPE_BOOLEAN
                                      : TYPE_NUMBER;
}

typedef enum {
    JS_NO_HINT,
    JS_PREFER_NUMBER,
    JS_PREFER_STRING
} js_hint;

gc_value js_to_primitive(js_vm *vm, gc_value value, js_hint hint);
double js_to_number(js_vm *vm, gc_value value);
double js_to_integer(js_vm *vm, gc_value value);
uint32_t js_to_uint32(js_vm *vm, gc_value value);
uint32_t js_wrap_to_uint32(double number);
size_t js_to_array_length(js_vm *vm, gc_value value); /* or a RangeError */
gc_value js_to_string(js_vm *vm, gc_value value);
gc_value js_to_flat(js_vm *vm, gc_value value);
gc_value js_to_key(js_vm *vm, gc_value value);
gc_value js_to_object(js_vm *vm, gc_value value);

bool js_strictly_equal(js_vm *vm, gc_value a, gc_value b);
bool js_loosely_equal(js_vm *vm, gc_value a, gc_value b);
bool js_same_value(js_vm *vm, gc_value a, gc_value b);
