/* The machine's state, and how C code keeps values alive.
 *
 * Every root is in `roots` or on the stack. Any allocation may move any object, and so may anything
 * that can run the program's code. The rule for every function of the runtime and the library is
 * that it protects its own arguments, and that its caller's are stale afterwards. A value that is
 * needed later is put on the stack with js_hold, and read again through the pointer. An exception
 * leaves by longjmp and drops what was held, so nothing else may need freeing.
 */
#pragma once

#include "gclab/invariant.h"
#include "gclab/mutator.h"
#include "languages/js/bytecode.h"

#include <setjmp.h>

/* The types in headers. Those before TYPE_FLONUM are the program's objects. */
typedef enum {
    TYPE_OBJECT,
    TYPE_ARRAY,
    TYPE_BOOLEAN,
    TYPE_NUMBER,
    TYPE_STRING,
    TYPE_DATE,
    TYPE_REGEXP,
    TYPE_CLOSURE,
    TYPE_NATIVE,
    TYPE_BOUND,
    TYPE_ERROR,
    TYPE_ARGUMENTS,
    TYPE_MATH,
    TYPE_JSON,
    TYPE_FLONUM,
    TYPE_FLAT,
    TYPE_ROPE,
    TYPE_BUFFER,
    TYPE_VECTOR,
    TYPE_TABLE,
    TYPE_SHAPE,
    TYPE_TEMPLATE,
    TYPE_ENVIRONMENT,
    TYPE_FUNCTION_ENVIRONMENT,
    TYPE_CATCH_ENVIRONMENT,
    TYPE_WITH_ENVIRONMENT,
} js_type;

typedef enum {
    JS_ERROR,
    JS_EVAL_ERROR,
    JS_RANGE_ERROR,
    JS_REFERENCE_ERROR,
    JS_SYNTAX_ERROR,
    JS_TYPE_ERROR,
    JS_URI_ERROR,
    JS_ERROR_KINDS
} js_error_kind;

/* The strings that C code needs. A descriptor's fields come first, in js_descriptor's order. */
// clang-format off
#define JS_NAMES(X)                                                                                \
    X(value) X(writable) X(get) X(set) X(enumerable) X(configurable) X(length) X(prototype)        \
    X(constructor) X(arguments) X(callee) X(caller) X(name) X(message) X(toString) X(valueOf)      \
    X(toLocaleString) X(toJSON) X(toISOString) X(join) X(lastIndex) X(source) X(global)            \
    X(ignoreCase) X(multiline) X(index) X(input) X(undefined) X(null) X(object) X(function)        \
    X(number) X(string) X(boolean)
// clang-format on

typedef enum {
#define X(name) NAME_##name,
    JS_NAMES(X)
#undef X
    NAME_COUNT
} js_name;

typedef struct {
    gc_value global, exception, eval;
    gc_value names[NAME_COUNT], empty_string, characters;
    gc_value prototypes[TYPE_NATIVE], error_prototypes[JS_ERROR_KINDS];
    gc_value array_shape, match_shape, regexp_shape, native_shape, bound_shape;
    gc_value closure_shapes[2], arguments_shapes[2]; /* the second of each is for strict code */
    gc_value orphan_shapes;                          /* of objects with no prototype */
    gc_value poison; /* two accessors that throw: the overflow that strict functions share */
} js_roots;

typedef struct {
    const js_code *code;
    const int32_t *pc; /* stored before anything that may throw or call */
    gc_value *registers;
    bool constructing;
} js_frame;

/* The arrays and objects that C is going through, innermost first, by which it finds a cycle. */
typedef struct js_visit {
    const gc_value *value;
    const struct js_visit *outer;
    size_t depth;
} js_visit;

static inline bool js_is_visited(const js_visit *visit, gc_value value) {
    while (visit && *visit->value != value)
        visit = visit->outer;
    return visit != NULL;
}

/* What the C functions in progress have noted. Catching an exception puts it back. */
typedef struct {
    unsigned depth;
    const js_visit *joining;
} js_nesting;

typedef struct js_catcher {
    jmp_buf jump;
    struct js_catcher *outer;
} js_catcher;

enum {
    JS_MAX_CALLS = 10000,
    JS_MAX_DEPTH = 5500, /* of C: calls to a getter or from sort, and levels of JSON */
    JS_STACK_VALUES = 1 << 22,
    JS_STACK_SLACK = 1 << 16, /* for what C holds between one check and the next */
};

typedef struct js_vm {
    gc_heap *heap;
    gc_range stack;
    js_frame *frame, *frames; /* the first is no function's */
    js_catcher *catcher;
    js_nesting nesting;
    uintptr_t stack_floor; /* of the C stack */

    /* Counts changes to the properties that prototypes have. A cache that looked past its
     * receiver is good for one epoch. */
    uint32_t epoch;
    bool prototypes_have_indexes; /* if none has, no chain need be searched for a hole */
    uint32_t thrown_line;

    js_roots roots;
    gc_range root_range;

    struct program *program;
    js_text source;
    js_unit *script;
    struct js_evaluated *evaluated;
    gc_weak_hook unit_hook;
    struct js_matcher *matcher;
    uint64_t random, clock_reads, steps;
    char spelling[80];
} js_vm;

#define JS_NAME(vm, name) ((vm)->roots.names[NAME_##name])

GC_INLINE gc_value *js_top(const js_vm *vm) {
    return vm->stack.base + vm->stack.count;
}

GC_INLINE gc_value *js_hold(js_vm *vm, gc_value value) {
    GC_INVARIANT(vm->stack.count < JS_STACK_VALUES + JS_STACK_SLACK);
    gc_value *held = js_top(vm);
    vm->stack.count++;
    *held = value;
    return held;
}

/* Drops `held` and all that was held after it. A native function's return does so for it. */
GC_INLINE void js_release(js_vm *vm, const gc_value *held) {
    vm->stack.count = (size_t)(held - vm->stack.base);
}

GC_INLINE gc_value js_leave(js_vm *vm, const gc_value *held, gc_value result) {
    js_release(vm, held);
    return result;
}

/* Slots of anything that has no raw words. */

GC_INLINE gc_value js_slot(const js_vm *vm, gc_value object, size_t index) {
    return gc_load(vm->heap, gc_raw(object) + index);
}

GC_INLINE void js_set_slot(js_vm *vm, gc_value object, size_t index, gc_value value) {
    gc_store(vm->heap, object, gc_raw(object) + index, value);
}

/* JS_ABSENT stands for a vector with no slots. */
GC_INLINE size_t js_capacity(gc_value vector) {
    return vector == JS_ABSENT ? 0 : gc_header_words(*gc_address(vector)) - 1;
}

/* The capacity that a growing vector takes when it outgrows `slots`. */
GC_INLINE size_t js_room_for(size_t slots) {
    return slots + slots / 2 + 4;
}

gc_value js_new_vector(js_vm *vm, js_type type, size_t slots);
/* A copy with another capacity. */
gc_value js_resized(js_vm *vm, gc_value vector, size_t slots);

GC_INLINE bool js_has_type(gc_value value, js_type type) {
    return js_is_object(value) && gc_type_of(value) == type;
}

GC_INLINE bool js_is_callable(gc_value value) {
    return js_is_object(value) && gc_type_of(value) - TYPE_CLOSURE <= TYPE_BOUND - TYPE_CLOSURE;
}

GC_INLINE double js_flonum_value(gc_value flonum) {
    double number;
    __builtin_memcpy(&number, gc_raw(flonum), sizeof number);
    return number;
}

GC_INLINE double js_number_value(gc_value number) {
    return gc_is_fixnum(number) ? (double)gc_fixnum_value(number) : js_flonum_value(number);
}

GC_INLINE gc_value js_inline_number(js_vm *vm, double number) {
    gc_value value = js_unboxed(number);
    if (value == JS_ABSENT) {
        value = gc_alloc_tagged(vm->heap, GC_TAG_FLONUM, TYPE_FLONUM, 1, 0);
        __builtin_memcpy(gc_raw(value), &number, sizeof number);
    }
    return value;
}

gc_value js_number(js_vm *vm, double number);

/* Throws a RangeError unless the stack has room for that many more, and the C stack has some. */
void js_check_stack(js_vm *vm, size_t values);

/* Around C that may recurse. It is counted, since how much fits in the C stack differs between the
 * two builds, and a program could see that. */
void js_descend(js_vm *vm, size_t values);

/* Keeps a large buffer out of a frame that may recurse. */
#define JS_OWN_FRAME __attribute__((noinline))

GC_INLINE void js_ascend(js_vm *vm) {
    vm->nesting.depth--;
}

/* Ends the run, whatever the program would catch. */
_Noreturn void js_out_of_memory(js_vm *vm, const char *cause);
