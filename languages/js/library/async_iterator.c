/* The prototype of async iterators, and those that wrap an iterator that is not async (27.1). */
#include "languages/js/library/library.h"
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/promises.h"

enum {
    WRAPPED_ITERATOR = JS_INTERNAL,
    WRAPPED_NEXT
};

/* What a call holds. The job that waits for its value has the first four. */
enum {
    STEP_PROMISE,
    STEP_DONE,
    STEP_ITERATOR, /* JS_ABSENT if a rejection is not to close it */
    STEP_NEXT,
    STEP_HOW,
    STEP_ARGUMENT /* JS_ABSENT if there is none */
};

static void finish_step(js_vm *vm, gc_value *step, gc_value value, bool rejected) {
    gc_value *held = js_hold(vm, value), place = vm->thrown_at;
    if (!rejected)
        *held = js_new_result(vm, value, step[STEP_DONE] == JS_TRUE);
    else if (step[STEP_ITERATOR] != JS_ABSENT)
        js_close_iteration(vm, &step[STEP_ITERATOR], true);
    vm->thrown_at = place;
    js_settle(vm, step[STEP_PROMISE], *held, rejected);
}

/* Gives the wrapped iterator's result, or JS_ABSENT if it has no `return` to call. */
static gc_value call_wrapped(js_vm *vm, gc_value *step, js_resumption how) {
    gc_value method = step[STEP_NEXT];
    if (how != JS_NEXT) {
        gc_value name = how == JS_RETURN ? JS_NAME(vm, return ) : JS_NAME(vm, throw);
        method = js_get_method(vm, step[STEP_ITERATOR], name);
    }
    if (method == JS_UNDEFINED && how == JS_RETURN)
        return JS_ABSENT;
    if (method == JS_UNDEFINED && how == JS_THROW) {
        js_close_iteration(vm, &step[STEP_ITERATOR], false);
        js_throw_type_error(vm, "The iterator does not provide a 'throw' method");
    }
    gc_value result = js_call(vm, method, step[STEP_ITERATOR], step[STEP_ARGUMENT] != JS_ABSENT,
                              &step[STEP_ARGUMENT]);
    js_need_result(vm, result);
    return result;
}

static gc_value await_value(js_vm *vm, gc_value *step) {
    js_when_settled(vm, JS_JOB(vm, finish_step, step[STEP_ARGUMENT], step[STEP_PROMISE],
                               step[STEP_DONE], step[STEP_ITERATOR], step[STEP_NEXT]));
    return JS_UNDEFINED;
}

static gc_value begin_step(js_vm *vm, gc_value *step) {
    js_resumption how = (js_resumption)js_count_value(step[STEP_HOW]);
    gc_value *result = js_hold(vm, call_wrapped(vm, step, how));
    if (*result == JS_ABSENT) {
        finish_step(vm, step, step[STEP_ARGUMENT] == JS_ABSENT ? JS_UNDEFINED : step[STEP_ARGUMENT],
                    false);
        return JS_UNDEFINED;
    }
    step[STEP_DONE] = js_boolean(js_is_truthy(js_get(vm, *result, JS_NAME(vm, done))));
    step[STEP_ARGUMENT] = js_get(vm, *result, JS_NAME(vm, value));
    if (step[STEP_DONE] == JS_TRUE || how == JS_RETURN)
        step[STEP_ITERATOR] = JS_ABSENT;
    if (js_try(vm, await_value, step) == JS_ABSENT)
        finish_step(vm, step, js_caught(vm), true);
    return JS_UNDEFINED;
}

/* The program can never reach these functions, so `this` needs no check. */
static gc_value take_step(js_vm *vm, js_call_site call) {
    gc_value *step = js_hold(vm, js_new_promise(vm));
    js_hold(vm, JS_TRUE);
    js_hold(vm, js_slot(vm, THIS, WRAPPED_ITERATOR));
    js_hold(vm, js_slot(vm, THIS, WRAPPED_NEXT));
    js_hold(vm, gc_fixnum(call.variant));
    js_hold(vm, call.count ? ARG(0) : JS_ABSENT);
    if (js_try(vm, begin_step, step) == JS_ABSENT)
        js_reject_promise(vm, step[STEP_PROMISE], js_caught(vm));
    return step[STEP_PROMISE];
}

void js_make_iteration_async(js_vm *vm, gc_value *state) {
    gc_value wrapper =
        js_new_of_class(vm, TYPE_ASYNC_FROM_SYNC_ITERATOR, CLASS_AsyncFromSyncIterator);
    js_set_slot(vm, wrapper, WRAPPED_ITERATOR, state[0]);
    js_set_slot(vm, wrapper, WRAPPED_NEXT, state[1]);
    state[0] = wrapper;
    state[1] = js_get(vm, wrapper, JS_NAME(vm, next));
}

static const js_builtin common_methods[] = {METHOD("[Symbol.asyncIterator]", js_return_this, 0),
                                            END_OF_LIST};
static const js_builtin wrapper_methods[] = {METHOD("next", take_step, 1, JS_NEXT),
                                             METHOD("return", take_step, 1, JS_RETURN),
                                             METHOD("throw", take_step, 1, JS_THROW), END_OF_LIST};

const js_class js_class_AsyncIterator = {.methods = {common_methods}};
const js_class js_class_AsyncFromSyncIterator = {.parent = CLASS_AsyncIterator,
                                                 .methods = {wrapper_methods}};
