/* String (22.1): the constructor, and the methods that see only code units. */
#include "languages/js/library/regexp.h"

#include <math.h>

void js_refuse_this(js_vm *vm, js_call_site call) {
    const char *name = js_builtin_of(JS_CALLEE_OF(call))->name;
    js_throw_type_error(vm, "String.prototype%s%s called on null or undefined",
                        *name == '[' ? "" : ".", name);
}

gc_value js_convert_this(js_vm *vm, js_call_site call) {
    js_need_coercible_this(vm, call);
    return js_to_flat(vm, THIS);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!call.constructing && js_is_symbol(ARG(0)))
        return js_symbol_to_string(vm, ARG(0));
    return js_wrap_if_constructing(vm, call,
                                   call.count ? js_to_string(vm, ARG(0)) : vm->roots.empty_string);
}

static gc_value from_char_code(js_vm *vm, js_call_site call) {
    for (size_t i = 0; i < call.count; i++)
        if (!gc_is_fixnum(ARG(i)))
            ARG(i) = js_count(js_to_uint32(vm, ARG(i)));
    if (call.count == 1)
        return js_character(vm, (js_char)js_count_value(ARG(0)));
    gc_value string = js_new_string(vm, call.count);
    for (size_t i = 0; i < call.count; i++)
        js_string_of(string)->chars[i] = (js_char)js_count_value(ARG(i));
    return string;
}

static gc_value from_code_point(js_vm *vm, js_call_site call) {
    size_t length = 0;
    for (size_t i = 0; i < call.count; i++) {
        double c = js_number_of(vm, ARG(i));
        if (!(c >= 0 && c <= 0x10FFFF && c == floor(c)))
            js_throw_range_error(vm, "Invalid code point %s", js_describe(vm, ARG(i)));
        ARG(i) = js_count((size_t)c);
        length += js_units_in((uint32_t)c);
    }
    if (length == 1)
        return js_character(vm, (js_char)js_count_value(ARG(0)));
    gc_value string = js_new_string(vm, length);
    js_char *to = js_string_of(string)->chars;
    for (size_t i = 0; i < call.count; i++)
        to += js_encode_utf16((uint32_t)js_count_value(ARG(i)), to);
    return string;
}

static gc_value raw(js_vm *vm, js_call_site call) {
    gc_value cooked = js_to_object(vm, ARG(0));
    ARG(0) = js_to_object(vm, js_get(vm, cooked, JS_NAME(vm, raw)));
    size_t count = js_length_of(vm, ARG(0));
    gc_value *result = js_new_builder(vm);
    for (size_t i = 0; i < count; i++) {
        js_append_string(vm, result, js_to_string(vm, js_get_computed(vm, ARG(0), js_count(i))));
        if (i + 1 < count && i + 1 < call.count)
            js_append_string(vm, result, js_to_string(vm, ARG(i + 1)));
    }
    return js_finish_builder(vm, result);
}

static gc_value value_of(js_vm *vm, js_call_site call) {
    return js_is_string(THIS) ? THIS : js_this_primitive(vm, call, TYPE_STRING);
}

/* Converts `this`, and gives the first argument as an index. One that is negative, or beyond any
 * string, becomes huge. */
GC_INLINE size_t this_and_index(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    if (GC_LIKELY(gc_is_fixnum(ARG(0))))
        return js_count_value(ARG(0));
    return (size_t)(int64_t)fmax(fmin(js_to_integer(vm, ARG(0)), INT32_MAX), INT32_MIN);
}

static gc_value char_code_at(js_vm *vm, js_call_site call) {
    size_t index = this_and_index(vm, call);
    return index < js_length(THIS) ? js_count(js_text_of(vm, THIS).chars[index])
                                   : js_number(vm, NAN);
}

static gc_value char_at(js_vm *vm, js_call_site call) {
    size_t index = this_and_index(vm, call);
    return index < js_length(THIS) ? js_character(vm, js_text_of(vm, THIS).chars[index])
                                   : vm->roots.empty_string;
}

static gc_value code_point_at(js_vm *vm, js_call_site call) {
    size_t index = this_and_index(vm, call);
    return index < js_length(THIS) ? js_count(js_code_point_at(js_text_of(vm, THIS), index))
                                   : JS_UNDEFINED;
}

static gc_value at(js_vm *vm, js_call_site call) {
    size_t index = this_and_index(vm, call);
    index += (int64_t)index < 0 ? js_length(THIS) : 0;
    return index < js_length(THIS) ? js_character(vm, js_text_of(vm, THIS).chars[index])
                                   : JS_UNDEFINED;
}

static gc_value concat(js_vm *vm, js_call_site call) {
    if (!js_is_string(THIS)) /* a rope stays one, so that appending takes linear time */
        js_this_to_string(vm, call);
    for (size_t i = 0; i < call.count; i++) {
        gc_value string = js_to_string(vm, ARG(i));
        THIS = js_concatenate(vm, THIS, string);
    }
    return THIS;
}

/* These two have the common cases inline. `absent` is what undefined stands for. */
GC_INLINE size_t clamped(js_vm *vm, gc_value value, size_t length, size_t absent) {
    if (gc_is_fixnum(value) && js_count_value(value) <= length)
        return js_count_value(value);
    return value == JS_UNDEFINED ? absent : js_clamped_index(vm, value, length);
}

GC_INLINE size_t relative(js_vm *vm, gc_value value, size_t length, size_t absent) {
    if (gc_is_fixnum(value) && js_count_value(value) <= length)
        return js_count_value(value);
    return value == JS_UNDEFINED ? absent : js_relative_index(vm, value, length);
}

static gc_value position_or_none(size_t position) {
    return position == JS_NOT_FOUND ? gc_fixnum(-1) : js_count(position);
}

static gc_value index_of(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    js_make_flat(vm, &ARG(0));
    size_t start = clamped(vm, ARG(1), js_length(THIS), 0);
    return position_or_none(js_find_text(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), start));
}

static gc_value last_index_of(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    js_make_flat(vm, &ARG(0));
    double limit = js_number_of(vm, ARG(1));
    size_t start = limit <= 0 ? 0 : (size_t)fmin(limit, (double)js_length(THIS));
    return position_or_none(js_find_last_text(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), start));
}

enum {
    ANYWHERE = 0,
    AT_START = 1,
    AT_END = 2
};

/* includes, startsWith and endsWith. */
static gc_value contains(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    if (js_is_object(ARG(0)) && js_is_regexp(vm, ARG(0)))
        js_throw_type_error(
            vm, "First argument to String.prototype.%s must not be a regular expression",
            js_builtin_of(JS_CALLEE_OF(call))->name);
    js_make_flat(vm, &ARG(0));
    size_t length = js_length(THIS);
    size_t start = clamped(vm, ARG(1), length, call.variant == AT_END ? length : 0);
    js_text text = js_text_of(vm, THIS), part = js_text_of(vm, ARG(0));
    if (call.variant == ANYWHERE)
        return js_boolean(js_find_text(text, part, start) != JS_NOT_FOUND);
    if (part.length > (call.variant == AT_END ? start : length - start))
        return JS_FALSE;
    return js_boolean(
        js_has_text_at(text, part, call.variant == AT_END ? start - part.length : start));
}

static gc_value slice(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t length = js_length(THIS), start = relative(vm, ARG(0), length, 0);
    size_t end = relative(vm, ARG(1), length, length);
    return js_substring(vm, THIS, start, end > start ? end : start);
}

static gc_value substring(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t length = js_length(THIS), a = clamped(vm, ARG(0), length, 0);
    size_t b = clamped(vm, ARG(1), length, length);
    return js_substring(vm, THIS, a < b ? a : b, a < b ? b : a);
}

static gc_value substr(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t start = relative(vm, ARG(0), js_length(THIS), 0), rest = js_length(THIS) - start;
    size_t count = clamped(vm, ARG(1), rest, rest);
    return js_substring(vm, THIS, start, start + count);
}

static gc_value trim(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    js_text text = js_text_of(vm, THIS);
    size_t start = 0, end = text.length;
    while (call.variant & AT_START && start < end && js_is_space(text.chars[start]))
        start++;
    while (call.variant & AT_END && start < end && js_is_space(text.chars[end - 1]))
        end--;
    return js_substring(vm, THIS, start, end);
}

/* `unit` over and over, to that length. */
static gc_value filled(js_vm *vm, const gc_value *unit, size_t length) {
    if (length <= js_length(*unit))
        return js_substring(vm, *unit, 0, length);
    gc_value string = js_new_string(vm, length);
    js_char *chars = js_string_of(string)->chars;
    memcpy(chars, js_text_of(vm, *unit).chars, js_length(*unit) * sizeof *chars);
    for (size_t done = js_length(*unit); done < length; done *= 2)
        memcpy(chars + done, chars, (done < length - done ? done : length - done) * sizeof *chars);
    return string;
}

static gc_value repeat(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    double count = js_to_integer(vm, ARG(0));
    if (count < 0 || isinf(count))
        js_throw_range_error(vm, "Invalid count value: %s", js_describe(vm, ARG(0)));
    return filled(vm, &THIS, (size_t)fmin(count * (double)js_length(THIS), JS_MAX_STRING + 1));
}

static gc_value pad(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t length = js_to_length(vm, ARG(0));
    if (length <= js_length(THIS))
        return THIS;
    ARG(1) = ARG(1) == JS_UNDEFINED ? js_character(vm, ' ') : js_to_flat(vm, ARG(1));
    if (!js_length(ARG(1)))
        return THIS;
    gc_value padding =
        filled(vm, &ARG(1), length > JS_MAX_STRING ? length : length - js_length(THIS));
    return call.variant == AT_START ? js_concatenate(vm, padding, THIS)
                                    : js_concatenate(vm, THIS, padding);
}

static const js_builtin statics[] = {METHOD("fromCharCode", from_char_code, 1),
                                     METHOD("fromCodePoint", from_code_point, 1),
                                     METHOD("raw", raw, 1), END_OF_LIST};

static const js_builtin methods[] = {METHOD("toString", value_of, 0),
                                     METHOD("valueOf", value_of, 0),
                                     METHOD("at", at, 1),
                                     METHOD("charAt", char_at, 1),
                                     METHOD("charCodeAt", char_code_at, 1),
                                     METHOD("codePointAt", code_point_at, 1),
                                     METHOD("concat", concat, 1),
                                     METHOD("indexOf", index_of, 1),
                                     METHOD("lastIndexOf", last_index_of, 1),
                                     METHOD("includes", contains, 1, ANYWHERE),
                                     METHOD("startsWith", contains, 1, AT_START),
                                     METHOD("endsWith", contains, 1, AT_END),
                                     METHOD("slice", slice, 2),
                                     METHOD("substring", substring, 2),
                                     METHOD("substr", substr, 2),
                                     METHOD("trim", trim, 0, AT_START | AT_END),
                                     METHOD("trimStart", trim, 0, AT_START),
                                     ALIAS("trimLeft"),
                                     METHOD("trimEnd", trim, 0, AT_END),
                                     ALIAS("trimRight"),
                                     METHOD("repeat", repeat, 1),
                                     METHOD("padStart", pad, 1, AT_START),
                                     METHOD("padEnd", pad, 1, AT_END),
                                     END_OF_LIST};

const js_class js_class_String = {.constructor = CONSTRUCTOR("String", construct, 1),
                                  .methods = {methods, js_string_pattern_methods,
                                              js_string_unicode_methods, js_string_html_methods},
                                  .statics = {statics}};
