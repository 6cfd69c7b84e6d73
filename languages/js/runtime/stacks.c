/* Where the program is: the place of a throw, and an error's `stack`, in the form that V8 gives. */
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/modules.h"
#include "languages/js/runtime/promises.h"
#include "languages/js/runtime/properties.h"

#include <stdio.h>

enum {
    USUAL_LIMIT = 10,
    LONGEST_LINE = 512
};

typedef struct {
    char bytes[8192];
    size_t length, lines_left;
} trace;

const js_position *js_position_at(const js_code *code, const int32_t *pc) {
    size_t at = (size_t)(pc - code->instructions), low = 0, high = code->position_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (code->positions[middle].start <= at)
            low = middle;
        else
            high = middle;
    }
    return high ? &code->positions[low] : NULL;
}

/* Code from eval has no line in a file, so its caller's is given. */
gc_value js_current_place(const js_vm *vm) {
    const js_frame *frame = vm->frame;
    while (frame->code && frame->code->unit != vm->unit)
        frame--;
    const js_position *position = frame->code ? js_position_at(frame->code, frame->pc) : NULL;
    return js_place(frame->code ? frame->code->file : 0, position ? position->line : 1);
}

static void add_line(const js_vm *vm, trace *t, const char *prefix, const js_code *code,
                     const int32_t *pc) {
    const js_position *position = js_position_at(code, pc);
    if (!t->lines_left || !position || t->length + LONGEST_LINE > sizeof t->bytes)
        return;
    char name[100] = "";
    if (code->name != JS_NO_STRING) {
        js_text text = code->unit->strings[code->name];
        js_to_utf8(&text, name, sizeof name);
    }
    t->length += (size_t)snprintf(
        t->bytes + t->length, LONGEST_LINE, "\n    at %s%s%s%.300s:%u:%u%s", prefix, name,
        *name ? " (" : "", code->unit == vm->unit ? js_file_name(vm, code->file) : "<anonymous>",
        position->line, (unsigned)position->column, *name ? ")" : "");
    t->lines_left--;
}

/* A job resumed the outermost frame, so its callers are those that await it. */
static void add_awaiters(const js_vm *vm, trace *t, const js_frame *outermost) {
    if (outermost->code->coroutine == JS_NO_REGISTER)
        return;
    gc_value coroutine = outermost->registers[outermost->code->coroutine];
    for (size_t steps = t->lines_left; steps && js_has_type(coroutine, TYPE_COROUTINE); steps--) {
        gc_value promise = js_slot(vm, coroutine, COROUTINE_OWNER);
        coroutine = js_has_type(promise, TYPE_PROMISE) ? js_awaiter_of(vm, promise) : JS_ABSENT;
        if (coroutine == JS_ABSENT || js_state_of(coroutine) != JS_AWAITING)
            return;
        const js_code *code = js_coroutine_code(vm, coroutine);
        add_line(vm, t, "async ", code,
                 code->instructions + js_count_value(js_slot(vm, coroutine, COROUTINE_PC)));
    }
}

/* No getter or proxy is asked. */
static gc_value quiet_get(const js_vm *vm, gc_value object, gc_value key) {
    js_property property;
    return js_find(vm, object, key, &property) != JS_ABSENT &&
                   !(property.attributes & ~(unsigned)JS_PLAIN)
               ? property.value
               : JS_ABSENT;
}

static size_t limit_of_lines(js_vm *vm) {
    gc_value key = js_key(vm, "stackTraceLimit"), error = vm->roots.constructors[CLASS_Error];
    gc_value limit = error == JS_ABSENT ? js_count(USUAL_LIMIT) : quiet_get(vm, error, key);
    double lines = js_is_number(limit) ? js_number_value(limit) : 0;
    return lines >= JS_MAX_CALLS ? JS_MAX_CALLS : lines > 0 ? (size_t)lines : 0;
}

static const js_frame *first_shown(const js_vm *vm, gc_value object, gc_value callee) {
    const js_frame *frame = vm->frame;
    for (const js_frame *caller = frame; js_is_object(callee) && caller->code; caller--)
        if (caller->registers[JS_CALLEE] == callee)
            return caller - 1;
    while (frame->code && js_is_object(frame->registers[JS_NEW_TARGET]) &&
           js_known_prototype(vm, frame->registers[JS_NEW_TARGET]) == js_prototype_of(vm, object))
        frame--;
    return frame;
}

static JS_OWN_FRAME gc_value describe_calls(js_vm *vm, const gc_value *object,
                                            const gc_value *callee) {
    trace t;
    t.bytes[t.length = 0] = '\0';
    t.lines_left = limit_of_lines(vm);
    for (const js_frame *frame = first_shown(vm, *object, *callee); frame->code && t.lines_left;
         frame--)
        add_line(vm, &t, frame->registers[JS_NEW_TARGET] == JS_UNDEFINED ? "" : "new ", frame->code,
                 frame->pc);
    if (vm->frame > vm->frames)
        add_awaiters(vm, &t, vm->frames + 1);
    return js_string_from_utf8(vm, t.bytes);
}

static gc_value read_property(js_vm *vm, gc_value *object_and_key) {
    gc_value value = js_get(vm, object_and_key[0], object_and_key[1]);
    return value == JS_UNDEFINED ? value : js_to_string(vm, value);
}

/* A string, unless it is undefined or reading it throws. */
static gc_value *hold_words(js_vm *vm, const gc_value *object, gc_value key) {
    gc_value *held = js_hold(vm, *object), place = vm->thrown_at;
    js_hold(vm, key);
    if ((*held = js_try(vm, read_property, held)) == JS_ABSENT)
        js_caught(vm);
    vm->thrown_at = place;
    return held;
}

static gc_value with_heading(js_vm *vm, const gc_value *object, const gc_value *calls) {
    gc_value *heading = hold_words(vm, object, JS_NAME(vm, name));
    gc_value *message = hold_words(vm, object, JS_NAME(vm, message));
    if (!js_is_string(*heading))
        *heading = js_string_from_utf8(vm, "Error");
    if (js_is_string(*message) && js_length(*message)) {
        gc_value colon = js_string_from_utf8(vm, js_length(*heading) ? ": " : "");
        *heading = js_concatenate(vm, *heading, colon);
        *heading = js_concatenate(vm, *heading, *message);
    }
    return js_concatenate(vm, *heading, *calls);
}

static void replace_stack(js_vm *vm, gc_value error, gc_value old, gc_value new) {
    js_property stack;
    if (js_find_own(vm, error, JS_NAME(vm, stack), &stack) && stack.value == old)
        js_set_entry(vm, error, stack.entry, new);
}

/* A getter of the name or the message may read the stack, or change it. */
gc_value js_finish_stack(js_vm *vm, gc_value error) {
    gc_value *held = js_hold(vm, error), *calls = js_hold(vm, js_slot(vm, error, ERROR_CALLS));
    js_set_slot(vm, error, ERROR_CALLS, JS_ABSENT);
    replace_stack(vm, error, JS_ABSENT, *calls);
    gc_value stack = with_heading(vm, held, calls);
    replace_stack(vm, *held, *calls, stack);
    return js_leave(vm, held, stack);
}

void js_capture_stack(js_vm *vm, gc_value object, gc_value callee) {
    gc_value *held = js_hold(vm, object), *skipped = js_hold(vm, callee);
    gc_value *calls = js_hold(vm, describe_calls(vm, held, skipped));
    js_property old;
    if (gc_type_of(*held) == TYPE_ERROR &&
        (js_find_own(vm, *held, JS_NAME(vm, stack), &old)
             ? old.attributes & JS_CONFIGURABLE
             : !(js_flags_of(vm, *held) & SHAPE_NOT_EXTENSIBLE))) {
        js_set_slot(vm, *held, ERROR_CALLS, *calls);
        js_change_property(vm, *held, JS_NAME(vm, stack), JS_ABSENT, JS_HIDDEN);
    } else {
        gc_value stack = with_heading(vm, held, calls);
        js_define_member(vm, *held, JS_NAME(vm, stack), stack, JS_NOT_ENUMERABLE);
    }
    js_release(vm, held);
}
