/* Hidden classes. A shape gives an object's prototype, and where each of its properties lies.
 *
 * Objects that gained the same properties in the same order share a shape, which never changes.
 * Shapes form trees, whose roots a prototype holds, and a child shares its parent's table where it
 * can. An object that is used in any other way gets a shape of its own, which grows in place, and
 * is replaced when a property goes or changes. So a cache that has seen a shape can always trust
 * it.
 *
 * Transitions are strong, so that what is allocated does not depend on when the collector ran. A
 * tree has a limit instead.
 */
#pragma once

#include "languages/js/runtime/tables.h"

enum {
    JS_WRITABLE = 1,
    JS_ENUMERABLE = 2,
    JS_CONFIGURABLE = 4,
    JS_PLAIN = 7,
    JS_HIDDEN = JS_WRITABLE | JS_CONFIGURABLE,
    JS_ACCESSOR = 8,      /* its value is a pair of the getter and the setter */
    JS_ARRAY_LENGTH = 16, /* setting it may delete elements */
    JS_MAPPED = 32,       /* an argument, whose value is the index of the parameter's variable */
    JS_CHARACTER = 64,    /* of a String object. It is in no table */
};

enum {
    SHAPE_OWN = 1,
    SHAPE_OF_PROTOTYPE = 2,
    SHAPE_NOT_EXTENSIBLE = 4,
    SHAPE_SLOW_ELEMENTS = 8, /* a hole among the elements may not simply be filled */
};

typedef struct __attribute__((may_alias)) {
    uint32_t count; /* of the table's entries, the first so many are this shape's */
    uint8_t flags, type;
    uint8_t first, inline_count; /* which slots of the object hold its first properties */
} js_shape;

enum {
    SHAPE_PROTOTYPE,
    SHAPE_TABLE,
    SHAPE_CHILDREN, /* for a prototype, the roots of its trees */
    SHAPE_SIBLING,
    SHAPE_ROOT, /* in a root, the size of its tree */
    SHAPE_SLOTS
};

enum {
    JS_MAX_INLINE = 64
};

GC_INLINE js_shape *js_shape_info(gc_value shape) {
    return (js_shape *)gc_raw(shape);
}

GC_INLINE gc_value js_shape_slot(const js_vm *vm, gc_value shape, size_t slot) {
    return gc_load(vm->heap, gc_slots_after(shape, 1) + slot);
}

GC_INLINE void js_set_shape_slot(js_vm *vm, gc_value shape, size_t slot, gc_value value) {
    gc_store(vm->heap, shape, gc_slots_after(shape, 1) + slot, value);
}

/* With no properties. `prototype` is an object or null. */
gc_value js_root_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count);

/* Each is also the size of tree that such a key may still add to. One that was computed is allowed
 * least, since the object may be serving as a map. */
typedef enum {
    JS_COMPUTED_KEY = 256,
    JS_KEY_FROM_JSON = 1024,
    JS_KEY_FROM_SOURCE = 8192
} js_key_origin;

/* The shared shape with one more property, or JS_ABSENT if there is to be none. */
gc_value js_next_shape(js_vm *vm, gc_value shape, gc_value key, unsigned attributes,
                       js_key_origin origin);

/* Gives the object a new shape of its own, which no cache has seen, and returns it. */
gc_value js_reshape(js_vm *vm, gc_value object, unsigned more_flags);

/* `prototype` is null, or an object that does not inherit from this one. */
void js_set_prototype(js_vm *vm, gc_value object, gc_value prototype);
