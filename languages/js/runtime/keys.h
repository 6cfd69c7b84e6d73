/* Listing an object's keys, for-in (14.7.5), and copying properties. */
#pragma once

#include "languages/js/runtime/vm.h"

enum {
    JS_STRING_KEYS = 1,
    JS_SYMBOL_KEYS = 2,
    JS_ALL_KEYS = 3,
    JS_ONLY_ENUMERABLE = 4 /* as they are now: for-each-key loops that run code must ask again */
};

/* An array of converted keys: indexes in order, then names as they were added, then symbols. */
gc_value js_own_keys(js_vm *vm, gc_value object, unsigned which);
bool js_is_enumerable(js_vm *vm, gc_value object, gc_value key); /* and its own */

/* for-in's state is three registers. js_next_key gives JS_ABSENT at the end. */
void js_enumerate(js_vm *vm, gc_value *state, gc_value value);
gc_value js_next_key(js_vm *vm, gc_value *state);

/* CopyDataProperties, into an ordinary object. The excluded keys are converted, and are roots. */
void js_copy_properties(js_vm *vm, gc_value object, gc_value source, const gc_value *excluded,
                        size_t count);
