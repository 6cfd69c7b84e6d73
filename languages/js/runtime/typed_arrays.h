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

/* A DataView has the same, as an array of bytes. */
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

/* Within its length. The second is given a number, or a BigInt for the last two kinds, and never
 * allocates. The interpreter calls both. */
gc_value js_get_typed(js_vm *vm, gc_value array, size_t index);
void js_set_typed(js_vm *vm, gc_value array, size_t index, gc_value numeric);

extern const js_exotic js_typed_array_methods;
/* An index, or a CanonicalNumericIndexString. It does not allocate. */
bool js_is_numeric_key(const js_vm *vm, gc_value key);
