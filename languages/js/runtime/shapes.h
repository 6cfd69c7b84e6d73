/* Hidden classes. A shape gives an object's prototype, and where each of its properties lies.
 *
 * Objects that gained the same properties in the same order share a shape, which never changes, and
 * a child shares its parent's table where it can. An object that is used in any other way gets a
 * shape of its own, which changes in place and takes a new id each time. Caches know shapes by id
 * alone, so they keep nothing alive.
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
    JS_MAPPED = 32,       /* its value is a pair of an environment and a variable's index there */

    /* These are in no table. */
    JS_CHARACTER = 64, /* of a String object */
    JS_EXOTIC = 128    /* the object answers for it (properties.h) */
};

enum {
    SHAPE_OWN = 1,
    SHAPE_OF_PROTOTYPE = 2,
    SHAPE_WATCHED = 4,        /* a prototype that a cache has looked at in this epoch, or before */
    SHAPE_PRISTINE = 8,       /* a built-in object, none of whose properties has been changed */
    SHAPE_SLOW_ELEMENTS = 16, /* a hole among the elements may not simply be filled */
    SHAPE_EXOTIC = 32,        /* a proxy or a typed array */
    SHAPE_NOT_EXTENSIBLE = 64,
    SHAPE_SEALED = 128, /* these two give the attributes of its elements */
    SHAPE_FROZEN = 256
};

typedef enum {
    JS_NOT_EXTENSIBLE = SHAPE_NOT_EXTENSIBLE,
    JS_SEALED = JS_NOT_EXTENSIBLE | SHAPE_SEALED,
    JS_FROZEN = JS_SEALED | SHAPE_FROZEN
} js_integrity;

typedef struct __attribute__((may_alias)) {
    uint64_t id;
    uint32_t count; /* of the table's entries, the first so many are this shape's */
    uint16_t flags;
    uint8_t first, inline_count; /* which slots of the object hold its first properties */
    uint64_t type : 8, use : 2, parent : 54; /* the last two are for transitions.c */
} js_shape;

enum {
    SHAPE_RAW_WORDS = sizeof(js_shape) / sizeof(gc_word),

    SHAPE_PROTOTYPE = 0,
    SHAPE_TABLE,
    SHAPE_CHILD,     /* the first that it had */
    SHAPE_NEXT_ROOT, /* of a shape with no properties: another with the same prototype */
    SHAPE_SLOTS,

    /* The shape of a prototype holds the shapes of the objects that inherit from it. */
    SHAPE_ROOTS = SHAPE_CHILD,
    SHAPE_TRANSITIONS = SHAPE_NEXT_ROOT
};

enum {
    JS_USUAL_INLINE = 4, /* properties, in an object of which nothing more is known */
    JS_MAX_INLINE = 64
};

GC_INLINE js_shape *js_shape_info(gc_value shape) {
    return (js_shape *)js_words(shape);
}

GC_INLINE gc_value js_shape_slot(const js_vm *vm, gc_value shape, size_t slot) {
    return gc_load(vm->heap, js_words(shape) + SHAPE_RAW_WORDS + slot);
}

GC_INLINE void js_set_shape_slot(js_vm *vm, gc_value shape, size_t slot, gc_value value) {
    gc_store(vm->heap, shape, js_words(shape) + SHAPE_RAW_WORDS + slot, value);
}

GC_INLINE gc_value js_shape_of(const js_vm *vm, gc_value object) {
    return js_slot(vm, object, JS_SHAPE);
}

GC_INLINE unsigned js_flags_of(const js_vm *vm, gc_value object) {
    return js_shape_info(js_shape_of(vm, object))->flags;
}

/* It asks no proxy: js_get_prototype does. */
GC_INLINE gc_value js_prototype_of(const js_vm *vm, gc_value object) {
    return js_shape_slot(vm, js_shape_of(vm, object), SHAPE_PROTOTYPE);
}

/* `info` gets a new id. */
gc_value js_new_shape(js_vm *vm, js_shape info, gc_value prototype, gc_value table);

/* With no properties. `prototype` is an object or null. */
gc_value js_root_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count);

/* The root that `new` starts from, or JS_ABSENT. It is the first, and has its `use` set. */
GC_INLINE gc_value js_preferred_root(const js_vm *vm, gc_value prototype) {
    gc_value home = js_shape_of(vm, prototype), root = js_shape_slot(vm, home, SHAPE_ROOTS);
    bool is_one = (js_shape_info(home)->flags & SHAPE_OF_PROTOTYPE) && root != JS_ABSENT &&
                  js_shape_info(root)->use;
    return is_one ? root : JS_ABSENT;
}

gc_value js_prefer_root(js_vm *vm, gc_value prototype, size_t inline_count);

/* For an object that is like no other, such as a prototype. */
gc_value js_unshared_shape(js_vm *vm, js_type type, gc_value prototype, size_t inline_count);

/* The shape that holds a prototype's roots and transitions. */
GC_INLINE gc_value js_home_of(const js_vm *vm, gc_value prototype) {
    return prototype == JS_NULL ? vm->roots.orphan_shapes : js_shape_of(vm, prototype);
}

/* Before a change to an object's properties: its own shape, with an id that no cache has seen. */
gc_value js_reshape(js_vm *vm, gc_value object, unsigned more_flags);

/* `prototype` is null, or an object that does not inherit from this one. */
void js_change_prototype(js_vm *vm, gc_value object, gc_value prototype);

/* transitions.c */

/* Each is also how many properties an object may have and still share its shape. A computed key is
 * allowed least, since the object may be serving as a map. */
typedef enum {
    JS_COMPUTED_KEY = 32,
    JS_NAMED_KEY = 128,
    JS_LITERAL_KEY,
    JS_LASTING_KEY /* of a literal in the program's files, whose transition is never dropped */
} js_key_origin;

/* The shared shape with one more property, or JS_ABSENT if there is to be none. */
gc_value js_next_shape(js_vm *vm, gc_value shape, gc_value key, unsigned attributes,
                       js_key_origin origin);
gc_value js_restricted_shape(js_vm *vm, gc_value shape, js_integrity level);
void js_restrict_table(js_vm *vm, gc_value table, js_integrity level);
