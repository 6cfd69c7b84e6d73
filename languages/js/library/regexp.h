/* What the files of RegExp and String share. Each pointer to a value is to a root. */
#pragma once

#include "languages/js/library/library.h"
#include "languages/js/text/matcher.h"

/* regexp.c */

/* Whether no step of the specification's protocol could run the program's code, so that the matcher
 * may be asked directly. */
GC_INLINE bool js_is_plain_regexp(const js_vm *vm, gc_value value) {
    return js_is_object(value) && js_shape_of(vm, value) == vm->roots.regexp_shape &&
           gc_is_fixnum(js_slot(vm, value, REGEXP_LAST_INDEX)) && js_is_pristine(vm, CLASS_RegExp);
}

GC_INLINE unsigned js_regexp_flags(const js_vm *vm, gc_value regexp) {
    return (unsigned)js_count_value(js_slot(vm, regexp, REGEXP_FLAGS));
}

gc_value js_create_regexp(js_vm *vm, gc_value pattern, gc_value flags); /* RegExpCreate */
bool js_is_regexp(js_vm *vm, gc_value value);                           /* IsRegExp */

/* The `flags` property as a flat string, and the flags that such a string names. */
gc_value js_get_flag_letters(js_vm *vm, gc_value object);
unsigned js_flags_among(const js_vm *vm, gc_value letters);
unsigned js_get_flags(js_vm *vm, gc_value object); /* both at once */

/* regexp_exec.c */

/* In the root last_match. The program can set the second. */
enum {
    JS_LAST_SUBJECT,
    JS_LAST_INPUT
};

js_matcher *js_matcher_of(js_vm *vm);
void js_set_last_index(js_vm *vm, gc_value object, size_t index);

/* The first match from `start` on, whatever lastIndex says. It allocates only to throw. */
js_match js_search(js_vm *vm, gc_value regexp, gc_value flat, size_t start, bool sticky);
/* The same from where lastIndex and the flags say, and it updates lastIndex. */
js_match js_next_match(js_vm *vm, const gc_value *regexp, const gc_value *flat);

gc_value js_capture(js_vm *vm, gc_value flat, js_match match, size_t group);
/* As js_group_names gives them. */
const js_text *js_names_in(js_vm *vm, gc_value regexp);
/* The `groups` of a match, from an array with an element for each group. */
gc_value js_named_captures(js_vm *vm, const js_text *names, gc_value captures);

gc_value js_exec(js_vm *vm, const gc_value *object, const gc_value *flat); /* RegExpExec */
js_native js_regexp_exec, js_regexp_test;

/* AdvanceStringIndex. */
GC_INLINE size_t js_advance(const js_vm *vm, gc_value flat, size_t index, unsigned flags) {
    bool by_point = flags & JS_EITHER_UNICODE && index < js_length(flat);
    return index + (by_point ? js_units_in(js_code_point_at(js_text_of(vm, flat), index)) : 1);
}

/* Where to look after a match, since an empty one must not be found again. */
GC_INLINE size_t js_past(const js_vm *vm, gc_value flat, js_match match, unsigned flags) {
    size_t end = match.offsets[1];
    return end == match.offsets[0] ? js_advance(vm, flat, end, flags) : end;
}

/* Does the same to lastIndex after a result of `exec`, and returns the text that matched. */
gc_value js_move_past(js_vm *vm, const gc_value *object, const gc_value *flat, gc_value result,
                      unsigned flags);

/* regexp_methods.c: RegExp.prototype's method under the well-known symbol that is its variant. */
js_native js_regexp_method;

/* regexp_replace.c. `this` is an object, and the first argument is a flat string. */
js_native js_regexp_replace;

/* Replaces the first `part` in a string, or all. The first two are flat. */
gc_value js_replace_text(js_vm *vm, const gc_value *flat, const gc_value *part,
                         gc_value *replacement, bool all);

/* string.c and the files beside it */

_Noreturn void js_refuse_this(js_vm *vm, js_call_site call);
gc_value js_convert_this(js_vm *vm, js_call_site call);

GC_INLINE void js_need_coercible_this(js_vm *vm, js_call_site call) {
    if (js_is_nullish(THIS))
        js_refuse_this(vm, call);
}

/* Makes `this` a flat string. */
GC_INLINE void js_this_to_string(js_vm *vm, js_call_site call) {
    if (GC_UNLIKELY(!js_is_string(THIS) || !js_is_flat(THIS)))
        THIS = js_convert_this(vm, call);
}

GC_INLINE void js_make_flat(js_vm *vm, gc_value *value) {
    if (GC_UNLIKELY(!js_is_string(*value) || !js_is_flat(*value)))
        *value = js_to_flat(vm, *value);
}

GC_INLINE size_t js_split_limit(js_vm *vm, gc_value limit) {
    return limit == JS_UNDEFINED ? JS_MAX_ARRAY_LENGTH : js_to_uint32(vm, limit);
}

extern const js_builtin js_string_pattern_methods[], js_string_unicode_methods[],
    js_string_html_methods[];
