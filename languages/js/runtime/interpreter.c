/* The interpreter. Each instruction does its common case here, and calls the runtime for the rest.
 *
 * Registers are roots, and are read again after anything that may allocate. A call from one closure
 * to another takes a frame and no C stack.
 */
#include "languages/js/runtime/caches.h"
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/convert.h"
#include "languages/js/runtime/descriptors.h"
#include "languages/js/runtime/environments.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/keys.h"
#include "languages/js/runtime/operators.h"
#include "languages/js/runtime/properties.h"

#define R(operand) r[pc[operand]]
#define K(operand) js_slot(vm, r[JS_CONSTANTS], (size_t)pc[operand])
#define SITE(operand) (gc_raw(r[JS_CONSTANTS]) + pc[operand])
#define STRICT (frame->code->strict)

/* For whatever may throw or call: the frame must say where it is. */
#define SLOW(call) (frame->pc = pc, call)

/* Only in a fuzzer's build, whose programs often never end. */
#ifdef JS_MAX_STEPS
#define COUNT_STEP() (++vm->steps > JS_MAX_STEPS ? js_out_of_memory(vm, "too many steps") : (void)0)
#else
#define COUNT_STEP() (void)0
#endif

#define NEXT(words)                                                                                \
    do {                                                                                           \
        COUNT_STEP();                                                                              \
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

enum {
    CALL_RESULT = 1,
    CALL_FUNCTION,
    CALL_THIS,
    CALL_COUNT,
    CALL_ARGUMENTS
};

GC_INLINE bool both_fixnums(gc_value a, gc_value b) {
    return GC_LIKELY((((a - GC_TAG_FIXNUM) | (b - GC_TAG_FIXNUM)) & GC_TAG_MASK) == 0);
}

/* The exact result of an operator on fixnums, if it is one too. */
GC_INLINE bool integer_result(js_opcode opcode, int64_t a, int64_t b, int64_t *result) {
    if (opcode == OP_MULTIPLY)
        return !__builtin_mul_overflow(a, b, result) && js_fits_fixnum(*result) &&
               (*result || (a | b) >= 0);
    *result = opcode == OP_ADD ? a + b : a - b;
    return opcode != OP_DIVIDE && js_fits_fixnum(*result);
}

GC_INLINE gc_value arithmetic(js_vm *vm, js_frame *frame, const int32_t *pc, js_opcode opcode,
                              gc_value a, gc_value b) {
    int64_t integer;
    if (both_fixnums(a, b) &&
        GC_LIKELY(integer_result(opcode, gc_fixnum_value(a), gc_fixnum_value(b), &integer)))
        return gc_fixnum(integer);
    if (!js_is_number(a) || !js_is_number(b))
        return SLOW(js_operate(vm, opcode, a, b));
    double x = js_number_value(a), y = js_number_value(b);
    return js_inline_number(vm, opcode == OP_ADD        ? x + y
                                : opcode == OP_SUBTRACT ? x - y
                                : opcode == OP_MULTIPLY ? x * y
                                                        : x / y);
}

#define ARITHMETIC(name)                                                                           \
    name:                                                                                          \
    R(1) = arithmetic(vm, frame, pc, OP_##name, R(2), R(3));                                       \
    NEXT(4)

#define BITWISE(name)                                                                              \
    name:                                                                                          \
    a = R(2), b = R(3);                                                                            \
    R(1) = both_fixnums(a, b)                                                                      \
               ? js_bitwise(OP_##name, (uint32_t)(a >> GC_TAG_BITS), (uint32_t)(b >> GC_TAG_BITS)) \
               : SLOW(js_operate(vm, OP_##name, a, b));                                            \
    NEXT(4)

#define RELATION(name, sign)                                                                       \
    name:                                                                                          \
    a = R(1), b = R(2);                                                                            \
    BRANCH((both_fixnums(a, b) ? (int64_t)a sign(int64_t) b                                        \
            : js_is_number(a) && js_is_number(b)                                                   \
                ? js_number_value(a) sign js_number_value(b)                                       \
                : SLOW(js_compare(vm, OP_##name, a, b))) == pc[3],                                 \
           4)

/* True if the two are strictly equal just when they are the same word. */
GC_INLINE bool compare_as_words(gc_value a, gc_value b) {
    return !js_is_flonum(a) && !js_is_flonum(b) && !(js_is_string(a) && js_is_string(b));
}

GC_INLINE gc_value outwards(const js_vm *vm, gc_value environment, int32_t steps) {
    for (; steps > 0; steps--)
        environment = js_slot(vm, environment, ENVIRONMENT_PARENT);
    return environment;
}

GC_INLINE bool set_element(js_vm *vm, gc_value object, gc_value key, gc_value value) {
    if (!js_is_object(object) || !gc_is_fixnum(key))
        return false;
    gc_value elements = js_slot(vm, object, JS_ELEMENTS);
    size_t index = js_count_value(key);
    if (index >= js_capacity(elements))
        return false;
    if (gc_raw(elements)[index] == JS_ABSENT) {
        if (!js_has_fast_elements(vm, object))
            return false;
        if (gc_type_of(object) == TYPE_ARRAY && index >= js_array_length(vm, object))
            js_set_slot(vm, object, ARRAY_LENGTH, js_count(index + 1));
    }
    js_set_slot(vm, elements, index, value);
    return true;
}

static gc_value new_literal(js_vm *vm, const gc_value *constants, size_t k, size_t properties) {
    gc_value shape = js_slot(vm, *constants, k);
    if (shape != JS_ABSENT)
        return js_instantiate(vm, shape);
    if (!properties)
        return js_new_plain_object(vm);
    shape = js_root_shape(vm, TYPE_OBJECT, vm->roots.prototypes[TYPE_OBJECT], properties);
    js_set_slot(vm, *constants, k, shape);
    return js_instantiate(vm, shape);
}

/* JS_ABSENT unless the value is a closure whose frame can simply be pushed. */
GC_INLINE gc_value ready_template(const js_vm *vm, gc_value callee) {
    if (!js_has_type(callee, TYPE_CLOSURE))
        return JS_ABSENT;
    gc_value template = js_slot(vm, callee, CLOSURE_TEMPLATE);
    const js_code *code = js_code_of(template);
    bool ready = js_constants_of(vm, template) != JS_ABSENT && code->arguments == JS_NO_REGISTER &&
                 js_has_room_for(vm, code);
    return GC_LIKELY(ready) ? template : JS_ABSENT;
}

GC_INLINE js_frame *enter(js_vm *vm, const gc_value *r, const int32_t *pc, gc_value template,
                          gc_value receiver, bool constructing) {
    gc_value *registers = js_top(vm);
    size_t count = (size_t)pc[CALL_COUNT], parameters = js_code_of(template)->parameters;
    count = count < parameters ? count : parameters;
    registers[JS_THIS] = receiver;
    for (size_t i = 0; i < count; i++)
        registers[JS_FIRST_PARAMETER + i] = R(CALL_ARGUMENTS + i);
    return js_push_frame(vm, registers, R(CALL_FUNCTION), template, count, constructing);
}

static gc_value begin_any_call(js_vm *vm, const gc_value *r, const int32_t *pc) {
    size_t count = (size_t)pc[CALL_COUNT];
    if (vm->stack.count + count > JS_STACK_VALUES)
        js_throw_overflow(vm);
    gc_value *base = js_top(vm);
    base[0] = R(CALL_FUNCTION);
    base[1] = R(CALL_THIS);
    for (size_t i = 0; i < count; i++)
        base[2 + i] = R(CALL_ARGUMENTS + i);
    vm->stack.count += 2 + count;
    return js_begin_call(vm, base, *pc == OP_NEW);
}

/* `pc` is at the call. As js_begin_call. */
static gc_value begin_direct_eval(js_vm *vm, const gc_value *r, const int32_t *pc,
                                  gc_value environment) {
    gc_value text = pc[CALL_COUNT] ? R(CALL_ARGUMENTS) : JS_UNDEFINED;
    if (!js_is_string(text))
        return text;
    js_source source = {.kind = JS_DIRECT_EVAL, .strict = vm->frame->code->strict};
    gc_value *base = js_hold(vm, js_load_string(vm, text, source, environment));
    js_hold(vm, r[JS_THIS]);
    return js_begin_call(vm, base, false);
}

static gc_value interpret(js_vm *vm, const js_frame *entry) {
    static const void *const labels[] = {
#define X(name) &&name, // NOLINT(bugprone-macro-parentheses): it is a label
        JS_OPCODES(X)
#undef X
    };
    js_frame *frame = vm->frame;
    const int32_t *pc;
    gc_value *r, a, b;

resume:
    r = frame->registers;
    pc = frame->pc;
    NEXT(0);

    /* Constants and variables */
MOVE:
    R(1) = R(2);
    NEXT(3);
IMMEDIATE:
    R(1) = (gc_value)(int64_t)pc[2];
    NEXT(3);
CONSTANT:
    R(1) = K(2);
    NEXT(3);
ENVIRONMENT:
    R(1) = js_new_environment(vm, TYPE_ENVIRONMENT, R(2), (size_t)pc[3]);
    NEXT(4);
NAMED_ENVIRONMENT:
    R(1) = js_new_named_environment(vm, pc[4] ? TYPE_FUNCTION_ENVIRONMENT : TYPE_CATCH_ENVIRONMENT,
                                    R(2), K(3));
    NEXT(5);
WITH:
    R(1) = SLOW(js_new_with_environment(vm, R(2), R(3)));
    NEXT(4);
GET_VARIABLE:
    R(1) = js_slot(vm, outwards(vm, R(2), pc[3]), ENVIRONMENT_VARIABLES + (size_t)pc[4]);
    NEXT(5);
SET_VARIABLE:
    js_set_slot(vm, outwards(vm, R(2), pc[3]), ENVIRONMENT_VARIABLES + (size_t)pc[4], R(1));
    NEXT(5);
SET_CONSTANT:
    SLOW(js_throw_constant(vm, K(1)));
GET_GLOBAL:
    a = vm->roots.global;
    if (GC_UNLIKELY(!js_site_knows(vm, SITE(3), a) ||
                    (b = js_cached_get(vm, SITE(3), a)) == JS_ABSENT))
        b = SLOW(js_get_global(vm, pc + 3, pc[2]));
    R(1) = b;
    NEXT(5);
SET_GLOBAL:
    a = vm->roots.global;
    if (GC_UNLIKELY(!js_site_knows(vm, SITE(2), a) || !js_cached_set(vm, SITE(2), a, R(1))))
        SLOW(js_set_global(vm, pc + 2, R(1)));
    NEXT(4);
FIND:
    R(1) = js_find_name(vm, R(2), K(3));
    NEXT(4);
GET_FOUND:
    R(1) = SLOW(js_get_found(vm, R(2), K(3), pc[4]));
    NEXT(5);
SET_FOUND:
    SLOW(js_set_found(vm, R(2), K(3), R(1), STRICT));
    NEXT(4);
DELETE_FOUND:
    R(1) = js_boolean(SLOW(js_delete_found(vm, R(2), K(3))));
    NEXT(4);
THIS_OF_FOUND:
    R(1) = js_this_of_found(vm, R(2));
    NEXT(3);
DECLARE:
    SLOW(js_declare(vm, R(1), K(2), pc[3] == JS_NO_REGISTER ? JS_ABSENT : R(3), frame->code));
    NEXT(4);
BOX_THIS:
    if (GC_UNLIKELY(!js_is_object(a = r[JS_THIS])))
        r[JS_THIS] = js_is_nullish(a) ? vm->roots.global : js_to_object(vm, a);
    NEXT(1);
MAP_ARGUMENT:
    js_map_argument(vm, R(1), R(2), (size_t)pc[3], (size_t)pc[4]);
    NEXT(5);

    /* Literals */
CLOSURE:
    R(1) = js_new_closure(vm, K(2), R(3));
    NEXT(4);
REGEXP:
    R(1) = js_new_regexp(vm, K(2), (unsigned)pc[3]);
    NEXT(4);
OBJECT:
    R(1) = new_literal(vm, &r[JS_CONSTANTS], (size_t)pc[2], (size_t)pc[3]);
    NEXT(4);
ARRAY:
    R(1) = js_new_array(vm, (size_t)pc[2]);
    NEXT(3);
INIT_ELEMENT:
    js_set_slot(vm, js_slot(vm, R(1), JS_ELEMENTS), (size_t)pc[3], R(2));
    NEXT(4);
INIT_PROPERTY:
    if (GC_UNLIKELY(!js_site_knows(vm, SITE(3), R(1)) || !js_cached_set(vm, SITE(3), R(1), R(2))))
        SLOW(js_init_named(vm, pc + 3, R(1), R(2)));
    NEXT(5);
DEFINE:
    a = js_to_key(vm, K(3));
    SLOW(js_define_literal(vm, R(1), a, R(2), (js_property_kind)pc[4]));
    NEXT(5);

    /* Properties */
GET_LENGTH:
    if (js_is_string(a = R(2)) || js_has_type(a, TYPE_ARRAY)) {
        R(1) = js_is_string(a) ? js_count(js_length(a)) : js_slot(vm, a, ARRAY_LENGTH);
        NEXT(5);
    }
GET_PROPERTY:
    a = R(2);
    if (GC_UNLIKELY(!js_is_object(a) || !js_site_knows(vm, SITE(3), a) ||
                    (b = js_cached_get(vm, SITE(3), a)) == JS_ABSENT))
        b = SLOW(js_get_named(vm, pc + 3, a));
    R(1) = b;
    NEXT(5);
SET_PROPERTY:
    a = R(1);
    if (GC_UNLIKELY(!js_is_object(a) || !js_site_knows(vm, SITE(3), a) ||
                    !js_cached_set(vm, SITE(3), a, R(2))))
        SLOW(js_set_named(vm, pc + 3, a, R(2)));
    NEXT(5);
GET_ELEMENT:
    a = R(2), b = R(3);
    if (GC_UNLIKELY(!js_is_object(a) || !gc_is_fixnum(b) ||
                    (b = js_element(vm, a, js_count_value(b))) == JS_ABSENT))
        b = SLOW(js_get_computed(vm, a, R(3)));
    R(1) = b;
    NEXT(4);
SET_ELEMENT:
    if (GC_UNLIKELY(!set_element(vm, R(1), R(2), R(3))))
        SLOW(js_put_computed(vm, R(1), R(2), R(3), STRICT));
    NEXT(4);
KEY:
    R(1) = js_is_object(R(3)) ? SLOW(js_key_for(vm, R(2), R(3), "read")) : R(3);
    NEXT(4);
DELETE:
    R(1) = js_boolean(SLOW(js_delete_computed(vm, R(2), R(3), STRICT)));
    NEXT(4);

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
    R(1) = both_fixnums(a, b) && gc_fixnum_value(a) >= 0 && gc_fixnum_value(b) > 0
               ? js_count(js_count_value(a) % js_count_value(b))
               : SLOW(js_operate(vm, OP_REMAINDER, a, b));
    NEXT(4);
IN:
    R(1) = SLOW(js_operate(vm, OP_IN, R(2), R(3)));
    NEXT(4);
INSTANCEOF:
    R(1) = js_boolean(SLOW(js_instanceof(vm, R(2), R(3))));
    NEXT(4);
NUMBER:
    R(1) = js_is_number(a = R(2)) ? a : SLOW(js_number(vm, js_to_number(vm, a)));
    NEXT(3);
TYPEOF:
    R(1) = js_typeof(vm, R(2));
    NEXT(3);
INCREMENT:
    a = R(2);
    R(1) = GC_LIKELY(gc_is_fixnum(a) && js_fits_fixnum(gc_fixnum_value(a) + pc[3]))
               ? gc_fixnum(gc_fixnum_value(a) + pc[3])
               : SLOW(js_number(vm, js_to_number(vm, a) + pc[3]));
    NEXT(4);

    /* Jumps */
    RELATION(IF_LESS, <);
    RELATION(IF_LESS_OR_EQUAL, <=);
    RELATION(IF_GREATER, >);
    RELATION(IF_GREATER_OR_EQUAL, >=);
IF_EQUAL:
    a = R(1), b = R(2);
    BRANCH((both_fixnums(a, b) || (js_is_object(a) && js_is_object(b))
                ? a == b
                : SLOW(js_loosely_equal(vm, a, b))) == pc[3],
           4);
IF_STRICTLY_EQUAL:
    a = R(1), b = R(2);
    BRANCH((both_fixnums(a, b) || compare_as_words(a, b) ? a == b : js_strictly_equal(vm, a, b)) ==
               pc[3],
           4);
IF_NULLISH:
    BRANCH(js_is_nullish(R(1)) == pc[2], 3);
IF_TRUTHY:
    BRANCH(js_is_truthy(R(1)) == pc[2], 3);
JUMP:
    NEXT(1 + pc[1]);
ENUMERATE:
    SLOW(js_enumerate(vm, &R(1), R(2)));
    NEXT(3);
NEXT_KEY:
    R(1) = js_next_key(vm, &R(2));
    BRANCH(R(1) != JS_ABSENT, 3);

    /* Calls */
CALL_EVAL:
    a = R(1);
    frame->pc = pc += 2;
    if (R(CALL_FUNCTION) != vm->roots.eval)
        goto CALL;
    a = begin_direct_eval(vm, r, pc, a);
    goto begun;
CALL:
    frame->pc = pc;
    if ((a = ready_template(vm, R(CALL_FUNCTION))) != JS_ABSENT) {
        frame = enter(vm, r, pc, a, R(CALL_THIS), false);
        r = frame->registers, pc = frame->pc;
        NEXT(0);
    }
    a = begin_any_call(vm, r, pc);
    goto begun;
NEW:
    frame->pc = pc;
    if (ready_template(vm, R(CALL_FUNCTION)) != JS_ABSENT) {
        b = js_new_instance(vm, R(CALL_FUNCTION));
        frame = enter(vm, r, pc, js_slot(vm, R(CALL_FUNCTION), CLOSURE_TEMPLATE), b, true);
        goto resume;
    }
    a = begin_any_call(vm, r, pc);
begun:
    if (a == JS_PENDING) {
        frame = vm->frame;
        goto resume;
    }
    R(CALL_RESULT) = a;
    NEXT(CALL_ARGUMENTS + pc[CALL_COUNT]);
RETURN:
    a = R(1);
    if (frame->constructing && !js_is_object(a)) {
        if (js_slot(vm, r[JS_THIS], JS_OVERFLOW) != JS_ABSENT)
            js_note_overflow(vm, r[JS_CALLEE], r[JS_THIS]);
        a = r[JS_THIS];
    }
    js_release(vm, r);
    vm->frame = frame - 1;
    if (frame-- == entry)
        return a;
    r = frame->registers, pc = frame->pc;
    R(CALL_RESULT) = a;
    NEXT(CALL_ARGUMENTS + pc[CALL_COUNT]);

    /* Exceptions */
THROW:
    SLOW(js_throw(vm, R(1)));
RETHROW:
    frame->pc = pc;
    vm->thrown_line = (uint32_t)js_count_value(r[pc[1] + 1]);
    js_rethrow(vm, R(1));
CALL_FINALLY:
    R(1) = js_count((size_t)(pc + 3 - frame->code->instructions));
    NEXT(2 + pc[2]);
END_FINALLY:
    pc = frame->code->instructions + js_count_value(R(1));
    NEXT(0);
}

/* Pops frames, as far as `entry`, until one has a handler, and sets that one to run it. */
static bool catch_exception(js_vm *vm, const js_frame *entry) {
    for (; vm->frame >= entry; vm->frame--) {
        js_frame *frame = vm->frame;
        const js_code *code = frame->code;
        size_t at = (size_t)(frame->pc - code->instructions);
        for (const js_handler *h = code->handlers; h < code->handlers + code->handler_count; h++) {
            if (at < h->start || at >= h->end)
                continue;
            js_release(vm, frame->registers + code->registers);
            frame->registers[h->exception] = vm->roots.exception;
            frame->registers[h->exception + 1] = js_count(vm->thrown_line);
            frame->pc = code->instructions + h->end;
            vm->roots.exception = JS_ABSENT;
            return true;
        }
    }
    return false;
}

gc_value js_run_frame(js_vm *vm) {
    const js_frame *entry = vm->frame;
    const js_nesting nesting = vm->nesting;
    js_catcher catcher;
    catcher.outer = vm->catcher;
    vm->catcher = &catcher;
    if (setjmp(catcher.jump)) {
        vm->nesting = nesting;
        if (!catch_exception(vm, entry)) {
            vm->catcher = catcher.outer;
            js_rethrow(vm, vm->roots.exception);
        }
    }
    gc_value result = interpret(vm, entry);
    vm->catcher = catcher.outer;
    return result;
}
