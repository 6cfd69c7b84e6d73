/* DataView (25.3). The variant of a method that gets or sets is the kind of element. */
#include "languages/js/library/buffers.h"

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!call.constructing)
        return js_new_this(vm, call, TYPE_DATA_VIEW, CLASS_DataView); /* which throws */
    if (!js_has_type(ARG(0), TYPE_ARRAY_BUFFER))
        js_throw_type_error(vm, "First argument to DataView constructor must be an ArrayBuffer");
    size_t room = js_view_length(ARG(0)), offset = js_to_index(vm, ARG(1));
    if (offset > room)
        js_throw_range_error(vm, "Start offset %zu is outside the bounds of the buffer", offset);
    size_t length = ARG(2) == JS_UNDEFINED ? room - offset : js_to_index(vm, ARG(2));
    if (length > room - offset)
        js_throw_range_error(vm, "Invalid DataView length %zu", length);
    gc_value view = js_new_this(vm, call, TYPE_DATA_VIEW, CLASS_DataView);
    return js_give_span(vm, view, JS_UINT8, ARG(0), offset, length);
}

GC_INLINE size_t requested_offset(js_vm *vm, js_call_site call) {
    js_need_this(vm, call, TYPE_DATA_VIEW, "a DataView");
    return gc_is_fixnum(ARG(0)) && js_count_value(ARG(0)) < JS_MAX_BUFFER_BYTES
               ? js_count_value(ARG(0))
               : js_to_index(vm, ARG(0));
}

GC_INLINE unsigned char *bytes_at(js_vm *vm, gc_value view, size_t offset, size_t size) {
    if (offset + size > js_view_length(view))
        js_throw_range_error(vm, "Offset is outside the bounds of the DataView");
    return js_view_bytes(vm, view) + offset;
}

/* Between the machine's order and the one that was asked for. */
GC_INLINE void copy_in_order(unsigned char *to, const unsigned char *from, size_t size,
                             gc_value little_endian) {
    bool reverses = js_is_truthy(little_endian) != (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    for (size_t i = 0; i < size; i++)
        to[i] = from[reverses ? size - 1 - i : i];
}

static gc_value get(js_vm *vm, js_call_site call) {
    js_element_kind kind = (js_element_kind)call.variant;
    size_t offset = requested_offset(vm, call), size = js_element_size(kind);
    unsigned char element[sizeof(uint64_t)];
    copy_in_order(element, bytes_at(vm, THIS, offset, size), size, ARG(1));
    return js_decode_element(vm, kind, element);
}

static gc_value set(js_vm *vm, js_call_site call) {
    js_element_kind kind = (js_element_kind)call.variant;
    size_t offset = requested_offset(vm, call), size = js_element_size(kind);
    unsigned char element[sizeof(uint64_t)];
    js_encode_element(vm, kind, element, js_to_element(vm, kind, ARG(1)));
    copy_in_order(bytes_at(vm, THIS, offset, size), element, size, ARG(2));
    return JS_UNDEFINED;
}

#define GET_AND_SET(name, kind) METHOD("get" name, get, 1, kind), METHOD("set" name, set, 2, kind)

static const js_builtin methods[] = {GETTER("buffer", js_get_buffer, 0, TYPE_DATA_VIEW),
                                     GETTER("byteLength", js_get_byte_length, 0, TYPE_DATA_VIEW),
                                     GETTER("byteOffset", js_get_byte_offset, 0, TYPE_DATA_VIEW),
                                     GET_AND_SET("Int8", JS_INT8),
                                     GET_AND_SET("Uint8", JS_UINT8),
                                     GET_AND_SET("Int16", JS_INT16),
                                     GET_AND_SET("Uint16", JS_UINT16),
                                     GET_AND_SET("Int32", JS_INT32),
                                     GET_AND_SET("Uint32", JS_UINT32),
                                     GET_AND_SET("Float32", JS_FLOAT32),
                                     GET_AND_SET("Float64", JS_FLOAT64),
                                     GET_AND_SET("BigInt64", JS_BIGINT64),
                                     GET_AND_SET("BigUint64", JS_BIGUINT64),
                                     END_OF_LIST};

const js_class js_class_DataView = {
    .constructor = CONSTRUCTOR("DataView", construct, 1), .methods = {methods}, .tag = "DataView"};
