/* Going through an iterable (7.4).
 *
 * The state is two roots: the iterator and its `next`. An array whose iteration the program has not
 * changed stands there itself, with an index. A built-in iterator is stepped without a result
 * object. Once it has ended or thrown, the iterator is JS_ABSENT.
 */
#pragma once

#include "languages/js/runtime/calls.h"

void js_begin_iteration(js_vm *vm, gc_value *state, gc_value iterable, js_iteration kind);
/* With a Symbol.iterator that was read already. */
void js_begin_iteration_by(js_vm *vm, gc_value *state, gc_value iterable, gc_value method);
gc_value js_step(js_vm *vm, gc_value *state); /* JS_ABSENT at the end */
void js_close_iteration(js_vm *vm, gc_value *state, bool quietly);

/* Calls `visit` for each value, and closes the iterator if that throws. `method` may be JS_ABSENT.
 * What `visit` holds is released after each call. */
typedef void js_visitor(js_vm *vm, gc_value value, gc_value *context);
void js_iterate(js_vm *vm, gc_value iterable, gc_value method, js_visitor *visit,
                gc_value *context);
void js_append_all(js_vm *vm, gc_value array, gc_value iterable);

/* True if iterating over the value would just read an array's elements. */
GC_INLINE bool js_iterates_plainly(const js_vm *vm, gc_value value) {
    return js_has_type(value, TYPE_ARRAY) && js_shape_info(js_shape_of(vm, value))->count == 1 &&
           js_prototype_of(vm, value) == vm->roots.prototypes[CLASS_Array] &&
           js_is_pristine(vm, CLASS_Array) && js_is_pristine(vm, CLASS_ArrayIterator);
}

gc_value js_new_result(js_vm *vm, gc_value value, bool done);
void js_need_result(js_vm *vm, gc_value result); /* throws unless it is an object */

/* The `next` of every built-in iterator but a generator. Its variant is the iterator's type. */
js_native js_iterator_next;

/* The library's. Each gives the next value, or JS_ABSENT. The fourth serves Map and Set. */
typedef gc_value js_stepper(js_vm *vm, gc_value iterator);
js_stepper js_step_array, js_step_string, js_step_matches, js_step_collection, js_step_generator;
/* CreateAsyncFromSyncIterator, in place. */
void js_make_iteration_async(js_vm *vm, gc_value *state);
