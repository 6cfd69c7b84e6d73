#include "languages/js/runtime/environments.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/descriptors.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

gc_value js_new_environment(js_vm *vm, js_type type, gc_value parent, size_t variables) {
    gc_value *held = js_hold(vm, parent);
    gc_value environment = gc_alloc(vm->heap, type, 0, ENVIRONMENT_VARIABLES + variables);
    js_set_slot(vm, environment, ENVIRONMENT_PARENT, *held);
    for (size_t i = 0; i < variables; i++)
        js_set_slot(vm, environment, ENVIRONMENT_VARIABLES + i, JS_UNDEFINED);
    return js_leave(vm, held, environment);
}

static size_t names_slot(gc_value environment) {
    return js_capacity(environment) - 2;
}

/* Also a with's object. */
static size_t object_slot(gc_value environment) {
    return js_capacity(environment) - 1;
}

gc_value js_new_named_environment(js_vm *vm, js_type type, gc_value parent, gc_value names) {
    gc_value *held = js_hold(vm, names);
    gc_value environment = js_new_environment(vm, type, parent, js_table_count(vm, names) + 2);
    js_set_slot(vm, environment, names_slot(environment), *held);
    return js_leave(vm, held, environment);
}

gc_value js_new_with_environment(js_vm *vm, gc_value parent, gc_value value) {
    gc_value *held = js_hold(vm, parent), object = js_to_object(vm, value);
    return js_leave(vm, held,
                    gc_make(vm->heap, TYPE_WITH_ENVIRONMENT, 0, 2, (gc_value[]){*held, object}));
}

/* The object whose properties are the rest of its names, or undefined. */
static gc_value object_of(const js_vm *vm, gc_value found) {
    if (found == JS_UNDEFINED || found == vm->roots.global)
        return found;
    return gc_type_of(found) == TYPE_ENVIRONMENT ? JS_UNDEFINED
                                                 : js_slot(vm, found, object_slot(found));
}

static bool has_in_object(const js_vm *vm, gc_value found, gc_value name) {
    gc_value object = object_of(vm, found);
    return object != JS_UNDEFINED && js_has(vm, object, name);
}

/* What eval declares hides the function's own name. */
static size_t variable_of(const js_vm *vm, gc_value found, gc_value name) {
    bool is_named =
        js_has_type(found, TYPE_FUNCTION_ENVIRONMENT) || js_has_type(found, TYPE_CATCH_ENVIRONMENT);
    if (!is_named || has_in_object(vm, found, name))
        return JS_NO_ENTRY;
    return js_table_find(vm, js_slot(vm, found, names_slot(found)), name);
}

static bool is_own_name(const js_vm *vm, gc_value found, size_t variable) {
    return variable != JS_NO_ENTRY &&
           !(js_table_attributes(vm, js_slot(vm, found, names_slot(found)), variable) &
             JS_WRITABLE);
}

static bool binds(const js_vm *vm, gc_value environment, gc_value name) {
    return variable_of(vm, environment, name) != JS_NO_ENTRY ||
           has_in_object(vm, environment, name);
}

gc_value js_find_name(const js_vm *vm, gc_value environment, gc_value name) {
    for (; environment != JS_UNDEFINED; environment = js_slot(vm, environment, ENVIRONMENT_PARENT))
        if (binds(vm, environment, name))
            return environment;
    return js_has(vm, vm->roots.global, name) ? vm->roots.global : JS_UNDEFINED;
}

/* A program from Node usually stops at one of these. */
static bool is_newer_global(const js_vm *vm, gc_value name) {
    static const char *const names[] = {
        "require", "module",  "exports", "process", "globalThis", "setTimeout", "Map",
        "Set",     "WeakMap", "Symbol",  "Promise", "Reflect",    "Uint8Array"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (js_text_is(js_text_of(vm, name), names[i]))
            return true;
    return false;
}

static _Noreturn void throw_undefined(js_vm *vm, gc_value name) {
    js_throw_error(vm, JS_REFERENCE_ERROR, "%s is not defined%s", js_describe(vm, name),
                   is_newer_global(vm, name)
                       ? " in ECMAScript 5.1. Convert the program first: see docs/programs.md"
                       : "");
}

void js_throw_constant(js_vm *vm, gc_value name) {
    js_throw_type_error(vm, "%s names its function, and cannot be assigned", js_describe(vm, name));
}

gc_value js_get_found(js_vm *vm, gc_value found, gc_value name, bool may_be_missing) {
    if (found == JS_UNDEFINED && !may_be_missing)
        throw_undefined(vm, name);
    size_t variable = variable_of(vm, found, name);
    if (variable != JS_NO_ENTRY)
        return js_slot(vm, found, ENVIRONMENT_VARIABLES + variable);
    return found == JS_UNDEFINED ? found : js_get(vm, object_of(vm, found), name);
}

void js_set_found(js_vm *vm, gc_value found, gc_value name, gc_value value, bool strict) {
    if (found == JS_UNDEFINED && strict)
        throw_undefined(vm, name);
    size_t variable = variable_of(vm, found, name);
    if (variable == JS_NO_ENTRY)
        js_put(vm, found == JS_UNDEFINED ? vm->roots.global : object_of(vm, found), name, value,
               strict);
    else if (!is_own_name(vm, found, variable))
        js_set_slot(vm, found, ENVIRONMENT_VARIABLES + variable, value);
    else if (strict)
        js_throw_constant(vm, name);
}

bool js_delete_found(js_vm *vm, gc_value found, gc_value name) {
    return found == JS_UNDEFINED || (variable_of(vm, found, name) == JS_NO_ENTRY &&
                                     js_delete(vm, object_of(vm, found), name, false));
}

gc_value js_this_of_found(const js_vm *vm, gc_value found) {
    return js_has_type(found, TYPE_WITH_ENVIRONMENT) ? object_of(vm, found) : JS_UNDEFINED;
}

/* Where eval's variables go: an object, made when the first is declared. */
static gc_value declared_object(js_vm *vm, const gc_value *home) {
    if (object_of(vm, *home) == JS_UNDEFINED) {
        gc_value object = js_new_object(vm, TYPE_OBJECT, JS_NULL);
        js_set_slot(vm, *home, object_slot(*home), object);
    }
    return object_of(vm, *home);
}

void js_declare(js_vm *vm, gc_value environment, gc_value name, gc_value function,
                const js_code *code) {
    while (environment != JS_UNDEFINED && gc_type_of(environment) != TYPE_FUNCTION_ENVIRONMENT)
        environment = js_slot(vm, environment, ENVIRONMENT_PARENT);
    gc_value *home = js_hold(vm, environment == JS_UNDEFINED ? vm->roots.global : environment);
    gc_value *key = js_hold(vm, name), *value = js_hold(vm, function);
    js_property old;
    bool replaces = function != JS_ABSENT && *home == vm->roots.global &&
                    js_find(vm, *home, name, &old) != JS_ABSENT;
    if (replaces && !(old.attributes & JS_CONFIGURABLE) &&
        (old.attributes & JS_PLAIN) != (JS_WRITABLE | JS_ENUMERABLE))
        js_throw_type_error(vm, "the global %s cannot be declared again", js_describe(vm, name));
    bool is_new = !binds(vm, *home, name) || is_own_name(vm, *home, variable_of(vm, *home, name));
    if (replaces ? old.attributes & JS_CONFIGURABLE : is_new) {
        js_descriptor *wanted = js_hold_descriptor(vm);
        *wanted = (js_descriptor){.value = JS_UNDEFINED,
                                  .writable = JS_TRUE,
                                  .enumerable = JS_TRUE,
                                  .configurable = js_boolean(code->is_eval)};
        gc_value object = declared_object(vm, home);
        js_define(vm, object, *key, wanted, true);
    }
    if (*value != JS_ABSENT)
        js_set_found(vm, *home, *key, *value, code->strict);
    js_release(vm, home);
}
