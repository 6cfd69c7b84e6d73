/* One match of a RegExp, and the array that describes it (22.2.7). */
#include "languages/js/library/regexp.h"

/* The properties that match_shape has after the length. */
enum {
    MATCH_INDEX = ARRAY_LENGTH + 1,
    MATCH_INPUT,
    MATCH_GROUPS
};

js_matcher *js_matcher_of(js_vm *vm) {
    if (!vm->matcher && !(vm->matcher = js_new_matcher()))
        js_out_of_memory(vm, "the system has no memory for regular expressions");
    return vm->matcher;
}

void js_set_last_index(js_vm *vm, gc_value object, size_t index) {
    if (js_shape_of(vm, object) == vm->roots.regexp_shape)
        js_set_slot(vm, object, REGEXP_LAST_INDEX, js_count(index));
    else
        js_put(vm, object, JS_NAME(vm, lastIndex), js_count(index), true);
}

static _Noreturn void give_up(js_vm *vm, gc_value regexp) {
    js_throw_range_error(vm, "Cannot match the pattern %s: %s",
                         js_describe(vm, js_slot(vm, regexp, REGEXP_SOURCE)),
                         js_matcher_fault(vm->matcher));
}

static js_ticket ticket_of(js_vm *vm, gc_value regexp) {
    js_ticket ticket = js_count_value(js_slot(vm, regexp, REGEXP_PATTERN));
    if (GC_LIKELY(ticket && js_is_compiled(vm->matcher, ticket)))
        return ticket;
    gc_value source = js_slot(vm, regexp, REGEXP_SOURCE);
    ticket = js_compile_pattern(js_matcher_of(vm), js_text_of(vm, source), js_hash(vm, source),
                                js_regexp_flags(vm, regexp));
    if (!ticket)
        give_up(vm, regexp);
    js_set_slot(vm, regexp, REGEXP_PATTERN, js_count(ticket));
    return ticket;
}

js_match js_search(js_vm *vm, gc_value regexp, gc_value flat, size_t start, bool sticky) {
    if (start > js_length(flat))
        return (js_match){0};
    js_ticket ticket = ticket_of(vm, regexp);
    js_match match = js_match_pattern(vm->matcher, ticket, js_text_of(vm, flat), start, sticky);
    if (match.groups)
        vm->roots.last_match[JS_LAST_SUBJECT] = vm->roots.last_match[JS_LAST_INPUT] = flat;
    else if (js_matcher_fault(vm->matcher))
        give_up(vm, regexp);
    return match;
}

js_match js_next_match(js_vm *vm, const gc_value *regexp, const gc_value *flat) {
    gc_value index = js_slot(vm, *regexp, REGEXP_LAST_INDEX);
    bool is_count = gc_is_fixnum(index) && gc_fixnum_value(index) >= 0;
    size_t start = is_count ? js_count_value(index) : js_to_length(vm, index);
    unsigned flags = js_regexp_flags(vm, *regexp);
    if (!(flags & (JS_GLOBAL | JS_STICKY)))
        return js_search(vm, *regexp, *flat, 0, false);
    js_match match = js_search(vm, *regexp, *flat, start, flags & JS_STICKY);
    js_set_last_index(vm, *regexp, match.groups ? match.offsets[1] : 0);
    return match;
}

gc_value js_capture(js_vm *vm, gc_value flat, js_match match, size_t group) {
    const uint32_t *span = match.offsets + 2 * group;
    return span[0] == JS_NO_CAPTURE ? JS_UNDEFINED : js_substring(vm, flat, span[0], span[1]);
}

const js_text *js_names_in(js_vm *vm, gc_value regexp) {
    js_ticket ticket = ticket_of(vm, regexp);
    return js_group_names(vm->matcher, ticket);
}

gc_value js_named_captures(js_vm *vm, const js_text *names, gc_value captures) {
    if (!names)
        return JS_UNDEFINED;
    const gc_value *array = js_hold(vm, captures);
    const gc_value *groups = js_hold(vm, js_new_object(vm, TYPE_OBJECT, JS_NULL));
    for (size_t group = 1; group < js_array_length(vm, *array); group++) {
        if (!names[group].length)
            continue;
        gc_value key = js_string_from_text(vm, names[group]);
        js_hash(vm, key);
        js_add_named(vm, *groups, key, js_element(vm, *array, group), JS_PLAIN, JS_NAMED_KEY);
    }
    return js_leave(vm, array, *groups);
}

static gc_value indices_of(js_vm *vm, js_match match, const js_text *names) {
    const gc_value *indices = js_hold(vm, js_new_array(vm, match.groups));
    for (size_t group = 0; group < match.groups; group++) {
        gc_value ends[] = {js_count(match.offsets[2 * group]),
                           js_count(match.offsets[2 * group + 1])};
        gc_value pair =
            match.offsets[2 * group] == JS_NO_CAPTURE ? JS_UNDEFINED : js_array_of(vm, 2, ends);
        js_set_element(vm, *indices, group, pair);
    }
    gc_value groups = js_named_captures(vm, names, *indices);
    js_add_property(vm, *indices, JS_NAME(vm, groups), groups, JS_PLAIN);
    return js_leave(vm, indices, *indices);
}

static gc_value builtin_exec(js_vm *vm, const gc_value *regexp, const gc_value *flat) {
    js_match match = js_next_match(vm, regexp, flat);
    if (!match.groups)
        return JS_NULL;
    gc_value elements = js_new_elements(vm, match.groups);
    gc_value slots[] = {vm->roots.match_shape,      JS_ABSENT, elements,    js_count(match.groups),
                        js_count(match.offsets[0]), *flat,     JS_UNDEFINED};
    const gc_value *array = js_hold(vm, gc_make(vm->heap, TYPE_ARRAY, 0, MATCH_GROUPS + 1, slots));
    for (size_t group = 0; group < match.groups; group++) {
        gc_value capture = js_capture(vm, *flat, match, group);
        js_set_element(vm, *array, group, capture);
    }
    const js_text *names = match.groups > 1 ? js_names_in(vm, *regexp) : NULL;
    if (names) {
        gc_value groups = js_named_captures(vm, names, *array);
        js_set_slot(vm, *array, MATCH_GROUPS, groups);
    }
    if (js_regexp_flags(vm, *regexp) & JS_HAS_INDICES) {
        gc_value indices = indices_of(vm, match, names);
        js_add_property(vm, *array, JS_NAME(vm, indices), indices, JS_PLAIN);
    }
    return js_leave(vm, array, *array);
}

gc_value js_exec(js_vm *vm, const gc_value *object, const gc_value *flat) {
    if (js_is_plain_regexp(vm, *object))
        return builtin_exec(vm, object, flat);
    gc_value exec = js_get(vm, *object, JS_NAME(vm, exec));
    if (js_is_callable(exec)) {
        gc_value result = js_call(vm, exec, *object, 1, flat);
        if (result != JS_NULL && !js_is_object(result))
            js_throw_type_error(vm, "exec must give an object or null, not %s",
                                js_describe(vm, result));
        return result;
    }
    if (!js_has_type(*object, TYPE_REGEXP))
        js_throw_type_error(vm, "%s is not a RegExp, and has no exec", js_describe(vm, *object));
    return builtin_exec(vm, object, flat);
}

gc_value js_move_past(js_vm *vm, const gc_value *object, const gc_value *flat, gc_value result,
                      unsigned flags) {
    const gc_value *matched = js_hold(vm, js_to_string(vm, js_get(vm, result, js_count(0))));
    if (!js_length(*matched)) {
        size_t index = js_to_length(vm, js_get(vm, *object, JS_NAME(vm, lastIndex)));
        js_set_last_index(vm, *object, js_advance(vm, *flat, index, flags));
    }
    return js_leave(vm, matched, *matched);
}

gc_value js_regexp_exec(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_REGEXP, "a RegExp");
    js_make_flat(vm, &ARG(0));
    return builtin_exec(vm, &THIS, &ARG(0));
}

gc_value js_regexp_test(js_vm *vm, js_call_site call) {
    if (!js_is_object(THIS))
        js_need_object(vm, call, THIS);
    js_make_flat(vm, &ARG(0));
    return js_boolean(js_is_plain_regexp(vm, THIS) ? js_next_match(vm, &THIS, &ARG(0)).groups != 0
                                                   : js_exec(vm, &THIS, &ARG(0)) != JS_NULL);
}
