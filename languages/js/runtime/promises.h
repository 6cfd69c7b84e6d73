/* Promises (27.2), and the jobs that they queue. */
#pragma once

#include "languages/js/runtime/vm.h"

typedef enum {
    JS_PROMISE_PENDING,
    JS_PROMISE_FULFILLED,
    JS_PROMISE_REJECTED
} js_promise_state;

gc_value js_new_promise(js_vm *vm);
js_promise_state js_promise_state_of(const js_vm *vm, gc_value promise);
gc_value js_promise_result(const js_vm *vm, gc_value settled);

/* Neither throws. The second notes vm->thrown_at, in case nothing handles the rejection. */
void js_resolve_promise(js_vm *vm, gc_value promise, gc_value value);
void js_reject_promise(js_vm *vm, gc_value promise, gc_value reason);

/* PerformPromiseThen. `derived` is a promise that the handler's outcome settles, or JS_ABSENT. */
void js_then(js_vm *vm, gc_value promise, gc_value on_fulfilled, gc_value on_rejected,
             gc_value derived);

/* Has a job resume the coroutine once the value settles. It may throw, before it does that. */
void js_await(js_vm *vm, gc_value value, gc_value coroutine);
/* The coroutine that awaits the promise, for a stack, or JS_ABSENT. It does not allocate. */
gc_value js_awaiter_of(const js_vm *vm, gc_value promise);

/* host/: runs jobs and timers until there are none. What nothing handles ends the run. */
void js_run_event_loop(js_vm *vm);
