#include "languages/js/runtime/environments.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

#include <string.h>

static gc_value new_environment(js_vm *vm, js_type type, gc_value parent, size_t variables) {
    gc_value *held = js_hold(vm, parent);
    gc_value environment = gc_alloc(vm->heap, type, 0, ENVIRONMENT_VARIABLES + variables);
    js_set_slot(vm, environment, ENVIRONMENT_PARENT, *held);
    return js_leave(vm, held, environment);
}

gc_value js_new_environment(js_vm *vm, gc_value parent, size_t variables, size_t defined) {
    gc_value environment = new_environment(vm, TYPE_ENVIRONMENT, parent, variables);
    for (size_t i = 0; i < defined; i++)
        js_set_slot(vm, environment, ENVIRONMENT_VARIABLES + i, JS_UNDEFINED);
    return environment;
}

gc_value js_copy_environment(js_vm *vm, gc_value environment) {
    size_t slots = js_capacity(environment);
    gc_value *held = js_hold(vm, environment);
    gc_value copy = gc_alloc(vm->heap, gc_type_of(environment), 0, slots);
    gc_copy_slots(vm->heap, copy, 0, *held, 0, slots);
    return js_leave(vm, held, copy);
}

static size_t names_slot(gc_value environment) {
    return js_capacity(environment) - 2;
}

/* Also a with's object. */
static size_t object_slot(gc_value environment) {
    return js_capacity(environment) - 1;
}

gc_value js_new_named_environment(js_vm *vm, js_type type, gc_value parent, gc_value names) {
    size_t count = js_table_count(names);
    gc_value *held = js_hold(vm, names), environment = new_environment(vm, type, parent, count + 2);
    for (size_t i = 0; i < count; i++)
        if (js_table_attributes(*held, i) < JS_LET)
            js_set_slot(vm, environment, ENVIRONMENT_VARIABLES + i, JS_UNDEFINED);
    js_set_slot(vm, environment, names_slot(environment), *held);
    return js_leave(vm, held, environment);
}

gc_value js_new_with_environment(js_vm *vm, gc_value parent, gc_value value) {
    gc_value *held = js_hold(vm, parent), object = js_to_object(vm, value);
    return js_leave(vm, held,
                    gc_make(vm->heap, TYPE_WITH_ENVIRONMENT, 0, 2, (gc_value[]){*held, object}));
}

static gc_value parent_of(const js_vm *vm, gc_value environment) {
    return js_slot(vm, environment, ENVIRONMENT_PARENT);
}

static gc_value names_of(const js_vm *vm, gc_value found) {
    return js_has_type(found, TYPE_VAR_ENVIRONMENT) || js_has_type(found, TYPE_BLOCK_ENVIRONMENT)
               ? js_slot(vm, found, names_slot(found))
               : JS_ABSENT;
}

/* The object whose properties are the rest of its names, or JS_ABSENT. */
static gc_value object_of(const js_vm *vm, gc_value found) {
    if (found == vm->roots.global)
        return found;
    return gc_type_of(found) == TYPE_ENVIRONMENT ? JS_ABSENT
                                                 : js_slot(vm, found, object_slot(found));
}

static bool is_from_eval(const js_vm *vm, gc_value found, gc_value name) {
    js_property property;
    return js_has_type(found, TYPE_VAR_ENVIRONMENT) && object_of(vm, found) != JS_ABSENT &&
           js_find_own(vm, object_of(vm, found), name, &property);
}

/* What eval declares hides the function's own name. */
static size_t variable_of(const js_vm *vm, gc_value found, gc_value name) {
    return is_from_eval(vm, found, name) ? JS_NO_ENTRY
                                         : js_table_find(vm, names_of(vm, found), name);
}

static js_binding_kind kind_of(const js_vm *vm, gc_value found, size_t variable) {
    return (js_binding_kind)js_table_attributes(names_of(vm, found), variable);
}

/* Such as %this, or a private name. */
static bool is_compilers(const js_vm *vm, gc_value name) {
    js_char first = js_text_of(vm, name).chars[0];
    return first == '%' || first == '#';
}

static bool binds(js_vm *vm, const gc_value *environment, const gc_value *name) {
    if (gc_type_of(*environment) != TYPE_WITH_ENVIRONMENT)
        return variable_of(vm, *environment, *name) != JS_NO_ENTRY ||
               is_from_eval(vm, *environment, *name);
    if (is_compilers(vm, *name) || !js_has(vm, object_of(vm, *environment), *name))
        return false;
    gc_value hidden = js_get(vm, object_of(vm, *environment), JS_SYMBOL(vm, unscopables));
    return !js_is_object(hidden) || !js_is_truthy(js_get(vm, hidden, *name));
}

gc_value js_find_name(js_vm *vm, gc_value environment, gc_value name) {
    gc_value *found = js_hold(vm, environment), *key = js_hold(vm, name);
    for (; *found != JS_UNDEFINED; *found = parent_of(vm, *found))
        if (binds(vm, found, key))
            return js_leave(vm, found, *found);
    if (variable_of(vm, vm->roots.global_scope, *key) != JS_NO_ENTRY)
        return js_leave(vm, found, vm->roots.global_scope);
    bool is_global = !is_compilers(vm, *key) && js_has(vm, vm->roots.global, *key);
    return js_leave(vm, found, is_global ? vm->roots.global : JS_UNDEFINED);
}

bool js_is_declared(const js_vm *vm, gc_value environment, js_text name) {
    for (; environment != JS_UNDEFINED; environment = parent_of(vm, environment)) {
        gc_value names = names_of(vm, environment);
        for (size_t i = 0; i < js_table_count(names); i++) {
            gc_value key = js_table_key(vm, names, i);
            if (key != JS_ABSENT && js_length(key) == name.length &&
                memcmp(js_text_of(vm, key).chars, name.chars, name.length * sizeof(js_char)) == 0)
                return true;
        }
    }
    return false;
}

static _Noreturn void throw_undefined(js_vm *vm, gc_value name) {
    js_throw_error(vm, JS_REFERENCE_ERROR, "%s is not defined", js_describe_key(vm, name));
}

void js_throw_uninitialised(js_vm *vm, gc_value name) {
    if (js_text_is(js_text_of(vm, name), "%this"))
        js_throw_error(vm, JS_REFERENCE_ERROR,
                       "Must call super constructor in derived class before accessing 'this' or "
                       "returning from derived constructor");
    js_throw_error(vm, JS_REFERENCE_ERROR, "Cannot access '%s' before initialization",
                   js_describe_key(vm, name));
}

/* What was found may have been deleted since. Gives the object, with the name held after it. */
static gc_value *hold_binding(js_vm *vm, gc_value found, gc_value name, bool must_exist) {
    gc_value *object = js_hold(vm, object_of(vm, found)), *key = js_hold(vm, name);
    if (!js_has(vm, *object, name) && must_exist)
        throw_undefined(vm, *key);
    return object;
}

gc_value js_get_found(js_vm *vm, gc_value found, gc_value name, bool may_be_missing) {
    if (found == JS_UNDEFINED && may_be_missing)
        return found;
    if (found == JS_UNDEFINED)
        throw_undefined(vm, name);
    size_t variable = variable_of(vm, found, name);
    if (variable == JS_NO_ENTRY) {
        gc_value *binding = hold_binding(vm, found, name, js_is_strict(vm->frame));
        return js_leave(vm, binding, js_get(vm, binding[0], binding[1]));
    }
    gc_value value = kind_of(vm, found, variable) == JS_IMPORT
                         ? js_imported(vm, found, variable)
                         : js_slot(vm, found, ENVIRONMENT_VARIABLES + variable);
    if (value == JS_ABSENT)
        js_throw_uninitialised(vm, name);
    return value;
}

static void set_variable(js_vm *vm, gc_value found, size_t variable, gc_value name, gc_value value,
                         bool strict) {
    js_binding_kind kind = kind_of(vm, found, variable);
    bool is_initialised = js_slot(vm, found, ENVIRONMENT_VARIABLES + variable) != JS_ABSENT;
    if (is_compilers(vm, name)) {
        if (is_initialised)
            js_throw_error(vm, JS_REFERENCE_ERROR, "Super constructor may only be called once");
    } else if (!is_initialised) {
        js_throw_uninitialised(vm, name);
    } else if (kind == JS_OWN_NAME && !strict) {
        return;
    } else if (kind == JS_OWN_NAME || kind >= JS_CONST) {
        js_throw_type_error(vm, "Assignment to constant variable.");
    }
    js_set_slot(vm, found, ENVIRONMENT_VARIABLES + variable, value);
}

void js_set_found(js_vm *vm, gc_value found, gc_value name, gc_value value, bool strict) {
    if (found == JS_UNDEFINED && strict)
        throw_undefined(vm, name);
    size_t variable = variable_of(vm, found, name);
    if (variable != JS_NO_ENTRY) {
        set_variable(vm, found, variable, name, value, strict);
        return;
    }
    gc_value *held = js_hold(vm, value);
    gc_value *binding =
        hold_binding(vm, found == JS_UNDEFINED ? vm->roots.global : found, name, strict);
    js_put(vm, binding[0], binding[1], *held, strict);
    js_release(vm, held);
}

bool js_delete_found(js_vm *vm, gc_value found, gc_value name) {
    return found == JS_UNDEFINED || (variable_of(vm, found, name) == JS_NO_ENTRY &&
                                     js_delete(vm, object_of(vm, found), name, false));
}

gc_value js_this_of_found(const js_vm *vm, gc_value found) {
    return js_has_type(found, TYPE_WITH_ENVIRONMENT) ? object_of(vm, found) : JS_UNDEFINED;
}

/* Where a var of the name goes: a function's environment, or the global object. JS_ABSENT if a
 * lexical declaration stands in its way (19.2.1.3). */
static gc_value home_for(const js_vm *vm, gc_value environment, gc_value name) {
    for (; environment != JS_UNDEFINED; environment = parent_of(vm, environment)) {
        size_t variable = variable_of(vm, environment, name);
        js_binding_kind kind =
            variable == JS_NO_ENTRY ? JS_OWN_NAME : kind_of(vm, environment, variable);
        if (gc_type_of(environment) == TYPE_VAR_ENVIRONMENT)
            return kind >= JS_LET ? JS_ABSENT : environment;
        if (kind != JS_OWN_NAME && kind != JS_CATCH_PARAMETER)
            return JS_ABSENT;
    }
    return variable_of(vm, vm->roots.global_scope, name) == JS_NO_ENTRY ? vm->roots.global
                                                                        : JS_ABSENT;
}

static bool may_declare_global(const js_vm *vm, gc_value name, bool is_function) {
    js_property old;
    if (!js_find_own(vm, vm->roots.global, name, &old))
        return !(js_flags_of(vm, vm->roots.global) & SHAPE_NOT_EXTENSIBLE);
    return !is_function || (old.attributes & JS_CONFIGURABLE) ||
           old.attributes == (JS_WRITABLE | JS_ENUMERABLE);
}

static void declare_global(js_vm *vm, gc_value name, gc_value function) {
    js_property old;
    bool exists = js_find_own(vm, vm->roots.global, name, &old);
    bool is_deletable = vm->frame->code->is_eval && (!exists || (old.attributes & JS_CONFIGURABLE));
    if (!exists || function != JS_ABSENT)
        js_change_property(vm, vm->roots.global, name,
                           function == JS_ABSENT ? JS_UNDEFINED : function,
                           is_deletable ? JS_PLAIN : JS_WRITABLE | JS_ENUMERABLE);
}

/* A new one goes in an object, made when the first is declared. */
static void declare_local(js_vm *vm, gc_value environment, gc_value name, gc_value function) {
    gc_value *home = js_hold(vm, environment), *key = js_hold(vm, name);
    gc_value *value = js_hold(vm, function);
    size_t variable = variable_of(vm, environment, name);
    if (variable == JS_NO_ENTRY ? !is_from_eval(vm, environment, name)
                                : kind_of(vm, environment, variable) == JS_OWN_NAME) {
        if (object_of(vm, *home) == JS_ABSENT) {
            gc_value object = js_new_object(vm, TYPE_OBJECT, JS_NULL);
            js_set_slot(vm, *home, object_slot(*home), object);
        }
        js_add_property(vm, object_of(vm, *home), *key, JS_UNDEFINED, JS_PLAIN);
    }
    if (*value != JS_ABSENT)
        js_set_found(vm, *home, *key, *value, false);
    js_release(vm, home);
}

static _Noreturn void throw_redeclared(js_vm *vm, gc_value name) {
    js_throw_error(vm, JS_SYNTAX_ERROR, "Identifier '%s' has already been declared",
                   js_describe_key(vm, name));
}

void js_declare(js_vm *vm, gc_value environment, gc_value name, js_declaration kind,
                gc_value function) {
    js_property old;
    if (kind == JS_CHECK_LEXICAL) {
        if (js_find_own(vm, vm->roots.global, name, &old) && !(old.attributes & JS_CONFIGURABLE))
            throw_redeclared(vm, name);
        return;
    }
    gc_value home = home_for(vm, environment, name);
    bool is_allowed =
        home != vm->roots.global || may_declare_global(vm, name, kind == JS_CHECK_FUNCTION);
    if (kind <= JS_CHECK_FUNCTION) {
        if (home == JS_ABSENT)
            throw_redeclared(vm, name);
        if (!is_allowed)
            js_throw_type_error(vm, "Cannot declare the global '%s'", js_describe_key(vm, name));
    } else if (home == JS_ABSENT || !is_allowed) {
        return;
    } else if (kind == JS_ASSIGN_HOISTED) {
        js_set_found(vm, home, name, function, false);
    } else if (home == vm->roots.global) {
        declare_global(vm, name, kind == JS_DECLARE_FUNCTION ? function : JS_ABSENT);
    } else {
        declare_local(vm, home, name, kind == JS_DECLARE_FUNCTION ? function : JS_ABSENT);
    }
}
