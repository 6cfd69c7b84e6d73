/* Making, quoting and measuring the texts that show values. */
#include "languages/js/host/inspect.h"

#include <stdarg.h>
#include <stdio.h>
#include <uniwidth.h>

enum {
    SHORT_STRING = 16 /* which is never split into lines */
};

static void append_list(js_vm *vm, gc_value *builder, const char *format, va_list arguments) {
    for (; *format; format++) {
        char digits[24];
        if (*format != '%') {
            js_append_char(vm, builder, (js_char)*format);
            continue;
        }
        switch (*++format) {
        case 'v':
            js_append_string(vm, builder, *va_arg(arguments, const gc_value *));
            break;
        case 's':
            js_append_ascii(vm, builder, va_arg(arguments, const char *));
            break;
        case 'z':
            snprintf(digits, sizeof digits, "%zu", va_arg(arguments, size_t));
            js_append_ascii(vm, builder, digits);
            break;
        case 'p':
            js_append_ascii(vm, builder, va_arg(arguments, size_t) == 1 ? "" : "s");
            break;
        default:
            for (size_t spaces = va_arg(arguments, size_t); spaces > 0; spaces--)
                js_append_char(vm, builder, ' ');
        }
    }
}

void js_append_format(js_vm *vm, gc_value *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_list(vm, builder, format, arguments);
    va_end(arguments);
}

gc_value js_sprint(js_vm *vm, const char *format, ...) {
    gc_value *builder = js_new_builder(vm);
    va_list arguments;
    va_start(arguments, format);
    append_list(vm, builder, format, arguments);
    va_end(arguments);
    return js_leave(vm, builder, js_finish_builder(vm, builder));
}

/* Just past the line feed, or else the length. */
static size_t end_of_line(js_text text, size_t start) {
    while (start < text.length && text.chars[start++] != '\n')
        continue;
    return start;
}

bool js_has_newline(const js_vm *vm, gc_value flat) {
    js_text text = js_text_of(vm, flat);
    return text.length && text.chars[end_of_line(text, 0) - 1] == '\n';
}

gc_value js_indent_lines(js_vm *vm, gc_value text, size_t spaces) {
    text = js_flatten(vm, text);
    if (!spaces || !js_has_newline(vm, text))
        return text;
    gc_value *held = js_hold(vm, text), *builder = js_new_builder(vm);
    for (size_t i = 0; i < js_length(*held); i++) {
        js_char c = js_text_of(vm, *held).chars[i];
        js_append_char(vm, builder, c);
        if (c == '\n')
            js_append_format(vm, builder, "%_", spaces);
    }
    return js_leave(vm, held, js_finish_builder(vm, builder));
}

gc_value js_escape(js_vm *vm, gc_value flat, char quote) {
    gc_value *held = js_hold(vm, flat), *builder = js_new_builder(vm);
    for (size_t i = 0, units; i < js_length(*held); i += units) {
        uint32_t c = js_code_point_at(js_text_of(vm, *held), i);
        char escape[12] = "";
        units = js_units_in(c);
        if (c == '\\' || (c == '\'' && quote == '\''))
            snprintf(escape, sizeof escape, "\\%c", (char)c);
        else if (c >= '\b' && c <= '\r' && c != '\v')
            snprintf(escape, sizeof escape, "\\%c", "btnvfr"[c - '\b']);
        else if (c < ' ' || (c >= 0x7F && c <= 0x9F))
            snprintf(escape, sizeof escape, "\\x%02X", c);
        else if (js_is_lead_surrogate(c) || js_is_trail_surrogate(c))
            snprintf(escape, sizeof escape, "\\u%x", c);
        if (*escape)
            js_append_ascii(vm, builder, escape);
        else
            js_append_span(vm, builder, *held, i, i + units);
    }
    return js_leave(vm, held, js_finish_builder(vm, builder));
}

/* The first of ', " and ` that needs no escape, or else the first. */
static const char *quote_for(js_text text) {
    bool has_single = false, has_double = false, has_template = false;
    for (size_t i = 0; i < text.length; i++) {
        js_char c = text.chars[i];
        has_single |= c == '\'';
        has_double |= c == '"';
        has_template |= c == '`' || (c == '{' && i > 0 && text.chars[i - 1] == '$');
    }
    return !has_single ? "'" : !has_double ? "\"" : !has_template ? "`" : "'";
}

gc_value js_quote(js_vm *vm, gc_value flat) {
    const char *quote = quote_for(js_text_of(vm, flat));
    gc_value *escaped = js_hold(vm, js_escape(vm, flat, *quote));
    return js_leave(vm, escaped, js_sprint(vm, "%s%v%s", quote, escaped, quote));
}

gc_value js_show_string(js_inspector *in, gc_value string) {
    js_vm *vm = in->vm;
    gc_value *held = js_hold(vm, js_flatten(vm, string)), *builder = js_new_builder(vm);
    size_t whole = js_length(*held), start = 0;
    size_t length = (double)whole > in->max_chars ? (size_t)in->max_chars : whole;
    bool splits = length > SHORT_STRING && (double)(length + in->indentation + 4) > in->line_width;
    do {
        size_t end =
            splits ? end_of_line((js_text){js_text_of(vm, *held).chars, length}, start) : length;
        if (start > 0)
            js_append_format(vm, builder, " +\n%_", in->indentation + 2);
        js_append_string(vm, builder, js_quote(vm, js_substring(vm, *held, start, end)));
        start = end;
    } while (start < length);
    if (length < whole)
        js_append_format(vm, builder, "... %z more character%p", whole - length, whole - length);
    return js_leave(vm, held, js_finish_builder(vm, builder));
}

/* In a terminal's columns. */
size_t js_display_width(js_text text) {
    size_t width = 0;
    for (size_t i = 0; i < text.length; i++) {
        uint32_t c = js_code_point_at(text, i);
        int columns = c < 0x7F ? c >= ' ' : c == 0xAD ? 1 : uc_width(c, "UTF-8");
        width += columns > 0 ? (size_t)columns : 0;
        i += c > 0xFFFF;
    }
    return width;
}
