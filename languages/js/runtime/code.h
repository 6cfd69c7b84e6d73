/* The heap's side of compiled code.
 *
 * Closures of one function share a template, which points to its bytecode and holds its constants.
 * The templates of one unit share a vector of its strings. Each string and constant is made when it
 * is first used. When that vector dies, the bytecode of an eval is freed.
 */
#pragma once

#include "languages/js/compiler/compile.h"
#include "languages/js/runtime/objects.h"

enum {
    TEMPLATE_STRINGS,
    TEMPLATE_CONSTANTS
};

enum {
    UNIT_SOURCE, /* of an eval */
    UNIT_STRINGS
};

GC_INLINE const js_code *js_code_of(gc_value template) {
    return (const js_code *)(uintptr_t)*js_words(template);
}

GC_INLINE gc_value js_template_slot(const js_vm *vm, gc_value template, size_t slot) {
    return gc_load(vm->heap, js_words(template) + 1 + slot);
}

GC_INLINE const js_code *js_closure_code(const js_vm *vm, gc_value closure) {
    return js_code_of(js_slot(vm, closure, CLOSURE_TEMPLATE));
}

/* A constructor's `prototype`, if it is a closure and that has been made. Otherwise JS_ABSENT. */
GC_INLINE gc_value js_known_prototype(const js_vm *vm, gc_value function) {
    return js_type_of(function) == TYPE_CLOSURE && js_capacity(function) > CLOSURE_PROTOTYPE
               ? js_slot(vm, function, CLOSURE_PROTOTYPE)
               : JS_ABSENT;
}

gc_value js_make_string(js_vm *vm, gc_value template, uint32_t number);
gc_value js_make_constant(js_vm *vm, gc_value template, uint32_t number);

/* It knows its hash. */
GC_INLINE gc_value js_unit_string(js_vm *vm, gc_value template, uint32_t number) {
    gc_value string = js_slot(vm, js_template_slot(vm, template, TEMPLATE_STRINGS),
                              UNIT_STRINGS + (size_t)number);
    return GC_LIKELY(string != JS_ABSENT) ? string : js_make_string(vm, template, number);
}

GC_INLINE gc_value js_constant_of(js_vm *vm, gc_value template, uint32_t number) {
    gc_value value = js_template_slot(vm, template, TEMPLATE_CONSTANTS + (size_t)number);
    return GC_LIKELY(value != JS_ABSENT) ? value : js_make_constant(vm, template, number);
}

gc_value js_new_strings(js_vm *vm, const js_unit *unit);
gc_value js_new_template(js_vm *vm, const js_code *code, gc_value strings);
gc_value js_closure_source(js_vm *vm, gc_value closure);

/* functions.c */
gc_value js_function_shape(js_vm *vm, js_type type, js_function_kind kind);
gc_value js_new_closure(js_vm *vm, gc_value template, gc_value environment);
/* Gives the prototype. `heritage` is JS_ABSENT where the class extends nothing. */
gc_value js_define_class(js_vm *vm, gc_value constructor, gc_value heritage);
/* A function's `name` or `prototype`, when it is first read. */
gc_value js_make_function_property(js_vm *vm, gc_value function, size_t slot);
/* SetFunctionName, for a closure that is new. `kind` is a js_property_kind. */
void js_name_function(js_vm *vm, gc_value closure, gc_value key, unsigned kind);

/* eval.c: gives a closure that runs the whole string. It ignores source.text, and may throw. */
gc_value js_load_string(js_vm *vm, gc_value string, js_source source, gc_value environment);
void js_free_evaluated(js_vm *vm);
