/* A small Lisp on a gclab heap.
 *
 * Integers are fixnums, lists are pairs, the empty list is nil, and a primitive is a special.
 * Nothing recurses on the C stack: the reader, the evaluator and the printer keep their work on
 * the interpreter's own stack, which is registered once as a range of roots.
 */
#ifndef LISP_H
#define LISP_H

#include "gclab/mutator.h"

#include <stdio.h>

#define LISP_BUCKETS 256
#define LISP_MAX_STACK ((size_t)1 << 24)
#define LISP_MAX_TOKEN 4096

typedef enum lisp_type {
    SYMBOL,     /* raw: its keyword, then its name. Slot: its global value */
    STRING,     /* raw: bytes that end in a zero */
    FORM,       /* a list in code. Raw: its line and its length. Slot: its items */
    CLOSURE,    /* slots: its parameters, body and environment */
    ENVIRONMENT /* slots: its parent, its names, and a value for each name */
} lisp_type;

typedef enum lisp_keyword {
    NO_KEYWORD,
    QUOTE,
    IF,
    COND,
    AND,
    OR,
    BEGIN,
    LET,
    LAMBDA,
    DEFINE,
    SET,
    KEYWORDS
} lisp_keyword;

#define UNBOUND GC_SPECIAL(1)
#define FIRST_PRIMITIVE 2 /* the number of its special */

typedef struct lisp {
    /* The host sets these, and gives the heap a failure handler that does not return. */
    gc_heap *heap;
    FILE *source;
    void (*write)(struct lisp *vm, const char *bytes, size_t length);
    void (*fail)(struct lisp *vm, const char *cause); /* does not return */
    void *host;

    gc_range stack;
    size_t stack_capacity;
    gc_value buckets[LISP_BUCKETS]; /* lists of symbols */
    gc_range symbols;
    gc_value truth, quote;
    gc_value expression, environment, value, form; /* the evaluator's registers */
    size_t line;                                   /* the reader's */
} lisp;

/* runtime.c */

void lisp_open(lisp *vm);
void lisp_close(lisp *vm);
/* Of the form being evaluated, or else the reader's. */
size_t lisp_line(const lisp *vm);
_Noreturn void lisp_error(lisp *vm, const char *format, ...) GC_PRINTF(2, 3);
void lisp_push(lisp *vm, gc_value value);
gc_value lisp_symbol(lisp *vm, const char *name);
gc_value lisp_string(lisp *vm, const char *text);
const char *lisp_describe(gc_value value); /* "an integer", "a pair", ... */

static inline gc_value lisp_pop(lisp *vm) {
    return vm->stack.base[--vm->stack.count];
}

/* The last `count` values pushed. Stale after the next push. */
static inline gc_value *lisp_top(const lisp *vm, size_t count) {
    return vm->stack.base + vm->stack.count - count;
}

/* Every slot is read through these, and so through the load barrier where there is one. */

static inline gc_value car_of(lisp *vm, gc_value pair) {
    return gc_load_car(vm->heap, pair);
}

static inline gc_value cdr_of(lisp *vm, gc_value pair) {
    return gc_load_cdr(vm->heap, pair);
}

static inline gc_value slot_of(lisp *vm, gc_value object, size_t index) {
    return gc_load_at(vm->heap, object, index);
}

static inline bool is_a(gc_value value, lisp_type type) {
    return gc_is_ref(value) && !gc_is_pair(value) && gc_type_of(value) == type;
}

static inline bool is_primitive(gc_value value) {
    return gc_tag_of(value) == GC_TAG_SPECIAL && value >= GC_SPECIAL(FIRST_PRIMITIVE);
}

/* Of a symbol or a string. Stale after the next allocation. */
static inline const char *text_of(gc_value value) {
    return (const char *)(gc_raw(value) + is_a(value, SYMBOL));
}

static inline lisp_keyword keyword_of(gc_value value) {
    return is_a(value, SYMBOL) ? (lisp_keyword)gc_raw(value)[0] : NO_KEYWORD;
}

/* These take a form, or nil, which is how the reader gives (). */

static inline gc_value items_of(lisp *vm, gc_value form) {
    return form == GC_NIL ? GC_NIL : slot_of(vm, form, 0);
}

static inline size_t length_of(gc_value form) {
    return form == GC_NIL ? 0 : gc_raw(form)[1];
}

/* read.c. Leaves the next expression in vm->expression; false at the end of the file. */
bool lisp_read(lisp *vm);

/* syntax.c. Refuses a special form of the wrong shape. */
void lisp_check_syntax(lisp *vm, gc_value form);

/* eval.c. Evaluates vm->expression at top level. */
void lisp_eval(lisp *vm);

/* primitives.c. The arguments are the last `count` values on the stack, and stay there. */
void lisp_define_primitives(lisp *vm);
gc_value lisp_call_primitive(lisp *vm, gc_value primitive, size_t count);

/* print.c */
void lisp_write(lisp *vm, const char *text);
void lisp_print(lisp *vm, gc_value value);

#endif
