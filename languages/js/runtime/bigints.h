/* BigInts, whose arithmetic is GMP's. values.h has their form. */
#pragma once

#include "languages/js/runtime/strings.h"

/* From OP_ADD to OP_SHIFT_UNSIGNED. */
gc_value js_bigint_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right);
gc_value js_bigint_of(js_vm *vm, int64_t integer);
/* With a BigInt or a number: below, at or above 0, or NaN. It does not allocate. */
double js_bigint_compare(js_vm *vm, gc_value bigint, gc_value other);

gc_value js_bigint_from_string(js_vm *vm, gc_value flat); /* JS_ABSENT if it spells none */
gc_value js_bigint_to_string(js_vm *vm, gc_value bigint, int radix);
double js_bigint_to_double(js_vm *vm, gc_value bigint);
gc_value js_to_bigint(js_vm *vm, gc_value value);
