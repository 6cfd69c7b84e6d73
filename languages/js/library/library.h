/* The built-in objects (chapter 15), and what their files share. */
#pragma once

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/descriptors.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/properties.h"

/* Both are places on the stack: a native keeps there what it converts them to. */
#define THIS JS_THIS_OF(call)
#define ARG(number) (call.args[number])

/* A list of these ends with one that has no name. */
typedef struct {
    const char *name;
    js_native *function;
    uint8_t length;
    int16_t variant;
} js_builtin;

/* Each `holder` is a root. */
void js_add_value(js_vm *vm, const gc_value *holder, const char *name, gc_value value,
                  unsigned attributes);
void js_add_builtins(js_vm *vm, const gc_value *holder, const js_builtin *list);
/* These make a global, and leave it held. */
gc_value *js_add_constructor(js_vm *vm, js_builtin constructor, const gc_value *prototype);
gc_value *js_add_namespace(js_vm *vm, js_type type, const char *name);

gc_value js_new_builtin(js_vm *vm, js_builtin builtin, bool is_constructor);

/* For messages: a TypeError that starts with the name of the native that was called. */
_Noreturn void js_refuse_call(js_vm *vm, js_call_site call, const char *needed, gc_value given);
void js_need_function(js_vm *vm, js_call_site call, gc_value value);
/* The primitive that `this` is, or that it wraps as an object of that type. */
gc_value js_this_primitive(js_vm *vm, js_call_site call, js_type type);

/* ToInteger, held within 0 and `length`. A relative one counts from the end if it is negative. */
size_t js_clamped_index(js_vm *vm, gc_value value, size_t length);
size_t js_relative_index(js_vm *vm, gc_value value, size_t length);

GC_INLINE double js_number_of(js_vm *vm, gc_value value) {
    return GC_LIKELY(js_is_number(value)) ? js_number_value(value) : js_to_number(vm, value);
}

/* Makes the roots, and then calls each of the rest. */
void js_open_realm(js_vm *vm);
void js_open_global(js_vm *vm);
void js_open_uri(js_vm *vm);
void js_open_object(js_vm *vm);
void js_open_function(js_vm *vm);
void js_open_error(js_vm *vm);
void js_open_array(js_vm *vm);
void js_open_array_iteration(js_vm *vm);
void js_open_string(js_vm *vm);
void js_open_string_patterns(js_vm *vm);
void js_open_regexp(js_vm *vm);
void js_open_number(js_vm *vm);
void js_open_math(js_vm *vm);
void js_open_date(js_vm *vm);
void js_open_json(js_vm *vm);

js_native js_object_to_string, js_array_sort;

/* Converts `this` to a flat string in place. */
void js_this_to_string(js_vm *vm, js_call_site call);
