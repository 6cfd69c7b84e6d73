/* Making typed arrays: %TypedArray% and the eleven constructors (23.2). */
#include "languages/js/library/typed_array.h"

#include "languages/js/library/arrays.h"

#include <string.h>

static const js_class *const classes[] = {
    &js_class_Int8Array,     &js_class_Uint8Array,    &js_class_Uint8ClampedArray,
    &js_class_Int16Array,    &js_class_Uint16Array,   &js_class_Int32Array,
    &js_class_Uint32Array,   &js_class_Float32Array,  &js_class_Float64Array,
    &js_class_BigInt64Array, &js_class_BigUint64Array};

static const char *name_of(js_element_kind kind) {
    return classes[kind]->constructor.name;
}

static void need_same_content(js_vm *vm, gc_value a, gc_value b) {
    if (js_holds_bigints(js_view_kind(a)) != js_holds_bigints(js_view_kind(b)))
        js_throw_type_error(vm, "Cannot mix BigInt and other types, use explicit conversions");
}

void js_put_typed(js_vm *vm, const gc_value *array, size_t index, gc_value value) {
    value = js_to_element(vm, js_view_kind(*array), value);
    if (index < js_view_length(*array))
        js_set_typed(vm, *array, index, value);
}

gc_value js_clone_typed(js_vm *vm, const gc_value *array) {
    gc_value clone = js_new_typed_array(vm, js_view_kind(*array), js_view_length(*array));
    js_copy_typed(vm, clone, 0, *array, 0, js_view_length(clone));
    return clone;
}

void js_fill_typed(js_vm *vm, const gc_value *array, size_t offset, const gc_value *source,
                   size_t count) {
    if (!js_has_type(*source, TYPE_TYPED_ARRAY)) {
        for (size_t i = 0; i < count; i++)
            js_put_typed(vm, array, offset + i, js_get_index(vm, source, i));
        return;
    }
    need_same_content(vm, *array, *source);
    bool may_clobber = js_slot(vm, *array, VIEW_BYTES) == js_slot(vm, *source, VIEW_BYTES) &&
                       !js_converts_bitwise(js_view_kind(*array), js_view_kind(*source));
    gc_value from = may_clobber ? js_clone_typed(vm, source) : *source;
    js_copy_typed(vm, *array, offset, from, 0, count);
}

/* True if converting its elements runs none of the program, which could change them. */
static bool holds_only_numbers(const js_vm *vm, gc_value array) {
    for (size_t i = 0; i < js_array_length(vm, array); i++)
        if (!js_is_number(js_element(vm, array, i)))
            return false;
    return true;
}

static void push_value(js_vm *vm, gc_value value, gc_value *list) {
    js_push(vm, *list, value);
}

/* Leaves an object that is like an array in `source`, and gives its length. An iterable is replaced
 * by a list of its values, unless it may stand for that list. */
static size_t list_source(js_vm *vm, gc_value *source, bool needs_copy) {
    if (!needs_copy && js_iterates_plainly(vm, *source) && holds_only_numbers(vm, *source))
        return js_array_length(vm, *source);
    gc_value *method = js_hold(vm, js_get_method(vm, *source, JS_SYMBOL(vm, iterator)));
    if (*method == JS_UNDEFINED) {
        *source = js_to_object(vm, *source);
    } else {
        gc_value *list = js_hold(vm, js_new_array(vm, 0));
        js_iterate(vm, *source, *method, push_value, list);
        *source = *list;
    }
    js_release(vm, method);
    return js_length_of(vm, *source);
}

/* InitializeTypedArrayFromArrayBuffer. */
static gc_value view_buffer(js_vm *vm, js_call_site call, const gc_value *array) {
    js_element_kind kind = (js_element_kind)call.variant;
    size_t size = js_element_size(kind), room = js_view_length(ARG(0));
    size_t offset = js_to_index(vm, ARG(1));
    if (offset % size != 0)
        js_throw_range_error(vm, "start offset of %s should be a multiple of %zu", name_of(kind),
                             size);
    bool has_length = ARG(2) != JS_UNDEFINED;
    size_t length = has_length ? js_to_index(vm, ARG(2)) : 0;
    if (has_length && offset + length * size > room)
        js_throw_range_error(vm, "Invalid typed array length: %zu", length);
    if (!has_length && room % size != 0)
        js_throw_range_error(vm, "byte length of %s should be a multiple of %zu", name_of(kind),
                             size);
    if (offset > room)
        js_throw_range_error(vm, "Start offset %zu is outside the bounds of the buffer", offset);
    return js_give_span(vm, *array, kind, ARG(0), offset,
                        has_length ? length : (room - offset) / size);
}

static size_t requested_length(js_vm *vm, gc_value value) {
    double length = js_to_integer(vm, value);
    if (length < 0 || length >= (double)JS_MAX_INTEGER)
        js_throw_range_error(vm, "Invalid typed array length: %s",
                             js_describe(vm, js_number(vm, length)));
    return (size_t)length;
}

/* The variant is the kind. */
static gc_value construct(js_vm *vm, js_call_site call) {
    js_element_kind kind = (js_element_kind)call.variant;
    size_t length = call.constructing && !js_is_object(ARG(0)) ? requested_length(vm, ARG(0)) : 0;
    gc_value *array = js_hold(vm, js_new_this(vm, call, TYPE_TYPED_ARRAY, js_class_of_kind(kind)));
    if (!js_is_object(ARG(0)))
        return js_give_zeros(vm, *array, kind, length);
    if (js_has_type(ARG(0), TYPE_ARRAY_BUFFER))
        return view_buffer(vm, call, array);
    length = js_has_type(ARG(0), TYPE_TYPED_ARRAY) ? js_view_length(ARG(0))
                                                   : list_source(vm, &ARG(0), false);
    js_give_zeros(vm, *array, kind, length);
    js_fill_typed(vm, array, 0, &ARG(0), length);
    return *array;
}

static gc_value construct_abstract(js_vm *vm, js_call_site call) {
    (void)call;
    js_throw_type_error(vm, "Abstract class TypedArray not directly constructable");
}

/* TypedArrayCreate. One argument is a length. */
static gc_value create(js_vm *vm, gc_value constructor, size_t count, const gc_value *arguments) {
    size_t least = count == 1 ? js_count_value(arguments[0]) : 0;
    gc_value array = js_construct(vm, constructor, constructor, count, arguments);
    if (!js_has_type(array, TYPE_TYPED_ARRAY))
        js_throw_type_error(vm, "%s is not a typed array", js_describe(vm, array));
    if (js_view_length(array) < least)
        js_throw_type_error(vm, "Derived TypedArray constructor created an array which was too "
                                "small");
    return array;
}

/* True if its species is sure to be its own kind's constructor. */
static bool has_own_species(const js_vm *vm, gc_value array) {
    js_class_name name = js_class_of_kind(js_view_kind(array));
    return js_prototype_of(vm, array) == vm->roots.prototypes[name] &&
           js_shape_info(js_shape_of(vm, array))->count == 0 && js_is_pristine(vm, name) &&
           js_is_pristine(vm, CLASS_TypedArray) &&
           !js_find_own(vm, vm->roots.constructors[name], JS_SYMBOL(vm, species),
                        &(js_property){0});
}

static gc_value create_species(js_vm *vm, const gc_value *exemplar, size_t count,
                               const gc_value *rooted) {
    js_class_name name = js_class_of_kind(js_view_kind(*exemplar));
    gc_value array = create(vm, js_species_constructor(vm, *exemplar, name), count, rooted);
    need_same_content(vm, array, *exemplar);
    return array;
}

gc_value js_typed_species(js_vm *vm, const gc_value *exemplar, size_t length) {
    return has_own_species(vm, *exemplar)
               ? js_new_typed_array(vm, js_view_kind(*exemplar), length)
               : create_species(vm, exemplar, 1, (gc_value[]){js_count(length)});
}

gc_value js_typed_species_view(js_vm *vm, const gc_value *exemplar, size_t start, size_t length) {
    js_element_kind kind = js_view_kind(*exemplar);
    size_t offset =
        js_count_value(js_slot(vm, *exemplar, VIEW_OFFSET)) + start * js_element_size(kind);
    gc_value *buffer = js_hold(vm, js_buffer_of(vm, *exemplar));
    if (has_own_species(vm, *exemplar)) {
        gc_value view = js_new_of_class(vm, TYPE_TYPED_ARRAY, js_class_of_kind(kind));
        return js_leave(vm, buffer, js_give_span(vm, view, kind, *buffer, offset, length));
    }
    js_hold(vm, js_count(offset));
    js_hold(vm, js_count(length));
    return js_leave(vm, buffer, create_species(vm, exemplar, 3, buffer));
}

static gc_value from(js_vm *vm, js_call_site call) {
    bool maps = ARG(1) != JS_UNDEFINED;
    js_need_constructor(vm, THIS);
    if (maps)
        js_need_function(vm, ARG(1));
    bool is_built_in = js_has_type(THIS, TYPE_NATIVE) && js_builtin_of(THIS)->function == construct;
    size_t length = list_source(vm, &ARG(0), maps || !is_built_in);
    gc_value *array = js_hold(vm, create(vm, THIS, 1, (gc_value[]){js_count(length)}));
    for (size_t i = 0; i < length; i++) {
        gc_value value = js_get_index(vm, &ARG(0), i);
        if (maps)
            value = js_call(vm, ARG(1), ARG(2), 2, (gc_value[]){value, js_count(i)});
        js_put_typed(vm, array, i, value);
    }
    return *array;
}

static gc_value of(js_vm *vm, js_call_site call) {
    js_need_constructor(vm, THIS);
    gc_value *array = js_hold(vm, create(vm, THIS, 1, (gc_value[]){js_count(call.count)}));
    for (size_t i = 0; i < call.count; i++)
        js_put_typed(vm, array, i, ARG(i));
    return *array;
}

static gc_value get_length(js_vm *vm, js_call_site call) {
    return js_count(js_this_length(vm, call));
}

static gc_value get_tag(js_vm *vm, js_call_site call) {
    if (!js_has_type(THIS, TYPE_TYPED_ARRAY))
        return JS_UNDEFINED;
    return js_string_from_utf8(vm, name_of(js_view_kind(THIS)));
}

static const js_builtin *builtin_named(const js_class *owner, const char *name) {
    for (const js_builtin *const *list = owner->methods;; list++)
        for (const js_builtin *builtin = *list; builtin->name; builtin++)
            if (strcmp(builtin->name, name) == 0)
                return builtin;
}

/* Its toString is Array's own, which the program may have replaced by now. */
static void finish_abstract(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    (void)constructor;
    const js_builtin *original = builtin_named(&js_class_Array, "toString");
    js_property found;
    gc_value method = js_find_own(vm, js_prototype(vm, CLASS_Array), JS_NAME(vm, toString), &found)
                          ? found.value
                          : JS_ABSENT;
    if (!js_has_type(method, TYPE_NATIVE) || js_builtin_of(method) != original)
        method = js_new_native(vm, original, JS_ABSENT);
    js_add_value(vm, prototype, "toString", method, JS_HIDDEN);
}

static void finish_kind(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    size_t size = js_element_size((js_element_kind)js_builtin_of(*constructor)->variant);
    js_add_value(vm, constructor, "BYTES_PER_ELEMENT", js_count(size), 0);
    js_add_value(vm, prototype, "BYTES_PER_ELEMENT", js_count(size), 0);
}

static const js_builtin getters[] = {GETTER("buffer", js_get_buffer, 0, TYPE_TYPED_ARRAY),
                                     GETTER("byteLength", js_get_byte_length, 0, TYPE_TYPED_ARRAY),
                                     GETTER("byteOffset", js_get_byte_offset, 0, TYPE_TYPED_ARRAY),
                                     GETTER("length", get_length, 0, JS_TYPED),
                                     GETTER("[Symbol.toStringTag]", get_tag),
                                     END_OF_LIST};

static const js_builtin statics[] = {METHOD("of", of, 0), METHOD("from", from, 1),
                                     GETTER("[Symbol.species]", js_return_this), END_OF_LIST};

const js_class js_class_TypedArray = {
    .constructor = CONSTRUCTOR("TypedArray", construct_abstract, 0),
    .methods = {getters, js_typed_array_builtins, js_typed_array_callers, js_typed_array_readers},
    .statics = {statics},
    .finish = finish_abstract};

#define KIND(name, kind)                                                                           \
    const js_class js_class_##name = {.constructor = CONSTRUCTOR(#name, construct, 3, kind),       \
                                      .parent = CLASS_TypedArray,                                  \
                                      .inherits_constructor = true,                                \
                                      .finish = finish_kind}

KIND(Int8Array, JS_INT8);
KIND(Uint8Array, JS_UINT8);
KIND(Uint8ClampedArray, JS_UINT8_CLAMPED);
KIND(Int16Array, JS_INT16);
KIND(Uint16Array, JS_UINT16);
KIND(Int32Array, JS_INT32);
KIND(Uint32Array, JS_UINT32);
KIND(Float32Array, JS_FLOAT32);
KIND(Float64Array, JS_FLOAT64);
KIND(BigInt64Array, JS_BIGINT64);
KIND(BigUint64Array, JS_BIGUINT64);
