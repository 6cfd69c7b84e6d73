#include "languages/js/library/arrays.h"

size_t js_length_of(js_vm *vm, gc_value object) {
    return gc_type_of(object) == TYPE_ARRAY
               ? js_array_length(vm, object)
               : js_to_uint32(vm, js_get(vm, object, JS_NAME(vm, length)));
}

size_t js_this_length(js_vm *vm, js_call_site call) {
    if (js_is_nullish(THIS))
        js_refuse_call(vm, call, "an array", THIS);
    THIS = js_to_object(vm, THIS);
    return js_length_of(vm, THIS);
}

gc_value js_new_sized_array(js_vm *vm, size_t length, size_t room) {
    gc_value array = js_new_array(vm, length < room ? length : room);
    js_set_slot(vm, array, ARRAY_LENGTH, js_count(length));
    return array;
}

gc_value js_get_index(js_vm *vm, const gc_value *object, size_t index) {
    gc_value value = js_element(vm, *object, index);
    return value != JS_ABSENT ? value : js_get_computed(vm, *object, js_count(index));
}

gc_value js_find_index(js_vm *vm, const gc_value *object, size_t index) {
    gc_value value = js_element(vm, *object, index);
    if (value != JS_ABSENT)
        return value;
    gc_value key = js_to_key(vm, js_count(index));
    return js_has(vm, *object, key) ? js_get(vm, *object, key) : JS_ABSENT;
}

void js_put_index(js_vm *vm, const gc_value *object, size_t index, gc_value value) {
    if (value == JS_ABSENT)
        js_delete_computed(vm, *object, js_count(index), true);
    else if (js_element(vm, *object, index) != JS_ABSENT)
        js_set_slot(vm, js_slot(vm, *object, JS_ELEMENTS), index, value);
    else
        js_put_computed(vm, *object, js_count(index), value, true);
}

void js_put_length(js_vm *vm, const gc_value *object, size_t length) {
    if (!js_is_dense(vm, *object) || js_array_length(vm, *object) != length)
        js_put(vm, *object, JS_NAME(vm, length), js_count(length), true);
}
