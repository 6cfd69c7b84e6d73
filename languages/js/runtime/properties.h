/* Properties as the language sees them: with prototypes, accessors and permissions (8.12).
 *
 * A base may be any value. What is refused throws a TypeError if `strict`, and is otherwise
 * ignored.
 */
#pragma once

#include "languages/js/runtime/objects.h"

/* The first object to search: the base, or a primitive's prototype. It throws for null. */
gc_value js_search_start(js_vm *vm, gc_value base, gc_value key, const char *verb);

/* The object along the chain that has the key, or JS_ABSENT. It does not allocate. */
gc_value js_find(const js_vm *vm, gc_value object, gc_value key, js_property *found);
bool js_has(const js_vm *vm, gc_value object, gc_value key);

gc_value js_get(js_vm *vm, gc_value base, gc_value key);
void js_put(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict);
bool js_delete(js_vm *vm, gc_value object, gc_value key, bool strict);

/* For a key that is not yet converted. */
gc_value js_get_computed(js_vm *vm, gc_value base, gc_value key);
void js_put_computed(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict);
bool js_delete_computed(js_vm *vm, gc_value base, gc_value key, bool strict);
gc_value js_key_for(js_vm *vm, gc_value base, gc_value key, const char *verb);

/* The first always gives false, and the second does if it refuses. */
bool js_refuse(js_vm *vm, bool strict, const char *verb, gc_value key, const char *reason);
bool js_may_add(js_vm *vm, gc_value object, gc_value key, bool strict);
