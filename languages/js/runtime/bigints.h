/* BigInts, whose arithmetic is GMP's. values.h has their form. */
#pragma once

#include "languages/js/runtime/strings.h"

/* Of a BigInt's magnitude. Beyond it is a RangeError. */
#define JS_MAX_BIGINT_BITS ((size_t)1 << 24)

/* From OP_ADD to OP_SHIFT_UNSIGNED. */
gc_value js_bigint_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
/* BigInt.asIntN and BigInt.asUintN. */
gc_value js_bigint_wrap(js_vm *vm, gc_value bigint, size_t bits, bool is_signed);

/* These do not allocate. The first is with a BigInt or a number: below, at or above 0, or NaN. */
double js_bigint_compare(js_vm *vm, gc_value bigint, gc_value other);
double js_bigint_to_double(js_vm *vm, gc_value bigint);
uint64_t js_bigint_to_uint64(const js_vm *vm, gc_value bigint); /* modulo 2^64 */
uint64_t js_bigint_hash(const js_vm *vm, gc_value bigint);

gc_value js_bigint_of(js_vm *vm, int64_t integer);
gc_value js_bigint_of_unsigned(js_vm *vm, uint64_t integer);
gc_value js_bigint_of_double(js_vm *vm, double integer);

gc_value js_bigint_from_string(js_vm *vm, gc_value flat); /* JS_ABSENT if it spells none */
gc_value js_bigint_to_string(js_vm *vm, gc_value bigint, int radix);
gc_value js_to_bigint(js_vm *vm, gc_value value);

/* However the run ends. */
void js_free_bigint_scratch(js_vm *vm);
