/* The methods of String that take a pattern (15.5.4.10 to 14). */
#include "languages/js/library/regexp.h"

/* A pattern is a RegExp or a flat string. For the second, the match is written to `span`. */
static js_match find(js_vm *vm, gc_value pattern, gc_value flat, size_t start, size_t span[2]) {
    if (start > js_length(flat))
        return (js_match){0};
    if (!js_is_string(pattern))
        return js_search(vm, pattern, flat, start);
    span[0] = js_find_text(js_text_of(vm, flat), js_text_of(vm, pattern), start);
    span[1] = span[0] + js_length(pattern);
    return (js_match){span[0] != JS_NOT_FOUND, span, NULL};
}

static gc_value to_pattern(js_vm *vm, gc_value value) {
    return js_has_type(value, TYPE_REGEXP) ? value : js_to_flat(vm, value);
}

/* Where to look next: an empty match must not be found again. */
static size_t past(js_match match) {
    return match.offsets[1] + (match.offsets[0] == match.offsets[1]);
}

static gc_value match(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = js_to_regexp(vm, ARG(0));
    if (!js_is_global(vm, ARG(0)))
        return js_exec(vm, &ARG(0), &THIS);
    js_set_last_index(vm, ARG(0), 0);
    gc_value *matches = js_hold(vm, js_new_array(vm, 0));
    size_t span[2];
    for (js_match found = find(vm, ARG(0), THIS, 0, span); found.groups;
         found = find(vm, ARG(0), THIS, past(found), span)) {
        gc_value whole = js_capture(vm, THIS, found, 0);
        js_push(vm, *matches, whole);
    }
    return js_array_length(vm, *matches) ? *matches : JS_NULL;
}

static gc_value search(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = js_to_regexp(vm, ARG(0));
    js_match found = js_search(vm, ARG(0), THIS, 0);
    return found.groups ? js_count(found.offsets[0]) : gc_fixnum(-1);
}

/* What follows a '$' at `at`: the span of the subject that it stands for, and its own length. That
 * is 0 if it stands for nothing. */
static size_t read_reference(js_text text, size_t at, js_match found, size_t subject_length,
                             size_t span[2]) {
    js_char c = text.chars[at];
    size_t group = js_digit_value(c), used = 1;
    if (c == '`' || c == '\'') {
        span[0] = c == '`' ? 0 : found.offsets[1];
        span[1] = c == '`' ? found.offsets[0] : subject_length;
        return 1;
    }
    if (js_is_digit(c) && at + 1 < text.length && js_is_digit(text.chars[at + 1]) &&
        10 * group + js_digit_value(text.chars[at + 1]) < found.groups)
        group = 10 * group + js_digit_value(text.chars[at + 1]), used = 2;
    if (c == '&')
        group = 0;
    else if (!js_is_digit(c) || group == 0 || group >= found.groups)
        return 0;
    bool took_part = found.offsets[2 * group] != JS_NO_CAPTURE;
    span[0] = took_part ? found.offsets[2 * group] : 0;
    span[1] = took_part ? found.offsets[2 * group + 1] : 0;
    return used;
}

static void append_template(js_vm *vm, js_call_site call, gc_value *result, js_match found) {
    size_t copied = 0, length = js_length(ARG(1));
    for (size_t at = 0; at + 1 < length; at++) {
        js_text text = js_text_of(vm, ARG(1));
        if (text.chars[at] != '$')
            continue;
        size_t span[2] = {0, 0};
        bool doubled = text.chars[at + 1] == '$';
        size_t used = doubled ? 1 : read_reference(text, at + 1, found, js_length(THIS), span);
        if (!used)
            continue;
        js_append_span(vm, result, ARG(1), copied, at + doubled);
        js_append_span(vm, result, THIS, span[0], span[1]);
        at += used;
        copied = at + 1;
    }
    js_append_span(vm, result, ARG(1), copied, length);
}

/* The function may match too, which spoils `found`. */
static void append_answer(js_vm *vm, js_call_site call, gc_value *result, js_match found) {
    js_check_stack(vm, found.groups);
    const gc_value *arguments = js_top(vm);
    for (size_t group = 0; group < found.groups; group++)
        js_hold(vm, js_capture(vm, THIS, found, group));
    js_hold(vm, js_count(found.offsets[0]));
    js_hold(vm, THIS);
    gc_value answer = js_call(vm, ARG(1), JS_UNDEFINED, found.groups + 2, arguments);
    js_append_string(vm, result, js_to_string(vm, js_leave(vm, arguments, answer)));
}

static gc_value replace(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    ARG(0) = to_pattern(vm, ARG(0));
    if (!js_is_callable(ARG(1)))
        ARG(1) = js_to_flat(vm, ARG(1));
    bool global = !js_is_string(ARG(0)) && js_is_global(vm, ARG(0));
    if (global)
        js_set_last_index(vm, ARG(0), 0);
    size_t span[2], copied = 0;
    js_match found = find(vm, ARG(0), THIS, 0, span);
    if (!found.groups)
        return THIS;
    gc_value *result = js_new_builder(vm);
    while (found.groups) {
        size_t next = past(found);
        js_append_span(vm, result, THIS, copied, found.offsets[0]);
        copied = found.offsets[1];
        (js_is_string(ARG(1)) ? append_template : append_answer)(vm, call, result, found);
        found = global ? find(vm, ARG(0), THIS, next, span) : (js_match){0};
    }
    js_append_span(vm, result, THIS, copied, js_length(THIS));
    return js_finish_builder(vm, result);
}

static void push_below(js_vm *vm, const gc_value *array, size_t limit, gc_value value) {
    if (js_array_length(vm, *array) < limit)
        js_push(vm, *array, value);
}

static gc_value split(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    size_t limit = ARG(1) == JS_UNDEFINED ? JS_MAX_ARRAY_LENGTH : js_to_uint32(vm, ARG(1));
    size_t length = js_length(THIS), copied = 0, span[2];
    bool splits = ARG(0) != JS_UNDEFINED;
    if (splits)
        ARG(0) = to_pattern(vm, ARG(0));
    gc_value *parts = js_hold(vm, js_new_array(vm, 0));
    if (splits && !length && find(vm, ARG(0), THIS, 0, span).groups)
        return *parts;
    for (size_t at = 0; splits && js_array_length(vm, *parts) < limit;) {
        js_match found = find(vm, ARG(0), THIS, at, span);
        if (!found.groups || found.offsets[0] == length)
            break;
        at = past(found);
        if (found.offsets[1] == copied)
            continue;
        push_below(vm, parts, limit, js_substring(vm, THIS, copied, found.offsets[0]));
        for (size_t group = 1; group < found.groups; group++)
            push_below(vm, parts, limit, js_capture(vm, THIS, found, group));
        copied = found.offsets[1];
    }
    push_below(vm, parts, limit, js_substring(vm, THIS, copied, length));
    return *parts;
}

void js_open_string_patterns(js_vm *vm) {
    static const js_builtin methods[] = {{"match", match, 1, 0},
                                         {"search", search, 1, 0},
                                         {"replace", replace, 2, 0},
                                         {"split", split, 2, 0},
                                         {0}};
    js_add_builtins(vm, &vm->roots.prototypes[TYPE_STRING], methods);
}
