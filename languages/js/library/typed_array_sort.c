/* Sorting a typed array in the order of numbers. Each element's bits are changed so that they order
 * as an unsigned integer, sorted in place a byte at a time, and changed back. The sort is American
 * flag sort (McIlroy, Bostic and McIlroy, "Engineering radix sort", 1993). */
#include "languages/js/library/typed_array.h"

enum {
    FEW = 32 /* are sorted by insertion */
};

typedef struct {
    unsigned char *bytes;
    size_t size, count;
} key_span;

typedef uint16_t __attribute__((may_alias)) key16;
typedef uint32_t __attribute__((may_alias)) key32;
typedef uint64_t __attribute__((may_alias)) key64;

GC_INLINE uint64_t key_at(key_span keys, size_t i) {
    const void *at = keys.bytes;
    return keys.size == 8   ? ((const key64 *)at)[i]
           : keys.size == 4 ? ((const key32 *)at)[i]
           : keys.size == 2 ? ((const key16 *)at)[i]
                            : keys.bytes[i];
}

GC_INLINE void set_key(key_span keys, size_t i, uint64_t key) {
    void *at = keys.bytes;
    if (keys.size == 8)
        ((key64 *)at)[i] = key;
    else if (keys.size == 4)
        ((key32 *)at)[i] = (uint32_t)key;
    else if (keys.size == 2)
        ((key16 *)at)[i] = (uint16_t)key;
    else
        keys.bytes[i] = (unsigned char)key;
}

static void sort_by_insertion(key_span keys) {
    for (size_t i = 1; i < keys.count; i++) {
        uint64_t key = key_at(keys, i);
        size_t place = i;
        for (; place > 0 && key_at(keys, place - 1) > key; place--)
            set_key(keys, place, key_at(keys, place - 1));
        set_key(keys, place, key);
    }
}

/* The keys agree in all bits above the byte at `shift`. */
static void sort_keys(key_span keys, size_t shift) {
    if (keys.count <= FEW) {
        sort_by_insertion(keys);
        return;
    }
    uint32_t next[256], ends[256] = {0}, total = 0;
    for (size_t i = 0; i < keys.count; i++)
        ends[key_at(keys, i) >> shift & 255]++;
    for (size_t pile = 0; pile < 256; pile++) {
        next[pile] = total;
        ends[pile] = total += ends[pile];
    }
    for (size_t pile = 0; pile < 256; pile++)
        while (next[pile] < ends[pile]) {
            uint64_t key = key_at(keys, next[pile]);
            size_t place = next[key >> shift & 255];
            set_key(keys, next[pile], key_at(keys, place));
            set_key(keys, place, key);
            next[key >> shift & 255]++;
        }
    for (size_t pile = 0, start = 0; shift > 0 && pile < 256; start = ends[pile++])
        if (ends[pile] - start > 1)
            sort_keys((key_span){keys.bytes + start * keys.size, keys.size, ends[pile] - start},
                      shift - 8);
}

void js_sort_typed(const js_vm *vm, gc_value array) {
    js_element_kind kind = js_view_kind(array);
    key_span keys = {js_view_bytes(vm, array), js_element_size(kind), js_view_length(array)};
    uint64_t top = (uint64_t)1 << (8 * keys.size - 1);
    uint64_t infinity = kind == JS_FLOAT32 ? 0x7F800000 : 0x7FF0000000000000;
    bool is_float = js_holds_floats(kind);
    bool is_signed =
        is_float || kind == JS_INT8 || kind == JS_INT16 || kind == JS_INT32 || kind == JS_BIGINT64;
    for (size_t i = 0; is_signed && i < keys.count; i++) {
        uint64_t bits = key_at(keys, i);
        if (is_float && (bits & ~top) > infinity)
            bits &= ~top; /* a NaN goes last, whatever its sign */
        set_key(keys, i, is_float && (bits & top) ? ~bits : bits ^ top);
    }
    sort_keys(keys, 8 * (keys.size - 1));
    for (size_t i = 0; is_signed && i < keys.count; i++) {
        uint64_t key = key_at(keys, i);
        set_key(keys, i, is_float && !(key & top) ? ~key : key ^ top);
    }
}
