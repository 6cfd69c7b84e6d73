/* RegExp.prototype's match, matchAll, search and split (22.2.6), and the iterator of matches. Each
 * has the specification's steps, and a shorter way for a plain RegExp that makes no match arrays.
 */
#include "languages/js/library/regexp.h"

static void match_plainly(js_vm *vm, js_call_site call, const gc_value *matches, unsigned flags) {
    js_match match;
    for (size_t at = 0; (match = js_search(vm, THIS, ARG(0), at, flags & JS_STICKY)).groups;) {
        at = js_past(vm, ARG(0), match, flags);
        gc_value matched = js_capture(vm, ARG(0), match, 0);
        js_push(vm, *matches, matched);
    }
}

static void match_by_exec(js_vm *vm, js_call_site call, const gc_value *matches, unsigned flags) {
    for (gc_value result; (result = js_exec(vm, &THIS, &ARG(0))) != JS_NULL;) {
        gc_value matched = js_move_past(vm, &THIS, &ARG(0), result, flags);
        js_push(vm, *matches, matched);
    }
}

static gc_value regexp_match(js_vm *vm, js_call_site call) {
    bool plain = js_is_plain_regexp(vm, THIS);
    unsigned flags = js_get_flags(vm, THIS);
    if (!(flags & JS_GLOBAL))
        return js_exec(vm, &THIS, &ARG(0));
    js_set_last_index(vm, THIS, 0);
    const gc_value *matches = js_hold(vm, js_new_array(vm, 0));
    (plain ? match_plainly : match_by_exec)(vm, call, matches, flags);
    return js_array_length(vm, *matches) ? *matches : JS_NULL;
}

static void restore_last_index(js_vm *vm, const gc_value *object, gc_value current,
                               const gc_value *wanted) {
    if (!js_same_value(vm, current, *wanted))
        js_put(vm, *object, JS_NAME(vm, lastIndex), *wanted, true);
}

static gc_value regexp_search(js_vm *vm, js_call_site call) {
    if (js_is_plain_regexp(vm, THIS)) {
        js_match match = js_search(vm, THIS, ARG(0), 0, js_regexp_flags(vm, THIS) & JS_STICKY);
        return match.groups ? js_count(match.offsets[0]) : gc_fixnum(-1);
    }
    const gc_value *previous = js_hold(vm, js_get(vm, THIS, JS_NAME(vm, lastIndex)));
    if (*previous != js_count(0))
        js_set_last_index(vm, THIS, 0);
    const gc_value *result = js_hold(vm, js_exec(vm, &THIS, &ARG(0)));
    restore_last_index(vm, &THIS, js_get(vm, THIS, JS_NAME(vm, lastIndex)), previous);
    return *result == JS_NULL ? gc_fixnum(-1) : js_get(vm, *result, JS_NAME(vm, index));
}

/* Puts a copy from the species constructor in the place of `this`, and returns its flags. */
static unsigned copy_by_species(js_vm *vm, js_call_site call, bool make_sticky) {
    const gc_value *constructor = js_hold(vm, js_species_constructor(vm, THIS, CLASS_RegExp));
    gc_value *arguments = js_hold(vm, THIS), *letters = js_hold(vm, js_get_flag_letters(vm, THIS));
    unsigned flags = js_flags_among(vm, *letters);
    if (make_sticky && !(flags & JS_STICKY)) {
        gc_value y = js_character(vm, 'y');
        *letters = js_concatenate(vm, *letters, y);
    }
    THIS = js_construct(vm, *constructor, *constructor, 2, arguments);
    return flags;
}

typedef struct {
    const gc_value *splitter, *subject, *parts;
    size_t limit, copied;
    unsigned flags;
} splitting;

/* Returns whether there is room for more. */
static bool add_part(js_vm *vm, const splitting *s, gc_value part) {
    js_push(vm, *s->parts, part);
    return js_array_length(vm, *s->parts) < s->limit;
}

static bool add_text_before(js_vm *vm, splitting *s, size_t start, size_t end) {
    size_t from = s->copied;
    s->copied = end;
    return add_part(vm, s, js_substring(vm, *s->subject, from, start));
}

/* These two return whether there is room for the last part. */
static bool split_plainly(js_vm *vm, splitting *s) {
    for (size_t at = 0, length = js_length(*s->subject); at < length;) {
        js_match match = js_search(vm, *s->splitter, *s->subject, at, false);
        if (!match.groups || match.offsets[0] == length)
            break;
        at = js_past(vm, *s->subject, match, s->flags);
        if (match.offsets[1] == s->copied)
            continue;
        if (!add_text_before(vm, s, match.offsets[0], match.offsets[1]))
            return false;
        for (size_t group = 1; group < match.groups; group++)
            if (!add_part(vm, s, js_capture(vm, *s->subject, match, group)))
                return false;
    }
    return true;
}

static bool split_by_exec(js_vm *vm, splitting *s) {
    gc_value *result = js_hold(vm, JS_NULL);
    for (size_t at = 0, length = js_length(*s->subject); at < length;) {
        js_set_last_index(vm, *s->splitter, at);
        *result = js_exec(vm, s->splitter, s->subject);
        size_t end = *result == JS_NULL
                         ? s->copied
                         : js_to_length(vm, js_get(vm, *s->splitter, JS_NAME(vm, lastIndex)));
        end = end < length ? end : length;
        if (end == s->copied) {
            at = js_advance(vm, *s->subject, at, s->flags);
            continue;
        }
        if (!add_text_before(vm, s, at, end))
            return false;
        for (size_t group = 1, count = js_length_of(vm, *result); group < count; group++)
            if (!add_part(vm, s, js_get_computed(vm, *result, js_count(group))))
                return false;
        at = end;
    }
    return true;
}

static gc_value regexp_split(js_vm *vm, js_call_site call) {
    bool plain = js_is_plain_regexp(vm, THIS) && !js_is_object(ARG(1));
    splitting s = {.splitter = &THIS, .subject = &ARG(0)};
    s.flags = plain ? js_regexp_flags(vm, THIS) : copy_by_species(vm, call, true);
    s.limit = js_split_limit(vm, ARG(1));
    s.parts = js_hold(vm, js_new_array(vm, 0));
    if (!s.limit)
        return *s.parts;
    bool has_rest = js_length(ARG(0)) ? (plain ? split_plainly : split_by_exec)(vm, &s)
                    : plain           ? !js_search(vm, THIS, ARG(0), 0, true).groups
                                      : js_exec(vm, &THIS, &ARG(0)) == JS_NULL;
    if (has_rest)
        add_text_before(vm, &s, js_length(ARG(0)), 0);
    return *s.parts;
}

enum {
    MATCHES_REGEXP = JS_INTERNAL, /* JS_ABSENT once it has ended */
    MATCHES_SUBJECT,
    MATCHES_FLAGS
};

static gc_value regexp_match_all(js_vm *vm, js_call_site call) {
    const gc_value *original = js_hold(vm, THIS);
    bool plain = js_is_plain_regexp(vm, THIS);
    unsigned flags = plain ? js_regexp_flags(vm, THIS) : copy_by_species(vm, call, false);
    if (plain)
        THIS = js_new_regexp(vm, js_slot(vm, THIS, REGEXP_SOURCE), flags);
    size_t index = js_to_length(vm, js_get(vm, *original, JS_NAME(vm, lastIndex)));
    js_set_last_index(vm, THIS, index);
    gc_value iterator = js_new_of_class(vm, TYPE_MATCH_ITERATOR, CLASS_MatchIterator);
    js_set_slot(vm, iterator, MATCHES_REGEXP, THIS);
    js_set_slot(vm, iterator, MATCHES_SUBJECT, ARG(0));
    js_set_slot(vm, iterator, MATCHES_FLAGS, js_count(flags));
    return iterator;
}

gc_value js_regexp_method(js_vm *vm, js_call_site call) {
    static js_native *const methods[SYMBOL_COUNT] = {[SYMBOL_match] = regexp_match,
                                                     [SYMBOL_matchAll] = regexp_match_all,
                                                     [SYMBOL_replace] = js_regexp_replace,
                                                     [SYMBOL_search] = regexp_search,
                                                     [SYMBOL_split] = regexp_split};
    if (!js_is_object(THIS))
        js_need_object(vm, call, THIS);
    js_make_flat(vm, &ARG(0));
    return methods[call.variant](vm, call);
}

gc_value js_step_matches(js_vm *vm, gc_value iterator) {
    if (js_slot(vm, iterator, MATCHES_REGEXP) == JS_ABSENT)
        return JS_ABSENT;
    unsigned flags = (unsigned)js_count_value(js_slot(vm, iterator, MATCHES_FLAGS));
    const gc_value *held = js_hold(vm, iterator);
    const gc_value *regexp = js_hold(vm, js_slot(vm, iterator, MATCHES_REGEXP));
    const gc_value *subject = js_hold(vm, js_slot(vm, iterator, MATCHES_SUBJECT));
    const gc_value *result = js_hold(vm, js_exec(vm, regexp, subject));
    if (*result != JS_NULL && flags & JS_GLOBAL) {
        js_move_past(vm, regexp, subject, *result, flags);
    } else {
        js_set_slot(vm, *held, MATCHES_REGEXP, JS_ABSENT);
        js_set_slot(vm, *held, MATCHES_SUBJECT, JS_ABSENT);
    }
    return js_leave(vm, held, *result == JS_NULL ? JS_ABSENT : *result);
}

static const js_builtin iterator_methods[] = {
    METHOD("next", js_iterator_next, 0, TYPE_MATCH_ITERATOR, BUILTIN_STEPS), END_OF_LIST};

const js_class js_class_MatchIterator = {
    .parent = CLASS_Iterator, .methods = {iterator_methods}, .tag = "RegExp String Iterator"};
