/* Throwing and catching, and where in the program it happened. */
#pragma once

#include "languages/js/runtime/vm.h"

_Noreturn void js_throw(js_vm *vm, gc_value exception);
/* Keeps vm->thrown_at as it is. */
_Noreturn void js_rethrow(js_vm *vm, gc_value exception);
_Noreturn void js_throw_error(js_vm *vm, js_error_kind kind, const char *format, ...)
    GC_PRINTF(3, 4);
_Noreturn void js_throw_overflow(js_vm *vm);

#define js_throw_type_error(vm, ...) js_throw_error(vm, JS_TYPE_ERROR, __VA_ARGS__)
#define js_throw_range_error(vm, ...) js_throw_error(vm, JS_RANGE_ERROR, __VA_ARGS__)

/* Runs the action, and gives its result. If it throws, this gives JS_ABSENT, and js_caught must be
 * called next. Either way what it held is released. */
typedef gc_value js_action(js_vm *vm, gc_value *state);
gc_value js_try(js_vm *vm, js_action *action, gc_value *state);
gc_value js_caught(js_vm *vm);

/* With its stack. `message` is a string, or JS_ABSENT. */
gc_value js_new_error(js_vm *vm, js_error_kind kind, gc_value message);

/* Ends the run with an exception that nothing caught, at vm->thrown_at. */
_Noreturn void js_report_uncaught(js_vm *vm, gc_value exception);

/* A value in a few words, for a message: a string is in quotes, and a key is as it is spelt. These
 * neither allocate nor run the program's code. The last two results are good. */
const char *js_describe(js_vm *vm, gc_value value);
const char *js_describe_key(js_vm *vm, gc_value key);
/* What the running instruction calls or iterates, as the source spells it, or else the value. */
const char *js_describe_subject(js_vm *vm, gc_value value);

/* stacks.c */

/* A file and a line, in a fixnum. */
GC_INLINE gc_value js_place(uint32_t file, uint32_t line) {
    return js_count((size_t)file << 32 | line);
}

/* Of the innermost frame that has one. */
gc_value js_current_place(const js_vm *vm);
const js_position *js_position_at(const js_code *code, const int32_t *pc);

/* Whether the instruction that the frame is running is strict code. */
GC_INLINE bool js_is_strict(const js_frame *frame) {
    const js_code *code = frame->code;
    return code->strict || (code->defines_class && js_position_at(code, frame->pc)->in_class);
}

/* Defines `stack`, from the object's name and message. If `callee` is a function that has been
 * called, the frames down to its call are left out; so are those that construct the error. */
void js_capture_stack(js_vm *vm, gc_value object, gc_value callee);
/* As under Node, an error's `stack` takes the name and message that it has when first read. */
gc_value js_finish_stack(js_vm *vm, gc_value error);
