/* Reading and writing anything that is like an array. Each `object` is a root. */
#pragma once

#include "languages/js/library/library.h"

size_t js_length_of(js_vm *vm, gc_value object);
/* Converts `this` to an object in place, and gives its length. */
size_t js_this_length(js_vm *vm, js_call_site call);

GC_INLINE size_t js_room_of(const js_vm *vm, gc_value object) {
    return js_capacity(js_slot(vm, object, JS_ELEMENTS));
}

/* True of an array whose elements hold all that it has, and may be moved as a block. */
GC_INLINE bool js_is_dense(const js_vm *vm, gc_value object) {
    return js_has_type(object, TYPE_ARRAY) && js_has_fast_elements(vm, object) &&
           js_array_length(vm, object) <= js_room_of(vm, object);
}

/* Of holes, with room for no more than `room` of them, so that a copy of a sparse one is sparse. */
gc_value js_new_sized_array(js_vm *vm, size_t length, size_t room);

/* The first gives undefined for a hole, and the second JS_ABSENT. */
gc_value js_get_index(js_vm *vm, const gc_value *object, size_t index);
gc_value js_find_index(js_vm *vm, const gc_value *object, size_t index);

/* JS_ABSENT deletes. Either throws if it is refused. */
void js_put_index(js_vm *vm, const gc_value *object, size_t index, gc_value value);
void js_put_length(js_vm *vm, const gc_value *object, size_t length);
