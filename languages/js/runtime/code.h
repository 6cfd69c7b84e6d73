/* The heap's side of compiled code.
 *
 * Closures of one function share a template, which points to its bytecode, and holds its constants
 * and inline caches once it has been called. The templates of one source text share a vector of its
 * strings. When that vector dies, the bytecode of an eval is freed.
 */
#pragma once

#include "languages/js/compiler/compile.h"
#include "languages/js/runtime/objects.h"

enum {
    TEMPLATE_STRINGS,
    TEMPLATE_CONSTANTS,
    TEMPLATE_SLOTS
};

GC_INLINE const js_code *js_code_of(gc_value template) {
    return (const js_code *)(uintptr_t)*gc_raw(template);
}

/* JS_ABSENT until js_make_constants. */
GC_INLINE gc_value js_constants_of(const js_vm *vm, gc_value template) {
    return gc_load(vm->heap, gc_slots_after(template, 1) + TEMPLATE_CONSTANTS);
}

void js_make_constants(js_vm *vm, gc_value template);
gc_value js_new_closure(js_vm *vm, gc_value template, gc_value environment);
gc_value js_closure_name(js_vm *vm, gc_value closure);
gc_value js_closure_source(js_vm *vm, gc_value closure);

/* Each gives a closure that runs the whole text. The second ignores source.text, and may throw. */
gc_value js_load_script(js_vm *vm);
gc_value js_load_string(js_vm *vm, gc_value string, js_source source, gc_value environment);

void js_free_units(js_vm *vm);
