/* Between strings and bytes, for encoding.js, by the WHATWG's Encoding Standard. */
#include "languages/js/host/host.h"
#include "languages/js/library/buffers.h"

#include <string.h>

enum {
    REPLACEMENT = 0xFFFD,
    MALFORMED = 0x110000, /* these two are no code points */
    UNFINISHED
};

/* Gives the number of bytes, which stop short of `room`, and writes them unless `out` is NULL. */
static size_t write_utf8(js_text text, unsigned char *out, size_t room, size_t *units_read) {
    static const unsigned char marks[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t read = 0, written = 0;
    while (read < text.length) {
        uint32_t c = js_code_point_at(text, read);
        size_t size = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
        if (size > room - written)
            break;
        if (js_is_lead_surrogate(c) || js_is_trail_surrogate(c))
            c = REPLACEMENT;
        if (out) {
            for (size_t i = size - 1; i > 0; i--, c >>= 6)
                out[written + i] = (unsigned char)(0x80 | (c & 0x3F));
            out[written] = (unsigned char)(marks[size] | c);
        }
        written += size;
        read += size == 4 ? 2 : 1;
    }
    *units_read = read;
    return written;
}

/* encodeUtf8(string) */
static gc_value encode(js_vm *vm, js_call_site call) {
    ARG(0) = js_to_flat(vm, ARG(0));
    size_t read, length = write_utf8(js_text_of(vm, ARG(0)), NULL, SIZE_MAX, &read);
    gc_value bytes = js_new_typed_array(vm, JS_UINT8, length);
    write_utf8(js_text_of(vm, ARG(0)), js_view_bytes(vm, bytes), length, &read);
    return bytes;
}

/* encodeUtf8Into(string, bytes) gives [read, written]. */
static gc_value encode_into(js_vm *vm, js_call_site call) {
    if (!js_is_string(ARG(0)))
        js_refuse_argument(vm, "src", "of type string", ARG(0));
    if (!js_has_type(ARG(1), TYPE_TYPED_ARRAY) || js_view_kind(ARG(1)) != JS_UINT8)
        js_refuse_argument(vm, "dest", "an instance of Uint8Array", ARG(1));
    js_text text = js_text_of(vm, js_flatten(vm, ARG(0)));
    size_t read,
        written = write_utf8(text, js_view_bytes(vm, ARG(1)), js_view_length(ARG(1)), &read);
    ARG(0) = js_count(read);
    ARG(1) = js_count(written);
    return js_array_of(vm, 2, call.args);
}

/* The bytes that the last call left unfinished, and then the new ones. */
typedef struct {
    unsigned char carried[4];
    const unsigned char *bytes;
    size_t carried_count, length, at;
} input;

GC_INLINE unsigned byte_at(const input *in, size_t at) {
    return at < in->carried_count ? in->carried[at] : in->bytes[at - in->carried_count];
}

/* Each reads a code point, or as much as is malformed. What is unfinished is left unread. */
typedef uint32_t reader(input *in);

static uint32_t read_utf8(input *in) {
    uint32_t c = byte_at(in, in->at);
    if (c < 0xC2 || c > 0xF4) {
        in->at++;
        return c < 0x80 ? c : MALFORMED;
    }
    size_t size = c < 0xE0 ? 2 : c < 0xF0 ? 3 : 4;
    unsigned low = c == 0xE0 ? 0xA0 : c == 0xF0 ? 0x90 : 0x80;
    unsigned high = c == 0xED ? 0x9F : c == 0xF4 ? 0x8F : 0xBF;
    c &= 0x7Fu >> size;
    for (size_t i = 1; i < size; i++, low = 0x80, high = 0xBF) {
        if (in->at + i == in->length)
            return UNFINISHED;
        unsigned next = byte_at(in, in->at + i);
        if (next < low || next > high) {
            in->at += i;
            return MALFORMED;
        }
        c = c << 6 | (next & 0x3F);
    }
    in->at += size;
    return c;
}

static uint32_t unit_at(const input *in, size_t at) {
    return byte_at(in, at) | byte_at(in, at + 1) << 8;
}

static uint32_t read_utf16(input *in) {
    size_t left = in->length - in->at;
    if (left < 2 || (left < 4 && js_is_lead_surrogate(unit_at(in, in->at))))
        return UNFINISHED;
    uint32_t c = unit_at(in, in->at);
    in->at += 2;
    if (!js_is_lead_surrogate(c))
        return js_is_trail_surrogate(c) ? MALFORMED : c;
    if (!js_is_trail_surrogate(unit_at(in, in->at)))
        return MALFORMED;
    in->at += 2;
    return js_join_surrogates(c, unit_at(in, in->at - 2));
}

static uint32_t read_latin1(input *in) {
    return byte_at(in, in->at++);
}

/* As encoding.js has them: an index among the readers, and these. */
enum {
    ENCODING_MASK = 3,
    IS_FATAL = 4,
    IS_STREAM = 8
};

/* Gives the number of units, and writes them unless `out` is NULL. SIZE_MAX for a fatal error. */
static size_t read_all(input *in, size_t mode, js_char *out) {
    static reader *const readers[] = {read_utf8, read_utf16, read_latin1};
    size_t count = 0;
    js_char unused[2];
    for (in->at = 0; in->at < in->length;) {
        uint32_t c = byte_at(in, in->at);
        if (c < 0x80 && (mode & ENCODING_MASK) == 0)
            in->at++;
        else
            c = readers[mode & ENCODING_MASK](in);
        if (c == UNFINISHED && mode & IS_STREAM)
            break;
        if (c == UNFINISHED)
            in->at = in->length;
        if (c >= MALFORMED && mode & IS_FATAL)
            return SIZE_MAX;
        count += js_encode_utf16(c >= MALFORMED ? REPLACEMENT : c, out ? out + count : unused);
    }
    return count;
}

/* decodeBytes(bytes, mode, carry) gives undefined for a fatal error. The carry is four bytes: a
 * count, and what is unfinished. */
static gc_value decode(js_vm *vm, js_call_site call) {
    bool has_bytes = js_is_view(ARG(0)) || js_has_type(ARG(0), TYPE_ARRAY_BUFFER);
    if (!has_bytes && ARG(0) != JS_UNDEFINED)
        js_refuse_argument(vm, "input", "an instance of ArrayBuffer or ArrayBufferView", ARG(0));
    unsigned char *carry = js_view_bytes(vm, ARG(2));
    input in = {.bytes = has_bytes ? js_view_bytes(vm, ARG(0)) : carry, .carried_count = carry[0]};
    in.length = in.carried_count + (has_bytes ? js_view_byte_length(ARG(0)) : 0);
    memcpy(in.carried, carry + 1, 3);
    carry[0] = 0;
    size_t mode = js_count_value(ARG(1)), length = read_all(&in, mode, NULL);
    if (length == SIZE_MAX)
        return JS_UNDEFINED;
    for (size_t at = in.at; at < in.length; at++)
        carry[++carry[0]] = (unsigned char)byte_at(&in, at);

    gc_value string = js_new_string(vm, length);
    in.bytes = js_view_bytes(vm, has_bytes ? ARG(0) : ARG(2));
    read_all(&in, mode, js_string_of(string)->chars);
    return string;
}

static gc_value new_carry(js_vm *vm, js_call_site call) {
    (void)call;
    return js_new_typed_array(vm, JS_UINT8, 4);
}

const js_builtin js_encoding_helpers[] = {
    METHOD("encodeUtf8", encode, 1), METHOD("encodeUtf8Into", encode_into, 2),
    METHOD("decodeBytes", decode, 3), METHOD("newCarry", new_carry, 0), END_OF_LIST};
