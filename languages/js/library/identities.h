/* What an object or a symbol carries for the collections that have it as a key.
 *
 * An object's OVERFLOW_IDENTITY starts as JS_ABSENT, and is a serial number once a Map or a Set has
 * needed one. Once the object has been a weak key, it is an anchor: a pair of the serial number,
 * and the root of the key's weak entries. A symbol keeps its anchor in SYMBOL_WEAK_ENTRIES.
 */
#pragma once

#include "languages/js/runtime/objects.h"
#include "languages/js/runtime/symbols.h"

GC_INLINE gc_value js_identity_slot(const js_vm *vm, gc_value key) {
    if (!js_is_object(key))
        return js_symbol_slot(vm, key, SYMBOL_WEAK_ENTRIES);
    gc_value overflow = js_slot(vm, key, JS_OVERFLOW);
    return overflow == JS_ABSENT ? JS_ABSENT : js_slot(vm, overflow, OVERFLOW_IDENTITY);
}

/* JS_ABSENT if it has none yet. */
GC_INLINE gc_value js_identity_of(const js_vm *vm, gc_value object) {
    gc_value slot = js_identity_slot(vm, object);
    return gc_is_pair(slot) ? gc_car(slot) : slot;
}

/* Each does nothing if the root has one already. */
void js_give_identity(js_vm *vm, const gc_value *object);
void js_give_anchor(js_vm *vm, const gc_value *key);
