#include "languages/js/library/identities.h"

void js_give_identity(js_vm *vm, const gc_value *object) {
    if (js_identity_slot(vm, *object) != JS_ABSENT)
        return;
    if (js_slot(vm, *object, JS_OVERFLOW) == JS_ABSENT) {
        gc_value overflow = js_new_vector(vm, TYPE_VECTOR, OVERFLOW_PROPERTIES);
        js_set_slot(vm, *object, JS_OVERFLOW, overflow);
    }
    js_set_slot(vm, js_slot(vm, *object, JS_OVERFLOW), OVERFLOW_IDENTITY, js_next_serial(vm));
}

void js_give_anchor(js_vm *vm, const gc_value *key) {
    if (gc_is_pair(js_identity_slot(vm, *key)))
        return;
    if (js_is_object(*key))
        js_give_identity(vm, key);
    gc_value anchor = gc_cons(vm->heap, js_identity_slot(vm, *key), JS_ABSENT);
    if (js_is_object(*key))
        js_set_slot(vm, js_slot(vm, *key, JS_OVERFLOW), OVERFLOW_IDENTITY, anchor);
    else
        js_set_symbol_slot(vm, *key, SYMBOL_WEAK_ENTRIES, anchor);
}
