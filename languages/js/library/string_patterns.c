/* The methods of String that hand their work to a pattern, if it has a method for it. The variant
 * of each is the symbol of that method. */
#include "languages/js/library/regexp.h"

/* Returns JS_ABSENT if the pattern has none. */
static gc_value ask_pattern(js_vm *vm, js_call_site call, size_t count) {
    gc_value pattern = ARG(0);
    if (js_is_plain_regexp(vm, pattern)) {
        ARG(0) = THIS;
        THIS = pattern;
        return js_regexp_method(vm, call);
    }
    gc_value method = js_is_object(pattern)
                          ? js_get_method(vm, pattern, vm->roots.symbols[call.variant])
                          : JS_UNDEFINED;
    if (method == JS_UNDEFINED)
        return JS_ABSENT;
    return js_call(vm, method, ARG(0), count, (gc_value[]){THIS, ARG(1)});
}

static void need_global(js_vm *vm, js_call_site call) {
    js_need_coercible_this(vm, call);
    if (js_is_regexp(vm, ARG(0)) && !(js_get_flags(vm, ARG(0)) & JS_GLOBAL))
        js_throw_type_error(
            vm, call.variant == SYMBOL_replace
                    ? "replaceAll must be called with a global RegExp"
                    : "String.prototype.matchAll called with a non-global RegExp argument");
}

/* match, search and matchAll. */
static gc_value match(js_vm *vm, js_call_site call) {
    js_need_coercible_this(vm, call);
    bool all = call.variant == SYMBOL_matchAll;
    if (all)
        need_global(vm, call);
    gc_value result = ask_pattern(vm, call, 1);
    if (result != JS_ABSENT)
        return result;
    js_this_to_string(vm, call);
    gc_value flags = all ? js_character(vm, 'g') : JS_UNDEFINED;
    gc_value regexp = js_create_regexp(vm, ARG(0), flags);
    return js_invoke(vm, regexp, vm->roots.symbols[call.variant], 1, &THIS);
}

static gc_value replace_some(js_vm *vm, js_call_site call, bool all) {
    gc_value result = ask_pattern(vm, call, 2);
    if (result != JS_ABSENT)
        return result;
    js_this_to_string(vm, call);
    js_make_flat(vm, &ARG(0));
    return js_replace_text(vm, &THIS, &ARG(0), &ARG(1), all);
}

static gc_value replace(js_vm *vm, js_call_site call) {
    js_need_coercible_this(vm, call);
    return replace_some(vm, call, false);
}

static gc_value replace_all(js_vm *vm, js_call_site call) {
    need_global(vm, call);
    return replace_some(vm, call, true);
}

static size_t count_parts(js_text text, js_text separator, size_t limit) {
    if (!separator.length)
        return text.length < limit ? text.length : limit;
    size_t count = 1;
    for (size_t at = 0; count < limit && (at = js_find_text(text, separator, at)) != JS_NOT_FOUND;
         count++)
        at += separator.length;
    return count;
}

static gc_value split(js_vm *vm, js_call_site call) {
    js_need_coercible_this(vm, call);
    gc_value result = ask_pattern(vm, call, 2);
    if (result != JS_ABSENT)
        return result;
    js_this_to_string(vm, call);
    size_t limit = js_split_limit(vm, ARG(1));
    bool whole = ARG(0) == JS_UNDEFINED;
    if (!whole)
        js_make_flat(vm, &ARG(0));
    if (whole || !limit)
        return js_array_of(vm, limit != 0, &THIS);
    size_t count = count_parts(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), limit),
           gap = js_length(ARG(0));
    const gc_value *parts = js_hold(vm, js_new_array(vm, count));
    for (size_t i = 0, start = 0; i < count; i++) {
        size_t end =
            gap ? js_find_text(js_text_of(vm, THIS), js_text_of(vm, ARG(0)), start) : start + 1;
        gc_value part = js_substring(vm, THIS, start, end == JS_NOT_FOUND ? js_length(THIS) : end);
        js_set_element(vm, *parts, i, part);
        start = end + gap;
    }
    return *parts;
}

const js_builtin js_string_pattern_methods[] = {
    METHOD("match", match, 1, SYMBOL_match),
    METHOD("matchAll", match, 1, SYMBOL_matchAll),
    METHOD("search", match, 1, SYMBOL_search),
    METHOD("replace", replace, 2, SYMBOL_replace),
    METHOD("replaceAll", replace_all, 2, SYMBOL_replace),
    METHOD("split", split, 2, SYMBOL_split),
    END_OF_LIST};
