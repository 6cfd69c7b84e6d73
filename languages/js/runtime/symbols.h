/* Symbols. A private name is one too, which the program can never hold as a value. */
#pragma once

#include "languages/js/runtime/vm.h"

/* The slots of its vector. */
enum {
    SYMBOL_DESCRIPTION, /* a flat string, or undefined */
    SYMBOL_WEAK_ENTRIES,

    /* Of a private method or accessor. An object has it if it has the brand. */
    PRIVATE_BRAND = SYMBOL_WEAK_ENTRIES,
    PRIVATE_MEMBER /* the function, or a pair of the getter and the setter */
};

typedef enum {
    JS_UNIQUE_SYMBOL,
    JS_REGISTERED_SYMBOL,
    JS_PRIVATE_NAME,
    JS_SYMBOL_KINDS = 4
} js_symbol_kind;

gc_value js_new_symbol(js_vm *vm, gc_value description, js_symbol_kind kind);

GC_INLINE js_symbol_kind js_kind_of_symbol(gc_value symbol) {
    return (js_symbol_kind)(js_count_value(gc_car(symbol)) % JS_SYMBOL_KINDS);
}

GC_INLINE bool js_is_private(gc_value key) {
    return gc_is_pair(key) && js_kind_of_symbol(key) == JS_PRIVATE_NAME;
}

GC_INLINE gc_value js_symbol_slot(const js_vm *vm, gc_value symbol, size_t slot) {
    return js_slot(vm, gc_load_cdr(vm->heap, symbol), slot);
}

GC_INLINE void js_set_symbol_slot(js_vm *vm, gc_value symbol, size_t slot, gc_value value) {
    js_set_slot(vm, gc_load_cdr(vm->heap, symbol), slot, value);
}
