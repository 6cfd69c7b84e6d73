/* An object's internal methods (10.1): properties with their prototypes, accessors and permissions.
 *
 * A base may be any value, and a key is converted already. What is refused throws a TypeError if
 * `strict`, and otherwise gives false. Any of these may reach a proxy, and so run the program.
 */
#pragma once

#include "languages/js/runtime/descriptors.h"

/* How an exotic object answers for a key. A proxy does for all but private names, and a typed array
 * for those that are numbers. */
typedef struct {
    bool (*describe)(js_vm *vm, gc_value object, gc_value key, js_descriptor *descriptor);
    bool (*define)(js_vm *vm, gc_value object, gc_value key, const js_descriptor *wanted,
                   bool strict);
    bool (*has)(js_vm *vm, gc_value object, gc_value key);
    gc_value (*get)(js_vm *vm, gc_value object, gc_value key, gc_value receiver);
    bool (*set)(js_vm *vm, gc_value object, gc_value key, gc_value value, gc_value receiver,
                bool strict);
    bool (*remove)(js_vm *vm, gc_value object, gc_value key, bool strict);
} js_exotic;

/* NULL if the object treats the key as any other would. It does not allocate. */
const js_exotic *js_exotic_for(const js_vm *vm, gc_value object, gc_value key);

/* The first object to search: the base, or a primitive's prototype. It throws for null. */
gc_value js_search_start(js_vm *vm, gc_value base, gc_value key, bool is_setting);

/* The object along the chain that has the key or answers for it, or JS_ABSENT. It neither allocates
 * nor runs the program. */
gc_value js_find(const js_vm *vm, gc_value object, gc_value key, js_property *found);

bool js_has(js_vm *vm, gc_value object, gc_value key);
bool js_has_own(js_vm *vm, gc_value object, gc_value key);
gc_value js_get(js_vm *vm, gc_value base, gc_value key);
gc_value js_get_for(js_vm *vm, gc_value object, gc_value key, gc_value receiver);
bool js_put(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict);
bool js_put_for(js_vm *vm, gc_value object, gc_value key, gc_value value, gc_value receiver,
                bool strict);
/* The last steps of that, once the chain has shown no setter and nothing read-only. */
bool js_put_on_receiver(js_vm *vm, gc_value receiver, gc_value key, gc_value value, bool strict);
bool js_delete(js_vm *vm, gc_value object, gc_value key, bool strict);

/* Undefined for null too, and a TypeError for anything else that is no function. */
gc_value js_get_method(js_vm *vm, gc_value base, gc_value key);
/* LengthOfArrayLike. */
size_t js_length_of(js_vm *vm, gc_value object);

gc_value js_get_prototype(js_vm *vm, gc_value object);
bool js_set_prototype(js_vm *vm, gc_value object, gc_value prototype, bool strict);
bool js_is_extensible(js_vm *vm, gc_value object);
bool js_prevent_extensions(js_vm *vm, gc_value object, bool strict);
bool js_is_array(js_vm *vm, gc_value value); /* or a proxy for one. It allocates only to throw */

/* For a key that is not yet converted. */
gc_value js_get_computed(js_vm *vm, gc_value base, gc_value key);
void js_put_computed(js_vm *vm, gc_value base, gc_value key, gc_value value, bool strict);
bool js_delete_computed(js_vm *vm, gc_value base, gc_value key, bool strict);
gc_value js_key_for(js_vm *vm, gc_value base, gc_value key, bool is_setting);

/* The first always gives false, and the second does if it refuses. Its `format` has one %s, for the
 * key. */
bool js_refuse(js_vm *vm, bool strict, const char *format, gc_value key);
bool js_may_add(js_vm *vm, gc_value object, gc_value key, bool strict);
