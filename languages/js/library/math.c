/* Math (21.3), from the C library. */
#include "languages/js/library/library.h"
#include "languages/js/library/random.h"
#include "languages/js/runtime/operators.h"

#include <math.h>

/* Halves go up, and a zero keeps the argument's sign. */
static double round_up(double x) {
    double below = floor(x);
    return copysign(x - below >= 0.5 ? below + 1 : below, x);
}

static double sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double to_float(double x) {
    return (float)x;
}

/* The C library's is often one bit out, even for a whole cube. */
static double cube_root(double x) {
    return (double)cbrtl(x);
}

/* The first four leave an integer as it is. */
// clang-format off
#define OF_ONE(X)                                                                                  \
    X(floor, floor) X(ceil, ceil) X(round, round_up) X(trunc, trunc) X(abs, fabs) X(sign, sign)    \
    X(sqrt, sqrt) X(cbrt, cube_root) X(fround, to_float) X(exp, exp) X(expm1, expm1) X(log, log)   \
    X(log1p, log1p) X(log2, log2) X(log10, log10) X(sin, sin) X(cos, cos) X(tan, tan)              \
    X(asin, asin) X(acos, acos) X(atan, atan) X(sinh, sinh) X(cosh, cosh) X(tanh, tanh)            \
    X(asinh, asinh) X(acosh, acosh) X(atanh, atanh)
// clang-format on

enum {
#define X(name, function) MATH_##name,
    OF_ONE(X)
#undef X
};

static gc_value apply_to_one(js_vm *vm, js_call_site call) {
    static double (*const functions[])(double) = {
#define X(name, function) function,
        OF_ONE(X)
#undef X
    };
    if (gc_is_fixnum(ARG(0)) && call.variant <= MATH_abs)
        return call.variant == MATH_abs ? gc_fixnum(__builtin_llabs(gc_fixnum_value(ARG(0))))
                                        : ARG(0);
    return js_inline_number(vm, functions[call.variant](js_number_of(vm, ARG(0))));
}

enum {
    POWER,
    ARC_TANGENT
};

static gc_value apply_to_two(js_vm *vm, js_call_site call) {
    double a = js_number_of(vm, ARG(0)), b = js_number_of(vm, ARG(1));
    return js_number(vm, call.variant == POWER ? js_power(a, b) : atan2(a, b));
}

/* The variant is 1 for max, and -1 for min, which is the max of the negated. */
static gc_value extreme(js_vm *vm, js_call_site call) {
    if (call.count == 2 && gc_is_fixnum(ARG(0)) && gc_is_fixnum(ARG(1)))
        return ARG((gc_fixnum_value(ARG(0)) < gc_fixnum_value(ARG(1))) == (call.variant > 0));
    double best = -INFINITY;
    for (size_t i = 0; i < call.count; i++) {
        double x = call.variant * js_number_of(vm, ARG(i));
        if (x > best || isnan(x) || (x == best && !signbit(x)))
            best = x;
    }
    return js_inline_number(vm, call.variant * best);
}

/* The squares are scaled so that none overflows, and added by Kahan's method. */
static gc_value hypotenuse(js_vm *vm, js_call_site call) {
    double largest = 0, sum = 0, error = 0;
    for (size_t i = 0; i < call.count; i++) {
        if (!js_is_number(ARG(i)))
            ARG(i) = js_number(vm, js_to_number(vm, ARG(i)));
        largest = fmax(largest, fabs(js_number_value(ARG(i))));
    }
    for (size_t i = 0; i < call.count; i++) {
        double scaled = js_number_value(ARG(i)) / (largest > 0 ? largest : 1);
        double term = scaled * scaled - error, next = sum + term;
        error = next - sum - term;
        sum = next;
    }
    return js_number(vm, isinf(largest) ? largest : sqrt(sum) * largest);
}

static gc_value multiply(js_vm *vm, js_call_site call) {
    uint32_t a = js_to_uint32(vm, ARG(0)), b = js_to_uint32(vm, ARG(1));
    return gc_fixnum((int32_t)(a * b));
}

static gc_value leading_zeros(js_vm *vm, js_call_site call) {
    uint32_t bits = js_to_uint32(vm, ARG(0));
    return gc_fixnum(bits ? __builtin_clz(bits) : 32);
}

static gc_value next_random(js_vm *vm, js_call_site call) {
    (void)call;
    return js_number(vm, (double)(js_random_bits(vm) >> 11) * 0x1p-53);
}

static void finish(js_vm *vm, const gc_value *math, const gc_value *constructor) {
    static const struct {
        const char *name;
        double value;
    } constants[] = {
        {"E", M_E},   {"LN10", M_LN10},     {"LN2", M_LN2},         {"LOG2E", M_LOG2E},
        {"PI", M_PI}, {"LOG10E", M_LOG10E}, {"SQRT1_2", M_SQRT1_2}, {"SQRT2", M_SQRT2}};
    (void)constructor;
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        js_add_value(vm, math, constants[i].name, js_number(vm, constants[i].value), 0);
}

static const js_builtin of_one[] = {
#define X(name_, function) METHOD(#name_, apply_to_one, 1, MATH_##name_),
    OF_ONE(X)
#undef X
        END_OF_LIST};

static const js_builtin others[] = {METHOD("pow", apply_to_two, 2, POWER),
                                    METHOD("atan2", apply_to_two, 2, ARC_TANGENT),
                                    METHOD("max", extreme, 2, 1),
                                    METHOD("min", extreme, 2, -1),
                                    METHOD("hypot", hypotenuse, 2),
                                    METHOD("imul", multiply, 2),
                                    METHOD("clz32", leading_zeros, 1),
                                    METHOD("random", next_random, 0),
                                    END_OF_LIST};

const js_class js_class_Math = {.methods = {of_one, others}, .tag = "Math", .finish = finish};
