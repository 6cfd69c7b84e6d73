/* Throwing, and where in the file it happened. */
#pragma once

#include "languages/js/runtime/vm.h"

_Noreturn void js_throw(js_vm *vm, gc_value exception);
/* Keeps vm->thrown_line as it is. */
_Noreturn void js_rethrow(js_vm *vm, gc_value exception);
_Noreturn void js_throw_error(js_vm *vm, js_error_kind kind, const char *format, ...)
    GC_PRINTF(3, 4);
_Noreturn void js_throw_overflow(js_vm *vm);

#define js_throw_type_error(vm, ...) js_throw_error(vm, JS_TYPE_ERROR, __VA_ARGS__)
#define js_throw_range_error(vm, ...) js_throw_error(vm, JS_RANGE_ERROR, __VA_ARGS__)

/* `message` is a string, or JS_ABSENT. */
gc_value js_new_error(js_vm *vm, js_error_kind kind, gc_value message);

const js_position *js_position_of(const js_frame *frame);

/* A value in a few words, for a message. It neither allocates nor runs the program's code, and is
 * good until the next call. */
const char *js_describe(js_vm *vm, gc_value value);
