#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/frames.h"
#include "languages/js/runtime/proxies.h"

#include <string.h>

enum {
    CALLEE,
    RECEIVER,
    ARGUMENTS
};

bool js_is_constructor(const js_vm *vm, gc_value value) {
    while (js_has_type(value, TYPE_BOUND))
        value = js_slot(vm, value, BOUND_TARGET);
    if (js_has_type(value, TYPE_CLOSURE)) {
        js_function_kind kind = js_closure_code(vm, value)->kind;
        return kind >= JS_FUNCTION && kind <= JS_DERIVED_CLASS;
    }
    if (js_has_type(value, TYPE_NATIVE))
        return js_builtin_of(value)->flags & BUILTIN_CONSTRUCTOR;
    return js_has_type(value, TYPE_CALLABLE_PROXY) &&
           js_slot(vm, value, PROXY_IS_CONSTRUCTOR) == JS_TRUE;
}

gc_value js_prototype_for(js_vm *vm, gc_value new_target, js_class_name fallback) {
    if (new_target == vm->roots.constructors[fallback])
        return vm->roots.prototypes[fallback];
    gc_value prototype = js_known_prototype(vm, new_target);
    gc_value *held = js_hold(vm, new_target);
    if (prototype == JS_ABSENT)
        prototype = js_get(vm, new_target, JS_NAME(vm, prototype));
    if (!js_is_object(prototype)) {
        js_is_array(vm, *held); /* it throws for a revoked proxy, as GetFunctionRealm does */
        prototype = js_prototype(vm, fallback);
    }
    return js_leave(vm, held, prototype);
}

/* What each constructor from new.target up to the base seems to add. */
static size_t expected_properties(const js_vm *vm, const js_code *base, gc_value new_target) {
    size_t count = base->properties_of_this;
    for (; js_has_type(new_target, TYPE_CLOSURE) && js_closure_code(vm, new_target) != base;
         new_target = js_prototype_of(vm, new_target))
        count += js_closure_code(vm, new_target)->properties_of_this;
    return count;
}

gc_value js_new_instance(js_vm *vm, const js_code *code, gc_value new_target) {
    gc_value prototype = js_known_prototype(vm, new_target), root;
    if (js_is_object(prototype) && (root = js_preferred_root(vm, prototype)) != JS_ABSENT)
        return js_instantiate(vm, root);
    size_t expected = expected_properties(vm, code, new_target);
    return js_new_heir(vm, js_prototype_for(vm, new_target, CLASS_Object), expected);
}

void js_note_overflow(js_vm *vm, gc_value instance) {
    js_shape info = *js_shape_info(js_shape_of(vm, instance));
    gc_value prototype = js_prototype_of(vm, instance);
    if (info.type != TYPE_OBJECT || (info.flags & SHAPE_OWN) || prototype == JS_NULL ||
        info.count <= info.inline_count)
        return;
    gc_value root = js_preferred_root(vm, prototype);
    if (root != JS_ABSENT && js_shape_info(root)->inline_count < info.count)
        js_prefer_root(vm, prototype, info.count);
}

static gc_value new_arguments(js_vm *vm, const gc_value *base, size_t count, bool is_sloppy) {
    gc_value elements = js_new_elements(vm, count);
    for (size_t i = 0; i < count; i++)
        gc_store(vm->heap, elements, js_element_slot(elements, i), base[ARGUMENTS + i]);
    gc_value slots[] = {vm->roots.arguments_shapes[is_sloppy],
                        JS_ABSENT,
                        elements,
                        js_count(count),
                        is_sloppy ? base[CALLEE] : vm->roots.thrower,
                        vm->roots.array_values};
    return gc_make(vm->heap, TYPE_ARGUMENTS, 0, sizeof slots / sizeof *slots, slots);
}

static _Noreturn void throw_class_called(js_vm *vm, gc_value closure) {
    gc_value name = js_make_function_property(vm, closure, FUNCTION_NAME);
    js_throw_type_error(vm, "Class constructor %s cannot be invoked without 'new'",
                        js_describe_key(vm, name));
}

static void enter_closure(js_vm *vm, gc_value *base, size_t count, bool constructing) {
    const js_code *code = js_closure_code(vm, base[CALLEE]);
    if (!js_has_room_for(vm, code))
        js_throw_overflow(vm);
    if (!constructing && (code->kind == JS_BASE_CLASS || code->kind == JS_DERIVED_CLASS))
        throw_class_called(vm, base[CALLEE]);
    gc_value *target = js_hold(vm, constructing ? base[RECEIVER] : JS_UNDEFINED);
    if (constructing)
        base[RECEIVER] =
            code->kind == JS_DERIVED_CLASS ? JS_ABSENT : js_new_instance(vm, code, *target);
    size_t passed = count < code->parameters ? count : code->parameters;
    gc_value *held = js_hold(vm, code->arguments == JS_NO_REGISTER
                                     ? JS_ABSENT
                                     : new_arguments(vm, base, count, code->has_sloppy_arguments));
    gc_value rest = code->rest == JS_NO_REGISTER
                        ? JS_ABSENT
                        : js_array_of(vm, count - passed, base + ARGUMENTS + passed);

    gc_value arguments = *held, new_target = *target;
    for (size_t i = passed; i-- > 0;)
        base[JS_FIRST_PARAMETER + i] = base[ARGUMENTS + i];
    js_push_frame(vm, base, base[CALLEE], js_slot(vm, base[CALLEE], CLOSURE_TEMPLATE), code, passed,
                  new_target);
    if (arguments != JS_ABSENT)
        base[code->arguments] = arguments;
    if (rest != JS_ABSENT)
        base[code->rest] = rest;
}

static void unbind(js_vm *vm, gc_value *base, size_t count, bool constructing) {
    gc_value bound = base[CALLEE], values = js_slot(vm, bound, BOUND_ARGUMENTS);
    size_t more = js_capacity(values) - 1;
    if (more) {
        js_check_stack(vm, more);
        memmove(base + ARGUMENTS + more, base + ARGUMENTS, count * sizeof *base);
        vm->stack.count += more;
        for (size_t i = 0; i < more; i++)
            base[ARGUMENTS + i] = js_slot(vm, values, 1 + i);
    }
    base[CALLEE] = js_slot(vm, bound, BOUND_TARGET);
    if (!constructing)
        base[RECEIVER] = js_slot(vm, values, 0);
    else if (base[RECEIVER] == bound)
        base[RECEIVER] = base[CALLEE];
}

static gc_value call_native(js_vm *vm, gc_value *base, size_t count, bool constructing) {
    static const js_builtin proxy = {.function = js_proxy_call};
    const js_builtin *builtin =
        gc_type_of(base[CALLEE]) == TYPE_NATIVE ? js_builtin_of(base[CALLEE]) : &proxy;
    for (size_t i = count; i < JS_PADDED_ARGUMENTS; i++)
        js_hold(vm, JS_UNDEFINED);
    return builtin->function(
        vm, (js_call_site){base + ARGUMENTS, (uint32_t)count, builtin->variant, constructing});
}

gc_value js_begin_call(js_vm *vm, gc_value *base, bool constructing) {
    for (int forwarded = 0; forwarded < JS_MAX_CALLS; forwarded++) {
        size_t count = (size_t)(js_top(vm) - base) - ARGUMENTS;
        if (constructing ? !js_is_constructor(vm, base[CALLEE]) : !js_is_callable(base[CALLEE]))
            js_throw_type_error(vm, "%s is not a %s", js_describe(vm, base[CALLEE]),
                                constructing ? "constructor" : "function");
        if (gc_type_of(base[CALLEE]) == TYPE_CLOSURE) {
            enter_closure(vm, base, count, constructing);
            return JS_PENDING;
        }
        if (gc_type_of(base[CALLEE]) == TYPE_BOUND) {
            unbind(vm, base, count, constructing);
            continue;
        }
        gc_value result = call_native(vm, base, count, constructing);
        if (result != JS_PENDING)
            return js_leave(vm, base, result);
    }
    js_throw_overflow(vm);
}

gc_value js_finish_call(js_vm *vm, gc_value *base, bool constructing) {
    js_descend(vm, 0);
    gc_value result = js_begin_call(vm, base, constructing);
    if (result == JS_PENDING)
        result = js_run_frame(vm);
    js_ascend(vm);
    return result;
}

static gc_value *hold_call(js_vm *vm, gc_value function, gc_value receiver, size_t count,
                           const gc_value *arguments) {
    if (vm->stack.count + count > JS_STACK_VALUES)
        js_throw_overflow(vm);
    gc_value *base = js_hold(vm, function);
    js_hold(vm, receiver);
    for (size_t i = 0; i < count; i++)
        js_hold(vm, arguments[i]);
    return base;
}

gc_value js_call(js_vm *vm, gc_value function, gc_value receiver, size_t count,
                 const gc_value *arguments) {
    if (!js_is_plain_closure(vm, function))
        return js_finish_call(vm, hold_call(vm, function, receiver, count, arguments), false);
    js_descend(vm, 0);
    gc_value *registers = js_top(vm), template = js_slot(vm, function, CLOSURE_TEMPLATE);
    const js_code *code = js_code_of(template);
    count = count < code->parameters ? count : code->parameters;
    registers[JS_THIS] = receiver;
    for (size_t i = 0; i < count; i++)
        registers[JS_FIRST_PARAMETER + i] = arguments[i];
    js_push_frame(vm, registers, function, template, code, count, JS_UNDEFINED);
    gc_value result = js_run_frame(vm);
    js_ascend(vm);
    return result;
}

gc_value js_construct(js_vm *vm, gc_value function, gc_value new_target, size_t count,
                      const gc_value *arguments) {
    return js_finish_call(vm, hold_call(vm, function, new_target, count, arguments), true);
}

size_t js_hold_list(js_vm *vm, gc_value array_like) {
    if (!js_is_object(array_like))
        js_throw_type_error(vm, "CreateListFromArrayLike called on non-object");
    gc_value *first = js_hold(vm, array_like);
    size_t count = js_length_of(vm, array_like);
    js_check_stack(vm, count);
    for (size_t i = 0; i < count; i++) {
        gc_value value = js_element(vm, *first, i);
        js_hold(vm, value != JS_ABSENT ? value : js_get(vm, *first, js_count(i)));
    }
    memmove(first, first + 1, count * sizeof *first);
    vm->stack.count--;
    return count;
}
