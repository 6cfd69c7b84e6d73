/* Promises (27.2): settling them, and the jobs that wait for that. */
#include "languages/js/runtime/promises.h"

#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

enum {
    PROMISE_STATE = JS_INTERNAL,
    PROMISE_VALUE /* the jobs that wait, newest first; then the value, or a rejection */
};

/* Rejections that have no handler lie in a ring, with roots.rejections between last and first. */
enum {
    REJECTION_REASON,
    REJECTION_PLACE,
    REJECTION_PROMISE,
    REJECTION_PREVIOUS,
    REJECTION_NEXT,
    REJECTION_SLOTS
};

gc_value js_make_pending(js_vm *vm, gc_value new_object) {
    js_set_slot(vm, new_object, PROMISE_STATE, js_count(JS_PROMISE_PENDING));
    return new_object;
}

gc_value js_new_promise(js_vm *vm) {
    return js_make_pending(vm, js_new_of_class(vm, TYPE_PROMISE, CLASS_Promise));
}

js_promise_state js_promise_state_of(const js_vm *vm, gc_value promise) {
    return (js_promise_state)js_count_value(js_slot(vm, promise, PROMISE_STATE));
}

gc_value js_promise_result(const js_vm *vm, gc_value settled) {
    gc_value value = js_slot(vm, settled, PROMISE_VALUE);
    bool rejected = js_promise_state_of(vm, settled) == JS_PROMISE_REJECTED;
    return rejected ? js_slot(vm, value, REJECTION_REASON) : value;
}

/* Jobs */

static js_reaction *reaction_of(const js_vm *vm, gc_value job) {
    return (js_reaction *)(js_count_value(js_slot(vm, job, JOB_REACTION)) / 2);
}

void js_enqueue(js_vm *vm, gc_value *queue, gc_value job) {
    if (queue[0] == JS_ABSENT)
        queue[0] = job;
    else
        js_set_slot(vm, queue[1], JOB_NEXT, job);
    queue[1] = job;
}

bool js_run_job(js_vm *vm, gc_value *queue) {
    gc_value job = queue[0], *data = js_top(vm);
    if (job == JS_ABSENT)
        return false;
    js_count_step(vm);
    if ((queue[0] = js_slot(vm, job, JOB_NEXT)) == JS_ABSENT)
        queue[1] = JS_ABSENT;
    /* Or an old job, though dead, would keep all later ones through a minor collection. */
    js_set_slot(vm, job, JOB_NEXT, JS_ABSENT);
    for (size_t i = JOB_DATA; i < js_capacity(job); i++)
        js_hold(vm, js_slot(vm, job, i));
    gc_value value = js_slot(vm, job, JOB_VALUE);
    bool rejected = js_count_value(js_slot(vm, job, JOB_REACTION)) % 2;
    if (rejected) {
        vm->thrown_at = js_slot(vm, value, REJECTION_PLACE);
        value = js_slot(vm, value, REJECTION_REASON);
    }
    reaction_of(vm, job)(vm, data, value, rejected);
    js_release(vm, data);
    return true;
}

static void trigger(js_vm *vm, gc_value job, gc_value settled) {
    js_set_slot(vm, job, JOB_VALUE, js_slot(vm, settled, PROMISE_VALUE));
    if (js_promise_state_of(vm, settled) == JS_PROMISE_REJECTED)
        js_set_slot(vm, job, JOB_REACTION, js_count((uintptr_t)reaction_of(vm, job) * 2 + 1));
    js_enqueue(vm, vm->roots.jobs, job);
}

/* Rejections */

static void link_rejections(js_vm *vm, gc_value previous, gc_value next) {
    js_set_slot(vm, previous, REJECTION_NEXT, next);
    js_set_slot(vm, next, REJECTION_PREVIOUS, previous);
}

static void mark_handled(js_vm *vm, gc_value rejection) {
    if (js_slot(vm, rejection, REJECTION_PROMISE) == JS_ABSENT)
        return;
    link_rejections(vm, js_slot(vm, rejection, REJECTION_PREVIOUS),
                    js_slot(vm, rejection, REJECTION_NEXT));
    for (size_t slot = REJECTION_PROMISE; slot < REJECTION_SLOTS; slot++)
        js_set_slot(vm, rejection, slot, JS_ABSENT);
}

static gc_value new_unhandled(js_vm *vm, const gc_value *promise, gc_value reason) {
    gc_value *ring = &vm->roots.rejections;
    gc_value *rejection =
        js_hold(vm, JS_TUPLE(vm, reason, vm->thrown_at, *promise, JS_ABSENT, JS_ABSENT));
    if (*ring == JS_ABSENT) {
        *ring = js_new_vector(vm, TYPE_VECTOR, REJECTION_SLOTS);
        link_rejections(vm, *ring, *ring);
    }
    link_rejections(vm, js_slot(vm, *ring, REJECTION_PREVIOUS), *rejection);
    link_rejections(vm, *rejection, *ring);
    return js_leave(vm, rejection, *rejection);
}

gc_value js_take_unhandled(js_vm *vm) {
    if (vm->roots.rejections == JS_ABSENT)
        return JS_ABSENT;
    gc_value first = js_slot(vm, vm->roots.rejections, REJECTION_NEXT);
    gc_value promise = js_slot(vm, first, REJECTION_PROMISE);
    if (promise != JS_ABSENT)
        vm->thrown_at = js_slot(vm, first, REJECTION_PLACE);
    mark_handled(vm, first);
    return promise;
}

/* Settling */

static void add_reaction(js_vm *vm, gc_value promise, gc_value job) {
    js_promise_state state = js_promise_state_of(vm, promise);
    if (state == JS_PROMISE_PENDING) {
        js_set_slot(vm, job, JOB_NEXT, js_slot(vm, promise, PROMISE_VALUE));
        js_set_slot(vm, job, JOB_VALUE, JS_ABSENT);
        js_set_slot(vm, promise, PROMISE_VALUE, job);
        return;
    }
    if (state == JS_PROMISE_REJECTED)
        mark_handled(vm, js_slot(vm, promise, PROMISE_VALUE));
    trigger(vm, job, promise);
}

static void leave_pending(js_vm *vm, gc_value promise, js_promise_state state, gc_value value) {
    GC_INVARIANT(js_promise_state_of(vm, promise) == JS_PROMISE_PENDING);
    gc_value oldest = JS_ABSENT, next;
    for (gc_value job = js_slot(vm, promise, PROMISE_VALUE); job != JS_ABSENT; job = next) {
        next = js_slot(vm, job, JOB_NEXT);
        js_set_slot(vm, job, JOB_NEXT, oldest);
        oldest = job;
    }
    js_set_slot(vm, promise, PROMISE_STATE, js_count(state));
    js_set_slot(vm, promise, PROMISE_VALUE, value);
    for (gc_value job = oldest; job != JS_ABSENT; job = next) {
        next = js_slot(vm, job, JOB_NEXT);
        trigger(vm, job, promise);
    }
}

void js_reject_promise(js_vm *vm, gc_value promise, gc_value reason) {
    gc_value *held = js_hold(vm, promise);
    gc_value rejection = js_slot(vm, promise, PROMISE_VALUE) == JS_ABSENT
                             ? new_unhandled(vm, held, reason)
                             : JS_TUPLE(vm, reason, vm->thrown_at, JS_ABSENT);
    leave_pending(vm, *held, JS_PROMISE_REJECTED, rejection);
    js_release(vm, held);
}

/* NewPromiseResolveThenableJob. The data are the promise and the `then`. */
static void follow_thenable(js_vm *vm, gc_value *data, gc_value thenable, bool rejected) {
    (void)rejected;
    gc_value *held = js_hold(vm, thenable);
    gc_value built_in =
        js_is_plain_promise(vm, thenable) ? js_get(vm, thenable, JS_NAME(vm, then)) : JS_ABSENT;
    if (data[1] == built_in)
        js_then(vm, *held, JS_UNDEFINED, JS_UNDEFINED, data[0]);
    else
        js_call_with_resolvers(vm, data[1], *held, data[0]);
}

static gc_value get_then(js_vm *vm, gc_value *promise_and_value) {
    if (promise_and_value[0] == promise_and_value[1])
        js_throw_type_error(vm, "Chaining cycle detected for promise #<Promise>");
    return js_get(vm, promise_and_value[1], JS_NAME(vm, then));
}

static bool may_be_thenable(const js_vm *vm, gc_value value) {
    js_property found;
    return js_has_type(value, TYPE_PROMISE) ||
           (js_is_object(value) && js_find(vm, value, JS_NAME(vm, then), &found) != JS_ABSENT);
}

void js_resolve_promise(js_vm *vm, gc_value promise, gc_value value) {
    if (!may_be_thenable(vm, value)) {
        leave_pending(vm, promise, JS_PROMISE_FULFILLED, value);
        return;
    }
    gc_value *held = js_hold(vm, promise);
    js_hold(vm, value);
    gc_value then = js_try(vm, get_then, held);
    if (then == JS_ABSENT)
        js_reject_promise(vm, held[0], js_caught(vm));
    else if (js_is_callable(then))
        js_enqueue(vm, vm->roots.jobs, JS_JOB(vm, follow_thenable, held[1], held[0], then));
    else
        leave_pending(vm, held[0], JS_PROMISE_FULFILLED, held[1]);
    js_release(vm, held);
}

gc_value js_promise_for(js_vm *vm, gc_value constructor, gc_value value) {
    gc_value *held = js_hold(vm, value);
    js_hold(vm, constructor);
    if (js_has_type(value, TYPE_PROMISE)) {
        gc_value own = js_is_plain_promise(vm, value) ? vm->roots.constructors[CLASS_Promise]
                                                      : js_get(vm, value, JS_NAME(vm, constructor));
        if (own == held[1])
            return js_leave(vm, held, held[0]);
    }
    held[1] = js_new_capability(vm, held[1]);
    js_settle(vm, held[1], held[0], false);
    return js_leave(vm, held, js_promise_of(vm, held[1]));
}

/* Reacting */

enum {
    THEN_HANDLER, /* first the two handlers, and then the one that is called and its argument */
    THEN_ARGUMENT,
    THEN_DERIVED
};

static gc_value call_handler(js_vm *vm, gc_value *data) {
    return js_call(vm, data[THEN_HANDLER], JS_UNDEFINED, 1, &data[THEN_ARGUMENT]);
}

static void run_handler(js_vm *vm, gc_value *data, gc_value value, bool rejected) {
    if (js_is_callable(data[rejected])) {
        data[THEN_HANDLER] = data[rejected];
        data[THEN_ARGUMENT] = value;
        value = js_try(vm, call_handler, data);
        rejected = value == JS_ABSENT;
        if (rejected)
            value = js_caught(vm);
    }
    js_settle(vm, data[THEN_DERIVED], value, rejected);
}

void js_then(js_vm *vm, gc_value promise, gc_value on_fulfilled, gc_value on_rejected,
             gc_value derived) {
    gc_value job = JS_JOB(vm, run_handler, promise, on_fulfilled, on_rejected, derived);
    add_reaction(vm, js_slot(vm, job, JOB_VALUE), job);
}

void js_when_settled(js_vm *vm, gc_value job) {
    gc_value value = js_slot(vm, job, JOB_VALUE);
    if (js_is_plain_promise(vm, value)) {
        add_reaction(vm, value, job);
    } else if (!may_be_thenable(vm, value)) {
        js_enqueue(vm, vm->roots.jobs, job);
    } else {
        gc_value *held = js_hold(vm, job), constructor = js_constructor(vm, CLASS_Promise);
        gc_value promise = js_promise_for(vm, constructor, js_slot(vm, *held, JOB_VALUE));
        add_reaction(vm, promise, *held);
        js_release(vm, held);
    }
}

static void resume(js_vm *vm, gc_value *coroutine, gc_value value, bool rejected) {
    gc_value *owner = js_hold(vm, js_slot(vm, *coroutine, COROUTINE_OWNER));
    value = js_resume(vm, *coroutine, rejected ? JS_THROW : JS_NEXT, value);
    if (js_has_type(*owner, TYPE_ASYNC_GENERATOR))
        js_async_generator_stopped(vm, *owner, value);
}

void js_await(js_vm *vm, gc_value value, gc_value coroutine) {
    js_when_settled(vm, JS_JOB(vm, resume, value, coroutine));
}

/* It looks through a chain of `then`, which may be a ring. */
gc_value js_awaiter_of(const js_vm *vm, gc_value promise) {
    for (int steps = 0; steps < 32 && js_has_type(promise, TYPE_PROMISE); steps++) {
        gc_value job = js_slot(vm, promise, PROMISE_VALUE);
        if (js_promise_state_of(vm, promise) != JS_PROMISE_PENDING || job == JS_ABSENT ||
            js_slot(vm, job, JOB_NEXT) != JS_ABSENT)
            break;
        if (reaction_of(vm, job) == resume)
            return js_slot(vm, job, JOB_DATA);
        if (reaction_of(vm, job) != run_handler)
            break;
        promise = js_slot(vm, job, JOB_DATA + THEN_DERIVED);
    }
    return JS_ABSENT;
}
