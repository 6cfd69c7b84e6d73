/* Environments, which hold the variables that closures capture (10.2).
 *
 * The compiler knows where most names are. Where a with or an eval may bind one, it is looked for
 * as the program runs. For that, a function's or a catch's environment ends in two more slots: a
 * table of its names, and an object for what eval declares there.
 */
#pragma once

#include "languages/js/runtime/vm.h"

enum {
    ENVIRONMENT_PARENT,
    ENVIRONMENT_VARIABLES,
    WITH_OBJECT = ENVIRONMENT_VARIABLES
};

/* The outermost one's parent is undefined. */
gc_value js_new_environment(js_vm *vm, js_type type, gc_value parent, size_t variables);
gc_value js_new_named_environment(js_vm *vm, js_type type, gc_value parent, gc_value names);
gc_value js_new_with_environment(js_vm *vm, gc_value parent, gc_value value);

/* The environment that binds the name, or the global object, or undefined. */
gc_value js_find_name(const js_vm *vm, gc_value environment, gc_value name);
gc_value js_get_found(js_vm *vm, gc_value found, gc_value name, bool may_be_missing);
void js_set_found(js_vm *vm, gc_value found, gc_value name, gc_value value, bool strict);
bool js_delete_found(js_vm *vm, gc_value found, gc_value name);
gc_value js_this_of_found(const js_vm *vm, gc_value found);
_Noreturn void js_throw_constant(js_vm *vm, gc_value name);

/* For a script or an eval. `function` is JS_ABSENT for a var. */
void js_declare(js_vm *vm, gc_value environment, gc_value name, gc_value function,
                const js_code *code);
