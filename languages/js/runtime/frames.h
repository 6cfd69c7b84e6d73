/* Pushing and popping the frames of closures. */
#pragma once

#include "languages/js/runtime/calls.h"

GC_INLINE bool js_has_room_for(const js_vm *vm, const js_code *code) {
    return vm->frame < vm->frames + JS_MAX_CALLS &&
           vm->stack.count + code->registers <= JS_STACK_VALUES;
}

/* True if the value is a closure whose frame can simply be pushed. */
GC_INLINE bool js_is_plain_closure(const js_vm *vm, gc_value callee) {
    if (!GC_LIKELY(js_is_object(callee)) || !GC_LIKELY(js_type_of(callee) == TYPE_CLOSURE))
        return false;
    const js_code *code = js_closure_code(vm, callee);
    return GC_LIKELY(code->is_plain) && GC_LIKELY(js_has_room_for(vm, code));
}

GC_INLINE bool js_is_plain_constructor(const js_vm *vm, gc_value callee) {
    if (!js_has_type(callee, TYPE_CLOSURE))
        return false;
    const js_code *code = js_closure_code(vm, callee);
    return code->kind >= JS_FUNCTION && code->kind <= JS_DERIVED_CLASS &&
           code->arguments == JS_NO_REGISTER && code->rest == JS_NO_REGISTER &&
           js_has_room_for(vm, code);
}

/* Fills the registers of a closure's call, of which `this` and `count` parameters are in place. */
GC_INLINE js_frame *js_push_frame(js_vm *vm, gc_value *registers, gc_value closure,
                                  gc_value template, const js_code *code, size_t count,
                                  gc_value new_target) {
    const gc_value *initial = code->initial;
    size_t end = code->registers;
    registers[JS_CALLEE] = closure;
    registers[JS_TEMPLATE] = template;
    registers[JS_OUTER] = js_slot(vm, closure, CLOSURE_ENVIRONMENT);
    registers[JS_NEW_TARGET] = new_target;
    for (size_t i = JS_FIRST_PARAMETER + count; i < end; i += JS_INITIAL_STRIDE)
        __builtin_memcpy(registers + i, initial + i, JS_INITIAL_STRIDE * sizeof *initial);
    js_release(vm, registers + end);
    js_frame *frame = ++vm->frame;
    frame->code = code;
    frame->pc = code->instructions;
    frame->registers = registers;
    return frame;
}

/* Does what an operand `m` asks (opcodes.h). */
GC_INLINE void js_clear_registers(gc_value *registers, const int32_t *operand) {
    for (uint32_t mask = (uint32_t)operand[1]; mask; mask &= mask - 1)
        registers[operand[0] + __builtin_ctz(mask)] = JS_ABSENT;
}

/* The object that a base constructor starts with, and what its class learns from it at the end. */
gc_value js_new_instance(js_vm *vm, const js_code *code, gc_value new_target);
void js_note_overflow(js_vm *vm, gc_value instance);

/* Pops frames, as far as `entry`, until one has a handler, and sets that one to run it. */
bool js_find_handler(js_vm *vm, const js_frame *entry);

/* rare.c: runs an instruction of JS_RARE_OPCODES, and gives its length. */
size_t js_run_rare(js_vm *vm, gc_value *r, const int32_t *pc);
