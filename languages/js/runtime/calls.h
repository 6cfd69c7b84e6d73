/* Calling. A call is set up on top of the stack: the function, `this`, and the arguments. In a call
 * by `new`, new.target stands in the place of `this`. */
#pragma once

#include "languages/js/runtime/code.h"

/* What a native function is given. Its arguments are on the stack, so it may keep what it converts
 * them to there. At least JS_PADDED_ARGUMENTS can be read: those not passed are undefined. */
typedef struct {
    gc_value *args;
    uint32_t count;
    int16_t variant; /* for natives that share one function */
    bool constructing;
} js_call_site;

enum {
    JS_PADDED_ARGUMENTS = 4
};

#define JS_CALLEE_OF(call) ((call).args[-2])
#define JS_THIS_OF(call) ((call).args[-1])

/* In place of the result of a call that has only been begun. */
#define JS_PENDING JS_ABSENT

/* It may instead set up another call in the place of its own, and return JS_PENDING. */
typedef gc_value js_native(js_vm *vm, js_call_site call);

enum {
    BUILTIN_CONSTRUCTOR = 1,
    BUILTIN_GETTER = 2,
    BUILTIN_SETTER = 4, /* in a list, it follows its getter */
    BUILTIN_ALIAS = 8,  /* another name for the function before it in its list */
    BUILTIN_STEPS = 16, /* the `next` of the iterators whose type is its variant (iteration.h) */
    BUILTIN_EVAL = 32
};

/* A name such as "[Symbol.iterator]" stands for that symbol. */
typedef struct {
    const char *name;
    js_native *function;
    uint8_t length;
    int16_t variant;
    uint8_t flags;
} js_builtin;

/* `builtin` is static. `data` is any value, or JS_ABSENT. */
gc_value js_new_native(js_vm *vm, const js_builtin *builtin, gc_value data);

GC_INLINE const js_builtin *js_builtin_of(gc_value native) {
    return (const js_builtin *)js_count_value(js_words(native)[NATIVE_BUILTIN]);
}

bool js_is_constructor(const js_vm *vm, gc_value value);

/* `arguments` need no roots. Both throw if the function is not fit for it. */
gc_value js_call(js_vm *vm, gc_value function, gc_value receiver, size_t count,
                 const gc_value *arguments);
gc_value js_construct(js_vm *vm, gc_value function, gc_value new_target, size_t count,
                      const gc_value *arguments);
/* Makes a call that is set up from `base` on, and releases that. */
gc_value js_finish_call(js_vm *vm, gc_value *base, bool constructing);
/* CreateListFromArrayLike: holds each of them, and gives their number. */
size_t js_hold_list(js_vm *vm, gc_value array_like);

/* GetPrototypeFromConstructor. */
gc_value js_prototype_for(js_vm *vm, gc_value new_target, js_class_name fallback);

/* For the interpreter. A native function is run, and its result returned. For a closure, a frame is
 * pushed, and the result is JS_PENDING. */
gc_value js_begin_call(js_vm *vm, gc_value *base, bool constructing);

/* interpreter.c: runs the frame that was just pushed, until it returns. */
gc_value js_run_frame(js_vm *vm);
