#include "languages/js/runtime/strings.h"

#include "languages/js/runtime/errors.h"

#include <string.h>

/* A short string takes little more room as a copy, and keeps nothing else alive. So a substring is
 * a slice only if it is a good part of its text, or too long to copy again and again. */
enum {
    SHORTEST_ROPE = 16,
    SHORTEST_SLICE = 32,
    LEAST_SHARE_OF_SLICE = 4,
    LONGEST_COPY = 512,
    KEPT_CHARACTERS = 256
};

static void check_length(js_vm *vm, size_t length) {
    if (length > JS_MAX_STRING)
        js_throw_range_error(vm, "Invalid string length");
}

static gc_value allocate(js_vm *vm, js_type type, size_t length, size_t capacity) {
    check_length(vm, length);
    size_t words = 1 + gc_words_for(capacity * sizeof(js_char));
    gc_value string = gc_alloc_tagged(vm->heap, GC_TAG_STRING, type, words, 0);
    gc_raw(string)[words - 1] = 0; /* so that no byte of the heap is left to chance */
    *js_string_of(string) = (js_string){(uint32_t)length, 0};
    return string;
}

static size_t room_in(gc_value buffer) {
    return (gc_raw_count(buffer) - 1) * (GC_WORD_BYTES / sizeof(js_char)) - js_length(buffer);
}

static gc_value part(const js_vm *vm, gc_value rope, size_t index) {
    return gc_load(vm->heap, gc_slots_after(rope, 1) + index);
}

static void set_parts(js_vm *vm, gc_value rope, gc_value first, gc_value second) {
    gc_store(vm->heap, rope, gc_slots_after(rope, 1), first);
    gc_store(vm->heap, rope, gc_slots_after(rope, 1) + 1, second);
}

static gc_value new_rope(js_vm *vm, size_t length, gc_value first, gc_value second) {
    gc_value *held = js_hold(vm, first);
    js_hold(vm, second);
    gc_value rope = gc_alloc_tagged(vm->heap, GC_TAG_STRING, TYPE_ROPE, 1, 2);
    *js_string_of(rope) = (js_string){(uint32_t)length, 0};
    set_parts(vm, rope, held[0], held[1]);
    return js_leave(vm, held, rope);
}

static void copy_chars(js_char *to, js_text from) {
    memcpy(to, from.chars, from.length * sizeof *to);
}

/* All but the first `skip` characters, which are one leaf. Recursing only into the shorter side
 * bounds the depth by 30. */
static void copy_leaves(const js_vm *vm, js_char *to, gc_value string, size_t skip) {
    while (!js_is_flat(string)) {
        gc_value left = part(vm, string, 0), right = part(vm, string, 1);
        if (js_length(left) < js_length(right)) {
            copy_leaves(vm, to, left, skip);
            to += js_length(left), string = right, skip = 0;
        } else {
            copy_leaves(vm, to + js_length(left), right, 0);
            string = left;
        }
    }
    if (!skip)
        copy_chars(to, js_text_of(vm, string));
}

/* The buffer that the rope's first leaf is the whole of, or JS_ABSENT. */
static gc_value leading_buffer(const js_vm *vm, gc_value rope) {
    while (!js_is_flat(rope))
        rope = part(vm, rope, 0);
    gc_value base = gc_type_of(rope) == TYPE_ROPE ? part(vm, rope, 0) : rope;
    return gc_type_of(base) == TYPE_BUFFER && js_length(base) == js_length(rope) ? base : JS_ABSENT;
}

/* A string that is read as it grows would be copied whole each time. So when one is flattened for
 * the second time its buffer gets spare room, which later ropes that start with it can fill. */
gc_value js_flatten_rope(js_vm *vm, gc_value rope) {
    size_t length = js_length(rope), skip = 0;
    gc_value *held = js_hold(vm, rope), buffer = leading_buffer(vm, rope);
    if (buffer != JS_ABSENT && length - js_length(buffer) <= room_in(buffer))
        skip = js_length(buffer);
    else
        buffer = allocate(vm, TYPE_BUFFER, 0, buffer == JS_ABSENT ? length : length + length / 2);
    copy_leaves(vm, js_string_of(buffer)->chars, *held, skip);
    js_string_of(buffer)->length = (uint32_t)length;
    set_parts(vm, *held, buffer, js_count(0));
    return js_leave(vm, held, *held);
}

gc_value js_detach(js_vm *vm, gc_value flat) {
    if (gc_type_of(flat) != TYPE_ROPE)
        return flat;
    gc_value *held = js_hold(vm, flat), copy = js_new_string(vm, js_length(flat));
    copy_chars(js_string_of(copy)->chars, js_text_of(vm, *held));
    js_string_of(copy)->hash = js_string_of(*held)->hash;
    return js_leave(vm, held, copy);
}

gc_value js_new_string(js_vm *vm, size_t length) {
    return allocate(vm, TYPE_FLAT, length, length);
}

gc_value js_string_from_text(js_vm *vm, js_text off_heap) {
    gc_value string = js_new_string(vm, off_heap.length);
    copy_chars(js_string_of(string)->chars, off_heap);
    return string;
}

gc_value js_string_from_utf8(js_vm *vm, const char *bytes) {
    gc_value string = js_new_string(vm, strlen(bytes));
    js_string_of(string)->length =
        (uint32_t)js_from_utf8(bytes, js_length(string), js_string_of(string)->chars);
    return string;
}

gc_value js_key(js_vm *vm, const char *name) {
    gc_value key = js_string_from_utf8(vm, name);
    js_hash(vm, key);
    return key;
}

gc_value js_known_name(js_vm *vm, gc_value flat) {
    uint32_t hash = js_hash(vm, flat);
    for (const gc_value *name = vm->roots.names; name < vm->roots.names + NAME_COUNT; name++)
        if (js_string_of(*name)->hash == hash && js_strings_equal(vm, *name, flat))
            return *name;
    return flat;
}

gc_value js_character(js_vm *vm, js_char c) {
    if (c >= KEPT_CHARACTERS)
        return js_string_from_text(vm, (js_text){&c, 1});
    if (vm->roots.characters == JS_ABSENT)
        vm->roots.characters = js_new_vector(vm, TYPE_VECTOR, KEPT_CHARACTERS);
    gc_value string = js_slot(vm, vm->roots.characters, c);
    if (string == JS_ABSENT) {
        string = js_string_from_text(vm, (js_text){&c, 1});
        js_hash(vm, string);
        js_set_slot(vm, vm->roots.characters, c, string);
    }
    return string;
}

gc_value js_concatenate(js_vm *vm, gc_value left, gc_value right) {
    size_t split = js_length(left), length = split + js_length(right);
    if (split == 0 || split == length)
        return split ? left : right;
    check_length(vm, length);
    if (length >= SHORTEST_ROPE)
        return new_rope(vm, length, left, right);
    js_char chars[SHORTEST_ROPE];
    copy_chars(chars, js_text_of(vm, left));
    copy_chars(chars + split, js_text_of(vm, right));
    return js_string_from_text(vm, (js_text){chars, length});
}

gc_value js_substring(js_vm *vm, gc_value flat, size_t start, size_t end) {
    js_text text = {js_text_of(vm, flat).chars + start, end - start};
    if (text.length == js_length(flat))
        return flat;
    if (text.length <= 1)
        return text.length ? js_character(vm, text.chars[0]) : vm->roots.empty_string;
    gc_value base = gc_type_of(flat) == TYPE_ROPE ? part(vm, flat, 0) : flat;
    size_t offset = (size_t)(text.chars - js_string_of(base)->chars);
    if (text.length > LONGEST_COPY ||
        (text.length >= SHORTEST_SLICE && text.length * LEAST_SHARE_OF_SLICE >= js_length(base)))
        return new_rope(vm, text.length, base, js_count(offset));
    gc_value *held = js_hold(vm, base), copy = js_new_string(vm, text.length);
    copy_chars(js_string_of(copy)->chars,
               (js_text){js_string_of(*held)->chars + offset, text.length});
    return js_leave(vm, held, copy);
}

static void flatten_both(js_vm *vm, gc_value *a, gc_value *b) {
    if (js_is_flat(*a) && js_is_flat(*b))
        return;
    gc_value *held = js_hold(vm, *a);
    js_hold(vm, *b);
    js_flatten(vm, held[0]);
    js_flatten(vm, held[1]);
    *a = held[0], *b = held[1];
    js_release(vm, held);
}

bool js_strings_equal(js_vm *vm, gc_value a, gc_value b) {
    if (!js_strings_may_be_equal(a, b))
        return false;
    flatten_both(vm, &a, &b);
    size_t bytes = js_length(a) * sizeof(js_char);
    return memcmp(js_text_of(vm, a).chars, js_text_of(vm, b).chars, bytes) == 0;
}

int js_compare_strings(js_vm *vm, gc_value a, gc_value b) {
    flatten_both(vm, &a, &b);
    return js_compare_texts(js_text_of(vm, a), js_text_of(vm, b));
}

gc_value *js_new_builder(js_vm *vm) {
    return js_hold(vm, allocate(vm, TYPE_BUFFER, 0, 32));
}

/* Returns where the new characters go. */
static js_char *extend(js_vm *vm, gc_value *builder, size_t count) {
    size_t length = js_length(*builder);
    check_length(vm, length + count);
    if (room_in(*builder) < count) {
        gc_value larger = allocate(vm, TYPE_BUFFER, length, 2 * length + count);
        copy_chars(js_string_of(larger)->chars, js_text_of(vm, *builder));
        *builder = larger;
    }
    js_string_of(*builder)->length += (uint32_t)count;
    return js_string_of(*builder)->chars + length;
}

void js_append_char(js_vm *vm, gc_value *builder, js_char c) {
    *extend(vm, builder, 1) = c;
}

void js_append_ascii(js_vm *vm, gc_value *builder, const char *ascii) {
    for (js_char *to = extend(vm, builder, strlen(ascii)); *ascii;)
        *to++ = (js_char)*ascii++;
}

void js_append_text(js_vm *vm, gc_value *builder, js_text off_heap) {
    copy_chars(extend(vm, builder, off_heap.length), off_heap);
}

void js_append_string(js_vm *vm, gc_value *builder, gc_value string) {
    gc_value *held = js_hold(vm, string);
    js_char *to = extend(vm, builder, js_length(string));
    copy_leaves(vm, to, js_leave(vm, held, *held), 0);
}

void js_append_span(js_vm *vm, gc_value *builder, gc_value flat, size_t start, size_t end) {
    gc_value *held = js_hold(vm, flat);
    js_char *to = extend(vm, builder, end - start);
    copy_chars(to, (js_text){js_text_of(vm, *held).chars + start, end - start});
    js_release(vm, held);
}

gc_value js_finish_builder(js_vm *vm, const gc_value *builder) {
    gc_value string = js_new_string(vm, js_length(*builder));
    copy_chars(js_string_of(string)->chars, js_text_of(vm, *builder));
    return string;
}
