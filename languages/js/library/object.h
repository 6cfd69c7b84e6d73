/* What Object's files share with each other, and with Reflect and Array. */
#pragma once

#include "languages/js/library/library.h"

extern const js_builtin js_object_methods[];
js_native js_object_to_string;
/* True unless the program has changed Object.prototype, or added to it. */
bool js_is_object_prototype_untouched(const js_vm *vm);

/* Each takes an object, or what converts to one, as its first argument. The variant of the first is
 * js_own_keys's choice. */
js_native js_list_keys, js_get_descriptor;

/* Throws unless it is an object or null. */
void js_need_prototype(js_vm *vm, gc_value value);
