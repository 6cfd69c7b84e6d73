/* Boolean and Number (15.6, 15.7). */
#include "languages/js/library/library.h"
#include "languages/js/text/numerals.h"

#include <float.h>
#include <math.h>

/* Here and in the next two, the variant is the type. */
static gc_value construct(js_vm *vm, js_call_site call) {
    gc_value value = call.variant == TYPE_BOOLEAN
                         ? js_boolean(js_is_truthy(ARG(0)))
                         : js_number(vm, call.count ? js_to_number(vm, ARG(0)) : 0);
    return call.constructing ? js_wrap(vm, (js_type)call.variant, value) : value;
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, (js_type)call.variant);
}

static gc_value to_plain_string(js_vm *vm, js_call_site call) {
    return js_to_string(vm, value_of(vm, call));
}

static int within(js_vm *vm, double value, int least, int most, const char *what) {
    if (value < least || value > most)
        js_throw_range_error(vm, "%s must be from %d to %d", what, least, most);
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
    char numeral[JS_NUMERAL_SIZE] = "";
    if (call.variant == RADIX) {
        int radix = given ? within(vm, argument, 2, 36, "the radix") : 10;
        if (radix != 10 && isfinite(x))
            js_format_radix(numeral, x, (unsigned)radix);
    } else if (call.variant == FIXED) {
        int places = within(vm, argument, 0, 20, "the number of places");
        if (fabs(x) < 1e21)
            js_format_fixed(numeral, x, places);
    } else if (call.variant == EXPONENTIAL && isfinite(x)) {
        js_format_exponential(numeral, x,
                              given ? within(vm, argument, 0, 20, "the number of places") : -1);
    } else if (given && isfinite(x)) {
        js_format_precision(numeral, x, within(vm, argument, 1, 21, "the precision"));
    }
    return *numeral ? js_string_from_utf8(vm, numeral) : js_to_string(vm, THIS);
}

static gc_value format(js_vm *vm, js_call_site call) {
    THIS = js_this_primitive(vm, call, TYPE_NUMBER);
    return format_by(vm, call, js_to_integer(vm, ARG(0)));
}

void js_open_number(js_vm *vm) {
    static const js_builtin of_boolean[] = {{"toString", to_plain_string, 0, TYPE_BOOLEAN},
                                            {"valueOf", value_of, 0, TYPE_BOOLEAN},
                                            {0}};
    static const js_builtin of_number[] = {{"toString", format, 1, RADIX},
                                           {"toLocaleString", to_plain_string, 0, TYPE_NUMBER},
                                           {"valueOf", value_of, 0, TYPE_NUMBER},
                                           {"toFixed", format, 1, FIXED},
                                           {"toExponential", format, 1, EXPONENTIAL},
                                           {"toPrecision", format, 1, PRECISION},
                                           {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_BOOLEAN];
    js_add_constructor(vm, (js_builtin){"Boolean", construct, 1, TYPE_BOOLEAN}, prototype);
    js_add_builtins(vm, prototype, of_boolean);

    prototype = &vm->roots.prototypes[TYPE_NUMBER];
    const gc_value *number =
        js_add_constructor(vm, (js_builtin){"Number", construct, 1, TYPE_NUMBER}, prototype);
    js_add_builtins(vm, prototype, of_number);
    js_add_value(vm, number, "MAX_VALUE", js_number(vm, DBL_MAX), 0);
    js_add_value(vm, number, "MIN_VALUE", js_number(vm, DBL_TRUE_MIN), 0);
    js_add_value(vm, number, "NaN", js_number(vm, NAN), 0);
    js_add_value(vm, number, "NEGATIVE_INFINITY", js_number(vm, -INFINITY), 0);
    js_add_value(vm, number, "POSITIVE_INFINITY", js_number(vm, INFINITY), 0);
}
