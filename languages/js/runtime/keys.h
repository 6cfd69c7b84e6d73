/* Listing an object's keys, and for-in (12.6.4). */
#pragma once

#include "languages/js/runtime/vm.h"

/* An array of them: indexes in order, and then names as they were added. */
gc_value js_own_keys(js_vm *vm, gc_value object, bool only_enumerable);

/* for-in's state is three registers. js_next_key gives JS_ABSENT at the end. */
void js_enumerate(js_vm *vm, gc_value *state, gc_value value);
gc_value js_next_key(js_vm *vm, gc_value *state);
