/* Making ArrayBuffers and their views. js_view_bytes and js_view_byte_length reach the bytes of
 * either. */
#pragma once

#include "languages/js/library/library.h"
#include "languages/js/runtime/typed_arrays.h"

/* So that every element's index is an array index. */
#define JS_MAX_BUFFER_BYTES ((size_t)UINT32_MAX)

GC_INLINE bool js_is_view(gc_value value) {
    return js_has_type(value, TYPE_TYPED_ARRAY) || js_has_type(value, TYPE_DATA_VIEW);
}

GC_INLINE js_class_name js_class_of_kind(js_element_kind kind) {
    return (js_class_name)(CLASS_Int8Array + (int)kind);
}

/* Both are full of zeros, and throw a RangeError if they would be too long. */
gc_value js_new_buffer(js_vm *vm, size_t length);
gc_value js_new_typed_array(js_vm *vm, js_element_kind kind, size_t length);

gc_value js_buffer_of(js_vm *vm, gc_value view);

/* These complete a new object: with zeros of its own, or with a span that lies within a buffer. */
gc_value js_give_zeros(js_vm *vm, gc_value object, js_element_kind kind, size_t length);
gc_value js_give_span(js_vm *vm, gc_value view, js_element_kind kind, gc_value buffer,
                      size_t offset, size_t length);

/* `buffer`, `byteLength` and `byteOffset`. The variant is the type that `this` must have. */
js_native js_get_buffer, js_get_byte_length, js_get_byte_offset;
