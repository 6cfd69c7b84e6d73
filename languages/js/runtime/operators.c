#include "languages/js/runtime/operators.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

#include <math.h>

static gc_value arithmetic(js_vm *vm, js_opcode opcode, const gc_value *operands) {
    double a = js_to_number(vm, operands[0]), b = js_to_number(vm, operands[1]);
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
        js_throw_type_error(vm, "'in' needs an object, not %s", js_describe(vm, operands[1]));
    gc_value key = js_to_key(vm, operands[0]);
    return js_boolean(js_has(vm, operands[1], key));
}

gc_value js_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    gc_value *operands = js_hold(vm, left);
    js_hold(vm, right);
    return js_leave(vm, operands,
                    opcode == OP_ADD  ? add(vm, operands)
                    : opcode == OP_IN ? in(vm, operands)
                                      : arithmetic(vm, opcode, operands));
}

bool js_compare(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    gc_value *second = js_hold(vm, right);
    gc_value *first = js_hold(vm, js_to_primitive(vm, left, JS_PREFER_NUMBER));
    *second = js_to_primitive(vm, *second, JS_PREFER_NUMBER);
    bool strings = js_is_string(*first) && js_is_string(*second);
    double a = strings ? js_compare_strings(vm, *first, *second) : js_to_number(vm, *first);
    double b = strings ? 0 : js_to_number(vm, *second);
    js_release(vm, second);
    return opcode == OP_IF_LESS            ? a < b
           : opcode == OP_IF_LESS_OR_EQUAL ? a <= b
           : opcode == OP_IF_GREATER       ? a > b
                                           : a >= b;
}

bool js_instanceof(js_vm *vm, gc_value value, gc_value function) {
    if (!js_is_callable(function))
        js_throw_type_error(vm, "instanceof needs a function, not %s", js_describe(vm, function));
    if (!js_is_object(value))
        return false;
    while (gc_type_of(function) == TYPE_BOUND)
        function = js_slot(vm, function, BOUND_TARGET);
    gc_value prototype =
        gc_type_of(function) == TYPE_CLOSURE ? js_slot(vm, function, CLOSURE_PROTOTYPE) : JS_ABSENT;
    if (prototype == JS_ABSENT) {
        gc_value *held = js_hold(vm, value);
        prototype = js_get(vm, function, JS_NAME(vm, prototype));
        value = js_leave(vm, held, *held);
    }
    if (!js_is_object(prototype))
        js_throw_type_error(vm, "instanceof needs a function whose prototype is an object");
    while ((value = js_prototype_of(vm, value)) != JS_NULL)
        if (value == prototype)
            return true;
    return false;
}

gc_value js_typeof(const js_vm *vm, gc_value value) {
    return value == JS_UNDEFINED   ? JS_NAME(vm, undefined)
           : js_is_number(value)   ? JS_NAME(vm, number)
           : js_is_string(value)   ? JS_NAME(vm, string)
           : js_is_boolean(value)  ? JS_NAME(vm, boolean)
           : js_is_callable(value) ? JS_NAME(vm, function)
                                   : JS_NAME(vm, object);
}
