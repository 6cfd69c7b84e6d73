/* GMP reads its operands where they lie on the heap, and writes to a scratch number that the
 * machine owns. The result is then copied to the heap at its exact size. So nothing is allocated on
 * the heap while GMP runs, and nothing is lost if that allocation ends the run.
 */
#include "languages/js/runtime/bigints.h"

#include "languages/held.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/errors.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(long) == 8, "a limb and a long must each be a word");

enum {
    SMALL_BITS = 60,     /* a fixnum's, without its sign */
    KEPT_LIMBS = 512,    /* a longer scratch number is freed after use */
    WORKING_COPIES = 6,  /* about what GMP takes to multiply or divide, in sizes of the largest */
    SHORT_NUMERAL = 256, /* which needs no memory but the stack */
};

typedef struct __attribute__((may_alias)) {
    mp_size_t size; /* negative for a negative number */
    mp_limb_t limbs[];
} large;

typedef struct js_bigint_scratch {
    mpz_t number;
    char *numeral;
} scratch;

/* A BigInt as GMP sees it. It is stale after the next allocation. */
typedef struct {
    mpz_t number;
    mp_limb_t only_limb;
} operand;

static bool is_small(gc_value bigint) {
    return gc_is_fixnum(gc_cdr(bigint));
}

static int64_t small_value(gc_value bigint) {
    return gc_fixnum_value(gc_cdr(bigint));
}

static bool fits_small(int64_t integer) {
    return gc_fixnum_value(gc_fixnum(integer)) == integer;
}

static const large *large_value(const js_vm *vm, gc_value bigint) {
    return (const large *)gc_raw(gc_load_cdr(vm->heap, bigint));
}

static mp_limb_t magnitude(int64_t integer) {
    return integer < 0 ? -(mp_limb_t)integer : (mp_limb_t)integer;
}

static mpz_srcptr view(const js_vm *vm, operand *space, gc_value bigint) {
    if (!is_small(bigint)) {
        const large *value = large_value(vm, bigint);
        return mpz_roinit_n(space->number, value->limbs, value->size);
    }
    space->only_limb = magnitude(small_value(bigint));
    return mpz_roinit_n(space->number, &space->only_limb, small_value(bigint) < 0 ? -1 : 1);
}

static size_t bit_length(mpz_srcptr number) {
    return mpz_sizeinbase(number, 2);
}

static gc_value new_large(js_vm *vm, const mp_limb_t *off_heap, size_t count, bool is_negative) {
    gc_value limbs = gc_alloc(vm->heap, TYPE_BYTES, 1 + count, 0);
    large *value = (large *)gc_raw(limbs);
    value->size = is_negative ? -(mp_size_t)count : (mp_size_t)count;
    memcpy(value->limbs, off_heap, count * sizeof *off_heap);
    return gc_cons(vm->heap, JS_NULL, limbs);
}

gc_value js_bigint_of(js_vm *vm, int64_t integer) {
    return fits_small(integer) ? gc_cons(vm->heap, JS_NULL, gc_fixnum(integer))
                               : new_large(vm, &(mp_limb_t){magnitude(integer)}, 1, integer < 0);
}

gc_value js_bigint_of_unsigned(js_vm *vm, uint64_t integer) {
    return integer <= INT64_MAX ? js_bigint_of(vm, (int64_t)integer)
                                : new_large(vm, &(mp_limb_t){integer}, 1, false);
}

static void *off_heap(js_vm *vm, size_t bytes) {
    void *block = held_zeros(bytes);
    if (!block)
        js_out_of_memory(vm, "there is no memory outside the heap for a BigInt");
    return block;
}

static scratch *scratch_of(js_vm *vm) {
    if (GC_UNLIKELY(!vm->bigint_scratch)) {
        vm->bigint_scratch = off_heap(vm, sizeof(scratch));
        mpz_init(vm->bigint_scratch->number);
    }
    return vm->bigint_scratch;
}

void js_free_bigint_scratch(js_vm *vm) {
    if (!vm->bigint_scratch)
        return;
    mpz_clear(vm->bigint_scratch->number);
    held_free(vm->bigint_scratch->numeral);
    held_free(vm->bigint_scratch);
    vm->bigint_scratch = NULL;
}

/* What GMP takes for itself is out of sight, so it is estimated. */
static void note_work(size_t limbs) {
    if (limbs > KEPT_LIMBS) {
        held_note(0, WORKING_COPIES * limbs * sizeof(mp_limb_t));
        held_note(WORKING_COPIES * limbs * sizeof(mp_limb_t), 0);
    }
}

static void check_bits(js_vm *vm, double at_least) {
    if (at_least > (double)JS_MAX_BIGINT_BITS) {
        js_free_bigint_scratch(vm);
        js_throw_range_error(vm, "Maximum BigInt size exceeded");
    }
}

/* The scratch number, which came from operands of up to `limbs`, as a BigInt. */
static gc_value take_result(js_vm *vm, size_t limbs) {
    mpz_srcptr number = vm->bigint_scratch->number;
    size_t count = mpz_size(number);
    limbs = count > limbs ? count : limbs;
    note_work(limbs);
    check_bits(vm, (double)(count * GMP_NUMB_BITS));
    gc_value result = count <= 1 && mpz_fits_slong_p(number)
                          ? js_bigint_of(vm, mpz_get_si(number))
                          : new_large(vm, mpz_limbs_read(number), count, mpz_sgn(number) < 0);
    if (limbs > KEPT_LIMBS || vm->bigint_scratch->numeral)
        js_free_bigint_scratch(vm);
    return result;
}

gc_value js_bigint_of_double(js_vm *vm, double integer) {
    if (fabs(integer) < 0x1p63)
        return js_bigint_of(vm, (int64_t)integer);
    mpz_set_d(scratch_of(vm)->number, integer);
    return take_result(vm, 0);
}

/* False if it takes more than a word, or may throw. */
static bool operate_on_small(js_opcode opcode, int64_t a, int64_t b, int64_t *result) {
    switch (opcode) {
    case OP_ADD:
        return !__builtin_add_overflow(a, b, result);
    case OP_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case OP_DIVIDE:
    case OP_REMAINDER:
        if (b != 0)
            *result = opcode == OP_DIVIDE ? a / b : a % b;
        return b != 0;
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        *result = opcode == OP_AND ? a & b : opcode == OP_OR ? a | b : a ^ b;
        return true;
    case OP_SHIFT_LEFT:
        return b >= 0 && b < 63 && !__builtin_mul_overflow(a, (int64_t)1 << b, result);
    case OP_SHIFT_RIGHT:
        if (b >= 0)
            *result = a >> (b < 63 ? b : 63);
        return b >= 0;
    default:
        return false;
    }
}

/* The magnitude of an exponent or a shift, held just beyond any that could matter. */
static size_t count_of(mpz_srcptr number) {
    const size_t most = JS_MAX_BIGINT_BITS + 1;
    return mpz_cmpabs_ui(number, most) > 0 ? most : mpz_get_ui(number);
}

static void shift(js_vm *vm, mpz_ptr result, mpz_srcptr a, size_t count, bool to_left) {
    if (!to_left || mpz_sgn(a) == 0) {
        mpz_fdiv_q_2exp(result, a, count);
        return;
    }
    check_bits(vm, (double)(bit_length(a) + count));
    mpz_mul_2exp(result, a, count);
}

static void exponentiate(js_vm *vm, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent) {
    if (mpz_sgn(exponent) < 0)
        js_throw_range_error(vm, "Exponent must be non-negative");
    if (mpz_cmpabs_ui(base, 1) <= 0) {
        mpz_pow_ui(result, base, mpz_odd_p(exponent) ? 1 : mpz_sgn(exponent) ? 2 : 0);
        return;
    }
    long scale;
    double fraction = fabs(mpz_get_d_2exp(&scale, base));
    check_bits(vm, ((double)scale + log2(fraction)) * (double)count_of(exponent));
    mpz_pow_ui(result, base, count_of(exponent));
}

static gc_value operate_on_large(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    static void (*const functions[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [OP_ADD] = mpz_add,       [OP_SUBTRACT] = mpz_sub,     [OP_MULTIPLY] = mpz_mul,
        [OP_DIVIDE] = mpz_tdiv_q, [OP_REMAINDER] = mpz_tdiv_r, [OP_AND] = mpz_and,
        [OP_OR] = mpz_ior,        [OP_XOR] = mpz_xor};
    operand spaces[2];
    mpz_srcptr a = view(vm, spaces, left), b = view(vm, spaces + 1, right);
    mpz_ptr result = scratch_of(vm)->number;
    if (opcode == OP_SHIFT_UNSIGNED)
        js_throw_type_error(vm, "BigInts have no unsigned right shift, use >> instead");
    if ((opcode == OP_DIVIDE || opcode == OP_REMAINDER) && mpz_sgn(b) == 0)
        js_throw_range_error(vm, "Division by zero");
    if (opcode == OP_MULTIPLY && mpz_size(a) + mpz_size(b) > KEPT_LIMBS)
        check_bits(vm, (double)(bit_length(a) + bit_length(b) - 1));

    if (opcode == OP_SHIFT_LEFT || opcode == OP_SHIFT_RIGHT)
        shift(vm, result, a, count_of(b), (opcode == OP_SHIFT_LEFT) == (mpz_sgn(b) > 0));
    else if (opcode == OP_EXPONENT)
        exponentiate(vm, result, a, b);
    else
        functions[opcode](result, a, b);
    return take_result(vm, mpz_size(a) > mpz_size(b) ? mpz_size(a) : mpz_size(b));
}

gc_value js_bigint_operate(js_vm *vm, js_opcode opcode, gc_value left, gc_value right) {
    int64_t result;
    if (is_small(left) && is_small(right) &&
        operate_on_small(opcode, small_value(left), small_value(right), &result))
        return js_bigint_of(vm, result);
    return operate_on_large(vm, opcode, left, right);
}

uint64_t js_bigint_to_uint64(const js_vm *vm, gc_value bigint) {
    if (is_small(bigint))
        return (uint64_t)small_value(bigint);
    const large *value = large_value(vm, bigint);
    return value->size < 0 ? -value->limbs[0] : value->limbs[0];
}

gc_value js_bigint_wrap(js_vm *vm, gc_value bigint, size_t bits, bool is_signed) {
    if (bits == 0)
        return js_bigint_of(vm, 0);
    if (bits <= 64) {
        uint64_t raised = js_bigint_to_uint64(vm, bigint) << (64 - bits);
        return is_signed ? js_bigint_of(vm, (int64_t)raised >> (64 - bits))
                         : js_bigint_of_unsigned(vm, raised >> (64 - bits));
    }
    operand space;
    mpz_srcptr number = view(vm, &space, bigint);
    if (bit_length(number) < bits && (is_signed || mpz_sgn(number) >= 0))
        return bigint;
    check_bits(vm, (double)(bits - 1));
    if (is_signed && mpz_tstbit(number, bits - 1))
        mpz_cdiv_r_2exp(scratch_of(vm)->number, number, bits);
    else
        mpz_fdiv_r_2exp(scratch_of(vm)->number, number, bits);
    return take_result(vm, mpz_size(number));
}

double js_bigint_compare(js_vm *vm, gc_value bigint, gc_value other) {
    gc_value plain = js_is_bigint(other) ? gc_cdr(other) : other;
    if (is_small(bigint) && gc_is_fixnum(plain))
        return (double)(small_value(bigint) - gc_fixnum_value(plain));
    operand spaces[2];
    mpz_srcptr number = view(vm, spaces, bigint);
    if (js_is_bigint(other))
        return mpz_cmp(number, view(vm, spaces + 1, other));
    double x = js_number_value(other);
    return isnan(x) ? x : mpz_cmp_d(number, x);
}

/* GMP truncates. Here the top 64 bits are rounded, with the last set if any below them is. */
double js_bigint_to_double(js_vm *vm, gc_value bigint) {
    if (is_small(bigint))
        return (double)small_value(bigint);
    operand space;
    mpz_srcptr number = view(vm, &space, bigint);
    size_t bits = bit_length(number), dropped = bits > 64 ? bits - 64 : 0, part = dropped % 64;
    const mp_limb_t *limbs = mpz_limbs_read(number) + dropped / 64;
    uint64_t top = part ? limbs[0] >> part | limbs[1] << (64 - part) : limbs[0];
    return mpz_sgn(number) * ldexp((double)(top | (mpz_scan1(number, 0) < dropped)), (int)dropped);
}

uint64_t js_bigint_hash(const js_vm *vm, gc_value bigint) {
    if (is_small(bigint))
        return gc_cdr(bigint);
    const large *value = large_value(vm, bigint);
    uint64_t hash = (uint64_t)value->size;
    for (size_t i = 0; i < magnitude(value->size); i++)
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15u + value->limbs[i];
    return hash;
}

static js_text after(js_text text, size_t count) {
    return (js_text){text.chars + count, text.length - count};
}

static unsigned radix_of(js_text text) {
    unsigned letter = text.length > 2 && text.chars[0] == '0' ? text.chars[1] | 0x20u : 0;
    return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

static char *room_for_numeral(js_vm *vm, size_t size, char on_stack[SHORT_NUMERAL]) {
    if (size <= SHORT_NUMERAL)
        return on_stack;
    scratch *own = scratch_of(vm);
    return own->numeral = off_heap(vm, size);
}

JS_OWN_FRAME gc_value js_bigint_from_string(js_vm *vm, gc_value flat) {
    js_text text = js_trimmed(js_text_of(vm, flat));
    unsigned radix = radix_of(text);
    bool is_negative = text.length > 1 && text.chars[0] == '-';
    bool has_sign = is_negative || (text.length > 1 && text.chars[0] == '+');
    text = after(text, radix == 10 ? has_sign : 2);
    while (text.length > 0 && text.chars[0] == '0')
        text = after(text, 1);
    uint64_t low = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (js_digit_value(text.chars[i]) >= radix)
            return JS_ABSENT;
        low = low * radix + js_digit_value(text.chars[i]);
    }
    if (text.length * 4 <= SMALL_BITS)
        return js_bigint_of(vm, is_negative ? -(int64_t)low : (int64_t)low);

    check_bits(vm, (double)(text.length - 1) * log2(radix));
    char on_stack[SHORT_NUMERAL], *numeral = room_for_numeral(vm, text.length + 1, on_stack);
    for (size_t i = 0; i < text.length; i++)
        numeral[i] = (char)text.chars[i];
    numeral[text.length] = '\0';
    mpz_ptr number = scratch_of(vm)->number;
    mpz_set_str(number, numeral, (int)radix);
    if (is_negative)
        mpz_neg(number, number);
    return take_result(vm, 0);
}

JS_OWN_FRAME gc_value js_bigint_to_string(js_vm *vm, gc_value bigint, int radix) {
    operand space;
    mpz_srcptr number = view(vm, &space, bigint);
    char on_stack[SHORT_NUMERAL];
    char *numeral = room_for_numeral(vm, mpz_sizeinbase(number, radix) + sizeof "-", on_stack);
    note_work(mpz_size(number));
    gc_value string = js_string_from_utf8(vm, mpz_get_str(numeral, radix, number));
    if (numeral != on_stack)
        js_free_bigint_scratch(vm);
    return string;
}

gc_value js_to_bigint(js_vm *vm, gc_value value) {
    value = js_to_primitive(vm, value, JS_PREFER_NUMBER);
    if (js_is_bigint(value))
        return value;
    if (js_is_boolean(value))
        return js_bigint_of(vm, value == JS_TRUE);
    if (!js_is_string(value))
        js_throw_type_error(vm, "Cannot convert %s to a BigInt", js_describe(vm, value));
    gc_value *flat = js_hold(vm, js_flatten(vm, value)), bigint = js_bigint_from_string(vm, *flat);
    if (bigint == JS_ABSENT)
        js_throw_error(vm, JS_SYNTAX_ERROR, "Cannot convert %s to a BigInt",
                       js_describe_key(vm, *flat));
    return js_leave(vm, flat, bigint);
}
