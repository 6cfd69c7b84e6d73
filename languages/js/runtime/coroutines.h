/* The frames of generators, async functions and modules, which lie on the heap while they wait. */
#pragma once

#include "languages/js/runtime/calls.h"

enum {
    COROUTINE_STATE,
    COROUTINE_PC,
    COROUTINE_OWNER, /* an async function's promise, or an async generator */
    COROUTINE_REGISTERS
};

typedef enum {
    JS_UNSTARTED, /* only JS_NEXT may resume it */
    JS_YIELDED,
    JS_DELEGATING, /* what it yielded is a result object already */
    JS_AWAITING,
    JS_RUNNING,
    JS_RETURNED,
    JS_THREW /* js_resume gave the exception, and vm->thrown_at is its place */
} js_coroutine_state;

typedef enum {
    JS_NEXT,
    JS_THROW, /* at vm->thrown_at */
    JS_RETURN
} js_resumption;

GC_INLINE js_coroutine_state js_state_of(gc_value coroutine) {
    return (js_coroutine_state)js_count_value(gc_raw(coroutine)[COROUTINE_STATE]);
}

GC_INLINE const js_code *js_coroutine_code(const js_vm *vm, gc_value coroutine) {
    return js_code_of(js_slot(vm, coroutine, COROUTINE_REGISTERS + JS_TEMPLATE));
}

/* Runs it until it yields, awaits or ends, and gives the value. Its state then says which. An async
 * function settles its own promise. This throws only if the stack is full, before it begins. */
gc_value js_resume(js_vm *vm, gc_value coroutine, js_resumption how, gc_value value);
/* Ends one that is not running, and drops its registers. */
void js_abandon(js_vm *vm, gc_value coroutine);

/* For the interpreter, whose current frame each acts on. They give what the frame returns: at LINK,
 * a module's coroutine. */
gc_value js_start_generator(js_vm *vm);
gc_value js_suspend_module(js_vm *vm, gc_value environment);
gc_value js_suspend_await(js_vm *vm, gc_value value);
void js_suspend(js_vm *vm, js_coroutine_state state);
gc_value js_finish_coroutine(js_vm *vm, gc_value value, bool threw);

/* Until the module is first resumed. */
GC_INLINE gc_value js_module_environment(const js_vm *vm, gc_value coroutine) {
    return js_slot(vm, coroutine, COROUTINE_REGISTERS + JS_OUTER);
}
