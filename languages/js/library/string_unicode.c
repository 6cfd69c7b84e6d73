/* The methods of String that see code points: case, normal forms, order, and the iterator. */
#include "languages/js/library/locales.h"
#include "languages/js/library/regexp.h"
#include "languages/js/text/collation.h"

/* Few texts change their length, and those take two tries. */
static gc_value transform(js_vm *vm, const gc_value *flat, js_transformation how) {
    if (js_is_ascii_unchanged(js_text_of(vm, *flat), how))
        return *flat;
    for (size_t room = js_length(*flat);;) {
        gc_value result = js_new_string(vm, room);
        size_t needed = js_transform(js_text_of(vm, *flat), how, js_string_of(result)->chars, room);
        if (needed == room)
            return result;
        if (needed == JS_NOT_FOUND)
            js_out_of_memory(vm, "the system has no memory to convert a string");
        room = needed;
    }
}

static gc_value change_case(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    return transform(vm, &THIS, (js_transformation)call.variant);
}

static gc_value change_locale_case(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    if (!js_is_usual_locale(vm, &ARG(0)))
        js_call_locales(vm, "checkCase", THIS, &ARG(0));
    return change_case(vm, call);
}

/* Which of the words a value is. They end with NULL, and the first is the default. */
static unsigned choose(js_vm *vm, gc_value value, const char *const *words, const char *complaint) {
    if (value == JS_UNDEFINED)
        return 0;
    js_text text = js_text_of(vm, js_to_flat(vm, value));
    for (unsigned i = 0; words[i]; i++)
        if (js_text_is(text, words[i]))
            return i;
    js_throw_range_error(vm, "%s", complaint);
}

static gc_value normalize(js_vm *vm, js_call_site call) {
    static const char *const forms[] = {"NFC", "NFD", "NFKC", "NFKD", NULL};
    js_this_to_string(vm, call);
    unsigned form =
        choose(vm, ARG(0), forms, "The normalization form should be one of NFC, NFD, NFKC, NFKD.");
    return transform(vm, &THIS, (js_transformation)(JS_NFC + form));
}

static js_collation read_collation(js_vm *vm, const gc_value *options) {
    static const char *const orders[] = {"false", "lower", "upper", NULL};
    static const char *const sensitivities[] = {"variant", "accent", "case", "base", NULL};
    choose(vm, js_get_by_name(vm, options, "usage"), (const char *const[]){"sort", NULL},
           "gclab has no Intl, and supports the option usage only as 'sort'");
    choose(vm, js_get_by_name(vm, options, "collation"), (const char *const[]){"default", NULL},
           "gclab has no Intl, and does not support the option collation");
    js_collation how = {.numeric = js_is_truthy(js_get_by_name(vm, options, "numeric"))};
    how.upper_first = choose(vm, js_get_by_name(vm, options, "caseFirst"), orders,
                             "caseFirst should be one of upper, lower, false") == 2;
    unsigned ignored = choose(vm, js_get_by_name(vm, options, "sensitivity"), sensitivities,
                              "sensitivity should be one of base, accent, case, variant");
    how.ignore_case = ignored & 1;
    how.ignore_accents = ignored & 2;
    how.ignore_punctuation = js_is_truthy(js_get_by_name(vm, options, "ignorePunctuation"));
    return how;
}

static gc_value locale_compare(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    js_make_flat(vm, &ARG(0));
    if (!js_is_usual_locale(vm, &ARG(1)))
        js_call_locales(vm, "checkOrder", THIS, &ARG(1));
    js_collation how = ARG(2) == JS_UNDEFINED ? (js_collation){0} : read_collation(vm, &ARG(2));
    THIS = transform(vm, &THIS, JS_NFD);
    ARG(0) = transform(vm, &ARG(0), JS_NFD);
    return gc_fixnum(js_collate(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), how));
}

static size_t find_lone_surrogate(js_text text, size_t at) {
    for (uint32_t c; at < text.length; at += js_units_in(c)) {
        c = js_code_point_at(text, at);
        if (js_is_lead_surrogate(c) || js_is_trail_surrogate(c))
            return at;
    }
    return JS_NOT_FOUND;
}

static gc_value is_well_formed(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    return js_boolean(find_lone_surrogate(js_text_of(vm, THIS), 0) == JS_NOT_FOUND);
}

static gc_value to_well_formed(js_vm *vm, js_call_site call) {
    if (is_well_formed(vm, call) == JS_TRUE)
        return THIS;
    gc_value result = js_new_string(vm, js_length(THIS));
    js_text text = js_text_of(vm, THIS);
    js_char *chars = memcpy(js_string_of(result)->chars, text.chars, text.length * sizeof *chars);
    for (size_t at = 0; (at = find_lone_surrogate(text, at)) != JS_NOT_FOUND; at++)
        chars[at] = 0xFFFD;
    return result;
}

enum {
    ITERATED_STRING = JS_INTERNAL, /* the empty one, once it has ended */
    ITERATED_INDEX
};

static gc_value iterate(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    gc_value iterator = js_new_of_class(vm, TYPE_STRING_ITERATOR, CLASS_StringIterator);
    js_set_slot(vm, iterator, ITERATED_STRING, THIS);
    js_set_slot(vm, iterator, ITERATED_INDEX, js_count(0));
    return iterator;
}

gc_value js_step_string(js_vm *vm, gc_value iterator) {
    gc_value string = js_slot(vm, iterator, ITERATED_STRING);
    size_t at = js_count_value(js_slot(vm, iterator, ITERATED_INDEX));
    if (at >= js_length(string)) {
        js_set_slot(vm, iterator, ITERATED_STRING, vm->roots.empty_string);
        return JS_ABSENT;
    }
    size_t end = js_advance(vm, string, at, JS_UNICODE);
    js_set_slot(vm, iterator, ITERATED_INDEX, js_count(end));
    return js_substring(vm, string, at, end);
}

const js_builtin js_string_unicode_methods[] = {
    METHOD("toLowerCase", change_case, 0, JS_LOWER_CASE),
    METHOD("toLocaleLowerCase", change_locale_case, 0, JS_LOWER_CASE),
    METHOD("toUpperCase", change_case, 0, JS_UPPER_CASE),
    METHOD("toLocaleUpperCase", change_locale_case, 0, JS_UPPER_CASE),
    METHOD("normalize", normalize, 0),
    METHOD("localeCompare", locale_compare, 1),
    METHOD("isWellFormed", is_well_formed, 0),
    METHOD("toWellFormed", to_well_formed, 0),
    METHOD("[Symbol.iterator]", iterate, 0),
    END_OF_LIST};

static const js_builtin iterator_methods[] = {
    METHOD("next", js_iterator_next, 0, TYPE_STRING_ITERATOR, BUILTIN_STEPS), END_OF_LIST};

const js_class js_class_StringIterator = {
    .parent = CLASS_Iterator, .methods = {iterator_methods}, .tag = "String Iterator"};
