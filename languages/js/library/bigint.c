/* BigInt (21.2). */
#include "languages/js/library/library.h"
#include "languages/js/library/locales.h"
#include "languages/js/runtime/bigints.h"

#include <math.h>

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.constructing)
        js_throw_type_error(vm, "BigInt is not a constructor");
    gc_value value = js_to_primitive(vm, ARG(0), JS_PREFER_NUMBER);
    if (!js_is_number(value))
        return js_to_bigint(vm, value);
    double x = js_number_value(value);
    if (!isfinite(x) || x != trunc(x))
        js_throw_range_error(
            vm, "The number %s cannot be converted to a BigInt because it is not an integer",
            js_describe(vm, value));
    return js_bigint_of_double(vm, x);
}

/* The variant is whether the result has a sign. */
static gc_value wrap(js_vm *vm, js_call_site call) {
    size_t bits = js_to_index(vm, ARG(0));
    return js_bigint_wrap(vm, js_to_bigint(vm, ARG(1)), bits, call.variant);
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, TYPE_BIGINT);
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    THIS = value_of(vm, call);
    double radix = ARG(0) == JS_UNDEFINED ? 10 : js_to_integer(vm, ARG(0));
    if (radix < 2 || radix > 36)
        js_throw_range_error(vm, "toString() radix must be between 2 and 36");
    return js_bigint_to_string(vm, THIS, (int)radix);
}

static gc_value to_locale_string(js_vm *vm, js_call_site call) {
    return js_call_locales(vm, "formatNumber", value_of(vm, call), &ARG(0));
}

static const js_builtin methods[] = {METHOD("toLocaleString", to_locale_string, 0),
                                     METHOD("toString", to_string, 0),
                                     METHOD("valueOf", value_of, 0), END_OF_LIST};

static const js_builtin statics[] = {METHOD("asUintN", wrap, 2, false),
                                     METHOD("asIntN", wrap, 2, true), END_OF_LIST};

const js_class js_class_BigInt = {.constructor = CONSTRUCTOR("BigInt", construct, 1),
                                  .methods = {methods},
                                  .statics = {statics},
                                  .tag = "BigInt"};
