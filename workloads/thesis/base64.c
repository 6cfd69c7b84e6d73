/* Encodes and decodes Base64 a character at a time, so that every append copies the output. */
#include "workloads/thesis/ejs_strings.h"

#include <stdlib.h>

#define ALPHABET "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

typedef struct globals {
    gc_value alphabet, pad, two_pads, values;
    gc_value text, previous_text, encoded, decoded;
} globals;

enum {
    OUTPUT,
    BITS,
    BIT_COUNT
};

/* eJS keeps each append's left operand in a register of its own until the function returns. */
static void append(ejs_vm *vm, gc_value *left, gc_value piece) {
    *left = ejs_get(vm, OUTPUT);
    ejs_set(vm, OUTPUT, ejs_join(vm, *left, piece));
}

static int64_t byte_at(ejs_vm *vm, size_t index) {
    return ejs_char_code_at(vm, ejs_argument(vm, 0), index);
}

static void append_digit(ejs_vm *vm, const globals *g, gc_value *left, int64_t digit) {
    append(vm, left, ejs_char_at(vm, g->alphabet, (size_t)digit));
}

/* Up to three bytes, with a register in `lefts` for each append. */
static void encode_group(ejs_vm *vm, const globals *g, gc_value *lefts, size_t at, size_t count) {
    append_digit(vm, g, lefts, byte_at(vm, at) >> 2);
    int64_t high = (byte_at(vm, at) & 3) << 4;
    append_digit(vm, g, lefts + 1, count > 1 ? high + (byte_at(vm, at + 1) >> 4) : high);
    if (count == 1) {
        append(vm, lefts + 2, g->two_pads);
        return;
    }
    high = (byte_at(vm, at + 1) & 15) << 2;
    append_digit(vm, g, lefts + 2, count > 2 ? high + (byte_at(vm, at + 2) >> 6) : high);
    if (count == 2)
        append(vm, lefts + 3, g->pad);
    else
        append_digit(vm, g, lefts + 3, byte_at(vm, at + 2) & 63);
}

static gc_value encode(ejs_vm *vm, const globals *g, gc_value text) {
    ejs_call(vm, 3, 1, &text);
    struct {
        gc_value in_loop[4], at_end[4];
    } *lefts = ejs_registers(vm, sizeof *lefts);
    ejs_set(vm, OUTPUT, vm->empty_string);
    size_t length = ejs_length(vm, ejs_argument(vm, 0)), at = 0;
    for (; at + 3 <= length; at += 3)
        encode_group(vm, g, lefts->in_loop, at, 3);
    if (at < length)
        encode_group(vm, g, lefts->at_end, at, length - at);
    return ejs_return(vm, ejs_get(vm, OUTPUT));
}

static gc_value decode(ejs_vm *vm, const globals *g, gc_value encoded) {
    ejs_call(vm, 6, 1, &encoded);
    gc_value *left = ejs_hold(vm, GC_NIL);
    ejs_set(vm, OUTPUT, vm->empty_string);
    ejs_set(vm, BITS, gc_fixnum(0));
    ejs_set(vm, BIT_COUNT, gc_fixnum(0));
    for (size_t i = 0; i < ejs_length(vm, ejs_argument(vm, 0)); i++) {
        size_t code = (size_t)byte_at(vm, i) & 127;
        int64_t digit = gc_fixnum_value(ejs_at(vm, g->values, code));
        int64_t pad = ejs_char_code_at(vm, g->pad, 0);
        if (byte_at(vm, i) == pad)
            continue;
        int64_t bits = gc_fixnum_value(ejs_get(vm, BITS)) << 6 | digit;
        int64_t count = gc_fixnum_value(ejs_get(vm, BIT_COUNT)) + 6;
        if (count >= 8) {
            count -= 8;
            append(vm, left, ejs_character(vm, bits >> count));
        }
        ejs_set(vm, BITS, gc_fixnum(bits & ((1 << count) - 1)));
        ejs_set(vm, BIT_COUNT, gc_fixnum(count));
    }
    return ejs_return(vm, ejs_get(vm, OUTPUT));
}

static globals *load(ejs_vm *vm) {
    globals *g = ejs_registers(vm, sizeof *g);
    g->alphabet = ejs_string(vm, ALPHABET);
    g->pad = ejs_string(vm, "=");
    g->two_pads = ejs_string(vm, "==");
    g->values = ejs_new_array(vm, 128);
    for (size_t code = 0; code < 128; code++)
        ejs_put(vm, g->values, code, gc_fixnum(0));
    for (int64_t digit = 0; digit < 64; digit++)
        ejs_put(vm, g->values, (size_t)ALPHABET[digit], gc_fixnum(digit));
    return g;
}

static void run_base64(gc_run *run) {
    ejs_vm machine, *vm = &machine;
    int64_t n = ejs_start(vm, run, 2, 1);
    globals *g = load(vm);
    g->text = vm->empty_string;
    for (int64_t i = 0; i < n; i++) {
        gc_value code = ejs_add(vm, ejs_multiply(vm, gc_fixnum(25), ejs_random(vm)), gc_fixnum(97));
        gc_value letter = ejs_character(vm, ejs_truncate(code));
        g->text = ejs_join(vm, g->text, letter);
    }
    for (int round = 0; round < 2; round++) {
        g->encoded = encode(vm, g, g->text);
        ejs_mix_text(&vm->digest, ejs_bytes(g->encoded));
        g->decoded = decode(vm, g, g->encoded);
        ejs_mix_text(&vm->digest, ejs_bytes(g->decoded));
        g->previous_text = g->text;
        g->text = ejs_join(vm, g->text, g->text);
    }
    ejs_finish(vm, vm->digest);
}

static void mix_encoding(uint32_t *digest, const char *text, size_t length) {
    for (size_t at = 0; at < length; at += 3) {
        size_t group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < length ? (size_t)text[i] : 0);
        for (size_t i = 0; i < 4; i++)
            ejs_mix(digest, at + i <= length ? ALPHABET[group >> (18 - 6 * i) & 63] : '=');
    }
}

static bool expect(const gc_args *args, int64_t *result) {
    size_t n = (size_t)args->values[0];
    char *text = calloc(2 * n + 1, 1);
    if (!text)
        return false;
    uint32_t digest = 0, random = 1;
    for (size_t i = 0; i < n; i++)
        text[i] = (char)(25 * ejs_next_random(&random) + 97);
    mix_encoding(&digest, text, n);
    ejs_mix_text(&digest, text);
    memcpy(text + n, text, n);
    mix_encoding(&digest, text, 2 * n);
    ejs_mix_text(&digest, text);
    free(text);
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(base64);
GC_WORKLOAD(base64) = {
    .name = "base64",
    .summary = "Encodes and decodes Base64 by appending: large strings that die young",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("length of the first text", 8192, 1, 10000000, "letters"),
    .run = run_base64,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_base64,
};
