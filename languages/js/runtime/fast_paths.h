/* The common cases of the interpreter's operators and elements. */
#pragma once

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/elements.h"
#include "languages/js/runtime/operators.h"
#include "languages/js/runtime/typed_arrays.h"

GC_INLINE bool js_both_fixnums(gc_value a, gc_value b) {
    return GC_LIKELY((((a - GC_TAG_FIXNUM) | (b - GC_TAG_FIXNUM)) & GC_TAG_MASK) == 0);
}

/* The exact result of an operator on fixnums, if it is one too. */
GC_INLINE bool js_integer_result(js_opcode opcode, int64_t a, int64_t b, int64_t *result) {
    if (opcode == OP_MULTIPLY)
        return !__builtin_mul_overflow(a, b, result) && js_fits_fixnum(*result) &&
               (*result || (a | b) >= 0);
    *result = opcode == OP_ADD ? a + b : a - b;
    return opcode != OP_DIVIDE && js_fits_fixnum(*result);
}

/* From OP_ADD to OP_DIVIDE. JS_ABSENT unless both are numbers. */
GC_INLINE gc_value js_quick_arithmetic(js_vm *vm, js_opcode opcode, gc_value a, gc_value b) {
    int64_t integer;
    if (js_both_fixnums(a, b) &&
        GC_LIKELY(js_integer_result(opcode, gc_fixnum_value(a), gc_fixnum_value(b), &integer)))
        return gc_fixnum(integer);
    if (!js_is_number(a) || !js_is_number(b))
        return JS_ABSENT;
    double x = js_number_value(a), y = js_number_value(b);
    return js_inline_number(vm, opcode == OP_ADD        ? x + y
                                : opcode == OP_SUBTRACT ? x - y
                                : opcode == OP_MULTIPLY ? x * y
                                                        : x / y);
}

GC_INLINE bool js_quick_strictly_equal(js_vm *vm, gc_value a, gc_value b) {
    if (js_is_flonum(a) || js_is_flonum(b))
        return js_strictly_equal(vm, a, b);
    if (a == b || gc_tag_of(a) != gc_tag_of(b) || gc_tag_of(a) <= GC_TAG_OBJECT)
        return a == b;
    return js_is_string(a) ? js_strings_may_be_equal(a, b) && js_strings_equal(vm, a, b)
                           : js_strictly_equal(vm, a, b);
}

GC_INLINE bool js_is_typed_index(gc_value object, size_t index) {
    return js_type_of(object) == TYPE_TYPED_ARRAY && index < js_view_length(object);
}

/* JS_ABSENT unless the key is an index that the object itself has. */
GC_INLINE gc_value js_quick_element(js_vm *vm, gc_value object, gc_value key) {
    if (GC_UNLIKELY(!js_is_object(object) || !gc_is_fixnum(key)))
        return JS_ABSENT;
    size_t index = js_count_value(key);
    gc_value value = js_element(vm, object, index);
    return GC_UNLIKELY(value == JS_ABSENT) && js_is_typed_index(object, index)
               ? js_get_typed(vm, object, index)
               : value;
}

GC_INLINE bool js_quick_set_element(js_vm *vm, gc_value object, gc_value key, gc_value value) {
    if (!js_is_object(object) || !gc_is_fixnum(key))
        return false;
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    size_t index = js_count_value(key);
    if (GC_UNLIKELY(index >= js_room_in(elements) || js_type_of(elements) != TYPE_ELEMENTS)) {
        bool is_typed = js_is_typed_index(object, index) && js_is_number(value) &&
                        js_view_kind(object) < JS_BIGINT64;
        if (is_typed)
            js_set_typed(vm, object, index, value);
        return is_typed;
    }
    gc_value *slot = js_element_slot(elements, index);
    if (*slot == JS_ABSENT) {
        if (!js_has_fast_elements(vm, object))
            return false;
        if (js_type_of(object) == TYPE_ARRAY && index >= js_array_length(vm, object))
            js_set_array_length(vm, object, index + 1);
    }
    gc_store(vm->heap, elements, slot, value);
    return true;
}
