/* ArrayBuffer (25.1), and what its views share. A view points straight at the bytes, and one that
 * was made with bytes of its own has no ArrayBuffer until that is asked for. */
#include "languages/js/library/buffers.h"

#include "languages/js/library/arrays.h"

#include <string.h>

static void set_span(js_vm *vm, gc_value object, js_element_kind kind, gc_value bytes,
                     size_t offset, size_t length) {
    js_set_slot(vm, object, VIEW_BYTES, bytes);
    js_set_slot(vm, object, VIEW_OFFSET, js_count(offset));
    js_set_slot(vm, object, VIEW_LENGTH, js_count(length));
    js_set_slot(vm, object, VIEW_KIND, js_count(kind));
}

gc_value js_give_zeros(js_vm *vm, gc_value object, js_element_kind kind, size_t length) {
    if (length > JS_MAX_BUFFER_BYTES / js_element_size(kind)) {
        if (js_is_view(object))
            js_throw_range_error(vm, "Invalid typed array length: %zu", length);
        js_throw_range_error(vm, "Array buffer allocation failed");
    }
    size_t words = gc_words_for(length * js_element_size(kind));
    gc_value *held = js_hold(vm, object), bytes = gc_alloc(vm->heap, TYPE_BYTES, words, 0);
    memset(gc_raw(bytes), 0, words * GC_WORD_BYTES);
    set_span(vm, *held, kind, bytes, 0, length);
    return js_leave(vm, held, *held);
}

gc_value js_give_span(js_vm *vm, gc_value view, js_element_kind kind, gc_value buffer,
                      size_t offset, size_t length) {
    GC_INVARIANT(offset + length * js_element_size(kind) <= js_view_length(buffer));
    set_span(vm, view, kind, js_slot(vm, buffer, VIEW_BYTES), offset, length);
    js_set_slot(vm, view, VIEW_BUFFER, buffer);
    return view;
}

gc_value js_new_buffer(js_vm *vm, size_t length) {
    gc_value buffer = js_new_of_class(vm, TYPE_ARRAY_BUFFER, CLASS_ArrayBuffer);
    return js_give_zeros(vm, buffer, JS_UINT8, length);
}

gc_value js_new_typed_array(js_vm *vm, js_element_kind kind, size_t length) {
    gc_value array = js_new_of_class(vm, TYPE_TYPED_ARRAY, js_class_of_kind(kind));
    return js_give_zeros(vm, array, kind, length);
}

gc_value js_buffer_of(js_vm *vm, gc_value view) {
    if (js_slot(vm, view, VIEW_BUFFER) != JS_ABSENT)
        return js_slot(vm, view, VIEW_BUFFER);
    gc_value *held = js_hold(vm, view);
    gc_value buffer = js_new_of_class(vm, TYPE_ARRAY_BUFFER, CLASS_ArrayBuffer);
    set_span(vm, buffer, JS_UINT8, js_slot(vm, *held, VIEW_BYTES), 0, js_view_byte_length(*held));
    js_set_slot(vm, *held, VIEW_BUFFER, buffer);
    return js_leave(vm, held, buffer);
}

static void need_variant(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, (js_type)call.variant,
                 call.variant == TYPE_ARRAY_BUFFER ? "an ArrayBuffer"
                 : call.variant == TYPE_DATA_VIEW  ? "a DataView"
                                                   : "a typed array");
}

gc_value js_get_buffer(js_vm *vm, js_call_site call) {
    need_variant(vm, call);
    return js_buffer_of(vm, THIS);
}

gc_value js_get_byte_length(js_vm *vm, js_call_site call) {
    need_variant(vm, call);
    return js_count(js_view_byte_length(THIS));
}

gc_value js_get_byte_offset(js_vm *vm, js_call_site call) {
    need_variant(vm, call);
    return js_slot(vm, THIS, VIEW_OFFSET);
}

static gc_value construct(js_vm *vm, js_call_site call) {
    size_t length = call.constructing ? js_to_index(vm, ARG(0)) : 0;
    gc_value buffer = js_new_this(vm, call, TYPE_ARRAY_BUFFER, CLASS_ArrayBuffer);
    return js_give_zeros(vm, buffer, JS_UINT8, length);
}

static gc_value is_view(js_vm *vm, js_call_site call) {
    (void)vm;
    return js_boolean(js_is_view(ARG(0)));
}

static gc_value slice(js_vm *vm, js_call_site call) {
    need_variant(vm, call);
    size_t length = js_view_length(THIS), start = js_relative_index(vm, ARG(0), length);
    size_t end = js_relative_end(vm, ARG(1), length);
    size_t count = end > start ? end - start : 0;
    gc_value species = js_species_constructor(vm, THIS, CLASS_ArrayBuffer);
    gc_value copy = js_construct(vm, species, species, 1, (gc_value[]){js_count(count)});
    if (!js_has_type(copy, TYPE_ARRAY_BUFFER) || copy == THIS || js_view_length(copy) < count)
        js_refuse_call(vm, call, "its species to make another ArrayBuffer, long enough", copy);
    memcpy(js_view_bytes(vm, copy), js_view_bytes(vm, THIS) + start, count);
    return copy;
}

static const js_builtin methods[] = {GETTER("byteLength", js_get_byte_length, 0, TYPE_ARRAY_BUFFER),
                                     METHOD("slice", slice, 2, TYPE_ARRAY_BUFFER), END_OF_LIST};

static const js_builtin statics[] = {METHOD("isView", is_view, 1),
                                     GETTER("[Symbol.species]", js_return_this), END_OF_LIST};

const js_class js_class_ArrayBuffer = {.constructor = CONSTRUCTOR("ArrayBuffer", construct, 1),
                                       .methods = {methods},
                                       .statics = {statics},
                                       .tag = "ArrayBuffer"};
