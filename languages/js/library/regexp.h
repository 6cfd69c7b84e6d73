/* Matching, for RegExp and for the methods of String. Each pointer is to a root. */
#pragma once

#include "languages/js/library/library.h"
#include "languages/js/text/matcher.h"

/* The value itself if it is a RegExp, and otherwise what `new RegExp` makes of it. */
gc_value js_to_regexp(js_vm *vm, gc_value pattern);

GC_INLINE bool js_is_global(const js_vm *vm, gc_value regexp) {
    return js_count_value(js_slot(vm, regexp, REGEXP_FLAGS)) & JS_GLOBAL;
}

/* The first match from `start` on, whatever lastIndex says. It allocates only to throw. */
js_match js_search(js_vm *vm, gc_value regexp, gc_value flat, size_t start);
gc_value js_capture(js_vm *vm, gc_value flat, js_match match, size_t group);
void js_set_last_index(js_vm *vm, gc_value regexp, size_t index);
gc_value js_exec(js_vm *vm, const gc_value *regexp, const gc_value *flat);
