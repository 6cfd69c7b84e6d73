#include "languages/js/runtime/errors.h"

#include "languages/js/runtime/objects.h"
#include "languages/js/text/numerals.h"

#include <stdarg.h>
#include <stdio.h>

const js_position *js_position_of(const js_frame *frame) {
    const js_code *code = frame->code;
    size_t at = (size_t)(frame->pc - code->instructions), low = 0, high = code->position_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (code->positions[middle].start <= at)
            low = middle;
        else
            high = middle;
    }
    return &code->positions[low];
}

void js_rethrow(js_vm *vm, gc_value exception) {
    vm->roots.exception = exception;
    longjmp(vm->catcher->jump, 1);
}

/* Code from eval has no line in the file, so its caller's is given. */
void js_throw(js_vm *vm, gc_value exception) {
    const js_frame *frame = vm->frame;
    while (frame->code && frame->code->unit != vm->script)
        frame--;
    vm->thrown_line = frame->code ? js_position_of(frame)->line : 1;
    js_rethrow(vm, exception);
}

gc_value js_new_error(js_vm *vm, js_error_kind kind, gc_value message) {
    gc_value *held = js_hold(vm, message);
    gc_value *error = js_hold(vm, js_new_object(vm, TYPE_ERROR, vm->roots.error_prototypes[kind]));
    if (*held != JS_ABSENT)
        js_add_property(vm, *error, JS_NAME(vm, message), *held, JS_HIDDEN);
    return js_leave(vm, held, *error);
}

void js_throw_error(js_vm *vm, js_error_kind kind, const char *format, ...) {
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    js_throw(vm, js_new_error(vm, kind, js_string_from_utf8(vm, message)));
}

void js_throw_overflow(js_vm *vm) {
    js_throw_range_error(vm, "too much recursion: the call stack is full");
}

const char *js_describe(js_vm *vm, gc_value value) {
    char numeral[JS_NUMERAL_SIZE];
    if (js_is_object(value))
        return js_is_callable(value) ? "a function" : "an object";
    if (js_is_nullish(value))
        return value == JS_NULL ? "null" : "undefined";
    if (js_is_boolean(value))
        return value == JS_TRUE ? "true" : "false";
    if (js_is_number(value)) {
        js_format_number(numeral, js_number_value(value));
        snprintf(vm->spelling, sizeof vm->spelling, "%.30s", numeral);
    } else if (js_is_flat(value)) {
        js_text text = js_text_of(vm, value);
        js_to_utf8(&text, numeral, 60);
        snprintf(vm->spelling, sizeof vm->spelling, "'%.60s%s'", numeral, text.length ? "..." : "");
    } else {
        return "a string";
    }
    return vm->spelling;
}
