/* `crypto`'s random numbers. They come from Math.random's generator, so that a measured run
 * repeats, and are no good for secrets. */
#include "languages/js/host/host.h"
#include "languages/js/library/buffers.h"
#include "languages/js/library/random.h"

enum {
    MAX_RANDOM_BYTES = 65536
};

static gc_value get_random_values(js_vm *vm, js_call_site call) {
    if (!js_has_type(ARG(0), TYPE_TYPED_ARRAY) || js_holds_floats(js_view_kind(ARG(0))))
        js_throw_dom_exception(
            vm, "TypeMismatchError",
            js_string_from_utf8(vm, "The data argument must be an integer-type TypedArray"));
    size_t length = js_view_byte_length(ARG(0));
    if (length > MAX_RANDOM_BYTES)
        js_throw_dom_exception(
            vm, "QuotaExceededError",
            js_string_from_utf8(vm, "The requested length exceeds 65,536 bytes"));
    unsigned char *bytes = js_view_bytes(vm, ARG(0));
    for (size_t i = 0; i < length; i++)
        bytes[i] = (unsigned char)js_random_bits(vm);
    return ARG(0);
}

static gc_value random_uuid(js_vm *vm, js_call_site call) {
    (void)call;
    char text[] = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
    for (char *c = text; *c; c++)
        if (*c == 'x')
            *c = "0123456789abcdef"[js_random_bits(vm) % 16];
        else if (*c == 'y')
            *c = "89ab"[js_random_bits(vm) % 4];
    return js_string_from_utf8(vm, text);
}

gc_value js_make_crypto(js_vm *vm) {
    static const js_builtin methods[] = {METHOD("getRandomValues", get_random_values, 1),
                                         METHOD("randomUUID", random_uuid, 0), END_OF_LIST};
    return js_object_with(vm, methods);
}
