/* How objects are laid out, and their own properties.
 *
 * Every object starts with three slots: its shape, a vector for the properties that overflow it,
 * and a vector of elements. Then come what its type needs, and its first properties:
 *
 *     Type                      Needs                                    First properties
 *     Object, Error             -                                        any
 *     Array                     -                                        length
 *     Boolean, Number, Date     the primitive                            -
 *     String                    the primitive                            length
 *     Arguments                 the parameters' environment              length, callee, caller
 *     RegExp                    flags                                    source, lastIndex, ...
 *     closure                   template, environment, instances' shape  length, prototype
 *     native                    C function, variant, name                length
 *     bound                     target, this, arguments                  length
 *
 * An index is among the elements if it is plain and they are dense enough. Otherwise it is a key of
 * the shape, like any name.
 */
#pragma once

#include "languages/js/runtime/shapes.h"

/* The properties that are named here cannot be deleted, and so never move. */
enum {
    JS_SHAPE,
    JS_OVERFLOW,
    JS_ELEMENTS,
    JS_INTERNAL,

    ARRAY_LENGTH = JS_INTERNAL,
    JS_PRIMITIVE = JS_INTERNAL,
    ARGUMENTS_ENVIRONMENT = JS_INTERNAL,

    REGEXP_FLAGS = JS_INTERNAL,
    REGEXP_SOURCE,
    REGEXP_LAST_INDEX,

    CLOSURE_TEMPLATE = JS_INTERNAL,
    CLOSURE_ENVIRONMENT,
    CLOSURE_INSTANCE_SHAPE,
    FUNCTION_LENGTH,
    CLOSURE_PROTOTYPE, /* JS_ABSENT until it is first read */

    NATIVE_FUNCTION = JS_INTERNAL,
    NATIVE_VARIANT,
    NATIVE_NAME,

    BOUND_TARGET = JS_INTERNAL,
    BOUND_THIS,
    BOUND_ARGUMENTS
};

#define JS_MAX_ARRAY_LENGTH ((size_t)UINT32_MAX)

static inline size_t js_internal_slots(js_type type) {
    if (type >= TYPE_CLOSURE && type <= TYPE_BOUND)
        return FUNCTION_LENGTH - JS_INTERNAL;
    return (type >= TYPE_BOOLEAN && type <= TYPE_REGEXP) || type == TYPE_ARGUMENTS;
}

GC_INLINE gc_value js_shape_of(const js_vm *vm, gc_value object) {
    return js_slot(vm, object, JS_SHAPE);
}

GC_INLINE unsigned js_flags_of(const js_vm *vm, gc_value object) {
    return js_shape_info(js_shape_of(vm, object))->flags;
}

GC_INLINE gc_value js_prototype_of(const js_vm *vm, gc_value object) {
    return js_shape_slot(vm, js_shape_of(vm, object), SHAPE_PROTOTYPE);
}

GC_INLINE size_t js_array_length(const js_vm *vm, gc_value array) {
    return js_count_value(js_slot(vm, array, ARRAY_LENGTH));
}

/* Of a String object, and 0 for any other. */
GC_INLINE size_t js_character_count(const js_vm *vm, gc_value object) {
    return gc_type_of(object) == TYPE_STRING ? js_length(js_slot(vm, object, JS_PRIMITIVE)) : 0;
}

/* JS_ABSENT unless it is among the elements. */
GC_INLINE gc_value js_element(const js_vm *vm, gc_value object, size_t index) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    return index < js_capacity(elements) ? js_slot(vm, elements, index) : JS_ABSENT;
}

bool js_may_inherit_indexes(const js_vm *vm, gc_value object);

/* True if a hole is simply no property, so that elements may be added and moved freely. */
GC_INLINE bool js_has_fast_elements(const js_vm *vm, gc_value object) {
    return !(js_flags_of(vm, object) &
             (SHAPE_SLOW_ELEMENTS | SHAPE_NOT_EXTENSIBLE | SHAPE_OF_PROTOTYPE)) &&
           !(GC_UNLIKELY(vm->prototypes_have_indexes) && js_may_inherit_indexes(vm, object));
}

gc_value js_instantiate(js_vm *vm, gc_value shape);
gc_value js_new_object(js_vm *vm, js_type type, gc_value prototype);
gc_value js_new_plain_object(js_vm *vm);
gc_value js_new_array(js_vm *vm, size_t length); /* of holes, with room for them all */
gc_value js_wrap(js_vm *vm, js_type type, gc_value primitive);
gc_value js_new_regexp(js_vm *vm, gc_value source, unsigned flags);

/* As it is stored: js_value_of says what the program sees. */
typedef struct {
    gc_value value;
    unsigned attributes;
    size_t entry; /* JS_NO_ENTRY for an element */
} js_property;

/* Neither allocates. */
bool js_find_own(const js_vm *vm, gc_value object, gc_value key, js_property *found);
void js_set_entry(js_vm *vm, gc_value object, size_t entry, gc_value value);

/* Of a property that is not an accessor. */
gc_value js_value_of(js_vm *vm, gc_value object, gc_value key, js_property property);
void js_set_value(js_vm *vm, gc_value object, gc_value key, js_property property, gc_value value);

/* These ask no permission. An array's length follows what is added. */
void js_add_property(js_vm *vm, gc_value object, gc_value key, gc_value value, unsigned attributes);
void js_add_named(js_vm *vm, gc_value object, gc_value name, gc_value value, js_key_origin origin);
void js_change_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                        unsigned attributes);
void js_remove_property(js_vm *vm, gc_value object, gc_value key);
void js_push(js_vm *vm, gc_value array, gc_value value);
