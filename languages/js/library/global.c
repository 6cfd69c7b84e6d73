/* The global functions (19.2), but for those of URIs. */
#include "languages/js/library/library.h"
#include "languages/js/text/numerals.h"

#include <math.h>

/* A direct eval never gets here. */
static gc_value eval(js_vm *vm, js_call_site call) {
    if (!js_is_string(ARG(0)))
        return ARG(0);
    JS_CALLEE_OF(call) =
        js_load_string(vm, ARG(0), (js_source){.kind = JS_INDIRECT_EVAL}, JS_UNDEFINED);
    THIS = vm->roots.global;
    return js_leave(vm, call.args, JS_PENDING);
}

static js_text after(js_text text, size_t count) {
    return (js_text){text.chars + count, text.length - count};
}

static gc_value parse_int(js_vm *vm, js_call_site call) {
    if (gc_is_fixnum(ARG(0)) && (ARG(1) == JS_UNDEFINED || ARG(1) == js_count(10)))
        return ARG(0);
    ARG(0) = js_to_flat(vm, ARG(0));
    uint32_t radix = js_to_uint32(vm, ARG(1));
    js_text text = js_trimmed(js_text_of(vm, ARG(0)));
    bool negative = text.length && text.chars[0] == '-';
    if (negative || (text.length && text.chars[0] == '+'))
        text = after(text, 1);
    if ((radix == 0 || radix == 16) && text.length >= 2 && text.chars[0] == '0' &&
        (text.chars[1] | 0x20) == 'x')
        text = after(text, 2), radix = 16;
    double value;
    if (radix == 1 || radix > 36 || !js_scan_integer(text, radix ? radix : 10, &value))
        value = NAN;
    return js_number(vm, negative ? -value : value);
}

static gc_value parse_float(js_vm *vm, js_call_site call) {
    if (gc_is_fixnum(ARG(0)))
        return ARG(0);
    double value;
    js_text text = js_trimmed(js_text_of(vm, js_to_flat(vm, ARG(0))));
    return js_number(vm, js_scan_signed_decimal(text, &value) ? value : NAN);
}

static gc_value is_nan(js_vm *vm, js_call_site call) {
    return js_boolean(isnan(js_number_of(vm, ARG(0))));
}

static gc_value is_finite(js_vm *vm, js_call_site call) {
    return js_boolean(isfinite(js_number_of(vm, ARG(0))));
}

const js_builtin js_global_functions[] = {
    METHOD("eval", eval, 1, 0, BUILTIN_EVAL), METHOD("parseInt", parse_int, 2),
    METHOD("parseFloat", parse_float, 1),     METHOD("isNaN", is_nan, 1),
    METHOD("isFinite", is_finite, 1),         END_OF_LIST};
