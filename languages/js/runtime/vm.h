/* The machine's state, and how C code keeps values alive.
 *
 * Every root is in `roots` or on the stack. Any allocation may move any object, and so may anything
 * that can run the program's code. The rule for every function of the runtime and the library is
 * that it protects its own arguments, and that its caller's are stale afterwards. A value that is
 * needed later is put on the stack with js_hold, and read again through the pointer. An exception
 * leaves by longjmp and drops what was held, so nothing else may need freeing.
 *
 * Of the other folders, compiler/ makes the bytecode of opcodes.h, library/ has the standard's
 * built-ins and host/ Node's, text/ has patterns, numerals and dates, and imports/ finds a
 * program's files.
 */
#pragma once

#include "gclab/invariant.h"
#include "gclab/mutator.h"
#include "languages/js/bytecode.h"
#include "languages/js/runtime/names.h"
#include "languages/js/runtime/types.h"

#include <setjmp.h>

typedef struct {
    gc_value global, global_scope, exception;
    gc_value names[NAME_COUNT], symbols[SYMBOL_COUNT], empty_string, characters;
    gc_value prototypes[CLASS_COUNT], constructors[CLASS_COUNT]; /* read through classes.h */
    gc_value object_shape, array_shape, result_shape, native_shape, bound_shape;
    gc_value closure_shapes[JS_FUNCTION_KINDS], arguments_shapes[2];
    gc_value orphan_shapes; /* stands in for the shape of a null prototype */
    gc_value thrower;       /* a getter and a setter that throw */
    gc_value array_values;  /* Array.prototype.values, as it first was */

    /* The library's. */
    gc_value symbol_registry;
    gc_value regexp_shape, match_shape, last_match[2];
    gc_value jobs[2], ticks[2], rejections, timers, host;
    gc_value kept_objects;
    gc_value modules;
} js_roots;

typedef struct {
    const js_code *code;
    int32_t *pc; /* stored before anything that may throw or call */
    gc_value *registers;
    int32_t *next; /* where it goes on when the closure that it has called returns */
} js_frame;

/* The arrays and objects that C is going through, innermost first, by which it finds a cycle. */
typedef struct js_visit {
    const gc_value *value;
    const struct js_visit *outer;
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

typedef struct js_catch_point {
    jmp_buf jump;
    struct js_catch_point *outer;
} js_catch_point;

enum {
    JS_MAX_CALLS = 10000,
    JS_MAX_DEPTH = 5500, /* of C: calls to a getter or from sort, and levels of JSON */
    JS_STACK_VALUES = 1 << 22,
    JS_STACK_SLACK = 1 << 16, /* for what C holds between one check and the next */
    JS_DROPPED_TRANSITIONS = 256
};

typedef struct js_vm {
    gc_heap *heap;
    gc_range stack;
    js_frame *frame, *frames; /* the first is no function's */
    js_catch_point *catcher;
    js_nesting nesting;
    uintptr_t stack_floor; /* of the C stack */

    /* Counts changes to the prototypes that caches have looked at. What a cache found beyond its
     * receiver is good for one epoch. */
    uint32_t epoch;
    bool prototypes_have_indexes; /* if none has, no chain need be searched for a hole */
    uint64_t shapes, serials;     /* the last shape's id, and the last js_next_serial */
    struct js_shared_site *shared_sites;
    size_t shared_mask, shared_misses;
    gc_value thrown_at; /* a js_place */

    js_roots roots;
    gc_range root_range;

    struct program *program;
    js_unit *unit;    /* the program's files */
    js_text *sources; /* their texts */
    struct js_modules *modules;
    struct js_evaluated *evaluated;
    size_t evaluated_bytes, evaluated_limit;
    gc_weak_hook unit_hook;
    struct js_matcher *matcher;
    struct js_bigint_scratch *bigint_scratch;
    uint64_t random, clock_reads, steps;
    double waited; /* the milliseconds that timers have skipped */
    uint32_t dropped_transitions[JS_DROPPED_TRANSITIONS], transition_credit;
    char spellings[2][80];
    bool spelling;
} js_vm;

#define JS_NAME(vm, name) ((vm)->roots.names[NAME_##name])
#define JS_SYMBOL(vm, name) ((vm)->roots.symbols[SYMBOL_##name])

/* Identities and hashes come from here, since addresses change. */
GC_INLINE gc_value js_next_serial(js_vm *vm) {
    return js_count(++vm->serials);
}

GC_INLINE gc_value *js_top(const js_vm *vm) {
    return vm->stack.base + vm->stack.count;
}

/* Values that are held one after another lie side by side. */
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

/* As gc_raw and gc_type_of, for what has the tag of an object. Subtracting that costs nothing,
 * where masking it would delay each load. */

GC_INLINE gc_word *js_words(gc_value object) {
    GC_INVARIANT(js_is_object(object));
    return (gc_word *)(uintptr_t)(object - GC_TAG_OBJECT) + 1;
}

GC_INLINE js_type js_type_of(gc_value object) {
    return (js_type)gc_header_type(js_words(object)[-1]);
}

/* Slots of such a thing, if it has no raw words. */

GC_INLINE gc_value js_slot(const js_vm *vm, gc_value object, size_t index) {
    return gc_load(vm->heap, js_words(object) + index);
}

GC_INLINE void js_set_slot(js_vm *vm, gc_value object, size_t index, gc_value value) {
    gc_store(vm->heap, object, js_words(object) + index, value);
}

/* JS_ABSENT stands for a vector with no slots. */
GC_INLINE size_t js_capacity(gc_value vector) {
    return vector == JS_ABSENT ? 0 : gc_header_words(js_words(vector)[-1]) - 1;
}

/* The capacity that a growing vector takes when it outgrows `slots`. */
GC_INLINE size_t js_room_for(size_t slots) {
    return slots + slots / 2 + 4;
}

gc_value js_new_vector(js_vm *vm, js_type type, size_t slots);
/* Of up to GC_MAX_MADE_SLOTS values, which need no roots. */
#define JS_TUPLE(vm, ...)                                                                          \
    js_new_tuple(vm, sizeof(gc_value[]){__VA_ARGS__} / sizeof(gc_value), (gc_value[]){__VA_ARGS__})
gc_value js_new_tuple(js_vm *vm, size_t count, const gc_value *values);
/* A copy with another capacity. */
gc_value js_resized(js_vm *vm, gc_value vector, size_t slots);

GC_INLINE bool js_has_type(gc_value value, js_type type) {
    return js_is_object(value) && js_type_of(value) == type;
}

GC_INLINE bool js_is_callable(gc_value value) {
    return js_is_object(value) && js_type_of(value) >= TYPE_CALLABLE_PROXY;
}

GC_INLINE bool js_is_proxy(gc_value value) {
    return js_is_object(value) && (unsigned)js_type_of(value) - TYPE_PROXY <= 1;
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

/* In each loop whose length the program sets. Only a fuzzer's build counts, to end the run. */
GC_INLINE void js_count_step(js_vm *vm) {
#ifdef JS_MAX_STEPS
    if (++vm->steps > JS_MAX_STEPS)
        js_out_of_memory(vm, "too many steps");
#else
    (void)vm;
#endif
}
