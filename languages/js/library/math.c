/* Math (15.8), from the C library. */
#include "languages/js/library/library.h"

#include <math.h>

/* Halves go up, and a zero keeps the argument's sign. */
static double round_up(double x) {
    double below = floor(x);
    return copysign(x - below >= 0.5 ? below + 1 : below, x);
}

static const struct {
    const char *name;
    double (*function)(double);
} of_one[] = {{"abs", fabs},  {"acos", acos}, {"asin", asin},     {"atan", atan}, {"ceil", ceil},
              {"cos", cos},   {"exp", exp},   {"floor", floor},   {"log", log},   {"sin", sin},
              {"sqrt", sqrt}, {"tan", tan},   {"round", round_up}};

static gc_value apply_to_one(js_vm *vm, js_call_site call) {
    return js_inline_number(vm, of_one[call.variant].function(js_number_of(vm, ARG(0))));
}

static gc_value arc_tangent(js_vm *vm, js_call_site call) {
    double y = js_number_of(vm, ARG(0)), x = js_number_of(vm, ARG(1));
    return js_number(vm, atan2(y, x));
}

/* C gives 1 for a base of 1 whatever the exponent, and for -1 to an infinite one. */
static gc_value power(js_vm *vm, js_call_site call) {
    double x = js_number_of(vm, ARG(0)), y = js_number_of(vm, ARG(1));
    return js_number(vm, fabs(x) == 1 && !isfinite(y) ? NAN : pow(x, y));
}

/* The variant is 1 for max, and -1 for min, which is the max of the negated. */
static gc_value extreme(js_vm *vm, js_call_site call) {
    double best = -INFINITY;
    for (size_t i = 0; i < call.count; i++) {
        double x = call.variant * js_number_of(vm, ARG(i));
        if (x > best || isnan(x) || (x == best && !signbit(x)))
            best = x;
    }
    return js_inline_number(vm, call.variant * best);
}

/* SplitMix64. */
static gc_value next_random(js_vm *vm, js_call_site call) {
    (void)call;
    uint64_t bits = vm->random += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return js_number(vm, (double)((bits ^ bits >> 31) >> 11) * 0x1p-53);
}

void js_open_math(js_vm *vm) {
    static const js_builtin functions[] = {{"atan2", arc_tangent, 2, 0},  {"pow", power, 2, 0},
                                           {"max", extreme, 2, 1},        {"min", extreme, 2, -1},
                                           {"random", next_random, 0, 0}, {0}};
    static const struct {
        const char *name;
        double value;
    } constants[] = {
        {"E", M_E},   {"LN10", M_LN10},     {"LN2", M_LN2},         {"LOG2E", M_LOG2E},
        {"PI", M_PI}, {"LOG10E", M_LOG10E}, {"SQRT1_2", M_SQRT1_2}, {"SQRT2", M_SQRT2}};
    const gc_value *math = js_add_namespace(vm, TYPE_MATH, "Math");
    js_add_builtins(vm, math, functions);
    for (size_t i = 0; i < sizeof of_one / sizeof *of_one; i++)
        js_add_builtins(vm, math,
                        (js_builtin[]){{of_one[i].name, apply_to_one, 1, (int16_t)i}, {0}});
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        js_add_value(vm, math, constants[i].name, js_number(vm, constants[i].value), 0);
}
