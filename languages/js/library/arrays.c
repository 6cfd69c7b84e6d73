#include "languages/js/library/arrays.h"

#include "languages/js/runtime/typed_arrays.h"

size_t js_this_length(js_vm *vm, js_call_site call) {
    if (call.variant & JS_TYPED) {
        js_need_this(vm, call, TYPE_TYPED_ARRAY, "a typed array");
        return js_view_length(THIS);
    }
    if (GC_LIKELY(js_has_type(THIS, TYPE_ARRAY)))
        return js_array_length(vm, THIS);
    if (js_is_nullish(THIS))
        js_throw_type_error(vm, "Array.prototype.%s called on null or undefined",
                            js_builtin_of(JS_CALLEE_OF(call))->name);
    THIS = js_to_object(vm, THIS);
    return js_length_of(vm, THIS);
}

size_t js_checked_length(js_vm *vm, size_t length) {
    if (length > JS_MAX_LENGTH)
        js_throw_type_error(vm, "Invalid array length");
    return length;
}

gc_value js_new_sized_array(js_vm *vm, size_t length, size_t room) {
    if (length > JS_MAX_ARRAY_LENGTH)
        js_throw_range_error(vm, "Invalid array length");
    gc_value array = js_new_array(vm, length < room ? length : room);
    js_set_array_length(vm, array, length);
    return array;
}

/* Undefined where a plain array will do. */
static gc_value species_of(js_vm *vm, const gc_value *original) {
    if (js_has_type(*original, TYPE_ARRAY) && js_is_pristine(vm, CLASS_Array) &&
        js_shape_info(js_shape_of(vm, *original))->count == 1 &&
        js_prototype_of(vm, *original) == vm->roots.prototypes[CLASS_Array])
        return JS_UNDEFINED;
    if (!js_is_array(vm, *original))
        return JS_UNDEFINED;
    gc_value constructor = js_get(vm, *original, JS_NAME(vm, constructor));
    if (!js_is_object(constructor))
        return constructor;
    gc_value species = js_get(vm, constructor, JS_SYMBOL(vm, species));
    return species == JS_NULL || species == js_constructor(vm, CLASS_Array) ? JS_UNDEFINED
                                                                            : species;
}

gc_value js_new_species_array(js_vm *vm, const gc_value *original, size_t length, size_t room) {
    gc_value species = species_of(vm, original);
    if (species == JS_UNDEFINED)
        return js_new_sized_array(vm, length, room);
    if (!js_is_constructor(vm, species))
        js_throw_type_error(vm, "object.constructor[Symbol.species] is not a constructor");
    return js_construct(vm, species, species, 1, (gc_value[]){js_count(length)});
}

gc_value js_read_index(js_vm *vm, const gc_value *object, size_t index, gc_value hole) {
    js_count_step(vm);
    if (gc_type_of(*object) == TYPE_TYPED_ARRAY)
        return index < js_view_length(*object) ? js_get_typed(vm, *object, index) : hole;
    if (gc_type_of(*object) == TYPE_ARRAY && index < JS_MAX_ARRAY_LENGTH &&
        js_has_fast_elements(vm, *object))
        return hole;
    gc_value *key = js_hold(vm, js_index_key(vm, index));
    bool is_there = hole != JS_ABSENT || js_has(vm, *object, *key);
    return js_leave(vm, key, is_there ? js_get(vm, *object, *key) : hole);
}

size_t js_next_own_index(const js_vm *vm, gc_value object, size_t start, size_t end) {
    for (size_t i = start; i < end && i < js_element_capacity(vm, object); i++)
        if (js_element(vm, object, i) != JS_ABSENT)
            end = i;
    gc_value shape = js_shape_of(vm, object), table = js_shape_slot(vm, shape, SHAPE_TABLE);
    for (size_t entry = 0; end > start && entry < js_shape_info(shape)->count; entry++) {
        gc_value key = js_table_key(vm, table, entry);
        if (gc_is_fixnum(key) && js_count_value(key) >= start && js_count_value(key) < end)
            end = js_count_value(key);
    }
    return end;
}

/* The shape is searched once in as many indexes as it has keys, which at worst doubles the work. */
size_t js_skip_holes(const js_vm *vm, gc_value object, size_t index, size_t end) {
    const js_shape *info = js_shape_info(js_shape_of(vm, object));
    if (index < js_element_capacity(vm, object) || index % ((size_t)info->count + 1) != 0 ||
        end > JS_MAX_ARRAY_LENGTH || info->flags & SHAPE_EXOTIC || js_character_count(vm, object) ||
        js_may_inherit_indexes(vm, object))
        return index;
    return js_next_own_index(vm, object, index + 1, end) - 1;
}

/* False unless that is all that putting it or creating it would do. */
static bool store_plainly(js_vm *vm, gc_value object, size_t index, gc_value value) {
    if (gc_type_of(object) != TYPE_ARRAY || !js_has_fast_elements(vm, object))
        return false;
    size_t length = js_array_length(vm, object);
    if (index < length && index < js_element_capacity(vm, object))
        js_set_element(vm, object, index, value);
    else if (index == length && length < JS_MAX_ARRAY_LENGTH && value != JS_ABSENT)
        js_push(vm, object, value);
    else
        return false;
    return true;
}

void js_put_index(js_vm *vm, const gc_value *object, size_t index, gc_value value) {
    js_count_step(vm);
    if (store_plainly(vm, *object, index, value))
        return;
    if (value == JS_ABSENT)
        js_delete_computed(vm, *object, js_count(index), true);
    else
        js_put_computed(vm, *object, js_count(index), value, true);
}

void js_create_index(js_vm *vm, const gc_value *object, size_t index, gc_value value) {
    if (store_plainly(vm, *object, index, value))
        return;
    gc_value *held = js_hold(vm, value), key = js_index_key(vm, index);
    js_create_property(vm, *object, key, js_leave(vm, held, *held), true);
}

void js_put_length(js_vm *vm, const gc_value *object, size_t length) {
    if (!js_is_dense(vm, *object) || js_array_length(vm, *object) != length)
        js_put(vm, *object, JS_NAME(vm, length), js_count(length), true);
}

/* A species may have given an array with elements, which a hole must not overwrite. */
static bool has_only_holes(const js_vm *vm, gc_value array, size_t start, size_t end) {
    while (start < end && js_element(vm, array, start) == JS_ABSENT)
        start++;
    return start == end;
}

void js_copy_span(js_vm *vm, const gc_value *to, size_t at, const gc_value *from, size_t start,
                  size_t count) {
    if (count && start + count <= js_element_capacity(vm, *from) && js_is_dense(vm, *to) &&
        at + count <= js_array_length(vm, *to) && js_has_fast_elements(vm, *from) &&
        has_only_holes(vm, *to, at, at + count)) {
        js_copy_elements(vm, *to, at, *from, start, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        gc_value value = js_find_index(vm, from, start + i);
        if (value != JS_ABSENT)
            js_create_index(vm, to, at + i, value);
        else
            i = js_skip_holes(vm, *from, start + i, start + count) - start;
    }
}
