/* Percent escapes: for URIs (19.2.6), and the older escape and unescape (B.2). */
#include "languages/js/library/library.h"

#include <unistr.h>

enum {
    COMPONENT,
    WHOLE_URI
};

static const char reserved[] = ";/?:@&=+$,#";

static bool is_plain(js_char c, const char *marks) {
    return js_digit_value(c) < 36 || js_is_among(c, marks);
}

static void append_escape(js_vm *vm, gc_value *builder, unsigned code) {
    js_char chars[6] = {'%', 'u'};
    size_t length = code > 0xFF ? 6 : 3;
    for (size_t i = 1; i <= (code > 0xFF ? 4 : 2); i++)
        chars[length - i] = (js_char) "0123456789ABCDEF"[code >> 4 * (i - 1) & 15];
    js_append_text(vm, builder, (js_text){chars, length});
}

static _Noreturn void refuse(js_vm *vm) {
    js_throw_error(vm, JS_URI_ERROR, "URI malformed");
}

static gc_value encode(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    gc_value *builder = js_new_builder(vm);
    for (size_t at = 0; at < js_length(ARG(0));) {
        js_text text = js_text_of(vm, ARG(0));
        js_char c = text.chars[at];
        if (is_plain(c, "-_.!~*'()") || (call.variant == WHOLE_URI && js_is_among(c, reserved))) {
            js_append_char(vm, builder, c);
            at++;
            continue;
        }
        ucs4_t code;
        uint8_t bytes[4];
        int units = u16_mbtoucr(&code, text.chars + at, text.length - at);
        if (units < 0)
            refuse(vm);
        for (int i = 0, count = u8_uctomb(bytes, code, sizeof bytes); i < count; i++)
            append_escape(vm, builder, bytes[i]);
        at += (size_t)units;
    }
    return js_finish_builder(vm, builder);
}

/* The byte that an escape there stands for, or -1. */
static int escaped_byte(js_text text, size_t at) {
    return at < text.length && text.chars[at] == '%' ? js_hex_at(text, at + 1, 2) : -1;
}

/* Returns the number of escapes that the character takes. */
static size_t decode_character(js_vm *vm, js_text text, size_t at, ucs4_t *code) {
    uint8_t bytes[4];
    size_t count = 0;
    for (int byte; count < sizeof bytes && (byte = escaped_byte(text, at + 3 * count)) >= 0;)
        bytes[count++] = (uint8_t)byte;
    int used = count ? u8_mbtoucr(code, bytes, count) : -1;
    if (used < 0)
        refuse(vm);
    return (size_t)used;
}

static gc_value decode(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    if (js_find_unit(js_text_of(vm, ARG(0)), '%') == JS_NOT_FOUND)
        return ARG(0);
    gc_value *builder = js_new_builder(vm);
    for (size_t at = 0; at < js_length(ARG(0));) {
        js_text text = js_text_of(vm, ARG(0));
        js_char units[2] = {text.chars[at]};
        ucs4_t code = 0;
        size_t used = units[0] == '%' ? 3 * decode_character(vm, text, at, &code) : 0;
        int count = 1;
        if (!used || (call.variant == WHOLE_URI && js_is_among(code, reserved)))
            used = 1;
        else
            count = u16_uctomb(units, code, 2);
        for (int i = 0; i < count; i++)
            js_append_char(vm, builder, units[i]);
        at += used;
    }
    return js_finish_builder(vm, builder);
}

static gc_value escape(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    gc_value *builder = js_new_builder(vm);
    for (size_t at = 0; at < js_length(ARG(0)); at++) {
        js_char c = js_text_of(vm, ARG(0)).chars[at];
        if (is_plain(c, "@*_+-./"))
            js_append_char(vm, builder, c);
        else
            append_escape(vm, builder, c);
    }
    return js_finish_builder(vm, builder);
}

static gc_value unescape(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    gc_value *builder = js_new_builder(vm);
    for (size_t at = 0; at < js_length(ARG(0));) {
        js_text text = js_text_of(vm, ARG(0));
        bool wide = text.chars[at] == '%' && at + 1 < text.length && text.chars[at + 1] == 'u';
        int code = wide ? js_hex_at(text, at + 2, 4) : escaped_byte(text, at);
        js_append_char(vm, builder, code < 0 ? text.chars[at] : (js_char)code);
        at += code < 0 ? 1 : wide ? 6 : 3;
    }
    return js_finish_builder(vm, builder);
}

const js_builtin js_uri_functions[] = {METHOD("encodeURI", encode, 1, WHOLE_URI),
                                       METHOD("encodeURIComponent", encode, 1, COMPONENT),
                                       METHOD("decodeURI", decode, 1, WHOLE_URI),
                                       METHOD("decodeURIComponent", decode, 1, COMPONENT),
                                       METHOD("escape", escape, 1),
                                       METHOD("unescape", unescape, 1),
                                       END_OF_LIST};
