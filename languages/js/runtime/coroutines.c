#include "languages/js/runtime/coroutines.h"

#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/frames.h"
#include "languages/js/runtime/promises.h"

/* The lengths of the instructions that suspend. YIELD's jump is its last operand. */
enum {
    GENERATOR_WORDS = 1,
    LINK_WORDS = 2,
    AWAIT_WORDS = 5,
    YIELD_WORDS = 7
};

/* An async function keeps its promise there, until it first waits. */
static gc_value *own_register(const js_vm *vm) {
    return &vm->frame->registers[vm->frame->code->coroutine];
}

static void set_state(js_vm *vm, gc_value coroutine, js_coroutine_state state) {
    js_set_slot(vm, coroutine, COROUTINE_STATE, js_count(state));
}

/* Its owner is what the register held. */
static gc_value make_coroutine(js_vm *vm) {
    gc_value *own = own_register(vm);
    if (js_has_type(*own, TYPE_COROUTINE))
        return *own;
    gc_value coroutine =
        js_new_vector(vm, TYPE_COROUTINE, COROUTINE_REGISTERS + (size_t)vm->frame->code->registers);
    js_set_slot(vm, coroutine, COROUTINE_OWNER, *own);
    set_state(vm, coroutine, JS_RUNNING);
    return *own = coroutine;
}

void js_suspend(js_vm *vm, js_coroutine_state state) {
    const js_frame *frame = vm->frame;
    gc_value coroutine = *own_register(vm), *saved = gc_raw(coroutine) + COROUTINE_REGISTERS;
    for (size_t i = 0, count = frame->code->registers; i < count; i++)
        if (saved[i] != frame->registers[i])
            gc_store(vm->heap, coroutine, saved + i, frame->registers[i]);
    js_set_slot(vm, coroutine, COROUTINE_PC,
                js_count((size_t)(frame->pc - frame->code->instructions)));
    set_state(vm, coroutine, state);
}

gc_value js_start_generator(js_vm *vm) {
    bool is_async = vm->frame->code->kind == JS_ASYNC_GENERATOR;
    gc_value prototype = js_prototype_for(vm, vm->frame->registers[JS_CALLEE],
                                          is_async ? CLASS_AsyncGenerator : CLASS_Generator);
    gc_value *generator =
        js_hold(vm, js_new_object(vm, is_async ? TYPE_ASYNC_GENERATOR : TYPE_GENERATOR, prototype));
    *own_register(vm) = is_async ? *generator : JS_ABSENT;
    gc_value coroutine = make_coroutine(vm);
    js_set_slot(vm, *generator, GENERATOR_COROUTINE, coroutine);
    js_suspend(vm, JS_UNSTARTED);
    return js_leave(vm, generator, *generator);
}

gc_value js_suspend_module(js_vm *vm, gc_value environment) {
    vm->frame->registers[JS_OUTER] = environment;
    gc_value coroutine = make_coroutine(vm);
    js_suspend(vm, JS_UNSTARTED);
    return coroutine;
}

gc_value js_suspend_await(js_vm *vm, gc_value value) {
    gc_value *held = js_hold(vm, value), coroutine = make_coroutine(vm);
    js_await(vm, js_leave(vm, held, *held), coroutine);
    js_suspend(vm, JS_AWAITING);
    return js_slot(vm, *own_register(vm), COROUTINE_OWNER);
}

gc_value js_finish_coroutine(js_vm *vm, gc_value value, bool threw) {
    gc_value owner = *own_register(vm);
    if (js_has_type(owner, TYPE_COROUTINE)) {
        set_state(vm, owner, threw ? JS_THREW : JS_RETURNED);
        owner = js_slot(vm, owner, COROUTINE_OWNER);
    }
    if (!js_has_type(owner, TYPE_PROMISE))
        return value;
    gc_value *promise = js_hold(vm, owner);
    (threw ? js_reject_promise : js_resolve_promise)(vm, owner, value);
    return js_leave(vm, promise, *promise);
}

/* The coroutine lets go of what it saved, which the frame may now drop. */
static js_frame *restore(js_vm *vm, gc_value coroutine, const js_code *code) {
    gc_value *registers = js_top(vm), *saved = gc_raw(coroutine) + COROUTINE_REGISTERS;
    for (size_t i = 0, count = code->registers; i < count; i++)
        if (gc_is_ref(registers[i] = gc_load(vm->heap, saved + i)) && i != JS_TEMPLATE)
            gc_store(vm->heap, coroutine, saved + i, JS_ABSENT);
    js_release(vm, registers + code->registers);
    js_frame *frame = ++vm->frame;
    size_t at = js_count_value(js_slot(vm, coroutine, COROUTINE_PC));
    *frame = (js_frame){.code = code, .pc = code->instructions + at, .registers = registers};
    return frame;
}

gc_value js_resume(js_vm *vm, gc_value coroutine, js_resumption how, gc_value value) {
    const js_code *code = js_coroutine_code(vm, coroutine);
    if (!js_has_room_for(vm, code))
        js_throw_overflow(vm);
    js_descend(vm, 0);
    set_state(vm, coroutine, JS_RUNNING);
    js_frame *frame = restore(vm, coroutine, code);
    const int32_t *pc = frame->pc;
    if (how == JS_THROW) {
        vm->roots.exception = value;
        js_find_handler(vm, frame);
    } else if (*pc == OP_AWAIT || *pc == OP_YIELD) {
        frame->registers[pc[1]] = value;
        frame->pc += *pc == OP_AWAIT  ? AWAIT_WORDS
                     : how == JS_NEXT ? YIELD_WORDS - 1 + pc[YIELD_WORDS - 1]
                                      : YIELD_WORDS;
    } else {
        frame->pc += *pc == OP_LINK ? LINK_WORDS : GENERATOR_WORDS;
    }
    gc_value result = js_run_frame(vm);
    js_ascend(vm);
    return result;
}

void js_abandon(js_vm *vm, gc_value coroutine) {
    for (size_t slot = COROUTINE_REGISTERS; slot < js_capacity(coroutine); slot++)
        js_set_slot(vm, coroutine, slot, JS_ABSENT);
    set_state(vm, coroutine, JS_RETURNED);
}
