/* The interpreter. Each instruction does its common case here, and calls the runtime for the rest.
 *
 * Registers are roots, and are read again after anything that may allocate. A call from one closure
 * to another takes a frame and no C stack.
 */
#ifndef __clang__ /* gcc would merge the dispatches, which the processor then predicts worse */
#pragma GCC optimize("no-crossjumping", "no-gcse")
#endif

#include "languages/js/runtime/caches.h"
#include "languages/js/runtime/coroutines.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/fast_paths.h"
#include "languages/js/runtime/frames.h"
#include "languages/js/runtime/iteration.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/properties.h"

#define R(operand) r[pc[operand]]
#define N(operand) ((uint32_t)pc[operand])
#define SITE(operand) ((js_site *)(pc + (operand)))
/* These two may allocate, so they are read before any register is. */
#define K(operand) js_constant_of(vm, r[JS_TEMPLATE], N(operand))
#define NAME(operand) js_unit_string(vm, r[JS_TEMPLATE], N(operand))

/* For whatever may throw or call: the frame must say where it is. */
#define SLOW(call) (frame->pc = pc, call)

#define NEXT(words)                                                                                \
    do {                                                                                           \
        js_count_step(vm);                                                                         \
        pc += (words);                                                                             \
        goto *labels[*pc];                                                                         \
    } while (0)

/* Two dispatches, so that the processor predicts the program's branch. `to` is the last operand. */
#define BRANCH(taken, to)                                                                          \
    do {                                                                                           \
        if (taken)                                                                                 \
            NEXT((to) + pc[to]);                                                                   \
        NEXT((to) + 1);                                                                            \
    } while (0)

#define ENTER(new_frame)                                                                           \
    do {                                                                                           \
        frame = (new_frame);                                                                       \
        r = frame->registers, pc = frame->pc;                                                      \
        NEXT(0);                                                                                   \
    } while (0)

#define ARITHMETIC(name)                                                                           \
    name:                                                                                          \
    a = js_quick_arithmetic(vm, OP_##name, R(2), R(3));                                            \
    R(1) = GC_LIKELY(a != JS_ABSENT) ? a : SLOW(js_operate(vm, OP_##name, R(2), R(3)));            \
    NEXT(4)

#define BITWISE(name)                                                                              \
    name:                                                                                          \
    a = R(2), b = R(3);                                                                            \
    R(1) = js_both_fixnums(a, b)                                                                   \
               ? js_bitwise(OP_##name, (uint32_t)(a >> GC_TAG_BITS), (uint32_t)(b >> GC_TAG_BITS)) \
               : SLOW(js_operate(vm, OP_##name, a, b));                                            \
    NEXT(4)

#define RELATION(name, sign)                                                                       \
    name:                                                                                          \
    a = R(1), b = R(2);                                                                            \
    BRANCH((js_both_fixnums(a, b) ? (int64_t)a sign(int64_t) b                                     \
            : js_is_number(a) && js_is_number(b)                                                   \
                ? js_number_value(a) sign js_number_value(b)                                       \
                : SLOW(js_compare(vm, OP_##name, a, b))) == pc[3],                                 \
           4)

enum {
    CALL_RESULT = 1,
    CALL_FUNCTION,
    CALL_THIS, /* or new.target */
    CALL_CLEARED,
    CALL_COUNT = CALL_CLEARED + 2,
    CALL_ARGUMENTS,

    NAMED_SITE = 3, /* in an instruction that names a property */
    NAMED_NAME = NAMED_SITE + JS_SITE_WORDS,
    NAMED_WORDS
};

GC_INLINE gc_value outwards(const js_vm *vm, gc_value environment, int32_t steps) {
    for (; steps > 0; steps--)
        environment = js_slot(vm, environment, ENVIRONMENT_PARENT);
    return environment;
}

/* JS_ABSENT unless the site knows the object, and its property is no accessor. */
GC_INLINE gc_value get_by_site(const js_vm *vm, const js_site *site, gc_value object,
                               bool is_usually_own) {
    gc_value shape = js_shape_of(vm, object);
    if (GC_UNLIKELY(js_shape_info(shape)->id != site->shape))
        return JS_ABSENT;
    if (is_usually_own && GC_LIKELY(!(site->action & ACTION_BITS)))
        return js_slot(vm, object, site->action / ACTION_SLOT);
    return GC_UNLIKELY(site->action & ACTION_ACCESSOR) ? JS_ABSENT
                                                       : js_cached_slot(vm, site, object, shape);
}

GC_INLINE bool set_by_site(js_vm *vm, const js_site *site, gc_value object, gc_value value) {
    gc_value shape = js_shape_of(vm, object);
    return GC_LIKELY(js_shape_info(shape)->id == site->shape) &&
           js_cached_set(vm, site, object, shape, value);
}

/* The getter that the site knows for the value, or JS_ABSENT. */
GC_INLINE gc_value getter_by_site(const js_vm *vm, const js_site *site, gc_value value) {
    if (!(site->action & ACTION_ACCESSOR) || !js_is_object(value) ||
        js_shape_info(js_shape_of(vm, value))->id != site->shape)
        return JS_ABSENT;
    gc_value pair = js_cached_slot(vm, site, value, js_shape_of(vm, value));
    return pair == JS_ABSENT ? pair : gc_load_car(vm->heap, pair);
}

/* A built-in getter reads no argument, and forwards no call. */
GC_INLINE gc_value call_getter(js_vm *vm, gc_value getter, gc_value receiver) {
    const js_builtin *builtin = js_builtin_of(getter);
    gc_value *base = js_hold(vm, getter);
    js_hold(vm, receiver);
    return js_leave(vm, base,
                    builtin->function(vm, (js_call_site){base + 2, 0, builtin->variant, false}));
}

GC_INLINE js_frame *enter(js_vm *vm, gc_value *r, const int32_t *pc, gc_value closure,
                          gc_value receiver, gc_value new_target) {
    gc_value *registers = js_top(vm), template = js_slot(vm, closure, CLOSURE_TEMPLATE);
    const js_code *code = js_code_of(template);
    size_t count = N(CALL_COUNT), parameters = code->parameters;
    count = count < parameters ? count : parameters;
    registers[JS_THIS] = receiver;
    for (size_t i = 0; i < count; i++)
        registers[JS_FIRST_PARAMETER + i] = R(CALL_ARGUMENTS + i);
    js_clear_registers(r, pc + CALL_CLEARED);
    return js_push_frame(vm, registers, closure, template, code, count, new_target);
}

/* Sets the call up on the stack, with its arguments padded but only `count` of them held. */
GC_INLINE gc_value *hold_call(js_vm *vm, gc_value *r, const int32_t *pc) {
    size_t count = N(CALL_COUNT);
    if (GC_UNLIKELY(vm->stack.count + count > JS_STACK_VALUES))
        js_throw_overflow(vm);
    gc_value *base = js_top(vm);
    base[0] = R(CALL_FUNCTION);
    base[1] = R(CALL_THIS);
    for (size_t i = 0; i < JS_PADDED_ARGUMENTS; i++)
        base[2 + i] = JS_UNDEFINED;
    for (size_t i = 0; i < count; i++)
        base[2 + i] = R(CALL_ARGUMENTS + i);
    vm->stack.count += 2 + count;
    js_clear_registers(r, pc + CALL_CLEARED);
    return base;
}

/* Each of these is as js_begin_call. */

GC_INLINE gc_value call_native(js_vm *vm, gc_value *r, const int32_t *pc) {
    gc_value *base = hold_call(vm, r, pc);
    const js_builtin *builtin = js_builtin_of(*base);
    if (N(CALL_COUNT) < JS_PADDED_ARGUMENTS)
        js_release(vm, base + 2 + JS_PADDED_ARGUMENTS);
    gc_value result =
        builtin->function(vm, (js_call_site){base + 2, N(CALL_COUNT), builtin->variant, false});
    return GC_LIKELY(result != JS_PENDING) ? js_leave(vm, base, result)
                                           : js_begin_call(vm, base, false);
}

static gc_value begin_any_call(js_vm *vm, gc_value *r, const int32_t *pc) {
    bool constructing = *pc == OP_NEW || *pc == OP_NEW_SPREAD;
    if (constructing ? !js_is_constructor(vm, R(CALL_FUNCTION)) : !js_is_callable(R(CALL_FUNCTION)))
        js_throw_type_error(vm, "%s is not a %s", js_describe_subject(vm, R(CALL_FUNCTION)),
                            constructing ? "constructor" : "function");
    gc_value *base = hold_call(vm, r, pc);
    if (*pc == OP_CALL_SPREAD || *pc == OP_NEW_SPREAD)
        js_hold_list(vm, js_leave(vm, base + 2, base[2]));
    return js_begin_call(vm, base, constructing);
}

static gc_value begin_direct_eval(js_vm *vm, const gc_value *r, const int32_t *pc,
                                  gc_value environment, unsigned context) {
    gc_value text = !pc[CALL_COUNT]  ? JS_UNDEFINED
                    : *pc == OP_CALL ? R(CALL_ARGUMENTS)
                                     : js_element(vm, R(CALL_ARGUMENTS), 0);
    if (!js_is_string(text))
        return text == JS_ABSENT ? JS_UNDEFINED : text;
    js_source source = {
        .kind = JS_DIRECT_EVAL, .strict = js_is_strict(vm->frame), .context = context};
    gc_value *base = js_hold(vm, js_load_string(vm, text, source, environment));
    js_hold(vm, r[JS_THIS]);
    return js_begin_call(vm, base, false);
}

/* What a constructor gives, when it returns `value`. */
GC_INLINE gc_value constructed(js_vm *vm, gc_value *r, gc_value value) {
    if (!js_is_object(value))
        value = r[JS_THIS];
    if (GC_LIKELY(js_slot(vm, value, JS_OVERFLOW) == JS_ABSENT) || r[JS_CALLEE] != r[JS_NEW_TARGET])
        return value;
    r[JS_THIS] = value;
    js_note_overflow(vm, value);
    return r[JS_THIS];
}

static gc_value interpret(js_vm *vm, const js_frame *entry) {
    static const void *const labels[] = {
#define X(name, operands) &&name, // NOLINT(bugprone-macro-parentheses): it is a label
        JS_COMMON_OPCODES(X)
#undef X
#define X(name, operands) &&rare,
            JS_RARE_OPCODES(X)
#undef X
    };
    js_frame *frame;
    int32_t *pc;
    gc_value *r, a, b;
    ENTER(vm->frame);

rare:
    NEXT(SLOW(js_run_rare(vm, r, pc)));

    /* Constants and variables */
MOVE:
    R(1) = R(2);
    NEXT(3);
IMMEDIATE:
    R(1) = (gc_value)(int64_t)pc[2];
    NEXT(3);
CONSTANT:
    R(1) = SLOW(K(2));
    NEXT(3);
STRING:
    R(1) = NAME(2);
    NEXT(3);
CLEAR:
    js_clear_registers(r, pc + 1);
    NEXT(3);
ENVIRONMENT:
    R(1) = js_new_environment(vm, R(2), N(3), N(4));
    NEXT(5);
GET_VARIABLE:
    a = js_slot(vm, outwards(vm, R(2), pc[3]), ENVIRONMENT_VARIABLES + (size_t)N(4));
    if (GC_UNLIKELY(a == JS_ABSENT))
        SLOW(js_throw_uninitialised(vm, NAME(5)));
    R(1) = a;
    NEXT(6);
GET_IMPORT:
    a = js_imported(vm, outwards(vm, R(2), pc[3]), N(4));
    if (GC_UNLIKELY(a == JS_ABSENT))
        SLOW(js_throw_uninitialised(vm, NAME(5)));
    R(1) = a;
    NEXT(6);
SET_VARIABLE:
    js_set_slot(vm, outwards(vm, R(2), pc[3]), ENVIRONMENT_VARIABLES + (size_t)N(4), R(1));
    NEXT(5);
CHECK:
    if (GC_UNLIKELY(R(1) == JS_ABSENT))
        SLOW(js_throw_uninitialised(vm, NAME(2)));
    NEXT(3);
GET_GLOBAL:
    if (GC_UNLIKELY((a = get_by_site(vm, SITE(NAMED_SITE), vm->roots.global, false)) == JS_ABSENT))
        a = SLOW(js_get_global(vm, SITE(NAMED_SITE), N(NAMED_NAME), pc[2]));
    R(1) = a;
    NEXT(NAMED_WORDS);
SET_GLOBAL:
    if (GC_UNLIKELY(!set_by_site(vm, SITE(2), vm->roots.global, R(1))))
        SLOW(js_set_global(vm, SITE(2), N(2 + JS_SITE_WORDS), R(1)));
    NEXT(3 + JS_SITE_WORDS);
BOX_THIS:
    if (GC_UNLIKELY(!js_is_object(a = r[JS_THIS])))
        r[JS_THIS] = js_is_nullish(a) ? vm->roots.global : js_to_object(vm, a);
    NEXT(1);

    /* Literals */
CLOSURE:
    a = K(2);
    R(1) = js_new_closure(vm, a, R(3));
    NEXT(4);
OBJECT:
    a = js_instantiate(vm, K(2));
    for (size_t i = 0; i < N(3); i++)
        js_set_slot(vm, a, JS_INTERNAL + i, R(4 + i));
    R(1) = a;
    NEXT(4 + pc[3]);
ARRAY:
    a = js_new_array(vm, N(2));
    for (size_t i = 0; i < N(3); i++)
        js_set_element(vm, a, i, R(4 + i));
    R(1) = a;
    NEXT(4 + pc[3]);
INIT_ELEMENT:
    js_set_element(vm, R(1), N(3), R(2));
    NEXT(4);
INIT_PROPERTY:
    if (GC_UNLIKELY(!set_by_site(vm, SITE(NAMED_SITE), R(1), R(2))))
        SLOW(js_init_named(vm, SITE(NAMED_SITE), N(NAMED_NAME), R(1), R(2)));
    NEXT(NAMED_WORDS);

    /* Properties. A method has its own copy of the code, since it is usually found elsewhere. */
GET_LENGTH:
    if (js_is_string(a = R(2)) || js_has_type(a, TYPE_ARRAY)) {
        R(1) = js_is_string(a) ? js_count(js_length(a)) : js_slot(vm, a, ARRAY_LENGTH);
        NEXT(NAMED_WORDS);
    }
GET_PROPERTY:
    if (GC_UNLIKELY(!js_is_object(a = R(2)) ||
                    (a = get_by_site(vm, SITE(NAMED_SITE), a, true)) == JS_ABSENT))
        goto get_slowly;
    R(1) = a;
    NEXT(NAMED_WORDS);
GET_METHOD:
    if (js_is_string(a = R(2)))
        a = vm->roots.prototypes[CLASS_String];
    if (GC_UNLIKELY(!js_is_object(a) ||
                    (a = get_by_site(vm, SITE(NAMED_SITE), a, false)) == JS_ABSENT))
        goto get_slowly;
    R(1) = a;
    NEXT(NAMED_WORDS);
get_slowly:
    frame->pc = pc;
    a = getter_by_site(vm, SITE(NAMED_SITE), R(2));
    if (js_is_plain_closure(vm, a)) {
        b = js_slot(vm, a, CLOSURE_TEMPLATE);
        frame->next = pc + NAMED_WORDS;
        js_top(vm)[JS_THIS] = R(2);
        ENTER(js_push_frame(vm, js_top(vm), a, b, js_code_of(b), 0, JS_UNDEFINED));
    }
    R(1) = js_has_type(a, TYPE_NATIVE) && (js_builtin_of(a)->flags & BUILTIN_GETTER)
               ? call_getter(vm, a, R(2))
               : js_get_named(vm, SITE(NAMED_SITE), N(NAMED_NAME), R(2));
    NEXT(NAMED_WORDS);
SET_PROPERTY:
    if (GC_UNLIKELY(!js_is_object(a = R(1)) || !set_by_site(vm, SITE(NAMED_SITE), a, R(2))))
        SLOW(js_set_named(vm, SITE(NAMED_SITE), N(NAMED_NAME), a, R(2)));
    NEXT(NAMED_WORDS);
GET_ELEMENT:
    a = js_quick_element(vm, R(2), R(3));
    R(1) = GC_LIKELY(a != JS_ABSENT) ? a : SLOW(js_get_computed(vm, R(2), R(3)));
    NEXT(4);
SET_ELEMENT:
    if (GC_UNLIKELY(!js_quick_set_element(vm, R(1), R(2), R(3))))
        SLOW(js_put_computed(vm, R(1), R(2), R(3), js_is_strict(frame)));
    NEXT(4);
KEY:
    R(1) = js_is_object(R(3)) ? SLOW(js_key_for(vm, R(2), R(3), false)) : R(3);
    NEXT(4);
GET_PRIVATE:
    a = R(2);
    R(1) = js_is_object(a) &&
                   js_knows_private(SITE(NAMED_SITE), js_shape_of(vm, a), R(NAMED_NAME)) &&
                   !(SITE(NAMED_SITE)->action & ACTION_BITS)
               ? js_slot(vm, a, SITE(NAMED_SITE)->action / ACTION_SLOT)
               : SLOW(js_get_private(vm, SITE(NAMED_SITE), a, R(NAMED_NAME)));
    NEXT(NAMED_WORDS);
SET_PRIVATE:
    a = R(1);
    if (js_is_object(a) && js_knows_private(SITE(NAMED_SITE), js_shape_of(vm, a), R(NAMED_NAME)) &&
        !(SITE(NAMED_SITE)->action & ACTION_BITS))
        js_set_slot(vm, a, SITE(NAMED_SITE)->action / ACTION_SLOT, R(2));
    else
        SLOW(js_set_private(vm, SITE(NAMED_SITE), a, R(NAMED_NAME), R(2)));
    NEXT(NAMED_WORDS);
ADD_PRIVATE:
    SLOW(js_add_private(vm, SITE(NAMED_SITE), R(1), R(NAMED_NAME), R(2)));
    NEXT(NAMED_WORDS);

    /* Operators */
    ARITHMETIC(ADD);
    ARITHMETIC(SUBTRACT);
    ARITHMETIC(MULTIPLY);
    ARITHMETIC(DIVIDE);
    BITWISE(AND);
    BITWISE(OR);
    BITWISE(XOR);
    BITWISE(SHIFT_LEFT);
    BITWISE(SHIFT_RIGHT);
    BITWISE(SHIFT_UNSIGNED);
REMAINDER:
    a = R(2), b = R(3);
    R(1) = js_both_fixnums(a, b) && gc_fixnum_value(a) >= 0 && gc_fixnum_value(b) > 0
               ? js_count(js_count_value(a) % js_count_value(b))
               : SLOW(js_operate(vm, OP_REMAINDER, a, b));
    NEXT(4);
EXPONENT:
IN:
    R(1) = SLOW(js_operate(vm, (js_opcode)*pc, R(2), R(3)));
    NEXT(4);
INSTANCEOF:
    R(1) = js_boolean(SLOW(js_instanceof(vm, R(2), R(3))));
    NEXT(4);
NEGATE:
    R(1) = js_is_number(a = R(2)) ? js_inline_number(vm, -js_number_value(a))
                                  : SLOW(js_operate_unary(vm, OP_NEGATE, a));
    NEXT(3);
COMPLEMENT:
    R(1) = gc_is_fixnum(a = R(2)) ? gc_fixnum(~(int32_t)gc_fixnum_value(a))
                                  : SLOW(js_operate_unary(vm, OP_COMPLEMENT, a));
    NEXT(3);
NOT:
    R(1) = js_boolean(!js_is_truthy(R(2)));
    NEXT(3);
TYPEOF:
    R(1) = vm->roots.names[NAME_undefined + (int)js_typeof(R(2))];
    NEXT(3);
TO_NUMBER:
    R(1) = js_is_number(a = R(2)) ? a : SLOW(js_number(vm, js_to_number(vm, a)));
    NEXT(3);
TO_NUMERIC:
    R(1) = js_is_number(a = R(2)) ? a : SLOW(js_to_numeric(vm, a));
    NEXT(3);
TO_STRING:
    R(1) = js_is_string(a = R(2)) ? a : SLOW(js_to_string(vm, a));
    NEXT(3);
INCREMENT:
    a = R(2);
    R(1) = GC_LIKELY(gc_is_fixnum(a) && js_fits_fixnum(gc_fixnum_value(a) + pc[3]))
               ? gc_fixnum(gc_fixnum_value(a) + pc[3])
               : SLOW(js_increment(vm, a, pc[3]));
    NEXT(4);

    /* Jumps */
    RELATION(IF_LESS, <);
    RELATION(IF_LESS_OR_EQUAL, <=);
    RELATION(IF_GREATER, >);
    RELATION(IF_GREATER_OR_EQUAL, >=);
IF_EQUAL:
    a = R(1), b = R(2);
    BRANCH((js_both_fixnums(a, b) || (js_is_object(a) && js_is_object(b))
                ? a == b
                : SLOW(js_loosely_equal(vm, a, b))) == pc[3],
           4);
IF_STRICTLY_EQUAL:
    a = R(1), b = R(2);
    BRANCH((js_both_fixnums(a, b) ? a == b : js_quick_strictly_equal(vm, a, b)) == pc[3], 4);
IF_SAME:
    BRANCH((R(1) == (gc_value)(int64_t)pc[2]) == pc[3], 4);
IF_STRING:
    b = NAME(2), a = R(1);
    BRANCH((a == b || (js_is_string(a) && js_strings_may_be_equal(a, b) &&
                       js_strings_equal(vm, a, b))) == pc[3],
           4);
IF_TYPEOF:
    BRANCH((js_typeof(R(1)) == N(2)) == pc[3], 4);
IF_NULLISH:
    BRANCH(js_is_nullish(R(1)) == pc[2], 3);
IF_TRUTHY:
    BRANCH(js_is_truthy(R(1)) == pc[2], 3);
JUMP:
    NEXT(1 + pc[1]);
SWITCH:
    if (GC_UNLIKELY(js_is_flonum(a = R(1))) && js_flonum_value(a) == 0)
        a = gc_fixnum(0);
    b = (gc_value)(gc_fixnum_value(a) - pc[2]);
    if (gc_is_fixnum(a) && b < N(3))
        NEXT(4 + (int32_t)b + pc[4 + b]);
    NEXT(4 + pc[3]);

    /* Iteration */
NEXT_KEY:
    if ((a = js_next_key(vm, &R(2))) != JS_ABSENT)
        R(1) = a;
    BRANCH(a != JS_ABSENT, 3);
ITERATE:
    SLOW(js_begin_iteration(vm, &R(1), R(2), (js_iteration)pc[3]));
    NEXT(4);
STEP:
    a = R(2), b = r[pc[2] + 1];
    if (gc_is_fixnum(b) && a != JS_ABSENT &&
        (a = js_element(vm, a, js_count_value(b))) != JS_ABSENT)
        r[pc[2] + 1] = js_count(js_count_value(b) + 1);
    else
        js_clear_registers(r, pc + 3), a = SLOW(js_step(vm, &R(2)));
    R(1) = a == JS_ABSENT ? JS_UNDEFINED : a;
    BRANCH(a != JS_ABSENT, 5);
CLOSE:
    if (R(1) != JS_ABSENT && !gc_is_fixnum(r[pc[1] + 1]))
        SLOW(js_close_iteration(vm, &R(1), pc[2]));
    NEXT(3);

    /* Calls */
CALL:
    frame->pc = pc;
    frame->next = pc + CALL_ARGUMENTS + pc[CALL_COUNT];
    if (GC_LIKELY(js_is_plain_closure(vm, a = R(CALL_FUNCTION))))
        ENTER(enter(vm, r, pc, a, R(CALL_THIS), JS_UNDEFINED));
    a = js_has_type(R(CALL_FUNCTION), TYPE_NATIVE) ? call_native(vm, r, pc)
                                                   : begin_any_call(vm, r, pc);
begun:
    if (a == JS_PENDING)
        ENTER(vm->frame);
    R(CALL_RESULT) = a;
    pc = frame->next;
    NEXT(0);
NEW:
    frame->pc = pc;
    frame->next = pc + CALL_ARGUMENTS + pc[CALL_COUNT];
    if (js_is_plain_constructor(vm, R(CALL_FUNCTION))) {
        const js_code *code = js_closure_code(vm, R(CALL_FUNCTION));
        b = code->kind == JS_DERIVED_CLASS ? JS_ABSENT : js_new_instance(vm, code, R(CALL_THIS));
        ENTER(enter(vm, r, pc, R(CALL_FUNCTION), b, R(CALL_THIS)));
    }
CALL_SPREAD:
NEW_SPREAD:
    frame->pc = pc;
    frame->next = pc + CALL_ARGUMENTS + pc[CALL_COUNT];
    a = begin_any_call(vm, r, pc);
    goto begun;
CALL_EVAL:
    a = R(3 + CALL_FUNCTION);
    if (!js_has_type(a, TYPE_NATIVE) || !(js_builtin_of(a)->flags & BUILTIN_EVAL))
        NEXT(3);
    frame->pc = pc += 3;
    frame->next = pc + CALL_ARGUMENTS + pc[CALL_COUNT];
    a = begin_direct_eval(vm, r, pc, R(-2), N(-1));
    goto begun;
RETURN:
    a = R(1);
    if (GC_UNLIKELY(r[JS_NEW_TARGET] != JS_UNDEFINED))
        a = constructed(vm, r, a);
leave:
    js_release(vm, r);
    vm->frame = frame - 1;
    if (GC_UNLIKELY(frame-- == entry))
        return a;
    r = frame->registers;
    r[frame->pc[CALL_RESULT]] = a;
    pc = frame->next;
    NEXT(0);
CALL_FINALLY:
    R(1) = js_count((size_t)(pc + 3 - frame->code->instructions));
    NEXT(2 + pc[2]);
END_FINALLY:
    pc = frame->code->instructions + js_count_value(R(1));
    NEXT(0);

    /* Coroutines. Each of these leaves the frame. */
GENERATOR:
    a = SLOW(js_start_generator(vm));
    goto leave;
LINK:
    a = SLOW(js_suspend_module(vm, R(1)));
    goto leave;
AWAIT:
    a = R(2);
    js_clear_registers(r, pc + 3);
    a = SLOW(js_suspend_await(vm, a));
    goto leave;
YIELD:
    a = R(2);
    js_clear_registers(r, pc + 4);
    SLOW(js_suspend(vm, pc[3] ? JS_DELEGATING : JS_YIELDED));
    goto leave;
FINISH:
    if (pc[2])
        vm->thrown_at = r[pc[1] + 1];
    a = SLOW(js_finish_coroutine(vm, R(1), pc[2]));
    goto leave;
}

gc_value js_run_frame(js_vm *vm) {
    const js_frame *entry = vm->frame;
    const js_nesting nesting = vm->nesting;
    js_catch_point catcher;
    catcher.outer = vm->catcher;
    vm->catcher = &catcher;
    if (setjmp(catcher.jump)) {
        vm->nesting = nesting;
        if (!js_find_handler(vm, entry)) {
            vm->catcher = catcher.outer;
            js_rethrow(vm, vm->roots.exception);
        }
    }
    gc_value result = interpret(vm, entry);
    vm->catcher = catcher.outer;
    return result;
}
