/* Replacing what matches a string or a RegExp, by a template or by what a function answers. */
#include "languages/js/library/regexp.h"

typedef struct {
    const gc_value *subject, *replacement; /* the second is a flat string or a function */
    gc_value *result;                      /* a builder */
    size_t copied;                         /* so much of the subject is dealt with */
} replacing;

/* Its groups are given by the matcher's offsets, or else as values. */
typedef struct {
    size_t start, end;
    js_match match;
    const gc_value *values;
    const gc_value *named; /* the object of named groups, or NULL */
} occurrence;

static void append_group(js_vm *vm, const replacing *r, const occurrence *found, size_t group) {
    if (found->values) {
        if (found->values[group] != JS_UNDEFINED)
            js_append_string(vm, r->result, found->values[group]);
        return;
    }
    const uint32_t *span = found->match.offsets + 2 * group;
    if (span[0] != JS_NO_CAPTURE)
        js_append_span(vm, r->result, *r->subject, span[0], span[1]);
}

/* Each of these three appends what the template means by a '$' before `at`, and returns how many
 * characters it took after the '$'. That is 0 if it means nothing. */

static size_t append_numbered(js_vm *vm, const replacing *r, const occurrence *found, size_t at) {
    js_text text = js_text_of(vm, *r->replacement);
    size_t group = js_digit_value(text.chars[at]), used = 1;
    if (at + 1 < text.length && js_is_digit(text.chars[at + 1]) &&
        10 * group + js_digit_value(text.chars[at + 1]) < found->match.groups)
        group = 10 * group + js_digit_value(text.chars[at + 1]), used = 2;
    if (group == 0 || group >= found->match.groups)
        return 0;
    append_group(vm, r, found, group);
    return used;
}

static size_t append_named(js_vm *vm, const replacing *r, const occurrence *found, size_t at) {
    size_t end = js_find_text(js_text_of(vm, *r->replacement), (js_text){&(js_char){'>'}, 1}, at);
    if (end == JS_NOT_FOUND)
        return 0;
    gc_value name = js_substring(vm, *r->replacement, at + 1, end);
    gc_value capture = js_get_computed(vm, *found->named, name);
    if (capture != JS_UNDEFINED)
        js_append_string(vm, r->result, js_to_string(vm, capture));
    return end + 1 - at;
}

static size_t append_reference(js_vm *vm, const replacing *r, const occurrence *found, size_t at) {
    js_char c = js_text_of(vm, *r->replacement).chars[at];
    size_t length = js_length(*r->subject);
    if (js_is_digit(c))
        return append_numbered(vm, r, found, at);
    if (c == '<' && found->named)
        return append_named(vm, r, found, at);
    if (c == '$')
        js_append_char(vm, r->result, c);
    else if (c == '&')
        append_group(vm, r, found, 0);
    else if (c == '`')
        js_append_span(vm, r->result, *r->subject, 0, found->start);
    else if (c == '\'')
        js_append_span(vm, r->result, *r->subject, found->end < length ? found->end : length,
                       length);
    else
        return 0;
    return 1;
}

/* GetSubstitution. */
static void append_template(js_vm *vm, const replacing *r, const occurrence *found) {
    for (size_t at = 0, length = js_length(*r->replacement); at < length;) {
        js_text rest = {js_text_of(vm, *r->replacement).chars + at, length - at - 1};
        size_t dollar = js_find_unit(rest, '$'),
               end = dollar == JS_NOT_FOUND ? length : at + dollar;
        js_append_span(vm, r->result, *r->replacement, at, end);
        if (end == length)
            break;
        size_t used = append_reference(vm, r, found, end + 1);
        if (!used)
            js_append_char(vm, r->result, '$');
        at = end + 1 + used;
    }
}

/* The function may match too, which spoils the offsets. */
static void append_answer(js_vm *vm, const replacing *r, const occurrence *found) {
    js_check_stack(vm, found->match.groups);
    gc_value *call = js_hold(vm, *r->replacement);
    js_hold(vm, JS_UNDEFINED);
    for (size_t group = 0; group < found->match.groups; group++)
        js_hold(vm, found->values ? found->values[group]
                                  : js_capture(vm, *r->subject, found->match, group));
    js_hold(vm, js_count(found->start));
    js_hold(vm, *r->subject);
    if (found->named)
        js_hold(vm, *found->named);
    js_append_string(vm, r->result, js_to_string(vm, js_finish_call(vm, call, false)));
}

static void substitute(js_vm *vm, replacing *r, const occurrence *found) {
    if (!r->result)
        r->result = js_new_builder(vm);
    if (found->start > r->copied)
        js_append_span(vm, r->result, *r->subject, r->copied, found->start);
    r->copied = found->end;
    (js_is_string(*r->replacement) ? append_template : append_answer)(vm, r, found);
}

static replacing begin(js_vm *vm, const gc_value *subject, gc_value *replacement) {
    if (!js_is_callable(*replacement))
        js_make_flat(vm, replacement);
    return (replacing){.subject = subject, .replacement = replacement};
}

static gc_value finish(js_vm *vm, const replacing *r) {
    if (!r->result)
        return *r->subject;
    /* A slice, so that a lexer which eats its input from the front takes linear time. */
    if (!js_length(*r->result) && r->copied < js_length(*r->subject))
        return js_substring(vm, *r->subject, r->copied, js_length(*r->subject));
    if (r->copied < js_length(*r->subject))
        js_append_span(vm, r->result, *r->subject, r->copied, js_length(*r->subject));
    return js_finish_builder(vm, r->result);
}

gc_value js_replace_text(js_vm *vm, const gc_value *flat, const gc_value *part,
                         gc_value *replacement, bool all) {
    replacing r = begin(vm, flat, replacement);
    size_t at = 0, length = js_length(*part);
    do {
        if ((at = js_find_text(js_text_of(vm, *flat), js_text_of(vm, *part), at)) == JS_NOT_FOUND)
            break;
        uint32_t span[] = {(uint32_t)at, (uint32_t)(at + length)};
        substitute(vm, &r, &(occurrence){.start = span[0], .end = span[1], .match = {1, span}});
        at += length ? length : 1;
    } while (all);
    return finish(vm, &r);
}

static gc_value named_captures(js_vm *vm, const js_text *names, const gc_value *flat,
                               js_match match) {
    const gc_value *captures = js_hold(vm, js_new_array(vm, match.groups));
    for (size_t group = 1; group < match.groups; group++) {
        gc_value capture = names[group].length ? js_capture(vm, *flat, match, group) : JS_UNDEFINED;
        js_set_element(vm, *captures, group, capture);
    }
    return js_leave(vm, captures, js_named_captures(vm, names, *captures));
}

/* The specification finds every match before it replaces any. A function can tell by RegExp.$1 and
 * its like, or by compiling the RegExp anew: the search then goes on with a copy of the old one. */
static void replace_plainly(js_vm *vm, replacing *r, gc_value *regexp) {
    unsigned flags = js_regexp_flags(vm, *regexp);
    const gc_value *source = js_hold(vm, js_slot(vm, *regexp, REGEXP_SOURCE));
    gc_value *named = js_hold(vm, JS_UNDEFINED);
    if (flags & JS_GLOBAL)
        js_set_last_index(vm, *regexp, 0);
    js_match match = flags & JS_GLOBAL ? js_search(vm, *regexp, *r->subject, 0, flags & JS_STICKY)
                                       : js_next_match(vm, regexp, r->subject);
    while (match.groups) {
        size_t next = js_past(vm, *r->subject, match, flags);
        const js_text *names = match.groups > 1 ? js_names_in(vm, *regexp) : NULL;
        if (names)
            *named = named_captures(vm, names, r->subject, match);
        substitute(
            vm, r,
            &(occurrence){match.offsets[0], match.offsets[1], match, NULL, names ? named : NULL});
        if (!(flags & JS_GLOBAL))
            break;
        if (js_slot(vm, *regexp, REGEXP_SOURCE) != *source || js_regexp_flags(vm, *regexp) != flags)
            *regexp = js_new_regexp(vm, *source, flags);
        match = js_search(vm, *regexp, *r->subject, next, flags & JS_STICKY);
    }
}

static gc_value results_of_exec(js_vm *vm, const gc_value *object, const gc_value *flat) {
    unsigned flags = js_get_flags(vm, *object);
    if (flags & JS_GLOBAL)
        js_set_last_index(vm, *object, 0);
    gc_value *results = js_hold(vm, js_new_array(vm, 0)), *result = js_hold(vm, JS_NULL);
    while ((*result = js_exec(vm, object, flat)) != JS_NULL) {
        js_push(vm, *results, *result);
        if (!(flags & JS_GLOBAL))
            break;
        js_move_past(vm, object, flat, *result, flags);
    }
    return js_leave(vm, results, *results);
}

/* One that starts before the end of the last is worked out all the same, and then dropped. */
static void substitute_result(js_vm *vm, replacing *r, gc_value given) {
    const gc_value *result = js_hold(vm, given);
    size_t count = js_length_of(vm, *result);
    const gc_value *values = js_hold(vm, js_to_string(vm, js_get(vm, *result, js_count(0))));
    size_t start =
        js_clamped_index(vm, js_get(vm, *result, JS_NAME(vm, index)), js_length(*r->subject));
    js_check_stack(vm, count);
    for (size_t group = 1; group < count; group++) {
        gc_value capture = js_get(vm, *result, js_count(group));
        js_hold(vm, capture == JS_UNDEFINED ? capture : js_to_string(vm, capture));
    }
    gc_value *named = js_hold(vm, js_get(vm, *result, JS_NAME(vm, groups)));
    if (*named != JS_UNDEFINED && js_is_string(*r->replacement))
        *named = js_to_object(vm, *named);
    occurrence found = {start,
                        start + js_length(*values),
                        {count ? count : 1, NULL},
                        values,
                        *named == JS_UNDEFINED ? NULL : named};
    replacing dropped = {r->subject, r->replacement, NULL, start};
    substitute(vm, start < r->copied ? &dropped : r, &found);
    js_release(vm, result);
}

gc_value js_regexp_replace(js_vm *vm, js_call_site call) {
    replacing r = begin(vm, &ARG(0), &ARG(1));
    if (js_is_plain_regexp(vm, THIS)) {
        replace_plainly(vm, &r, &THIS);
        return finish(vm, &r);
    }
    const gc_value *results = js_hold(vm, results_of_exec(vm, &THIS, &ARG(0)));
    r.result = js_new_builder(vm);
    for (size_t i = 0; i < js_array_length(vm, *results); i++)
        substitute_result(vm, &r, js_get(vm, *results, js_count(i)));
    return finish(vm, &r);
}
