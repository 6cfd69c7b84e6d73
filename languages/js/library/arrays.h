/* Reading and writing anything that is like an array, and the methods that typed arrays share with
 * Array. Each pointer is to a root. */
#pragma once

#include "languages/js/library/library.h"

#define JS_MAX_LENGTH ((size_t)JS_MAX_INTEGER - 1)

/* In a method's variant: it is %TypedArray%.prototype's, so `this` must be a typed array. */
enum {
    JS_TYPED = 0x100
};

GC_INLINE int js_variant_of(js_call_site call) {
    return call.variant & ~JS_TYPED;
}

/* Converts `this` to an object in place, or checks that it is a typed array, and gives its length.
 */
size_t js_this_length(js_vm *vm, js_call_site call);

/* True of an array whose elements hold all that it has, and may be moved as a block. */
GC_INLINE bool js_is_dense(const js_vm *vm, gc_value object) {
    return js_has_type(object, TYPE_ARRAY) && js_has_fast_elements(vm, object) &&
           js_array_length(vm, object) <= js_element_capacity(vm, object);
}

enum {
    JS_SMALL_CAPACITY = 64
};

/* Gives back room that a dense array no longer needs. Its slots from `length` on are clear. */
GC_INLINE void js_shorten(js_vm *vm, const gc_value *array, size_t length) {
    js_set_array_length(vm, *array, length);
    size_t capacity = js_element_capacity(vm, *array);
    if (GC_UNLIKELY(capacity > JS_SMALL_CAPACITY && length < capacity / 4))
        js_resize_elements(vm, array, js_room_for(length));
}

/* ArrayCreate, with room for no more than `room` elements, so that a sparse array's copy is sparse.
 */
gc_value js_new_sized_array(js_vm *vm, size_t length, size_t room);
/* ArraySpeciesCreate. */
gc_value js_new_species_array(js_vm *vm, const gc_value *original, size_t length, size_t room);

gc_value js_read_index(js_vm *vm, const gc_value *object, size_t index, gc_value hole);

/* The first gives undefined for a hole, and the second JS_ABSENT. */
GC_INLINE gc_value js_get_index(js_vm *vm, const gc_value *object, size_t index) {
    gc_value value = js_element(vm, *object, index);
    return GC_LIKELY(value != JS_ABSENT) ? value : js_read_index(vm, object, index, JS_UNDEFINED);
}

GC_INLINE gc_value js_find_index(js_vm *vm, const gc_value *object, size_t index) {
    gc_value value = js_element(vm, *object, index);
    return GC_LIKELY(value != JS_ABSENT) ? value : js_read_index(vm, object, index, JS_ABSENT);
}

/* The least index from `start` on that is among the object's own, or else `end`. It may search the
 * whole shape. */
size_t js_next_own_index(const js_vm *vm, gc_value object, size_t start, size_t end);

/* For a loop that is at `index`: moves it on to the last of the holes that are known to follow, so
 * that a sparse array takes time by what it holds. */
size_t js_skip_holes(const js_vm *vm, gc_value object, size_t index, size_t end);

/* Each throws if it is refused. To put JS_ABSENT is to delete. */
void js_put_index(js_vm *vm, const gc_value *object, size_t index, gc_value value);
void js_create_index(js_vm *vm, const gc_value *object, size_t index, gc_value value);
void js_put_length(js_vm *vm, const gc_value *object, size_t length);
/* Creates in `to` what `from` has in that span. */
void js_copy_span(js_vm *vm, const gc_value *to, size_t at, const gc_value *from, size_t start,
                  size_t count);
/* Calls back as forEach does. */
GC_INLINE gc_value js_visit_element(js_vm *vm, js_call_site call, gc_value element, size_t index) {
    return js_call(vm, ARG(0), ARG(1), 3, (gc_value[]){element, js_count(index), THIS});
}

/* A TypeError past 2^53 - 1. */
size_t js_checked_length(js_vm *vm, size_t length);

/* Where a span ends: js_relative_index, but the length if it is undefined. */
GC_INLINE size_t js_relative_end(js_vm *vm, gc_value value, size_t length) {
    return value == JS_UNDEFINED ? length : js_relative_index(vm, value, length);
}

/* array_sort.c. The first throws unless the value is a function or undefined. The second sorts the
 * first `count` slots of a vector, stably, by that function or else as strings. */
void js_need_comparison(js_vm *vm, gc_value value);
void js_merge_sort(js_vm *vm, const gc_value *vector, size_t count, const gc_value *comparison);

/* Array's lists. */
extern const js_builtin js_array_mutators[], js_array_callers[], js_array_readers[];
js_native js_array_sort, js_array_to_sorted, js_array_keys;

/* %TypedArray%.prototype's lists. The first has every, some, forEach, reduce, reduceRight and the
 * four finds. The second has at, indexOf, lastIndexOf, includes, join, toLocaleString, keys,
 * entries, values and Symbol.iterator. */
extern const js_builtin js_typed_array_callers[], js_typed_array_readers[];

/* The variants of js_array_keys, which makes an Array Iterator. */
enum {
    JS_ARRAY_KEYS,
    JS_ARRAY_VALUES,
    JS_ARRAY_ENTRIES
};
