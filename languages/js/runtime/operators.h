/* The operators, for any operands (chapter 11). The interpreter does the common cases itself. */
#pragma once

#include "languages/js/runtime/vm.h"

/* From OP_ADD to OP_IN. */
gc_value js_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
/* From OP_IF_LESS to OP_IF_GREATER_OR_EQUAL. */
bool js_compare(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
bool js_instanceof(js_vm *vm, gc_value value, gc_value function);
gc_value js_typeof(const js_vm *vm, gc_value value);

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
