/* Boolean and Number (20.3, 21.1). */
#include "languages/js/library/library.h"
#include "languages/js/library/locales.h"
#include "languages/js/runtime/bigints.h"
#include "languages/js/text/numerals.h"

#include <float.h>
#include <math.h>

enum {
    MAX_DIGITS = 100,
    USUAL_LOCALE_PLACES = 3
};

static gc_value construct_boolean(js_vm *vm, js_call_site call) {
    return js_wrap_if_constructing(vm, call, js_boolean(js_is_truthy(ARG(0))));
}

static gc_value construct_number(js_vm *vm, js_call_site call) {
    gc_value value = call.count ? js_to_numeric(vm, ARG(0)) : js_count(0);
    if (js_is_bigint(value))
        value = js_number(vm, js_bigint_to_double(vm, value));
    return js_wrap_if_constructing(vm, call, value);
}

/* Here and in the next, the variant is the type. */
static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, (js_type)call.variant);
}

static gc_value to_plain_string(js_vm *vm, js_call_site call) {
    return js_to_string(vm, value_of(vm, call));
}

static int within(js_vm *vm, double value, int least, int most, const char *what) {
    if (!(value >= least && value <= most))
        js_throw_range_error(vm, "%s must be between %d and %d", what, least, most);
    return (int)value;
}

enum {
    RADIX,
    FIXED,
    EXPONENTIAL,
    PRECISION
};

static JS_OWN_FRAME gc_value format_by(js_vm *vm, js_call_site call, double argument) {
    bool given = ARG(0) != JS_UNDEFINED;
    double x = js_number_value(THIS);
    char numeral[JS_NUMERAL_SIZE];
    *numeral = '\0';
    if (call.variant == RADIX) {
        int radix = given ? within(vm, argument, 2, 36, "toString() radix argument") : 10;
        if (radix != 10 && isfinite(x))
            js_format_radix(numeral, x, (unsigned)radix);
    } else if (call.variant == FIXED) {
        int places = within(vm, argument, 0, MAX_DIGITS, "toFixed() digits argument");
        if (fabs(x) < 1e21)
            js_format_fixed(numeral, x, places);
    } else if (call.variant == EXPONENTIAL && isfinite(x)) {
        js_format_exponential(
            numeral, x,
            given ? within(vm, argument, 0, MAX_DIGITS, "toExponential() argument") : -1);
    } else if (given && isfinite(x)) {
        js_format_precision(numeral, x,
                            within(vm, argument, 1, MAX_DIGITS, "toPrecision() argument"));
    }
    return *numeral ? js_string_from_utf8(vm, numeral) : js_to_string(vm, THIS);
}

static gc_value format(js_vm *vm, js_call_site call) {
    THIS = js_this_primitive(vm, call, TYPE_NUMBER);
    return format_by(vm, call, js_to_integer(vm, ARG(0)));
}

static JS_OWN_FRAME gc_value grouped(js_vm *vm, double x) {
    char numeral[JS_NUMERAL_SIZE];
    js_format_grouped(numeral, x, 0, USUAL_LOCALE_PLACES);
    return js_string_from_utf8(vm, numeral);
}

static gc_value to_locale_string(js_vm *vm, js_call_site call) {
    THIS = js_this_primitive(vm, call, TYPE_NUMBER);
    if (!js_is_usual_locale(vm, &ARG(0)) || ARG(1) != JS_UNDEFINED)
        return js_call_locales(vm, "formatNumber", THIS, &ARG(0));
    return grouped(vm, js_number_value(THIS));
}

enum {
    IS_NAN,
    IS_FINITE,
    IS_INTEGER,
    IS_SAFE_INTEGER
};

static gc_value classify(js_vm *vm, js_call_site call) {
    (void)vm;
    if (!js_is_number(ARG(0)))
        return JS_FALSE;
    double x = js_number_value(ARG(0));
    if (call.variant == IS_NAN)
        return js_boolean(isnan(x));
    return js_boolean(isfinite(x) &&
                      (call.variant == IS_FINITE || gc_is_fixnum(ARG(0)) || trunc(x) == x) &&
                      (call.variant != IS_SAFE_INTEGER || fabs(x) < (double)JS_MAX_INTEGER));
}

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    static const struct {
        const char *name;
        double value;
    } constants[] = {{"MAX_VALUE", DBL_MAX},
                     {"MIN_VALUE", DBL_TRUE_MIN},
                     {"NaN", NAN},
                     {"NEGATIVE_INFINITY", -INFINITY},
                     {"POSITIVE_INFINITY", INFINITY},
                     {"MAX_SAFE_INTEGER", (double)(JS_MAX_INTEGER - 1)},
                     {"MIN_SAFE_INTEGER", (double)(1 - JS_MAX_INTEGER)},
                     {"EPSILON", DBL_EPSILON}};
    static const char *const shared[] = {"parseFloat", "parseInt"};
    (void)prototype;
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        js_add_value(vm, constructor, shared[i], js_get_by_name(vm, &vm->roots.global, shared[i]),
                     JS_HIDDEN);
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        js_add_value(vm, constructor, constants[i].name, js_number(vm, constants[i].value), 0);
}

static const js_builtin of_boolean[] = {METHOD("toString", to_plain_string, 0, TYPE_BOOLEAN),
                                        METHOD("valueOf", value_of, 0, TYPE_BOOLEAN), END_OF_LIST};

const js_class js_class_Boolean = {.constructor = CONSTRUCTOR("Boolean", construct_boolean, 1),
                                   .methods = {of_boolean}};

static const js_builtin statics[] = {
    METHOD("isFinite", classify, 1, IS_FINITE), METHOD("isInteger", classify, 1, IS_INTEGER),
    METHOD("isNaN", classify, 1, IS_NAN), METHOD("isSafeInteger", classify, 1, IS_SAFE_INTEGER),
    END_OF_LIST};
static const js_builtin of_number[] = {METHOD("toExponential", format, 1, EXPONENTIAL),
                                       METHOD("toFixed", format, 1, FIXED),
                                       METHOD("toPrecision", format, 1, PRECISION),
                                       METHOD("toString", format, 1, RADIX),
                                       METHOD("valueOf", value_of, 0, TYPE_NUMBER),
                                       METHOD("toLocaleString", to_locale_string, 0),
                                       END_OF_LIST};

const js_class js_class_Number = {.constructor = CONSTRUCTOR("Number", construct_number, 1),
                                  .methods = {of_number},
                                  .statics = {statics},
                                  .finish = finish};
