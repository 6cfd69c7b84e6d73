/* Generator.prototype (27.5). */
#include "languages/js/library/library.h"
#include "languages/js/runtime/coroutines.h"

static js_coroutine_state state_of(const js_vm *vm, gc_value generator) {
    return js_state_of(js_slot(vm, generator, GENERATOR_COROUTINE));
}

/* Gives what it yields or returns, and its state then says which. */
static gc_value resume(js_vm *vm, const gc_value *generator, js_resumption how, gc_value value) {
    gc_value coroutine = js_slot(vm, *generator, GENERATOR_COROUTINE);
    if (js_state_of(coroutine) == JS_RUNNING)
        js_throw_type_error(vm, "Generator is already running");
    if (js_state_of(coroutine) == JS_UNSTARTED && how != JS_NEXT)
        js_abandon(vm, coroutine);
    if (how == JS_THROW)
        vm->thrown_at = js_current_place(vm);
    if (js_state_of(coroutine) >= JS_RETURNED) {
        if (how == JS_THROW)
            js_rethrow(vm, value);
        return how == JS_RETURN ? value : JS_UNDEFINED;
    }
    value = js_resume(vm, coroutine, how, value);
    if (state_of(vm, *generator) == JS_THREW)
        js_rethrow(vm, value);
    return value;
}

gc_value js_step_generator(js_vm *vm, gc_value iterator) {
    gc_value *held = js_hold(vm, iterator), value = resume(vm, held, JS_NEXT, JS_UNDEFINED);
    js_coroutine_state state = state_of(vm, *held);
    if (state != JS_DELEGATING)
        return js_leave(vm, held, state == JS_YIELDED ? value : JS_ABSENT);
    *held = value;
    bool done = js_is_truthy(js_get(vm, *held, JS_NAME(vm, done)));
    return js_leave(vm, held, done ? JS_ABSENT : js_get(vm, *held, JS_NAME(vm, value)));
}

static gc_value resume_for_result(js_vm *vm, js_call_site call, js_resumption how) {
    js_need_this(vm, call, TYPE_GENERATOR, "a generator");
    gc_value value = resume(vm, &THIS, how, ARG(0));
    js_coroutine_state state = state_of(vm, THIS);
    return state == JS_DELEGATING ? value : js_new_result(vm, value, state != JS_YIELDED);
}

static gc_value next(js_vm *vm, js_call_site call) {
    return resume_for_result(vm, call, JS_NEXT);
}

static gc_value interrupt(js_vm *vm, js_call_site call) {
    return resume_for_result(vm, call, (js_resumption)call.variant);
}

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    (void)constructor;
    js_add_value(vm, prototype, "constructor", js_prototype(vm, CLASS_GeneratorFunction),
                 JS_CONFIGURABLE);
}

static const js_builtin methods[] = {METHOD("next", next, 1, TYPE_GENERATOR, BUILTIN_STEPS),
                                     METHOD("return", interrupt, 1, JS_RETURN),
                                     METHOD("throw", interrupt, 1, JS_THROW), END_OF_LIST};

const js_class js_class_Generator = {
    .parent = CLASS_Iterator, .methods = {methods}, .tag = "Generator", .finish = finish};
