/* Array (15.4), less what calls back for each element. */
#include "languages/js/library/arrays.h"

#include <math.h>

enum {
    MAX_PREALLOCATED = 1 << 25
};

static gc_value construct(js_vm *vm, js_call_site call) {
    if (call.count == 1 && js_is_number(ARG(0))) {
        size_t length = js_to_array_length(vm, ARG(0));
        return js_new_sized_array(vm, length, length <= MAX_PREALLOCATED ? length : 0);
    }
    gc_value array = js_new_array(vm, call.count);
    for (size_t i = 0; i < call.count; i++)
        js_set_slot(vm, js_slot(vm, array, JS_ELEMENTS), i, ARG(i));
    return array;
}

static gc_value is_array(js_vm *vm, js_call_site call) {
    (void)vm;
    return js_boolean(js_has_type(ARG(0), TYPE_ARRAY));
}

static gc_value localized(js_vm *vm, gc_value value) {
    gc_value *object = js_hold(vm, js_to_object(vm, value));
    gc_value method = js_get(vm, *object, JS_NAME(vm, toLocaleString));
    return js_leave(vm, object, js_call(vm, method, *object, 0, NULL));
}

enum {
    PLAINLY,
    BY_LOCALE
};

/* As in every engine, an array within itself is joined as nothing. */
static gc_value join(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    bool by_locale = call.variant == BY_LOCALE;
    ARG(0) = by_locale || ARG(0) == JS_UNDEFINED ? js_character(vm, ',') : js_to_flat(vm, ARG(0));
    js_visit visit = {.value = &THIS, .outer = vm->nesting.joining};
    if (js_is_visited(visit.outer, THIS))
        return vm->roots.empty_string;
    vm->nesting.joining = &visit;
    gc_value *text = js_new_builder(vm);
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && js_length(ARG(0)))
            js_append_string(vm, text, ARG(0));
        gc_value value = js_get_index(vm, &THIS, i);
        if (!js_is_nullish(value))
            js_append_string(vm, text, js_to_string(vm, by_locale ? localized(vm, value) : value));
    }
    vm->nesting.joining = visit.outer;
    return js_finish_builder(vm, text);
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value method = js_get(vm, THIS, JS_NAME(vm, join));
    return js_is_callable(method) ? js_call(vm, method, THIS, 0, NULL)
                                  : js_object_to_string(vm, call);
}

/* Into a new array, which the program has not yet seen. */
static void copy_range(js_vm *vm, const gc_value *to, size_t at, const gc_value *from, size_t start,
                       size_t count) {
    gc_value elements = js_slot(vm, *to, JS_ELEMENTS);
    if (count && js_is_dense(vm, *from) && start + count <= js_array_length(vm, *from) &&
        at + count <= js_capacity(elements)) {
        gc_copy_slots(vm->heap, elements, at, js_slot(vm, *from, JS_ELEMENTS), start, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        gc_value value = js_find_index(vm, from, start + i);
        if (value != JS_ABSENT)
            js_add_property(vm, *to, js_count(at + i), value, JS_PLAIN);
    }
}

static size_t spread_length(const js_vm *vm, gc_value item) {
    return js_has_type(item, TYPE_ARRAY) ? js_array_length(vm, item) : 1;
}

static gc_value concat(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    const gc_value *end = call.args + call.count;
    size_t expected = 0, room = 0, length = 0;
    for (const gc_value *item = &THIS; item < end; item++) {
        expected += spread_length(vm, *item);
        room += js_has_type(*item, TYPE_ARRAY) ? js_room_of(vm, *item) : 1;
    }
    gc_value *result =
        js_hold(vm, js_new_sized_array(vm, js_to_array_length(vm, js_count(expected)), room));
    for (const gc_value *item = &THIS; item < end; item++) {
        size_t at = length, count = spread_length(vm, *item);
        length = js_to_array_length(vm, js_count(at + count)); /* a getter may have changed it */
        if (js_has_type(*item, TYPE_ARRAY))
            copy_range(vm, result, at, item, 0, count);
        else
            js_add_property(vm, *result, js_count(at), *item, JS_PLAIN);
    }
    js_set_slot(vm, *result, ARRAY_LENGTH, js_count(length));
    return *result;
}

static gc_value copy_of(js_vm *vm, const gc_value *object, size_t start, size_t count) {
    gc_value *copy = js_hold(vm, js_new_sized_array(vm, count, js_room_of(vm, *object)));
    copy_range(vm, copy, 0, object, start, count);
    return js_leave(vm, copy, *copy);
}

static gc_value slice(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), start = js_relative_index(vm, ARG(0), length);
    size_t end = ARG(1) == JS_UNDEFINED ? length : js_relative_index(vm, ARG(1), length);
    return copy_of(vm, &THIS, start, end > start ? end - start : 0);
}

static void move_dense_tail(js_vm *vm, const gc_value *array, size_t from, size_t to,
                            size_t count) {
    gc_value elements = js_slot(vm, *array, JS_ELEMENTS);
    if (to + count > js_capacity(elements)) {
        elements = js_resized(vm, elements, js_room_for(to + count));
        js_set_slot(vm, *array, JS_ELEMENTS, elements);
    }
    if (count)
        gc_copy_slots(vm->heap, elements, to, elements, from, count);
    for (size_t i = to + count; i < from + count; i++)
        js_set_slot(vm, elements, i, JS_ABSENT);
    js_set_slot(vm, *array, ARRAY_LENGTH, js_count(to + count));
}

/* The last `count` elements start at `from`, and are to start at `to`. */
static void move_tail(js_vm *vm, const gc_value *object, size_t from, size_t to, size_t count) {
    if (from == to)
        return;
    if (js_is_dense(vm, *object) && js_array_length(vm, *object) == from + count) {
        move_dense_tail(vm, object, from, to, count);
        return;
    }
    for (size_t step = 0; step < count; step++) {
        size_t i = to < from ? step : count - 1 - step;
        js_put_index(vm, object, to + i, js_find_index(vm, object, from + i));
    }
    for (size_t end = from + count; end > to + count; end--)
        js_put_index(vm, object, end - 1, JS_ABSENT);
}

/* Puts the arguments from `first` on in the place of `removed` elements. Returns the new length. */
static size_t replace_range(js_vm *vm, js_call_site call, size_t length, size_t start,
                            size_t removed, size_t first) {
    size_t added = call.count > first ? call.count - first : 0;
    move_tail(vm, &THIS, start + removed, start + added, length - start - removed);
    for (size_t i = 0; i < added; i++)
        js_put_index(vm, &THIS, start + i, ARG(first + i));
    js_put_length(vm, &THIS, length - removed + added);
    return length - removed + added;
}

static gc_value splice(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), start = js_relative_index(vm, ARG(0), length);
    size_t removed =
        call.count == 1 ? length - start : js_clamped_index(vm, ARG(1), length - start);
    gc_value *result = js_hold(vm, copy_of(vm, &THIS, start, removed));
    replace_range(vm, call, length, start, removed, 2);
    return *result;
}

static gc_value push(js_vm *vm, js_call_site call) {
    if (call.count == 1 && js_is_dense(vm, THIS)) {
        js_push(vm, THIS, ARG(0));
        return js_slot(vm, THIS, ARRAY_LENGTH);
    }
    size_t length = js_this_length(vm, call);
    return js_count(replace_range(vm, call, length, length, 0, 0));
}

static gc_value unshift(js_vm *vm, js_call_site call) {
    return js_count(replace_range(vm, call, js_this_length(vm, call), 0, 0, 0));
}

enum {
    POP,
    SHIFT
};

static gc_value take_one(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), removed = length > 0;
    size_t index = call.variant == POP ? length - removed : 0;
    ARG(0) = removed ? js_get_index(vm, &THIS, index) : JS_UNDEFINED;
    replace_range(vm, call, length, index, removed, call.count);
    return ARG(0);
}

static gc_value reverse(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    gc_value *lower = js_hold(vm, JS_ABSENT);
    for (size_t i = 0; i < length / 2; i++) {
        *lower = js_find_index(vm, &THIS, i);
        js_put_index(vm, &THIS, i, js_find_index(vm, &THIS, length - 1 - i));
        js_put_index(vm, &THIS, length - 1 - i, *lower);
    }
    return THIS;
}

static gc_value index_of(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    for (size_t i = length ? js_relative_index(vm, ARG(1), length) : 0; i < length; i++) {
        gc_value value = js_find_index(vm, &THIS, i);
        if (js_strictly_equal(vm, value, ARG(0)))
            return js_count(i);
    }
    return gc_fixnum(-1);
}

static gc_value last_index_of(js_vm *vm, js_call_site call) {
    double length = (double)js_this_length(vm, call);
    double from = length > 0 && call.count > 1 ? js_to_integer(vm, ARG(1)) : -1;
    double end = from < 0 ? fmax(length + from + 1, 0) : fmin(from + 1, length);
    for (size_t i = (size_t)end; i-- > 0;) {
        gc_value value = js_find_index(vm, &THIS, i);
        if (js_strictly_equal(vm, value, ARG(0)))
            return js_count(i);
    }
    return gc_fixnum(-1);
}

void js_open_array(js_vm *vm) {
    static const js_builtin functions[] = {{"isArray", is_array, 1, 0}, {0}};
    static const js_builtin methods[] = {{"toString", to_string, 0, 0},
                                         {"toLocaleString", join, 0, BY_LOCALE},
                                         {"join", join, 1, PLAINLY},
                                         {"concat", concat, 1, 0},
                                         {"slice", slice, 2, 0},
                                         {"splice", splice, 2, 0},
                                         {"push", push, 1, 0},
                                         {"unshift", unshift, 1, 0},
                                         {"pop", take_one, 0, POP},
                                         {"shift", take_one, 0, SHIFT},
                                         {"reverse", reverse, 0, 0},
                                         {"sort", js_array_sort, 1, 0},
                                         {"indexOf", index_of, 1, 0},
                                         {"lastIndexOf", last_index_of, 1, 0},
                                         {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_ARRAY];
    js_add_builtins(vm, js_add_constructor(vm, (js_builtin){"Array", construct, 1, 0}, prototype),
                    functions);
    js_add_builtins(vm, prototype, methods);
}
