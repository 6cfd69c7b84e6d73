#include "languages/js/runtime/errors.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/frames.h"
#include "languages/js/runtime/modules.h"
#include "languages/js/runtime/properties.h"
#include "languages/js/runtime/symbols.h"
#include "languages/js/text/numerals.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void js_rethrow(js_vm *vm, gc_value exception) {
    vm->roots.exception = exception;
    longjmp(vm->catcher->jump, 1);
}

void js_throw(js_vm *vm, gc_value exception) {
    vm->thrown_at = js_current_place(vm);
    js_rethrow(vm, exception);
}

gc_value js_new_error(js_vm *vm, js_error_kind kind, gc_value message) {
    gc_value *held = js_hold(vm, message);
    gc_value *error =
        js_hold(vm, js_new_of_class(vm, TYPE_ERROR, (js_class_name)(CLASS_Error + (int)kind)));
    if (*held != JS_ABSENT)
        js_add_property(vm, *error, JS_NAME(vm, message), *held, JS_HIDDEN);
    js_capture_stack(vm, *error, JS_UNDEFINED);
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
    js_throw_range_error(vm, "Maximum call stack size exceeded");
}

gc_value js_try(js_vm *vm, js_action *action, gc_value *state) {
    js_frame *frame = vm->frame;
    const gc_value *top = js_top(vm);
    const js_nesting nesting = vm->nesting;
    js_catch_point catcher;
    catcher.outer = vm->catcher;
    vm->catcher = &catcher;
    if (setjmp(catcher.jump)) {
        vm->catcher = catcher.outer;
        vm->frame = frame;
        vm->nesting = nesting;
        return js_leave(vm, top, JS_ABSENT);
    }
    gc_value result = action(vm, state);
    vm->catcher = catcher.outer;
    return js_leave(vm, top, result);
}

gc_value js_caught(js_vm *vm) {
    gc_value exception = vm->roots.exception;
    vm->roots.exception = JS_ABSENT;
    return exception;
}

bool js_find_handler(js_vm *vm, const js_frame *entry) {
    for (; vm->frame >= entry; vm->frame--) {
        js_frame *frame = vm->frame;
        const js_code *code = frame->code;
        size_t at = (size_t)(frame->pc - code->instructions);
        for (uint32_t i = 0; i < code->handler_count; i++) {
            const js_handler *handler = &code->handlers[i];
            if (at < handler->start || at >= handler->end)
                continue;
            js_release(vm, frame->registers + code->registers);
            frame->registers[handler->exception] = js_caught(vm);
            frame->registers[handler->exception + 1] = vm->thrown_at;
            frame->pc = code->instructions + handler->target;
            return true;
        }
    }
    return false;
}

static gc_value to_words(js_vm *vm, gc_value *exception) {
    return js_is_symbol(*exception) ? js_string_from_utf8(vm, js_describe(vm, *exception))
                                    : js_to_flat(vm, *exception);
}

/* The lines of an error's stack that name calls, or JS_ABSENT. */
static gc_value calls_of(js_vm *vm, gc_value error) {
    static const js_char at[] = {'\n', ' ', ' ', ' ', ' ', 'a', 't', ' '};
    js_property stack;
    if (!js_is_object(error) || !js_find_own(vm, error, JS_NAME(vm, stack), &stack))
        return JS_ABSENT;
    if (stack.value == JS_ABSENT && gc_type_of(error) == TYPE_ERROR)
        stack.value = js_slot(vm, error, ERROR_CALLS);
    if (!js_is_string(stack.value))
        return JS_ABSENT;
    gc_value flat = js_flatten(vm, stack.value);
    size_t start = js_find_text(js_text_of(vm, flat), (js_text){at, sizeof at / sizeof *at}, 0);
    return start == JS_NOT_FOUND ? JS_ABSENT : js_substring(vm, flat, start, js_length(flat));
}

/* Gives true if it was cut short. */
static bool spell(const js_vm *vm, gc_value flat, char *bytes, size_t size) {
    js_text text = js_text_of(vm, flat);
    for (size_t i = js_to_utf8(&text, bytes, size); i-- > 0;)
        if (!bytes[i])
            bytes[i] = ' ';
    return text.length != 0;
}

/* Turning the exception into a string runs more of the program, which may throw again. */
void js_report_uncaught(js_vm *vm, gc_value exception) {
    char words[300] = "an object that cannot be made a string", calls[600] = "";
    char cause[sizeof words + sizeof calls + 30];
    gc_value place = vm->thrown_at, *held = js_hold(vm, exception);
    gc_value string = js_try(vm, to_words, held);
    bool is_cut = string != JS_ABSENT && spell(vm, string, words, sizeof words);
    for (char *c = words; (c = strchr(c, '\n'));)
        *c = ' ';
    gc_value stack = calls_of(vm, *held);
    if (stack != JS_ABSENT && spell(vm, stack, calls, sizeof calls))
        *strrchr(calls, '\n') = '\0';
    snprintf(cause, sizeof cause, "%s%s%s%s",
             js_has_type(*held, TYPE_ERROR) ? "" : "uncaught exception: ", words,
             is_cut ? "..." : "", calls);
    js_fail_at(vm, place, cause);
}

static const char *describe_text(js_vm *vm, js_text text, const char *before, const char *after) {
    char words[60], *spelling = vm->spellings[vm->spelling = !vm->spelling];
    js_to_utf8(&text, words, sizeof words);
    snprintf(spelling, sizeof vm->spellings[0], "%.8s%s%s%.2s", before, words,
             text.length ? "..." : "", after);
    return spelling;
}

static const char *describe_number(js_vm *vm, double number, const char *suffix) {
    char numeral[JS_NUMERAL_SIZE], *spelling = vm->spellings[vm->spelling = !vm->spelling];
    js_format_number(numeral, number);
    snprintf(spelling, sizeof vm->spellings[0], "%.30s%.1s", numeral, suffix);
    return spelling;
}

/* By its class's name, where the program gave it one. */
static const char *describe_instance(js_vm *vm, gc_value object) {
    js_property constructor;
    if (js_find(vm, object, JS_NAME(vm, constructor), &constructor) == JS_ABSENT ||
        !js_has_type(constructor.value, TYPE_CLOSURE))
        return "#<Object>";
    const js_code *code = js_closure_code(vm, constructor.value);
    return code->name == JS_NO_STRING
               ? "#<Object>"
               : describe_text(vm, code->unit->strings[code->name], "#<", ">");
}

const char *js_describe(js_vm *vm, gc_value value) {
    if (js_is_object(value))
        return js_is_callable(value)             ? "#<Function>"
               : gc_type_of(value) == TYPE_ARRAY ? "[object Array]"
                                                 : describe_instance(vm, value);
    if (js_is_nullish(value))
        return value == JS_NULL ? "null" : "undefined";
    if (js_is_boolean(value))
        return value == JS_TRUE ? "true" : "false";
    if (js_is_number(value))
        return describe_number(vm, js_number_value(value), "");
    if (js_is_bigint(value))
        return gc_is_fixnum(gc_cdr(value))
                   ? describe_number(vm, js_number_value(gc_cdr(value)), "n")
                   : "a BigInt";
    if (js_is_string(value))
        return js_is_flat(value) ? describe_text(vm, js_text_of(vm, value), "\"", "\"")
                                 : "a string";
    gc_value description = js_symbol_slot(vm, value, SYMBOL_DESCRIPTION);
    return description == JS_UNDEFINED
               ? "Symbol()"
               : describe_text(vm, js_text_of(vm, description), "Symbol(", ")");
}

const char *js_describe_key(js_vm *vm, gc_value key) {
    return js_is_string(key) && js_is_flat(key) ? describe_text(vm, js_text_of(vm, key), "", "")
                                                : js_describe(vm, key);
}

const char *js_describe_subject(js_vm *vm, gc_value value) {
    const js_code *code = vm->frame->code;
    const js_position *position = code ? js_position_at(code, vm->frame->pc) : NULL;
    return position && position->subject != JS_NO_STRING
               ? describe_text(vm, code->unit->strings[position->subject], "", "")
               : js_describe(vm, value);
}
