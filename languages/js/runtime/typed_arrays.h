/* Typed arrays (10.4.5). Their bytes lie on the heap, and move like anything else. */
#pragma once

#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/properties.h"

typedef enum {
    JS_INT8,
    JS_UINT8,
    JS_UINT8_CLAMPED,
    JS_INT16,
    JS_UINT16,
    JS_INT32,
    JS_UINT32,
    JS_FLOAT32,
    JS_FLOAT64,
    JS_BIGINT64,
    JS_BIGUINT64
} js_element_kind;

/* A DataView has the same, as an array of bytes, and an ArrayBuffer has all but the last. */
enum {
    VIEW_BYTES = JS_INTERNAL,
    VIEW_OFFSET, /* in bytes */
    VIEW_LENGTH, /* in elements */
    VIEW_KIND,
    VIEW_BUFFER /* JS_ABSENT until it is first needed */
};

GC_INLINE size_t js_view_length(gc_value view) {
    return js_count_value(gc_raw(view)[VIEW_LENGTH]);
}

GC_INLINE js_element_kind js_view_kind(gc_value view) {
    return (js_element_kind)js_count_value(gc_raw(view)[VIEW_KIND]);
}

/* Stale after the next allocation. */
GC_INLINE unsigned char *js_view_bytes(const js_vm *vm, gc_value view) {
    return (unsigned char *)gc_raw(js_slot(vm, view, VIEW_BYTES)) +
           js_count_value(gc_raw(view)[VIEW_OFFSET]);
}

GC_INLINE size_t js_element_size(js_element_kind kind) {
    static const unsigned char sizes[] = {1, 1, 1, 2, 2, 4, 4, 4, 8, 8, 8};
    return sizes[kind];
}

GC_INLINE size_t js_view_byte_length(gc_value view) {
    return js_view_length(view) * js_element_size(js_view_kind(view));
}

GC_INLINE bool js_holds_floats(js_element_kind kind) {
    return kind == JS_FLOAT32 || kind == JS_FLOAT64;
}

GC_INLINE bool js_holds_bigints(js_element_kind kind) {
    return kind >= JS_BIGINT64;
}

/* ToNumber or ToBigInt, as the kind needs. */
gc_value js_to_element(js_vm *vm, js_element_kind kind, gc_value value);
/* RawBytesToNumeric and NumericToRawBytes, in the machine's order. `at` need not be aligned. */
gc_value js_decode_element(js_vm *vm, js_element_kind kind, const unsigned char *at);
void js_encode_element(const js_vm *vm, js_element_kind kind, unsigned char *at, gc_value numeric);

/* Within its length. The second is given a number, or a BigInt for the last two kinds, and never
 * allocates. The interpreter calls both. */
gc_value js_get_typed(js_vm *vm, gc_value array, size_t index);
void js_set_typed(js_vm *vm, gc_value array, size_t index, gc_value numeric);

/* Converts elements without allocating. Both arrays hold BigInts, or neither does. The spans may
 * overlap only if the conversion is bitwise. */
void js_copy_typed(js_vm *vm, gc_value to, size_t offset, gc_value from, size_t start,
                   size_t count);
bool js_converts_bitwise(js_element_kind to, js_element_kind from);

extern const js_exotic js_typed_array_methods;
/* An index, or a CanonicalNumericIndexString. It does not allocate. */
bool js_is_numeric_key(const js_vm *vm, gc_value key);
