/* Calling. A call is set up on top of the stack: the function, `this`, and the arguments. */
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
    JS_PADDED_ARGUMENTS = 3
};

#define JS_CALLEE_OF(call) ((call).args[-2])
#define JS_THIS_OF(call) ((call).args[-1])

/* In place of the result of a call that has only been begun. */
#define JS_PENDING JS_ABSENT

/* It may instead set up another call in the place of its own, and return JS_PENDING. */
typedef gc_value js_native(js_vm *vm, js_call_site call);

gc_value js_new_native(js_vm *vm, js_native *function, gc_value name, size_t length, int variant,
                       bool is_constructor);

/* `arguments` need no roots. */
gc_value js_call(js_vm *vm, gc_value function, gc_value receiver, size_t count,
                 const gc_value *arguments);

/* For the interpreter. A native function is run, and its result returned. For a closure, a frame is
 * pushed, and the result is JS_PENDING. */
gc_value js_begin_call(js_vm *vm, gc_value *base, bool constructing);

/* The object that `new` starts with, and what the closure learns from it at the end. */
gc_value js_new_instance(js_vm *vm, gc_value closure);
void js_note_overflow(js_vm *vm, gc_value closure, gc_value instance);

/* Fills the registers of a closure's call, of which `this` and `count` parameters are in place. */
GC_INLINE js_frame *js_push_frame(js_vm *vm, gc_value *registers, gc_value closure,
                                  gc_value template, size_t count, bool constructing) {
    const js_code *code = js_code_of(template);
    const gc_value *initial = code->initial;
    size_t end = code->registers;
    registers[JS_CALLEE] = closure;
    registers[JS_CONSTANTS] = js_constants_of(vm, template);
    registers[JS_OUTER] = js_slot(vm, closure, CLOSURE_ENVIRONMENT);
    for (size_t i = JS_FIRST_PARAMETER + count; i < end; i++)
        registers[i] = initial[i];
    js_release(vm, registers + end);
    js_frame *frame = ++vm->frame;
    *frame = (js_frame){code, code->instructions, registers, constructing};
    return frame;
}

GC_INLINE bool js_has_room_for(const js_vm *vm, const js_code *code) {
    return vm->frame < vm->frames + JS_MAX_CALLS &&
           vm->stack.count + code->registers <= JS_STACK_VALUES;
}

/* Ties an argument to its parameter's variable. */
void js_map_argument(js_vm *vm, gc_value arguments, gc_value environment, size_t number,
                     size_t variable);

/* interpreter.c: runs the frame that was just pushed, until it returns. */
gc_value js_run_frame(js_vm *vm);
