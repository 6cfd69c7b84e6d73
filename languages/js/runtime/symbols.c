#include "languages/js/runtime/symbols.h"

gc_value js_new_symbol(js_vm *vm, gc_value description, js_symbol_kind kind) {
    gc_value slots[PRIVATE_MEMBER + 1] = {description};
    size_t count = kind == JS_PRIVATE_NAME ? PRIVATE_MEMBER + 1 : SYMBOL_WEAK_ENTRIES + 1;
    gc_value vector = js_new_tuple(vm, count, slots);
    size_t serial = js_count_value(js_next_serial(vm));
    return gc_cons(vm->heap, js_count(serial * JS_SYMBOL_KINDS + kind), vector);
}
