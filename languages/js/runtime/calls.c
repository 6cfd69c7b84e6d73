#include "languages/js/runtime/calls.h"

#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

#include <string.h>

enum {
    CALLEE,
    RECEIVER,
    ARGUMENTS
};

gc_value js_new_native(js_vm *vm, js_native *function, gc_value name, size_t length, int variant,
                       bool is_constructor) {
    gc_value slots[FUNCTION_LENGTH + 1] = {[JS_SHAPE] = vm->roots.native_shape,
                                           [NATIVE_FUNCTION] = js_count((uintptr_t)function),
                                           [NATIVE_VARIANT] =
                                               gc_fixnum(2 * variant + is_constructor),
                                           [NATIVE_NAME] = name,
                                           [FUNCTION_LENGTH] = js_count(length)};
    return gc_make(vm->heap, TYPE_NATIVE, 0, FUNCTION_LENGTH + 1, slots);
}

gc_value js_new_instance(js_vm *vm, gc_value closure) {
    gc_value shape = js_slot(vm, closure, CLOSURE_INSTANCE_SHAPE);
    if (shape != JS_ABSENT &&
        js_shape_slot(vm, shape, SHAPE_PROTOTYPE) == js_slot(vm, closure, CLOSURE_PROTOTYPE))
        return js_instantiate(vm, shape);
    size_t expected = js_code_of(js_slot(vm, closure, CLOSURE_TEMPLATE))->properties_of_this;
    gc_value *held = js_hold(vm, closure), prototype = js_get(vm, closure, JS_NAME(vm, prototype));
    shape = js_root_shape(vm, TYPE_OBJECT,
                          js_is_object(prototype) ? prototype : vm->roots.prototypes[TYPE_OBJECT],
                          expected);
    js_set_slot(vm, *held, CLOSURE_INSTANCE_SHAPE, shape);
    return js_instantiate(vm, js_leave(vm, held, shape));
}

void js_note_overflow(js_vm *vm, gc_value closure, gc_value instance) {
    js_shape info = *js_shape_info(js_shape_of(vm, instance));
    if ((info.flags & SHAPE_OWN) || info.inline_count == JS_MAX_INLINE)
        return;
    gc_value *held = js_hold(vm, closure);
    gc_value shape = js_root_shape(vm, TYPE_OBJECT, js_prototype_of(vm, instance), info.count);
    js_set_slot(vm, js_leave(vm, held, *held), CLOSURE_INSTANCE_SHAPE, shape);
}

/* Its properties are its length, and then callee, or the two that strict code poisons (10.6). */
static gc_value new_arguments(js_vm *vm, const gc_value *base, size_t count, bool strict) {
    gc_value elements = js_new_vector(vm, TYPE_VECTOR, count);
    for (size_t i = 0; i < count; i++)
        js_set_slot(vm, elements, i, base[ARGUMENTS + i]);
    gc_value second = strict ? js_slot(vm, vm->roots.poison, 0) : base[CALLEE];
    gc_value slots[] = {
        vm->roots.arguments_shapes[strict], JS_ABSENT, elements, JS_ABSENT, js_count(count), second,
        strict ? second : JS_ABSENT};
    return gc_make(vm->heap, TYPE_ARGUMENTS, 0, sizeof slots / sizeof *slots, slots);
}

void js_map_argument(js_vm *vm, gc_value arguments, gc_value environment, size_t number,
                     size_t variable) {
    js_set_slot(vm, arguments, ARGUMENTS_ENVIRONMENT, environment);
    if (js_element(vm, arguments, number) != JS_ABSENT)
        js_change_property(vm, arguments, js_count(number), js_count(variable),
                           JS_PLAIN | JS_MAPPED);
}

static void enter_closure(js_vm *vm, gc_value *base, size_t count, bool constructing) {
    gc_value template = js_slot(vm, base[CALLEE], CLOSURE_TEMPLATE), arguments = JS_ABSENT;
    const js_code *code = js_code_of(template);
    if (!js_has_room_for(vm, code))
        js_throw_overflow(vm);
    if (js_constants_of(vm, template) == JS_ABSENT)
        js_make_constants(vm, template);
    if (constructing)
        base[RECEIVER] = js_new_instance(vm, base[CALLEE]);
    if (code->arguments != JS_NO_REGISTER)
        arguments = new_arguments(vm, base, count, code->strict);
    count = count < code->parameters ? count : code->parameters;
    for (size_t i = count; i-- > 0;)
        base[JS_FIRST_PARAMETER + i] = base[ARGUMENTS + i];
    js_push_frame(vm, base, base[CALLEE], js_slot(vm, base[CALLEE], CLOSURE_TEMPLATE), count,
                  constructing);
    if (arguments != JS_ABSENT)
        base[code->arguments] = arguments;
}

static void unbind(js_vm *vm, gc_value *base, size_t count) {
    gc_value bound = base[CALLEE], arguments = js_slot(vm, bound, BOUND_ARGUMENTS);
    size_t more = js_capacity(arguments);
    js_check_stack(vm, more);
    memmove(base + ARGUMENTS + more, base + ARGUMENTS, count * sizeof *base);
    vm->stack.count += more;
    for (size_t i = 0; i < more; i++)
        base[ARGUMENTS + i] = js_slot(vm, arguments, i);
    base[CALLEE] = js_slot(vm, bound, BOUND_TARGET);
    base[RECEIVER] = js_slot(vm, bound, BOUND_THIS);
}

static _Noreturn void throw_uncallable(js_vm *vm, gc_value callee, bool constructing) {
    const char *kind = constructing ? "a constructor" : "a function";
    const js_frame *frame = vm->frame;
    uint32_t number = frame->code ? js_position_of(frame)->callee : JS_NO_STRING;
    if (number == JS_NO_STRING || frame->registers[frame->pc[2]] != callee)
        js_throw_type_error(vm, "%s is not %s", js_describe(vm, callee), kind);
    char name[60];
    js_text text = frame->code->unit->strings[number];
    js_to_utf8(&text, name, sizeof name);
    js_throw_type_error(vm, "'%s' is not %s: it is %s", name, kind, js_describe(vm, callee));
}

static gc_value call_native(js_vm *vm, gc_value *base, size_t count, bool constructing) {
    int64_t variant = gc_fixnum_value(js_slot(vm, base[CALLEE], NATIVE_VARIANT));
    js_native *function = (js_native *)js_count_value(js_slot(vm, base[CALLEE], NATIVE_FUNCTION));
    if (constructing && !(variant & 1))
        throw_uncallable(vm, base[CALLEE], true);
    for (size_t i = count; i < JS_PADDED_ARGUMENTS; i++)
        js_hold(vm, JS_UNDEFINED);
    return function(vm, (js_call_site){base + ARGUMENTS, (uint32_t)count, (int16_t)(variant >> 1),
                                       constructing});
}

gc_value js_begin_call(js_vm *vm, gc_value *base, bool constructing) {
    for (int forwarded = 0; forwarded < JS_MAX_CALLS; forwarded++) {
        size_t count = (size_t)(js_top(vm) - base) - ARGUMENTS;
        if (js_has_type(base[CALLEE], TYPE_NATIVE)) {
            gc_value result = call_native(vm, base, count, constructing);
            if (result != JS_PENDING)
                return js_leave(vm, base, result);
        } else if (js_has_type(base[CALLEE], TYPE_CLOSURE)) {
            enter_closure(vm, base, count, constructing);
            return JS_PENDING;
        } else if (js_has_type(base[CALLEE], TYPE_BOUND)) {
            unbind(vm, base, count);
        } else {
            throw_uncallable(vm, base[CALLEE], constructing);
        }
    }
    js_throw_overflow(vm);
}

gc_value js_call(js_vm *vm, gc_value function, gc_value receiver, size_t count,
                 const gc_value *arguments) {
    js_descend(vm, count);
    gc_value *base = js_hold(vm, function);
    js_hold(vm, receiver);
    for (size_t i = 0; i < count; i++)
        js_hold(vm, arguments[i]);

    gc_value result = js_begin_call(vm, base, false);
    if (result == JS_PENDING)
        result = js_run_frame(vm);
    js_ascend(vm);
    return result;
}
