/* RegExp (15.10). The object holds its source, by which the matcher finds the compiled pattern. */
#include "languages/js/library/regexp.h"

/* As it would be written between slashes. */
static gc_value source_of(js_vm *vm, const gc_value *pattern) {
    gc_value *source = js_new_builder(vm);
    bool escaped = false, in_class = false;
    for (size_t i = 0; i < js_length(*pattern); i++) {
        js_char c = js_text_of(vm, *pattern).chars[i];
        if (!escaped && (js_ends_line(c) || (c == '/' && !in_class)))
            js_append_char(vm, source, '\\');
        if (js_ends_line(c))
            js_append_ascii(vm, source,
                            c == '\n'     ? "n"
                            : c == '\r'   ? "r"
                            : c == 0x2029 ? "u2029"
                                          : "u2028");
        else
            js_append_char(vm, source, c);
        in_class = escaped ? in_class : c == '[' || (in_class && c != ']');
        escaped = !escaped && c == '\\';
    }
    if (!js_length(*source))
        js_append_ascii(vm, source, "(?:)");
    return js_leave(vm, source, js_finish_builder(vm, source));
}

static gc_value flat_or_empty(js_vm *vm, gc_value value) {
    return value == JS_UNDEFINED ? vm->roots.empty_string : js_to_flat(vm, value);
}

static gc_value compile(js_vm *vm, gc_value given_pattern, gc_value given_flags) {
    gc_value *letters = js_hold(vm, given_flags);
    gc_value *pattern = js_hold(vm, flat_or_empty(vm, given_pattern));
    *letters = flat_or_empty(vm, *letters);
    unsigned flags;
    const char *fault = js_parse_flags(js_text_of(vm, *letters), &flags);
    if (fault || (fault = js_check_pattern(js_text_of(vm, *pattern))))
        js_throw_error(vm, JS_SYNTAX_ERROR, "in the pattern %s: %s", js_describe(vm, *pattern),
                       fault);
    return js_leave(vm, letters, js_new_regexp(vm, source_of(vm, pattern), flags));
}

gc_value js_to_regexp(js_vm *vm, gc_value pattern) {
    return js_has_type(pattern, TYPE_REGEXP) ? pattern : compile(vm, pattern, JS_UNDEFINED);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!js_has_type(ARG(0), TYPE_REGEXP))
        return compile(vm, ARG(0), ARG(1));
    if (ARG(1) != JS_UNDEFINED)
        js_throw_type_error(vm, "a copy of a RegExp cannot be given flags");
    return call.constructing
               ? js_new_regexp(vm, js_slot(vm, ARG(0), REGEXP_SOURCE),
                               (unsigned)js_count_value(js_slot(vm, ARG(0), REGEXP_FLAGS)))
               : ARG(0);
}

js_match js_search(js_vm *vm, gc_value regexp, gc_value flat, size_t start) {
    gc_value source = js_slot(vm, regexp, REGEXP_SOURCE);
    js_match match = js_match_pattern(&vm->matcher, js_text_of(vm, source), js_hash(vm, source),
                                      (unsigned)js_count_value(js_slot(vm, regexp, REGEXP_FLAGS)),
                                      js_text_of(vm, flat), start);
    if (match.fault)
        js_throw_range_error(vm, "cannot match the pattern %s: %s", js_describe(vm, source),
                             match.fault);
    return match;
}

gc_value js_capture(js_vm *vm, gc_value flat, js_match match, size_t group) {
    const size_t *span = match.offsets + 2 * group;
    return span[0] == JS_NO_CAPTURE ? JS_UNDEFINED : js_substring(vm, flat, span[0], span[1]);
}

/* While it has its first shape, the property is sure to be writable. */
void js_set_last_index(js_vm *vm, gc_value regexp, size_t index) {
    if (js_shape_of(vm, regexp) == vm->roots.regexp_shape)
        js_set_slot(vm, regexp, REGEXP_LAST_INDEX, js_count(index));
    else
        js_put(vm, regexp, JS_NAME(vm, lastIndex), js_count(index), true);
}

static js_match next_match(js_vm *vm, const gc_value *regexp, const gc_value *flat) {
    double start = js_to_integer(vm, js_slot(vm, *regexp, REGEXP_LAST_INDEX));
    bool global = js_is_global(vm, *regexp);
    js_match match = {0};
    if (!global || (start >= 0 && start <= (double)js_length(*flat)))
        match = js_search(vm, *regexp, *flat, global ? (size_t)start : 0);
    if (global || !match.groups)
        js_set_last_index(vm, *regexp, match.groups ? match.offsets[1] : 0);
    return match;
}

gc_value js_exec(js_vm *vm, const gc_value *regexp, const gc_value *flat) {
    js_match match = next_match(vm, regexp, flat);
    if (!match.groups)
        return JS_NULL;
    gc_value *captures = js_hold(vm, js_new_vector(vm, TYPE_VECTOR, match.groups));
    for (size_t group = 0; group < match.groups; group++) {
        gc_value capture = js_capture(vm, *flat, match, group);
        js_set_slot(vm, *captures, group, capture);
    }
    gc_value slots[] = {vm->roots.match_shape,      JS_ABSENT, *captures, js_count(match.groups),
                        js_count(match.offsets[0]), *flat};
    js_release(vm, captures);
    return gc_make(vm->heap, TYPE_ARRAY, 0, sizeof slots / sizeof *slots, slots);
}

static void need_regexp(js_vm *vm, js_call_site call) {
    if (!js_has_type(THIS, TYPE_REGEXP))
        js_refuse_call(vm, call, "a RegExp", THIS);
}

enum {
    EXEC,
    TEST
};

static gc_value exec(js_vm *vm, js_call_site call) {
    need_regexp(vm, call);
    ARG(0) = js_to_flat(vm, ARG(0));
    return call.variant == TEST ? js_boolean(next_match(vm, &THIS, &ARG(0)).groups)
                                : js_exec(vm, &THIS, &ARG(0));
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    need_regexp(vm, call);
    size_t flags = js_count_value(js_slot(vm, THIS, REGEXP_FLAGS));
    gc_value *text = js_new_builder(vm);
    js_append_char(vm, text, '/');
    js_append_string(vm, text, js_slot(vm, THIS, REGEXP_SOURCE));
    js_append_char(vm, text, '/');
    js_append_ascii(vm, text, flags & JS_GLOBAL ? "g" : "");
    js_append_ascii(vm, text, flags & JS_IGNORE_CASE ? "i" : "");
    js_append_ascii(vm, text, flags & JS_MULTILINE ? "m" : "");
    return js_finish_builder(vm, text);
}

void js_open_regexp(js_vm *vm) {
    static const js_builtin methods[] = {
        {"exec", exec, 1, EXEC}, {"test", exec, 1, TEST}, {"toString", to_string, 0, 0}, {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_REGEXP];
    js_add_constructor(vm, (js_builtin){"RegExp", construct, 2, 0}, prototype);
    js_add_builtins(vm, prototype, methods);
}
