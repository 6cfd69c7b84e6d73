/* Weak entries, which hang from their keys.
 *
 * A table that dropped its dead entries would grow at times that depend on the collector. So a weak
 * map has no table. It has a tag, an ephemeron from the map to a serial number, and each key has an
 * entry for each tag. The entry holds an ephemeron from the map to the value, so the value lives
 * only while both the key and the map do.
 */
#pragma once

#include "languages/js/library/library.h"

enum {
    WEAK_TAG = JS_INTERNAL /* JS_ABSENT before the map's first entry */
};

/* CanBeHeldWeakly. */
GC_INLINE bool js_can_be_held_weakly(gc_value value) {
    return js_is_object(value) ||
           (js_is_symbol(value) && js_kind_of_symbol(value) == JS_UNIQUE_SYMBOL);
}

/* As gc_ephemeron, but it ends the run with a plain message if the collector has none. */
gc_value js_new_ephemeron(js_vm *vm, gc_value key, gc_value value);

/* Neither allocates, and the key may be any value. The first gives JS_ABSENT for no entry. */
gc_value js_weak_get(js_vm *vm, gc_value map, gc_value key);
bool js_weak_remove(js_vm *vm, gc_value map, gc_value key);
/* Each pointer here is a root. */
void js_weak_put(js_vm *vm, const gc_value *map, const gc_value *key, const gc_value *value);

/* A new tag for `owner`, which only the key holds, and holds only for as long as the owner lives.
 */
gc_value js_hang_tag(js_vm *vm, const gc_value *owner, const gc_value *key);
