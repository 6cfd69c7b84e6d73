/* Array (23.1): its constructor, and the methods that make a new array from an old one. */
#include "languages/js/library/arrays.h"
#include "languages/js/library/object.h"

enum {
    MAX_PREALLOCATED = 1 << 25
};

static gc_value with_room(js_vm *vm, size_t length) {
    return js_new_sized_array(vm, length, length <= MAX_PREALLOCATED ? length : 0);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    bool is_derived = call.constructing && NEW_TARGET != JS_CALLEE_OF(call);
    if (is_derived)
        NEW_TARGET = js_prototype_for(vm, NEW_TARGET, CLASS_Array);
    gc_value *array = js_hold(vm, call.count == 1 && js_is_number(ARG(0))
                                      ? with_room(vm, js_to_array_length(vm, ARG(0)))
                                      : js_array_of(vm, call.count, call.args));
    if (is_derived)
        js_change_prototype(vm, *array, NEW_TARGET);
    return *array;
}

static gc_value is_array(js_vm *vm, js_call_site call) {
    return js_boolean(js_is_array(vm, ARG(0)));
}

static bool makes_plain_arrays(js_vm *vm, gc_value receiver) {
    return receiver == js_constructor(vm, CLASS_Array) || !js_is_constructor(vm, receiver);
}

/* What Array.from and Array.of fill. */
static gc_value construct_by(js_vm *vm, gc_value receiver, size_t length, bool passes_length) {
    return makes_plain_arrays(vm, receiver) ? with_room(vm, length)
                                            : js_construct(vm, receiver, receiver, passes_length,
                                                           (gc_value[]){js_count(length)});
}

static gc_value of(js_vm *vm, js_call_site call) {
    gc_value *array = js_hold(vm, construct_by(vm, THIS, call.count, true));
    for (size_t i = 0; i < call.count; i++)
        js_create_index(vm, array, i, ARG(i));
    js_put_length(vm, array, call.count);
    return *array;
}

/* Array.from keeps these in the place of its arguments. */
typedef struct {
    gc_value array, mapper, receiver, count;
} collection;

static void collect(js_vm *vm, gc_value value, gc_value *context) {
    collection *c = (collection *)context;
    if (c->mapper != JS_UNDEFINED)
        value = js_call(vm, c->mapper, c->receiver, 2, (gc_value[]){value, c->count});
    js_create_index(vm, &c->array, js_count_value(c->count), value);
    c->count = js_count(js_count_value(c->count) + 1);
}

static gc_value from(js_vm *vm, js_call_site call) {
    if (ARG(1) != JS_UNDEFINED)
        js_need_function(vm, ARG(1));
    if (js_is_nullish(ARG(0)))
        js_throw_type_error(vm, "%s is not iterable", js_describe(vm, ARG(0)));
    collection *c = (collection *)call.args;
    bool is_copy = c->mapper == JS_UNDEFINED && js_iterates_plainly(vm, ARG(0)) &&
                   js_is_dense(vm, ARG(0)) && makes_plain_arrays(vm, THIS);
    gc_value *items = js_hold(vm, ARG(0));
    gc_value *method =
        js_hold(vm, is_copy ? JS_UNDEFINED : js_get_method(vm, *items, JS_SYMBOL(vm, iterator)));
    c->count = js_count(0);
    if (*method != JS_UNDEFINED) {
        c->array = construct_by(vm, THIS, 0, false);
        js_iterate(vm, *items, *method, collect, call.args);
    } else {
        *items = js_to_object(vm, *items);
        size_t length = js_length_of(vm, *items);
        c->array = construct_by(vm, THIS, length, true);
        for (size_t i = 0; i < length; i++)
            collect(vm, js_get_index(vm, items, i), call.args);
    }
    js_put_length(vm, &c->array, js_count_value(c->count));
    return c->array;
}

static bool is_spreadable(js_vm *vm, const gc_value *value) {
    if (!js_is_object(*value))
        return false;
    gc_value answer = js_get(vm, *value, JS_SYMBOL(vm, isConcatSpreadable));
    return answer == JS_UNDEFINED ? js_is_array(vm, *value) : js_is_truthy(answer);
}

/* A guess, which spares the result from growing. */
static size_t concatenated_length(const js_vm *vm, js_call_site call) {
    size_t length = 0;
    for (const gc_value *item = &THIS; item < call.args + call.count; item++)
        length += !js_has_type(*item, TYPE_ARRAY) ? 1
                  : js_array_length(vm, *item) <= js_element_capacity(vm, *item)
                      ? js_array_length(vm, *item)
                      : 0;
    return length;
}

static gc_value concat(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value *result = js_hold(vm, js_new_species_array(vm, &THIS, 0, 0));
    size_t length = 0, room = concatenated_length(vm, call);
    if (js_is_dense(vm, *result) && !js_element_capacity(vm, *result) && room <= MAX_PREALLOCATED)
        js_resize_elements(vm, result, room);
    for (const gc_value *item = &THIS; item < call.args + call.count; item++) {
        bool spreads = is_spreadable(vm, item);
        size_t at = length;
        length = js_checked_length(vm, at + (spreads ? js_length_of(vm, *item) : 1));
        if (!spreads) {
            js_create_index(vm, result, at, *item);
            continue;
        }
        if (js_is_dense(vm, *item) && js_is_dense(vm, *result) &&
            js_array_length(vm, *result) == at && length <= js_element_capacity(vm, *result))
            js_set_array_length(vm, *result, length);
        js_copy_span(vm, result, at, item, 0, length - at);
    }
    js_put_length(vm, result, length);
    return *result;
}

static gc_value slice(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), start = js_relative_index(vm, ARG(0), length);
    size_t end = js_relative_end(vm, ARG(1), length), count = end > start ? end - start : 0;
    gc_value *copy =
        js_hold(vm, js_new_species_array(vm, &THIS, count, js_element_capacity(vm, THIS)));
    js_copy_span(vm, copy, 0, &THIS, start, count);
    js_put_length(vm, copy, count);
    return *copy;
}

/* A plain array with no holes, which has `added` values in the place of `removed` elements. */
static gc_value spliced_copy(js_vm *vm, const gc_value *object, size_t length, size_t start,
                             size_t removed, const gc_value *values, size_t added) {
    length = js_checked_length(vm, length - removed + added);
    gc_value *copy = js_hold(vm, with_room(vm, length));
    for (size_t i = 0; i < length; i++)
        js_create_index(vm, copy, i,
                        i < start           ? js_get_index(vm, object, i)
                        : i < start + added ? values[i - start]
                                            : js_get_index(vm, object, i - added + removed));
    return *copy;
}

static gc_value to_spliced(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call), start = js_relative_index(vm, ARG(0), length);
    size_t removed =
        call.count == 1 ? length - start : js_clamped_index(vm, ARG(1), length - start);
    return spliced_copy(vm, &THIS, length, start, removed, &ARG(2),
                        call.count > 2 ? call.count - 2 : 0);
}

static gc_value with(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    double relative = js_to_integer(vm, ARG(0));
    double index = relative < 0 ? (double)length + relative : relative;
    if (index < 0 || index >= (double)length)
        js_throw_range_error(vm, "Invalid index : %s", js_describe(vm, ARG(0)));
    return spliced_copy(vm, &THIS, length, (size_t)index, 1, &ARG(1), 1);
}

static gc_value to_reversed(js_vm *vm, js_call_site call) {
    size_t length = js_this_length(vm, call);
    gc_value *copy = js_hold(vm, with_room(vm, length));
    for (size_t i = 0; i < length; i++)
        js_create_index(vm, copy, i, js_get_index(vm, &THIS, length - 1 - i));
    return *copy;
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value method = js_get(vm, THIS, JS_NAME(vm, join));
    return js_is_callable(method) ? js_call(vm, method, THIS, 0, NULL)
                                  : js_object_to_string(vm, call);
}

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    static const char *const unscopables[] = {
        "at",         "copyWithin",    "entries",   "fill",    "find",     "findIndex",
        "findLast",   "findLastIndex", "flat",      "flatMap", "includes", "keys",
        "toReversed", "toSorted",      "toSpliced", "values"};
    (void)constructor;
    gc_value *names = js_hold(vm, js_new_object(vm, TYPE_OBJECT, JS_NULL));
    for (size_t i = 0; i < sizeof unscopables / sizeof *unscopables; i++)
        js_add_value(vm, names, unscopables[i], JS_TRUE, JS_PLAIN);
    js_add_value(vm, prototype, "[Symbol.unscopables]", *names, JS_CONFIGURABLE);
    js_release(vm, names);
    vm->roots.array_values = js_get(vm, *prototype, JS_SYMBOL(vm, iterator));
}

static const js_builtin statics[] = {METHOD("isArray", is_array, 1), METHOD("from", from, 1),
                                     METHOD("of", of, 0),
                                     GETTER("[Symbol.species]", js_return_this), END_OF_LIST};

static const js_builtin copiers[] = {
    METHOD("concat", concat, 1),          METHOD("slice", slice, 2),
    METHOD("toSpliced", to_spliced, 2),   METHOD("with", with, 2),
    METHOD("toReversed", to_reversed, 0), METHOD("toSorted", js_array_to_sorted, 1),
    METHOD("toString", to_string, 0),     END_OF_LIST};

const js_class js_class_Array = {
    .constructor = CONSTRUCTOR("Array", construct, 1),
    .methods = {js_array_readers, js_array_mutators, js_array_callers, copiers},
    .statics = {statics},
    .finish = finish};
