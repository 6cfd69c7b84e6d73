#include "languages/js/runtime/operators.h"

#include "languages/js/runtime/bigints.h"
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

#include <math.h>

double js_power(double base, double exponent) {
    return isnan(exponent) || (fabs(base) == 1 && isinf(exponent)) ? NAN : pow(base, exponent);
}

/* Leaves a BigInt as it is, and gives any other value's number. */
static double to_numeric(js_vm *vm, gc_value *operand) {
    if (js_is_number(*operand))
        return js_number_value(*operand);
    *operand = js_to_primitive(vm, *operand, JS_PREFER_NUMBER);
    return js_is_bigint(*operand) ? 0 : js_to_number(vm, *operand);
}

static gc_value arithmetic(js_vm *vm, js_opcode opcode, gc_value *operands) {
    double a = to_numeric(vm, &operands[0]), b = to_numeric(vm, &operands[1]);
    if (js_is_bigint(operands[0]) != js_is_bigint(operands[1]))
        js_throw_type_error(vm, "Cannot mix BigInt and other types, use explicit conversions");
    if (js_is_bigint(operands[0]))
        return js_bigint_operate(vm, opcode, operands[0], operands[1]);
    switch (opcode) {
    case OP_ADD:
        return js_number(vm, a + b);
    case OP_SUBTRACT:
        return js_number(vm, a - b);
    case OP_MULTIPLY:
        return js_number(vm, a * b);
    case OP_DIVIDE:
        return js_number(vm, a / b);
    case OP_REMAINDER:
        return js_number(vm, fmod(a, b));
    case OP_EXPONENT:
        return js_number(vm, js_power(a, b));
    default:
        return js_bitwise(opcode, js_wrap_to_uint32(a), js_wrap_to_uint32(b));
    }
}

static gc_value add(js_vm *vm, gc_value *operands) {
    operands[0] = js_to_primitive(vm, operands[0], JS_NO_HINT);
    operands[1] = js_to_primitive(vm, operands[1], JS_NO_HINT);
    if (!js_is_string(operands[0]) && !js_is_string(operands[1]))
        return arithmetic(vm, OP_ADD, operands);
    operands[0] = js_to_string(vm, operands[0]);
    operands[1] = js_to_string(vm, operands[1]);
    return js_concatenate(vm, operands[0], operands[1]);
}

static gc_value in(js_vm *vm, const gc_value *operands) {
    if (!js_is_object(operands[1]))
        js_throw_type_error(vm, "Cannot use 'in' operator to search for '%s' in %s",
                            js_describe_key(vm, operands[0]), js_describe_key(vm, operands[1]));
    gc_value key = js_to_key(vm, operands[0]);
    return js_boolean(js_has(vm, operands[1], key));
}

gc_value js_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    if (opcode == OP_ADD && js_is_string(left) && js_is_string(right))
        return js_concatenate(vm, left, right);
    if (js_is_bigint(left) && js_is_bigint(right) && opcode != OP_IN)
        return js_bigint_operate(vm, opcode, left, right);
    gc_value *operands = js_hold(vm, left);
    js_hold(vm, right);
    return js_leave(vm, operands,
                    opcode == OP_ADD  ? add(vm, operands)
                    : opcode == OP_IN ? in(vm, operands)
                                      : arithmetic(vm, opcode, operands));
}

/* Gives `integer` with the operand, as numbers or as BigInts. */
static gc_value operate_with(js_vm *vm, js_opcode opcode, gc_value value, int integer) {
    gc_value *operands = js_hold(vm, js_to_numeric(vm, value));
    js_hold(vm, js_is_bigint(*operands) ? js_bigint_of(vm, integer) : gc_fixnum(integer));
    return js_leave(vm, operands, arithmetic(vm, opcode, operands));
}

gc_value js_operate_unary(js_vm *vm, js_opcode opcode, gc_value value) {
    return operate_with(vm, opcode == OP_NEGATE ? OP_MULTIPLY : OP_XOR, value, -1);
}

gc_value js_increment(js_vm *vm, gc_value value, int step) {
    return operate_with(vm, OP_ADD, value, step);
}

/* Below, at or above 0, or NaN. */
static double order_with_bigint(js_vm *vm, const gc_value *bigint, gc_value other) {
    other = js_is_string(other) ? js_bigint_from_string(vm, js_flatten(vm, other))
                                : js_to_numeric(vm, other);
    return other == JS_ABSENT ? NAN : js_bigint_compare(vm, *bigint, other);
}

bool js_compare(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    gc_value *second = js_hold(vm, right);
    gc_value *first = js_hold(vm, js_to_primitive(vm, left, JS_PREFER_NUMBER));
    *second = js_to_primitive(vm, *second, JS_PREFER_NUMBER);
    double a = 0, b = 0;
    if (js_is_string(*first) && js_is_string(*second))
        a = js_compare_strings(vm, *first, *second);
    else if (js_is_bigint(*first))
        a = order_with_bigint(vm, first, *second);
    else if (js_is_bigint(*second))
        b = order_with_bigint(vm, second, *first);
    else
        a = js_to_number(vm, *first), b = js_to_number(vm, *second);
    js_release(vm, second);
    return opcode == OP_IF_LESS            ? a < b
           : opcode == OP_IF_LESS_OR_EQUAL ? a <= b
           : opcode == OP_IF_GREATER       ? a > b
                                           : a >= b;
}

/* A chain of proxies may have no end. */
static bool inherits_through_proxy(js_vm *vm, gc_value proxy, gc_value prototype) {
    gc_value *held = js_hold(vm, prototype), link = proxy;
    for (size_t steps = 0; link != JS_NULL && (!steps || link != *held); steps++) {
        if (steps == JS_MAX_CALLS)
            js_throw_overflow(vm);
        link = js_get_prototype(vm, link);
    }
    js_release(vm, held);
    return link != JS_NULL;
}

bool js_ordinary_instanceof(js_vm *vm, gc_value value, gc_value function) {
    if (js_has_type(function, TYPE_BOUND)) {
        js_descend(vm, 0);
        bool is = js_instanceof(vm, value, js_slot(vm, function, BOUND_TARGET));
        js_ascend(vm);
        return is;
    }
    if (!js_is_callable(function) || !js_is_object(value))
        return false;
    gc_value prototype = js_known_prototype(vm, function);
    if (prototype == JS_ABSENT) {
        gc_value *held = js_hold(vm, value);
        prototype = js_get(vm, function, JS_NAME(vm, prototype));
        value = js_leave(vm, held, *held);
    }
    if (!js_is_object(prototype))
        js_throw_type_error(vm, "Function has non-object prototype '%s' in instanceof check",
                            js_describe_key(vm, prototype));
    for (gc_value parent; (parent = js_prototype_of(vm, value)) != JS_NULL; value = parent)
        if (parent == prototype)
            return true;
    return js_is_proxy(value) && inherits_through_proxy(vm, value, prototype);
}

/* Function.prototype's Symbol.hasInstance cannot be changed, so it need not be called. */
static bool has_usual_test(const js_vm *vm, gc_value function) {
    js_property property;
    gc_value shape = js_shape_of(vm, function);
    return shape == vm->roots.closure_shapes[JS_FUNCTION] ||
           shape == vm->roots.closure_shapes[JS_BASE_CLASS] ||
           js_find(vm, function, JS_SYMBOL(vm, hasInstance), &property) ==
               vm->roots.prototypes[CLASS_Function];
}

bool js_instanceof(js_vm *vm, gc_value value, gc_value function) {
    if (!js_is_object(function))
        js_throw_type_error(vm, "Right-hand side of 'instanceof' is not an object");
    if (has_usual_test(vm, function))
        return js_ordinary_instanceof(vm, value, function);
    gc_value *held = js_hold(vm, value), *target = js_hold(vm, function);
    gc_value test = js_get_method(vm, function, JS_SYMBOL(vm, hasInstance));
    if (test == JS_UNDEFINED && !js_is_callable(*target))
        js_throw_type_error(vm, "Right-hand side of 'instanceof' is not callable");
    bool is = test == JS_UNDEFINED ? js_ordinary_instanceof(vm, *held, *target)
                                   : js_is_truthy(js_call(vm, test, *target, 1, held));
    js_release(vm, held);
    return is;
}
