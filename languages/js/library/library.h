/* The built-in objects, and what their files share. */
#pragma once

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/iteration.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/runtime/symbols.h"

/* All are places on the stack: a native keeps there what it converts them to. */
#define THIS JS_THIS_OF(call)
#define NEW_TARGET JS_THIS_OF(call) /* if call.constructing */
#define ARG(number) (call.args[number])
#define CAPTURED js_slot(vm, JS_CALLEE_OF(call), NATIVE_DATA)

/* An entry of a list of js_builtin, which ends with END_OF_LIST. What follows the length is the
 * variant, and then the flags. */
#define METHOD(...)                                                                                \
    { .name = __VA_ARGS__ }
// NOLINTBEGIN(bugprone-macro-parentheses): they are initialisers
#define GETTER(key, ...)                                                                           \
    { .flags = BUILTIN_GETTER, .name = key, .function = __VA_ARGS__ }
#define SETTER(key, native)                                                                        \
    { .flags = BUILTIN_SETTER, .name = key, .function = native, .length = 1 }
#define ALIAS(key)                                                                                 \
    { .flags = BUILTIN_ALIAS, .name = key }
// NOLINTEND(bugprone-macro-parentheses)
#define CONSTRUCTOR(...)                                                                           \
    { .flags = BUILTIN_CONSTRUCTOR, .name = __VA_ARGS__ }
#define END_OF_LIST                                                                                \
    { .name = NULL }

enum {
    JS_MAX_LISTS = 4
};

/* A built-in class, from which js_make_class makes its prototype and its constructor. */
typedef struct {
    /* Without a function there is only the prototype. That serves for an iterator's, and for an
     * object such as Math. */
    js_builtin constructor;
    js_class_name parent;      /* whose prototype this one's inherits from */
    bool inherits_constructor; /* the constructor inherits from the parent's, too */
    bool lacks_prototype;      /* the constructor has no such property */
    const js_builtin *methods[JS_MAX_LISTS], *statics[JS_MAX_LISTS];
    const char *tag; /* the prototype's Symbol.toStringTag */
    /* Adds whatever else it has. Both are roots, and the class already counts as made. */
    void (*finish)(js_vm *vm, const gc_value *prototype, const gc_value *constructor);
} js_class;

#define X(name) extern const js_class js_class_##name;
JS_CLASSES(X)
#undef X

/* The global functions. */
extern const js_builtin js_global_functions[], js_uri_functions[];
/* host/: the names of its globals, ending with NULL, and the value of each when it is first read.
 */
extern const char *const js_host_globals[];
gc_value js_make_host_global(js_vm *vm, size_t number);

/* Makes the roots, the first classes and the global object. */
void js_open_realm(js_vm *vm);

/* Each `holder` is a root. A name may stand for a symbol, as a js_builtin's may. */
void js_add_value(js_vm *vm, const gc_value *holder, const char *name, gc_value value,
                  unsigned attributes);
void js_add_builtins(js_vm *vm, const gc_value *holder, const js_builtin *list);

/* For names that are too rare to be among JS_NAMES. The second adds a new property as a program's
 * assignment would, so that objects which are made alike share their shape. */
gc_value js_get_by_name(js_vm *vm, const gc_value *object, const char *name);
void js_add_by_name(js_vm *vm, const gc_value *object, const char *name, gc_value value,
                    unsigned attributes);

/* For messages: a TypeError that starts with the name of the native that was called. */
_Noreturn void js_refuse_call(js_vm *vm, js_call_site call, const char *needed, gc_value given);
void js_need_function(js_vm *vm, gc_value value);
void js_need_constructor(js_vm *vm, gc_value value);
void js_need_object(js_vm *vm, js_call_site call, gc_value value);
/* Throws unless `this` has the type. `needed` is such as "a Map". */
GC_INLINE void js_need_this(js_vm *vm, js_call_site call, js_type type, const char *needed) {
    if (GC_UNLIKELY(!js_has_type(THIS, type)))
        js_refuse_call(vm, call, needed, THIS);
}
/* The primitive that `this` is, or that it wraps as an object of that type. */
gc_value js_this_primitive(js_vm *vm, js_call_site call, js_type type);

/* OrdinaryCreateFromConstructor, which throws unless the call is by `new`. */
gc_value js_new_this(js_vm *vm, js_call_site call, js_type type, js_class_name name);
/* What the constructor of a primitive gives: the primitive, or by `new` an object that wraps it. */
gc_value js_wrap_if_constructing(js_vm *vm, js_call_site call, gc_value primitive);
gc_value js_species_constructor(js_vm *vm, gc_value object, js_class_name fallback);
/* Reads the key and the value of an iterable's entry, and holds them side by side. */
gc_value *js_hold_entry(js_vm *vm, gc_value item);

/* Has the interpreter make another call in this one's place. `arguments` lie higher on the stack.
 */
GC_INLINE gc_value js_forward_call(js_vm *vm, js_call_site call, gc_value function,
                                   gc_value receiver, const gc_value *arguments, size_t count) {
    JS_CALLEE_OF(call) = function;
    THIS = receiver;
    for (size_t i = 0; i < count; i++)
        ARG(i) = arguments[i];
    return js_leave(vm, call.args + count, JS_PENDING);
}

/* Invoke. */
gc_value js_invoke(js_vm *vm, gc_value base, gc_value key, size_t count, const gc_value *arguments);

gc_value js_symbol_to_string(js_vm *vm, gc_value symbol); /* SymbolDescriptiveString */

/* For Symbol.species and Symbol.iterator. */
js_native js_return_this;

/* ToInteger, held within 0 and `length`. A relative one counts from the end if it is negative. */
size_t js_clamped_index(js_vm *vm, gc_value value, size_t length);
size_t js_relative_index(js_vm *vm, gc_value value, size_t length);

GC_INLINE double js_number_of(js_vm *vm, gc_value value) {
    return GC_LIKELY(js_is_number(value)) ? js_number_value(value) : js_to_number(vm, value);
}
