/* Making objects, and their own properties as they are stored. types.h has the layout. */
#pragma once

#include "languages/js/runtime/classes.h"
#include "languages/js/runtime/elements.h"

/* The overflow vector's first slot is no property. It is JS_ABSENT until a collection needs to know
 * the object by something other than its address. */
enum {
    OVERFLOW_IDENTITY,
    OVERFLOW_PROPERTIES
};

/* Of a String object, and 0 for any other. */
GC_INLINE size_t js_character_count(const js_vm *vm, gc_value object) {
    return gc_type_of(object) == TYPE_STRING ? js_length(js_slot(vm, object, JS_PRIMITIVE)) : 0;
}

/* A new object's slots are JS_ABSENT. A proxy's prototype is null. */
gc_value js_instantiate(js_vm *vm, gc_value shape);
gc_value js_new_object(js_vm *vm, js_type type, gc_value prototype);
gc_value js_new_of_class(js_vm *vm, js_type type, js_class_name name);
gc_value js_new_plain_object(js_vm *vm);
gc_value js_new_unshared(js_vm *vm, js_type type, gc_value prototype); /* see js_unshared_shape */
gc_value js_wrap(js_vm *vm, js_type type, gc_value primitive);
/* With the shape that suits the prototype's instances. */
gc_value js_new_heir(js_vm *vm, gc_value prototype, size_t expected_properties);

/* As it is stored: js_value_of says what the program sees. */
typedef struct {
    gc_value value; /* JS_ABSENT for one that is made when it is first read */
    unsigned attributes;
    size_t entry; /* JS_NO_ENTRY for an element */
} js_property;

/* None of these allocates, or asks an exotic object. An entry is one of the shape's table. */
bool js_find_own(const js_vm *vm, gc_value object, gc_value key, js_property *found);
void js_set_entry(js_vm *vm, gc_value object, size_t entry, gc_value value);

GC_INLINE gc_value js_entry_value(const js_vm *vm, gc_value object, size_t entry) {
    const js_shape *info = js_shape_info(js_shape_of(vm, object));
    if (entry < info->inline_count)
        return js_slot(vm, object, info->first + entry);
    return js_slot(vm, js_slot(vm, object, JS_OVERFLOW),
                   OVERFLOW_PROPERTIES + entry - info->inline_count);
}

/* All that js_find_own does, for a key that is no index. */
GC_INLINE bool js_find_entry(const js_vm *vm, gc_value object, gc_value key, js_property *found) {
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    size_t entry = js_table_find(vm, table, key);
    if (entry >= js_shape_info(shape)->count)
        return false;
    *found =
        (js_property){js_entry_value(vm, object, entry), js_table_attributes(table, entry), entry};
    return true;
}

/* True if its value is as the program sees it. */
GC_INLINE bool js_is_simple(js_property property) {
    return property.value != JS_ABSENT && !(property.attributes & (JS_ACCESSOR | JS_MAPPED));
}

/* Of a property that is not an accessor. */
gc_value js_value_of(js_vm *vm, gc_value object, gc_value key, js_property property);
void js_set_value(js_vm *vm, gc_value object, gc_value key, js_property property, gc_value value);

/* These ask no permission. What is added must be new, and an array's length follows it. */
void js_add_property(js_vm *vm, gc_value object, gc_value key, gc_value value, unsigned attributes);
void js_add_named(js_vm *vm, gc_value object, gc_value name, gc_value value, unsigned attributes,
                  js_key_origin origin);
void js_change_property(js_vm *vm, gc_value object, gc_value key, gc_value value,
                        unsigned attributes);
void js_remove_property(js_vm *vm, gc_value object, gc_value key);
void js_push(js_vm *vm, gc_value array, gc_value value);

/* Gives an object a child of its shape, and the child's last property. */
void js_take_transition(js_vm *vm, gc_value object, gc_value child, gc_value value);

/* Prevents extensions, seals or freezes at once. Only the first is for an exotic object, or for one
 * with mapped properties. */
void js_restrict(js_vm *vm, gc_value object, js_integrity level);
