/* Strings. Each has one raw word, with its length and, once that is known, its hash.
 *
 * TYPE_FLAT has its characters next. TYPE_ROPE has two slots: the strings that it joins, or else
 * another's characters and its offset among them. The second form is a slice. A rope becomes one
 * when its characters are first needed, and a long substring is born one.
 *
 * Strings are not interned. A weak table of them would make what a program allocates depend on
 * when the collector ran.
 */
#pragma once

#include "languages/js/runtime/vm.h"

#define JS_MAX_STRING (((size_t)1 << 30) - 1)

typedef struct __attribute__((may_alias)) {
    uint32_t length, hash;
    js_char chars[];
} js_string;

GC_INLINE js_string *js_string_of(gc_value string) {
    GC_INVARIANT(js_is_string(string));
    return (js_string *)((gc_word *)(uintptr_t)(string - GC_TAG_STRING) + 1);
}

GC_INLINE size_t js_length(gc_value string) {
    return js_string_of(string)->length;
}

GC_INLINE bool js_is_flat(gc_value string) {
    return gc_type_of(string) != TYPE_ROPE || gc_is_fixnum(gc_slots_after(string, 1)[1]);
}

/* Of a flat string or a slice. It is stale after the next allocation. */
GC_INLINE js_text js_text_of(const js_vm *vm, gc_value string) {
    GC_INVARIANT(js_is_flat(string));
    if (gc_type_of(string) != TYPE_ROPE)
        return (js_text){js_string_of(string)->chars, js_length(string)};
    gc_value *parts = gc_slots_after(string, 1);
    const js_char *chars = js_string_of(gc_load(vm->heap, parts))->chars;
    return (js_text){chars + js_count_value(parts[1]), js_length(string)};
}

gc_value js_flatten_rope(js_vm *vm, gc_value rope);

GC_INLINE gc_value js_flatten(js_vm *vm, gc_value string) {
    return js_is_flat(string) ? string : js_flatten_rope(vm, string);
}

GC_INLINE uint32_t js_hash(const js_vm *vm, gc_value flat) {
    js_string *string = js_string_of(flat);
    return string->hash ? string->hash : (string->hash = js_text_hash(js_text_of(vm, flat)));
}

/* The same text and hash, in a flat string that keeps no other alive. It is for keys. */
gc_value js_detach(js_vm *vm, gc_value flat);

/* Its characters are not set. */
gc_value js_new_string(js_vm *vm, size_t length);
gc_value js_string_from_text(js_vm *vm, js_text off_heap);
gc_value js_string_from_utf8(js_vm *vm, const char *bytes);
gc_value js_character(js_vm *vm, js_char c);
/* A property's key, from a name that is no index. */
gc_value js_key(js_vm *vm, const char *name);
/* The one of JS_NAMES that has its text, so that they compare as words, or else itself, hashed. */
gc_value js_known_name(js_vm *vm, gc_value flat);
gc_value js_concatenate(js_vm *vm, gc_value left, gc_value right);
gc_value js_substring(js_vm *vm, gc_value flat, size_t start, size_t end);

/* A quick no. */
GC_INLINE bool js_strings_may_be_equal(gc_value a, gc_value b) {
    const js_string *x = js_string_of(a), *y = js_string_of(b);
    return x->length == y->length && (x->hash == y->hash || !x->hash || !y->hash);
}

bool js_strings_equal(js_vm *vm, gc_value a, gc_value b);
int js_compare_strings(js_vm *vm, gc_value a, gc_value b);

/* A builder is a held buffer on the heap. Finishing it does not release it. */
gc_value *js_new_builder(js_vm *vm);
void js_append_char(js_vm *vm, gc_value *builder, js_char c);
void js_append_ascii(js_vm *vm, gc_value *builder, const char *ascii);
void js_append_text(js_vm *vm, gc_value *builder, js_text off_heap);
void js_append_string(js_vm *vm, gc_value *builder, gc_value string);
void js_append_span(js_vm *vm, gc_value *builder, gc_value flat, size_t start, size_t end);
gc_value js_finish_builder(js_vm *vm, const gc_value *builder);
