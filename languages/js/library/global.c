/* The global object's values and functions (15.1), and the only way out: printing. */
#include "languages/js/library/library.h"
#include "languages/js/text/numerals.h"
#include "languages/program.h"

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

static JS_OWN_FRAME void print_text(js_vm *vm, js_text text) {
    char bytes[1024];
    while (text.length)
        program_print(vm->program, bytes, js_to_utf8(&text, bytes, sizeof bytes));
}

static gc_value print(js_vm *vm, js_call_site call) {
    for (size_t i = 0; i < call.count; i++)
        ARG(i) = js_to_flat(vm, ARG(i));
    for (size_t i = 0; i < call.count; i++) {
        if (i > 0)
            program_print(vm->program, " ", 1);
        print_text(vm, js_text_of(vm, ARG(i)));
    }
    program_print(vm->program, "\n", 1);
    return JS_UNDEFINED;
}

static gc_value mark_request(js_vm *vm, js_call_site call) {
    (void)call;
    gc_mark_request(vm->heap);
    return JS_UNDEFINED;
}

void js_open_global(js_vm *vm) {
    static const js_builtin functions[] = {{"parseInt", parse_int, 2, 0},
                                           {"parseFloat", parse_float, 1, 0},
                                           {"isNaN", is_nan, 1, 0},
                                           {"isFinite", is_finite, 1, 0},
                                           {"print", print, 0, 0},
                                           {"markRequest", mark_request, 0, 0},
                                           {0}};
    static const js_builtin console[] = {{"log", print, 0, 0}, {0}};
    const gc_value *global = &vm->roots.global;
    js_add_value(vm, global, "NaN", js_number(vm, NAN), 0);
    js_add_value(vm, global, "Infinity", js_number(vm, INFINITY), 0);
    js_add_value(vm, global, "undefined", JS_UNDEFINED, 0);
    vm->roots.eval = js_new_builtin(vm, (js_builtin){"eval", eval, 1, 0}, false);
    js_add_value(vm, global, "eval", vm->roots.eval, JS_HIDDEN);
    js_add_builtins(vm, global, functions);
    js_add_builtins(vm, js_add_namespace(vm, TYPE_OBJECT, "console"), console);
}
