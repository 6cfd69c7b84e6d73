/* The operators, for any operands (chapter 13). The interpreter does the common cases itself. */
#pragma once

#include "languages/js/runtime/vm.h"

/* From OP_ADD to OP_IN. */
gc_value js_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
/* OP_NEGATE or OP_COMPLEMENT. */
gc_value js_operate_unary(js_vm *vm, js_opcode opcode, gc_value value);
gc_value js_increment(js_vm *vm, gc_value value, int step);
/* Number::exponentiate, which differs from pow. */
double js_power(double base, double exponent);
/* From OP_IF_LESS to OP_IF_GREATER_OR_EQUAL. */
bool js_compare(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
bool js_instanceof(js_vm *vm, gc_value value, gc_value function);
/* As if the function had no Symbol.hasInstance. */
bool js_ordinary_instanceof(js_vm *vm, gc_value value, gc_value function);

GC_INLINE js_typeof_name js_typeof(gc_value value) {
    switch (gc_tag_of(value)) {
    case GC_TAG_OBJECT:
        return js_is_callable(value) ? JS_TYPEOF_FUNCTION : JS_TYPEOF_OBJECT;
    case GC_TAG_STRING:
        return JS_TYPEOF_STRING;
    case GC_TAG_PAIR:
        return js_is_symbol(value) ? JS_TYPEOF_SYMBOL : JS_TYPEOF_BIGINT;
    case GC_TAG_SPECIAL:
        return value == JS_UNDEFINED ? JS_TYPEOF_UNDEFINED
               : value == JS_NULL    ? JS_TYPEOF_OBJECT
                                     : JS_TYPEOF_BOOLEAN;
    default:
        return JS_TYPEOF_NUMBER;
    }
}

/* From OP_AND to OP_SHIFT_UNSIGNED. */
GC_INLINE gc_value js_bitwise(js_opcode opcode, uint32_t a, uint32_t b) {
    switch (opcode) {
    case OP_AND:
        return gc_fixnum((int32_t)(a & b));
    case OP_OR:
        return gc_fixnum((int32_t)(a | b));
    case OP_XOR:
        return gc_fixnum((int32_t)(a ^ b));
    case OP_SHIFT_LEFT:
        return gc_fixnum((int32_t)(a << b % 32));
    case OP_SHIFT_RIGHT:
        return gc_fixnum((int32_t)a >> b % 32);
    default:
        return gc_fixnum(a >> b % 32);
    }
}
