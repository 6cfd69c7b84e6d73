/* Inline caches. Each instruction that names a property has a site among its function's constants,
 * on the heap. A site remembers a shape and what to do for it. Further shapes go in a vector.
 */
#pragma once

#include "languages/js/runtime/objects.h"

enum {
    SITE_SHAPE,
    SITE_ACTION,
    SITE_OBJECT,
    SITE_MORE
};

/* An action is a fixnum of an epoch, a slot and these bits. */
enum {
    ACTION_OVERFLOW = 1, /* the slot is in the overflow vector */
    /* In reading, SITE_OBJECT is the prototype that has the property. In writing, the property is
     * new, and SITE_OBJECT is the next shape. Either is good only in the action's epoch. */
    ACTION_BEYOND = 2,
    ACTION_BITS = 2,
    ACTION_SLOT_BITS = 26,
};

GC_INLINE size_t js_action_slot(size_t action) {
    return (action >> ACTION_BITS) & ((1u << ACTION_SLOT_BITS) - 1);
}

GC_INLINE bool js_action_is_current(const js_vm *vm, size_t action) {
    return action >> (ACTION_BITS + ACTION_SLOT_BITS) == vm->epoch;
}

/* For a site that has the object's shape. JS_ABSENT if it does not know after all. */
GC_INLINE gc_value js_cached_get(const js_vm *vm, gc_value *site, gc_value object) {
    size_t action = js_count_value(site[SITE_ACTION]);
    if (action & ACTION_BEYOND) {
        if (GC_UNLIKELY(!js_action_is_current(vm, action)))
            return JS_ABSENT;
        object = gc_load(vm->heap, site + SITE_OBJECT);
    }
    if (action & ACTION_OVERFLOW)
        object = js_slot(vm, object, JS_OVERFLOW);
    return js_slot(vm, object, js_action_slot(action));
}

GC_INLINE bool js_cached_set(js_vm *vm, gc_value *site, gc_value object, gc_value value) {
    size_t action = js_count_value(site[SITE_ACTION]), slot = js_action_slot(action);
    gc_value holder = action & ACTION_OVERFLOW ? js_slot(vm, object, JS_OVERFLOW) : object;
    if (action & ACTION_BEYOND) {
        if (GC_UNLIKELY(!js_action_is_current(vm, action) || slot >= js_capacity(holder)))
            return false;
        js_set_slot(vm, object, JS_SHAPE, gc_load(vm->heap, site + SITE_OBJECT));
    }
    js_set_slot(vm, holder, slot, value);
    return true;
}

GC_INLINE bool js_site_knows(const js_vm *vm, gc_value *site, gc_value object) {
    return js_shape_of(vm, object) == gc_load(vm->heap, site + SITE_SHAPE);
}

/* When the site's first shape was no help. `operands` are the instruction's site and name. */
gc_value js_get_named(js_vm *vm, const int32_t *operands, gc_value base);
void js_set_named(js_vm *vm, const int32_t *operands, gc_value base, gc_value value);
void js_init_named(js_vm *vm, const int32_t *operands, gc_value object, gc_value value);
gc_value js_get_global(js_vm *vm, const int32_t *operands, bool may_be_missing);
void js_set_global(js_vm *vm, const int32_t *operands, gc_value value);
