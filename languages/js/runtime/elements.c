#include "languages/js/runtime/elements.h"

enum {
    NEVER_TRIMMED = 64 /* slots */
};

static gc_value allocate(js_vm *vm, js_type type, size_t start, size_t capacity) {
    if (!gc_shape_is_valid(1, start + capacity))
        js_out_of_memory(vm, "the program needs one array of over 8 GiB");
    gc_value elements = gc_alloc(vm->heap, type, 1, start + capacity);
    *js_elements_info(elements) = (js_elements){(uint32_t)start, (uint32_t)capacity};
    return elements;
}

gc_value js_new_elements(js_vm *vm, size_t capacity) {
    return capacity ? allocate(vm, TYPE_ELEMENTS, 0, capacity) : JS_ABSENT;
}

gc_value js_new_array(js_vm *vm, size_t length) {
    gc_value elements = js_new_elements(vm, length);
    return gc_make(vm->heap, TYPE_ARRAY, 0, ARRAY_LENGTH + 1,
                   (gc_value[]){vm->roots.array_shape, JS_ABSENT, elements, js_count(length)});
}

gc_value js_array_of(js_vm *vm, size_t count, const gc_value *rooted) {
    gc_value array = js_new_array(vm, count);
    for (size_t i = 0; i < count; i++)
        js_set_element(vm, array, i, rooted[i]);
    return array;
}

bool js_may_inherit_indexes(const js_vm *vm, gc_value object) {
    while ((object = js_prototype_of(vm, object)) != JS_NULL)
        if ((js_flags_of(vm, object) & SHAPE_SLOW_ELEMENTS) ||
            js_slot(vm, object, JS_ELEMENTS) != JS_ABSENT)
            return true;
    return false;
}

static void copy(js_vm *vm, gc_value to, size_t to_index, gc_value from, size_t from_index,
                 size_t count) {
    if (count)
        gc_copy_slots(vm->heap, to, js_elements_info(to)->start + to_index, from,
                      js_elements_info(from)->start + from_index, count);
}

void js_copy_elements(js_vm *vm, gc_value to, size_t to_index, gc_value from, size_t from_index,
                      size_t count) {
    copy(vm, js_slot(vm, to, JS_ELEMENTS), to_index, js_slot(vm, from, JS_ELEMENTS), from_index,
         count);
}

void js_clear_elements(js_vm *vm, gc_value object, size_t start, size_t end) {
    size_t capacity = js_element_capacity(vm, object);
    for (size_t i = start; i < end && i < capacity; i++)
        js_set_element(vm, object, i, JS_ABSENT);
}

static void move_to(js_vm *vm, const gc_value *object, gc_value elements) {
    gc_value old = js_slot(vm, *object, JS_ELEMENTS);
    size_t room = js_room_in(elements);
    copy(vm, elements, 0, old, 0, js_room_in(old) < room ? js_room_in(old) : room);
    js_set_slot(vm, *object, JS_ELEMENTS, elements);
}

void js_resize_elements(js_vm *vm, const gc_value *object, size_t capacity) {
    move_to(vm, object, js_new_elements(vm, capacity));
}

void js_reserve_elements(js_vm *vm, const gc_value *object, size_t capacity) {
    if (capacity > js_element_capacity(vm, *object))
        js_resize_elements(vm, object, js_room_for(capacity - 1));
}

static size_t capacity_in_use(const js_vm *vm, gc_value object) {
    size_t capacity = js_element_capacity(vm, object);
    return gc_type_of(object) == TYPE_ARRAY && js_array_length(vm, object) < capacity
               ? js_array_length(vm, object)
               : capacity;
}

void js_freeze_elements(js_vm *vm, const gc_value *object) {
    size_t used = capacity_in_use(vm, *object);
    move_to(vm, object, used ? allocate(vm, TYPE_FROZEN_ELEMENTS, 0, used) : JS_ABSENT);
}

void js_drop_first_elements(js_vm *vm, const gc_value *array, size_t count) {
    js_clear_elements(vm, *array, 0, count);
    js_set_array_length(vm, *array, js_array_length(vm, *array) - count);
    gc_value elements = js_slot(vm, *array, JS_ELEMENTS);
    if (elements == JS_ABSENT)
        return;
    js_elements *info = js_elements_info(elements);
    uint32_t dropped = count < info->capacity ? (uint32_t)count : info->capacity;
    *info = (js_elements){info->start + dropped, info->capacity - dropped};
    size_t slots = (size_t)info->start + info->capacity, used = capacity_in_use(vm, *array);
    if (slots > NEVER_TRIMMED && used < slots / 4)
        js_resize_elements(vm, array, js_room_for(used));
}

void js_prepend_holes(js_vm *vm, const gc_value *array, size_t count) {
    gc_value elements = js_slot(vm, *array, JS_ELEMENTS);
    if (elements == JS_ABSENT || js_elements_info(elements)->start < count) {
        size_t used = capacity_in_use(vm, *array);
        elements = allocate(vm, TYPE_ELEMENTS, count + used / 2, used + used / 4 + 1);
        move_to(vm, array, elements);
    }
    js_elements *info = js_elements_info(elements);
    *info = (js_elements){info->start - (uint32_t)count, info->capacity + (uint32_t)count};
    js_set_array_length(vm, *array, js_array_length(vm, *array) + count);
}
