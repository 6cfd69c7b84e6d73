/* Elements: the vector for an object's indexes, where they are plain and dense enough. Otherwise an
 * index is a key of the shape, like any name.
 *
 * The vector knows where its first element lies, so that shift and unshift move nothing. Every slot
 * that holds no element is JS_ABSENT.
 */
#pragma once

#include "languages/js/runtime/shapes.h"

#define JS_MAX_ARRAY_LENGTH ((size_t)UINT32_MAX)

typedef struct __attribute__((may_alias)) {
    uint32_t start, capacity; /* the second counts from the first */
} js_elements;

GC_INLINE js_elements *js_elements_info(gc_value elements) {
    return (js_elements *)js_words(elements);
}

GC_INLINE gc_value *js_element_slot(gc_value elements, size_t index) {
    return js_words(elements) + 1 + js_elements_info(elements)->start + index;
}

GC_INLINE size_t js_room_in(gc_value elements) {
    return elements == JS_ABSENT ? 0 : js_elements_info(elements)->capacity;
}

GC_INLINE size_t js_element_capacity(const js_vm *vm, gc_value object) {
    return js_room_in(js_slot(vm, object, JS_ELEMENTS));
}

/* JS_ABSENT unless it is among the elements. */
GC_INLINE gc_value js_element(const js_vm *vm, gc_value object, size_t index) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    return index < js_room_in(elements) ? gc_load(vm->heap, js_element_slot(elements, index))
                                        : JS_ABSENT;
}

/* Within the capacity. It leaves an array's length alone. */
GC_INLINE void js_set_element(js_vm *vm, gc_value object, size_t index, gc_value value) {
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    gc_store(vm->heap, elements, js_element_slot(elements, index), value);
}

GC_INLINE size_t js_array_length(const js_vm *vm, gc_value array) {
    return js_count_value(js_slot(vm, array, ARRAY_LENGTH));
}

GC_INLINE void js_set_array_length(js_vm *vm, gc_value array, size_t length) {
    js_set_slot(vm, array, ARRAY_LENGTH, js_count(length));
}

bool js_may_inherit_indexes(const js_vm *vm, gc_value object);

/* True if a hole is simply no property, so that elements may be added and moved freely. An array's
 * length may still exceed its capacity. */
GC_INLINE bool js_has_fast_elements(const js_vm *vm, gc_value object) {
    return !(js_flags_of(vm, object) &
             (SHAPE_SLOW_ELEMENTS | SHAPE_NOT_EXTENSIBLE | SHAPE_OF_PROTOTYPE)) &&
           !(GC_UNLIKELY(vm->prototypes_have_indexes) && js_may_inherit_indexes(vm, object));
}

gc_value js_new_elements(js_vm *vm, size_t capacity); /* JS_ABSENT for none */
gc_value js_new_array(js_vm *vm, size_t length);      /* of holes, with room for them all */
gc_value js_array_of(js_vm *vm, size_t count, const gc_value *rooted);

/* Each `object` here is a root. The first gives exactly that capacity, and the second at least. */
void js_resize_elements(js_vm *vm, const gc_value *object, size_t capacity);
void js_reserve_elements(js_vm *vm, const gc_value *object, size_t capacity);
/* Gives them the type that the interpreter will not store to. */
void js_freeze_elements(js_vm *vm, const gc_value *object);
/* For an array with fast elements: each changes its length, in constant time when amortised. */
void js_drop_first_elements(js_vm *vm, const gc_value *array, size_t count);
void js_prepend_holes(js_vm *vm, const gc_value *array, size_t count);

/* Within both capacities. The two spans may overlap. */
void js_copy_elements(js_vm *vm, gc_value to, size_t to_index, gc_value from, size_t from_index,
                      size_t count);
void js_clear_elements(js_vm *vm, gc_value object, size_t start, size_t end);
