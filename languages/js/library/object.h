/* What Object's files share with each other, and with Reflect, Array and the console. */
#pragma once

#include "languages/js/library/library.h"

extern const js_builtin js_object_methods[];
js_native js_object_to_string;
/* True unless the program has changed Object.prototype, or added to it. */
bool js_is_object_prototype_untouched(const js_vm *vm);

/* Each takes an object, or what converts to one, as its first argument. The variant of the first is
 * js_own_keys's choice. */
js_native js_list_keys, js_get_descriptor;

/* Moves a root along its chain, which proxies can make endless, and so counts them. False at the
 * end. */
bool js_step_to_prototype(js_vm *vm, gc_value *object, size_t *proxies);

/* Throws unless it is an object or null. */
void js_need_prototype(js_vm *vm, gc_value value);
