/* Environments, which hold the variables that closures capture (9.1).
 *
 * The compiler knows where most names are. Where a with or an eval may bind one, it is looked for
 * as the program runs. For that, a named environment ends in two more slots: a table of its names,
 * and an object for what eval declares there.
 */
#pragma once

#include "languages/js/runtime/vm.h"

enum {
    ENVIRONMENT_PARENT, /* undefined in the outermost */
    ENVIRONMENT_VARIABLES
};

/* The first `defined` are undefined, and the rest are uninitialised. */
gc_value js_new_environment(js_vm *vm, gc_value parent, size_t variables, size_t defined);
gc_value js_copy_environment(js_vm *vm, gc_value environment);
gc_value js_new_named_environment(js_vm *vm, js_type type, gc_value parent, gc_value names);
gc_value js_new_with_environment(js_vm *vm, gc_value parent, gc_value value);

/* An import is two variables: an environment, or any vector like one, and an index there. */
GC_INLINE gc_value js_imported(const js_vm *vm, gc_value environment, size_t variable) {
    size_t slot = ENVIRONMENT_VARIABLES + variable;
    return js_slot(vm, js_slot(vm, environment, slot),
                   ENVIRONMENT_VARIABLES + js_count_value(js_slot(vm, environment, slot + 1)));
}

/* The environment that binds the name, or the global object, or undefined. */
gc_value js_find_name(js_vm *vm, gc_value environment, gc_value name);
gc_value js_get_found(js_vm *vm, gc_value found, gc_value name, bool may_be_missing);
void js_set_found(js_vm *vm, gc_value found, gc_value name, gc_value value, bool strict);
bool js_delete_found(js_vm *vm, gc_value found, gc_value name);
gc_value js_this_of_found(const js_vm *vm, gc_value found);
/* Whether a named environment, from this one outwards, has the name. It does not allocate. */
bool js_is_declared(const js_vm *vm, gc_value environment, js_text name);

_Noreturn void js_throw_uninitialised(js_vm *vm, gc_value name);

/* For a script or an eval, whose frame is the current one. */
void js_declare(js_vm *vm, gc_value environment, gc_value name, js_declaration kind,
                gc_value function);
