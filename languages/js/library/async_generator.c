/* AsyncGenerator.prototype (27.6). Each call makes a request, and they are served in order. */
#include "languages/js/library/library.h"
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/promises.h"

enum {
    FIRST_REQUEST = GENERATOR_COROUTINE + 1,
    LAST_REQUEST
};

enum {
    REQUEST_NEXT,
    REQUEST_HOW, /* a js_resumption, or JS_ABSENT while it is being answered */
    REQUEST_VALUE,
    REQUEST_PLACE, /* of a call to `throw` */
    REQUEST_PROMISE
};

static gc_value first_request(const js_vm *vm, const gc_value *generator) {
    return js_slot(vm, *generator, FIRST_REQUEST);
}

static gc_value coroutine_of(const js_vm *vm, const gc_value *generator) {
    return js_slot(vm, *generator, GENERATOR_COROUTINE);
}

/* AsyncGeneratorCompleteStep. The request stays first until it is answered, since resolving its
 * promise may run a getter that makes another. */
static void answer(js_vm *vm, const gc_value *generator, gc_value value, js_coroutine_state state) {
    js_set_slot(vm, first_request(vm, generator), REQUEST_HOW, JS_ABSENT);
    if (state != JS_THREW)
        value = js_new_result(vm, value, state == JS_RETURNED);
    js_settle(vm, js_slot(vm, first_request(vm, generator), REQUEST_PROMISE), value,
              state == JS_THREW);
    gc_value next = js_slot(vm, first_request(vm, generator), REQUEST_NEXT);
    js_set_slot(vm, *generator, FIRST_REQUEST, next);
    if (next == JS_ABSENT)
        js_set_slot(vm, *generator, LAST_REQUEST, JS_ABSENT);
}

static void answer_unless_awaiting(js_vm *vm, const gc_value *generator, gc_value value) {
    js_coroutine_state state = js_state_of(coroutine_of(vm, generator));
    if (state != JS_AWAITING)
        answer(vm, generator, value, state);
}

static void serve_requests(js_vm *vm, gc_value *generator);

static void finish_return(js_vm *vm, gc_value *generator, gc_value value, bool rejected) {
    answer(vm, generator, value, rejected ? JS_THREW : JS_RETURNED);
    serve_requests(vm, generator);
}

/* AsyncGeneratorAwaitReturn. */
static gc_value await_return(js_vm *vm, gc_value *generator) {
    gc_value request = first_request(vm, generator);
    js_set_slot(vm, request, REQUEST_HOW, JS_ABSENT);
    js_when_settled(vm, JS_JOB(vm, finish_return, js_slot(vm, request, REQUEST_VALUE), *generator));
    return JS_UNDEFINED;
}

static void serve_requests(js_vm *vm, gc_value *generator) {
    for (gc_value request; (request = first_request(vm, generator)) != JS_ABSENT;) {
        gc_value coroutine = coroutine_of(vm, generator);
        if (js_state_of(coroutine) == JS_RUNNING || js_state_of(coroutine) == JS_AWAITING ||
            js_slot(vm, request, REQUEST_HOW) == JS_ABSENT)
            return;
        js_resumption how = (js_resumption)js_count_value(js_slot(vm, request, REQUEST_HOW));
        gc_value value = js_slot(vm, request, REQUEST_VALUE);
        if (how == JS_THROW)
            vm->thrown_at = js_slot(vm, request, REQUEST_PLACE);
        if (js_state_of(coroutine) == JS_UNSTARTED && how != JS_NEXT)
            js_abandon(vm, coroutine);

        if (js_state_of(coroutine) < JS_RETURNED)
            answer_unless_awaiting(vm, generator, js_resume(vm, coroutine, how, value));
        else if (how == JS_NEXT)
            answer(vm, generator, JS_UNDEFINED, JS_RETURNED);
        else if (how == JS_THROW)
            answer(vm, generator, value, JS_THREW);
        else if (js_try(vm, await_return, generator) == JS_ABSENT)
            answer(vm, generator, js_caught(vm), JS_THREW);
    }
}

void js_async_generator_stopped(js_vm *vm, gc_value generator, gc_value value) {
    gc_value *held = js_hold(vm, generator);
    answer_unless_awaiting(vm, held, value);
    serve_requests(vm, held);
    js_release(vm, held);
}

static gc_value make_request(js_vm *vm, js_call_site call) {
    gc_value *promise = js_hold(vm, js_new_promise(vm));
    if (!js_has_type(THIS, TYPE_ASYNC_GENERATOR)) {
        gc_value message = js_string_from_utf8(vm, "`this` is not an async generator");
        gc_value error = js_new_error(vm, JS_TYPE_ERROR, message);
        vm->thrown_at = js_current_place(vm);
        js_reject_promise(vm, *promise, error);
        return *promise;
    }
    gc_value place = call.variant == JS_THROW ? js_current_place(vm) : JS_ABSENT;
    gc_value request = JS_TUPLE(vm, JS_ABSENT, gc_fixnum(call.variant), ARG(0), place, *promise);
    gc_value last = js_slot(vm, THIS, LAST_REQUEST);
    if (last == JS_ABSENT)
        js_set_slot(vm, THIS, FIRST_REQUEST, request);
    else
        js_set_slot(vm, last, REQUEST_NEXT, request);
    js_set_slot(vm, THIS, LAST_REQUEST, request);
    serve_requests(vm, &THIS);
    return *promise;
}

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    (void)constructor;
    js_add_value(vm, prototype, "constructor", js_prototype(vm, CLASS_AsyncGeneratorFunction),
                 JS_CONFIGURABLE);
}

static const js_builtin methods[] = {METHOD("next", make_request, 1, JS_NEXT),
                                     METHOD("return", make_request, 1, JS_RETURN),
                                     METHOD("throw", make_request, 1, JS_THROW), END_OF_LIST};

const js_class js_class_AsyncGenerator = {
    .parent = CLASS_AsyncIterator, .methods = {methods}, .tag = "AsyncGenerator", .finish = finish};
