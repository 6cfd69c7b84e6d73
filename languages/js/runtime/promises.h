/* Promises (27.2), and the jobs that they queue. */
#pragma once

#include "languages/js/runtime/classes.h"

typedef enum {
    JS_PROMISE_PENDING,
    JS_PROMISE_FULFILLED,
    JS_PROMISE_REJECTED
} js_promise_state;

gc_value js_new_promise(js_vm *vm);
gc_value js_make_pending(js_vm *vm, gc_value new_object);
js_promise_state js_promise_state_of(const js_vm *vm, gc_value promise);
gc_value js_promise_result(const js_vm *vm, gc_value settled);

/* True if its `then`, its constructor and its species are the built-in ones. */
GC_INLINE bool js_is_plain_promise(const js_vm *vm, gc_value value) {
    return js_has_type(value, TYPE_PROMISE) && js_shape_info(js_shape_of(vm, value))->count == 0 &&
           js_prototype_of(vm, value) == vm->roots.prototypes[CLASS_Promise] &&
           js_is_pristine(vm, CLASS_Promise);
}

/* Neither throws. The second notes vm->thrown_at, in case nothing handles the rejection. */
void js_resolve_promise(js_vm *vm, gc_value promise, gc_value value);
void js_reject_promise(js_vm *vm, gc_value promise, gc_value reason);
/* The one that was rejected first of those that have no handler, or JS_ABSENT. It then counts as
 * handled, and vm->thrown_at is its place. */
gc_value js_take_unhandled(js_vm *vm);

/* A capability is a way to settle a promise, and takes the cheapest form that will do:
 * - the promise itself, if it is settled only once;
 * - a vector of the promise alone, which is emptied by its first use;
 * - a vector of the promise and two functions, which another constructor gave.
 * JS_ABSENT settles nothing. */
enum {
    CAPABILITY_PROMISE,
    CAPABILITY_RESOLVE,
    CAPABILITY_REJECT
};

gc_value js_new_capability(js_vm *vm, gc_value constructor); /* of the first form or the last */
void js_settle(js_vm *vm, gc_value capability, gc_value value, bool rejected);
/* Of the last two forms. */
gc_value js_settling_function(js_vm *vm, gc_value capability, bool rejects);
/* Calls a function with the promise's resolving functions. If that throws, it is rejected. */
void js_call_with_resolvers(js_vm *vm, gc_value function, gc_value receiver, gc_value promise);

GC_INLINE gc_value js_promise_of(const js_vm *vm, gc_value capability) {
    return js_has_type(capability, TYPE_PROMISE) ? capability
                                                 : js_slot(vm, capability, CAPABILITY_PROMISE);
}

/* PromiseResolve. */
gc_value js_promise_for(js_vm *vm, gc_value constructor, gc_value value);

/* PerformPromiseThen. `derived` is a capability that the handler's outcome settles. */
void js_then(js_vm *vm, gc_value promise, gc_value on_fulfilled, gc_value on_rejected,
             gc_value derived);

/* What a job does. `data` is on the stack. A rejection's place is in vm->thrown_at. */
typedef void js_reaction(js_vm *vm, gc_value *data, gc_value value, bool rejected);

/* One record waits on a promise, and then in a queue, which is two roots: its first and its last.
 */
enum {
    JOB_NEXT,
    JOB_REACTION, /* its address, with the lowest bit set for a rejection */
    JOB_VALUE,
    JOB_DATA
};

/* Its value and its data need no roots. */
#define JS_JOB(vm, reaction, ...)                                                                  \
    JS_TUPLE(vm, JS_ABSENT, js_count((uintptr_t)(reaction)*2), __VA_ARGS__)

void js_enqueue(js_vm *vm, gc_value *queue, gc_value job);
/* Runs the first job of the queue, which may throw. False if there is none. */
bool js_run_job(js_vm *vm, gc_value *queue);
/* Queues the job once its value settles, as `await` would. Looking at the value may throw. */
void js_when_settled(js_vm *vm, gc_value job);

/* Has a job resume the coroutine once the value settles. It may throw, before it does that. */
void js_await(js_vm *vm, gc_value value, gc_value coroutine);
/* The coroutine that awaits the promise, for a stack, or JS_ABSENT. It does not allocate. */
gc_value js_awaiter_of(const js_vm *vm, gc_value promise);

/* library/async_generator.c: acts on what the generator's coroutine gave when it last stopped. */
void js_async_generator_stopped(js_vm *vm, gc_value generator, gc_value value);

/* host/: runs jobs and timers until there are none. What nothing handles ends the run. */
void js_run_event_loop(js_vm *vm);
/* Gives an exception to the program's listeners for `uncaughtException`, or else ends the run. */
void js_handle_uncaught(js_vm *vm, gc_value exception);
