/* btoa and atob, between base 64 and strings whose characters are bytes. */
#include "languages/js/host/host.h"

#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static _Noreturn void refuse(js_vm *vm, const char *message) {
    js_throw_dom_exception(vm, "InvalidCharacterError", js_string_from_utf8(vm, message));
}

static gc_value input_of(js_vm *vm, js_call_site call) {
    if (call.count == 0)
        js_throw_coded(vm, JS_TYPE_ERROR, "ERR_MISSING_ARGS",
                       js_string_from_utf8(vm, "The \"input\" argument must be specified"));
    return js_to_flat(vm, ARG(0));
}

static gc_value encode(js_vm *vm, js_call_site call) {
    ARG(0) = input_of(vm, call);
    gc_value result = js_new_string(vm, (js_length(ARG(0)) + 2) / 3 * 4);
    js_text text = js_text_of(vm, ARG(0));
    js_char *out = js_string_of(result)->chars;
    for (size_t i = 0; i < text.length; i += 3) {
        uint32_t group = 0;
        for (size_t j = i; j < i + 3; j++) {
            js_char c = j < text.length ? text.chars[j] : 0;
            if (c > 0xFF)
                refuse(vm, "Invalid character");
            group = group << 8 | c;
        }
        for (size_t j = 0; j < 4; j++)
            *out++ = i + j > text.length ? '=' : (js_char)digits[group >> (18 - 6 * j) & 63];
    }
    return result;
}

static int digit_value(js_char c) {
    const char *found = c && c < 0x80 ? strchr(digits, c) : NULL;
    return found ? (int)(found - digits) : -1;
}

static gc_value decode(js_vm *vm, js_call_site call) {
    ARG(0) = input_of(vm, call);
    js_text text = js_text_of(vm, ARG(0));
    size_t count = 0, padding = 0;
    for (size_t i = 0; i < text.length; i++) {
        js_char c = text.chars[i];
        if (c == '=')
            padding++;
        else if (digit_value(c) >= 0 && !padding)
            count++;
        else if (c != ' ' && c != '\t' && c != '\n' && c != '\f' && c != '\r')
            refuse(vm, "Invalid character");
    }
    if (padding > 2 || (padding && (count + padding) % 4))
        refuse(vm, "Invalid character");
    if (count % 4 == 1)
        refuse(vm, "The string to be decoded is not correctly encoded.");

    gc_value result = js_new_string(vm, count * 3 / 4);
    js_char *out = js_string_of(result)->chars;
    text = js_text_of(vm, ARG(0));
    for (uint32_t i = 0, bits = 0, bit_count = 0; i < text.length; i++) {
        int value = digit_value(text.chars[i]);
        if (value < 0)
            continue;
        bits = (bits & 0xFF) << 6 | (uint32_t)value;
        if ((bit_count += 6) >= 8)
            *out++ = (js_char)(bits >> (bit_count -= 8) & 0xFF);
    }
    return result;
}

const js_builtin js_base64_functions[] = {METHOD("btoa", encode, 1), METHOD("atob", decode, 1),
                                          END_OF_LIST};
