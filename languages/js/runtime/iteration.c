#include "languages/js/runtime/iteration.h"

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/properties.h"

enum {
    ITERATOR,
    NEXT
};

static gc_value method_of(js_vm *vm, gc_value iterable, gc_value key) {
    return js_is_nullish(iterable) ? JS_UNDEFINED : js_get_method(vm, iterable, key);
}

void js_begin_iteration_by(js_vm *vm, gc_value *state, gc_value iterable, gc_value method) {
    gc_value *iterator = js_hold(vm, js_call(vm, method, iterable, 0, NULL));
    if (!js_is_object(*iterator))
        js_throw_type_error(vm, "Result of the Symbol.iterator method is not an object");
    gc_value next = js_get(vm, *iterator, JS_NAME(vm, next));
    state[NEXT] =
        gc_is_fixnum(next) ? JS_UNDEFINED : next; /* so that it is not taken for an index */
    state[ITERATOR] = js_leave(vm, iterator, *iterator);
}

void js_begin_iteration(js_vm *vm, gc_value *state, gc_value iterable, js_iteration kind) {
    if (kind == JS_STEPPED && js_iterates_plainly(vm, iterable)) {
        state[ITERATOR] = iterable;
        state[NEXT] = js_count(0);
        return;
    }
    gc_value *held = js_hold(vm, iterable), method = JS_UNDEFINED;
    if (kind == JS_ASYNC_ITERATION)
        method = method_of(vm, iterable, JS_SYMBOL(vm, asyncIterator));
    bool is_async = method != JS_UNDEFINED;
    if (!is_async && (method = method_of(vm, *held, JS_SYMBOL(vm, iterator))) == JS_UNDEFINED) {
        js_opcode running = vm->frame->code ? (js_opcode)*vm->frame->pc : OP_CALL;
        js_throw_type_error(vm, "%s is not %siterable",
                            running == OP_ITERATE || running == OP_APPEND_ALL
                                ? js_describe_subject(vm, *held)
                                : js_describe(vm, *held),
                            kind == JS_ASYNC_ITERATION ? "async " : "");
    }
    js_begin_iteration_by(vm, state, js_leave(vm, held, *held), method);
    if (kind == JS_ASYNC_ITERATION && !is_async)
        js_make_iteration_async(vm, state);
}

static js_stepper *stepper_for(js_type type) {
    switch (type) {
    case TYPE_ARRAY_ITERATOR:
        return js_step_array;
    case TYPE_STRING_ITERATOR:
        return js_step_string;
    case TYPE_MATCH_ITERATOR:
        return js_step_matches;
    case TYPE_GENERATOR:
        return js_step_generator;
    default:
        return js_step_collection;
    }
}

void js_need_result(js_vm *vm, gc_value result) {
    if (!js_is_object(result))
        js_throw_type_error(vm, "Iterator result %s is not an object", js_describe_key(vm, result));
}

static gc_value step(js_vm *vm, gc_value iterator, gc_value *next) {
    if (gc_is_fixnum(*next)) {
        size_t index = js_count_value(*next);
        *next = js_count(index + 1);
        if (index >= js_array_length(vm, iterator))
            return JS_ABSENT;
        gc_value value = js_element(vm, iterator, index);
        return value != JS_ABSENT ? value : js_get(vm, iterator, js_count(index));
    }
    if (js_has_type(*next, TYPE_NATIVE) && (js_builtin_of(*next)->flags & BUILTIN_STEPS) &&
        js_builtin_of(*next)->variant == (int)gc_type_of(iterator))
        return stepper_for(gc_type_of(iterator))(vm, iterator);
    gc_value *result = js_hold(vm, js_call(vm, *next, iterator, 0, NULL));
    js_need_result(vm, *result);
    return js_is_truthy(js_get(vm, *result, JS_NAME(vm, done)))
               ? JS_ABSENT
               : js_get(vm, *result, JS_NAME(vm, value));
}

gc_value js_step(js_vm *vm, gc_value *state) {
    js_count_step(vm);
    if (state[ITERATOR] == JS_ABSENT)
        return JS_ABSENT;
    gc_value *iterator = js_hold(vm, state[ITERATOR]);
    state[ITERATOR] = JS_ABSENT; /* and so it stays, if the step throws */
    gc_value value = step(vm, *iterator, &state[NEXT]);
    if (value != JS_ABSENT)
        state[ITERATOR] = *iterator;
    return js_leave(vm, iterator, value);
}

static gc_value call_return(js_vm *vm, gc_value *iterator) {
    gc_value method = js_get_method(vm, *iterator, JS_NAME(vm, return ));
    if (method != JS_UNDEFINED)
        js_need_result(vm, js_call(vm, method, *iterator, 0, NULL));
    return JS_UNDEFINED;
}

void js_close_iteration(js_vm *vm, gc_value *state, bool quietly) {
    gc_value *iterator = js_hold(vm, state[ITERATOR]), place = vm->thrown_at;
    state[ITERATOR] = JS_ABSENT;
    if (*iterator != JS_ABSENT && !gc_is_fixnum(state[NEXT])) {
        if (!quietly)
            call_return(vm, iterator);
        else if (js_try(vm, call_return, iterator) == JS_ABSENT)
            js_caught(vm);
    }
    vm->thrown_at = place;
    js_release(vm, iterator);
}

/* Its state comes first, so that js_try can pass the whole. */
typedef struct {
    gc_value state[2];
    gc_value visit, context; /* pointers, as fixnums */
} walk;

static gc_value visit_all(js_vm *vm, gc_value *state) {
    const walk *w = (const walk *)state;
    const gc_value *top = js_top(vm);
    for (gc_value value; (value = js_step(vm, state)) != JS_ABSENT; js_release(vm, top))
        ((js_visitor *)js_count_value(w->visit))(vm, value, (gc_value *)js_count_value(w->context));
    return JS_UNDEFINED;
}

void js_iterate(js_vm *vm, gc_value iterable, gc_value method, js_visitor *visit,
                gc_value *context) {
    gc_value *state = js_hold(vm, JS_ABSENT);
    js_hold(vm, JS_ABSENT);
    js_hold(vm, js_count((uintptr_t)visit));
    js_hold(vm, js_count((uintptr_t)context));
    if (method == JS_ABSENT ||
        (method == vm->roots.array_values && js_iterates_plainly(vm, iterable)))
        js_begin_iteration(vm, state, iterable, JS_STEPPED);
    else
        js_begin_iteration_by(vm, state, iterable, method);
    if (js_try(vm, visit_all, state) == JS_ABSENT) {
        gc_value *exception = js_hold(vm, js_caught(vm));
        js_close_iteration(vm, state, true);
        js_rethrow(vm, *exception);
    }
    js_release(vm, state);
}

void js_append_all(js_vm *vm, gc_value array, gc_value iterable) {
    gc_value *held = js_hold(vm, array), *state = js_hold(vm, JS_ABSENT);
    js_hold(vm, JS_ABSENT);
    js_begin_iteration(vm, state, iterable, JS_STEPPED);
    if (gc_is_fixnum(state[NEXT])) {
        size_t length = js_array_length(vm, *held) + js_array_length(vm, state[ITERATOR]);
        if (length > js_element_capacity(vm, *held) && js_has_fast_elements(vm, *held) &&
            js_array_length(vm, state[ITERATOR]) <= js_element_capacity(vm, state[ITERATOR]))
            js_resize_elements(vm, held, length + 1);
    }
    for (gc_value value; (value = js_step(vm, state)) != JS_ABSENT;)
        js_push(vm, *held, value);
    js_release(vm, held);
}

gc_value js_new_result(js_vm *vm, gc_value value, bool done) {
    gc_value slots[] = {vm->roots.result_shape, JS_ABSENT, JS_ABSENT, value, js_boolean(done)};
    return gc_make(vm->heap, TYPE_OBJECT, 0, sizeof slots / sizeof *slots, slots);
}

gc_value js_iterator_next(js_vm *vm, js_call_site call) {
    if (!js_has_type(JS_THIS_OF(call), (js_type)call.variant))
        js_throw_type_error(vm, "next method called on incompatible receiver %s",
                            js_describe(vm, JS_THIS_OF(call)));
    gc_value value = stepper_for((js_type)call.variant)(vm, JS_THIS_OF(call));
    return js_new_result(vm, value == JS_ABSENT ? JS_UNDEFINED : value, value == JS_ABSENT);
}
