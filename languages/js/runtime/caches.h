/* Inline caches. Each instruction that names a property has a site among its operands, which
 * remembers one shape's id and what to do for it. Sites that meet other shapes share a table.
 * Nothing here points to the heap, so no cache keeps an object alive, or changes what is allocated.
 */
#pragma once

#include "languages/js/runtime/objects.h"

typedef struct __attribute__((packed, aligned(4), may_alias)) {
    uint64_t shape;
    uint32_t action;
    uint32_t epoch; /* for a private name, the low bits of its serial number */
} js_site;

/* An action is a slot and these bits. With none of them, it is the object's own slot. */
enum {
    ACTION_OVERFLOW = 1, /* the slot is in the overflow vector */
    ACTION_ACCESSOR = 2,
    /* From here on, the action is good only in the site's epoch. */
    ACTION_MISSING = 4,     /* in writing, the property is added */
    ACTION_FIRST_CHILD = 8, /* and the next shape is then this one's SHAPE_CHILD */
    ACTION_DEPTH = 16,      /* times the number of steps to the prototype that has it */
    ACTION_SLOT = 256,

    ACTION_BITS = ACTION_SLOT - 1,
    ACTION_BEYOND = ACTION_BITS & ~(ACTION_OVERFLOW | ACTION_ACCESSOR)
};

/* For a site that has the object's shape: the slot's value, or undefined for one that is missing.
 * JS_ABSENT if it does not know after all. */
GC_INLINE gc_value js_cached_slot(const js_vm *vm, const js_site *site, gc_value object,
                                  gc_value shape) {
    uint32_t action = site->action;
    if (action & ACTION_BEYOND) {
        if (GC_UNLIKELY(site->epoch != vm->epoch))
            return JS_ABSENT;
        if (action & ACTION_MISSING)
            return JS_UNDEFINED;
        object = js_shape_slot(vm, shape, SHAPE_PROTOTYPE);
        for (uint32_t depth = (action & ACTION_BITS) / ACTION_DEPTH; GC_UNLIKELY(--depth);)
            object = js_prototype_of(vm, object);
    }
    if (action & ACTION_OVERFLOW)
        object = js_slot(vm, object, JS_OVERFLOW);
    return js_slot(vm, object, action / ACTION_SLOT);
}

/* The same, in writing. False if there is more to do than that. */
GC_INLINE bool js_cached_set(js_vm *vm, const js_site *site, gc_value object, gc_value shape,
                             gc_value value) {
    uint32_t action = site->action, slot = action / ACTION_SLOT;
    gc_value holder = action & ACTION_OVERFLOW ? js_slot(vm, object, JS_OVERFLOW) : object;
    if (action & ACTION_BITS & ~(uint32_t)ACTION_OVERFLOW) {
        if (GC_UNLIKELY(!(action & ACTION_FIRST_CHILD) || site->epoch != vm->epoch ||
                        ((action & ACTION_OVERFLOW) && slot >= js_capacity(holder))))
            return false;
        js_set_slot(vm, object, JS_SHAPE, js_shape_slot(vm, shape, SHAPE_CHILD));
    }
    js_set_slot(vm, holder, slot, value);
    return true;
}

/* When the site was no help, for the current frame. `name` is among its unit's strings. */
gc_value js_get_named(js_vm *vm, js_site *site, uint32_t name, gc_value base);
void js_set_named(js_vm *vm, js_site *site, uint32_t name, gc_value base, gc_value value);
void js_init_named(js_vm *vm, js_site *site, uint32_t name, gc_value object, gc_value value);
gc_value js_get_global(js_vm *vm, js_site *site, uint32_t name, bool may_be_missing);
void js_set_global(js_vm *vm, js_site *site, uint32_t name, gc_value value);

/* The table knows a name by the address of its text, so this follows the freeing of a unit. */
void js_forget_shared_sites(js_vm *vm);

/* The action for an entry of an object with that shape. */
uint32_t js_action_for(gc_value shape, size_t entry);
/* The same, for the entry that took an object from the first shape to the second. */
uint32_t js_adding_action(const js_vm *vm, gc_value before, gc_value after);

/* privates.c */

GC_INLINE bool js_knows_private(const js_site *site, gc_value shape, gc_value name) {
    return site->shape == js_shape_info(shape)->id && site->epoch == (uint32_t)gc_car(name);
}

gc_value js_get_private(js_vm *vm, js_site *site, gc_value object, gc_value name);
void js_set_private(js_vm *vm, js_site *site, gc_value object, gc_value name, gc_value value);
void js_add_private(js_vm *vm, js_site *site, gc_value object, gc_value name, gc_value value);
bool js_has_private(js_vm *vm, gc_value object, gc_value name);
void js_define_private_method(js_vm *vm, gc_value name, gc_value brand, gc_value function,
                              unsigned kind);
