/* The interpreter's roots, stack, symbols and errors. */
#include "lisp.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *const keywords[KEYWORDS] = {
    [QUOTE] = "quote", [IF] = "if",   [COND] = "cond",     [AND] = "and",       [OR] = "or",
    [BEGIN] = "begin", [LET] = "let", [LAMBDA] = "lambda", [DEFINE] = "define", [SET] = "set!"};

size_t lisp_line(const lisp *vm) {
    return is_a(vm->form, FORM) ? (size_t)gc_raw(vm->form)[0] : vm->line;
}

void lisp_error(lisp *vm, const char *format, ...) {
    char cause[2 * LISP_MAX_TOKEN];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    vm->fail(vm, cause);
    abort();
}

void lisp_push(lisp *vm, gc_value value) {
    if (vm->stack.count == vm->stack_capacity) {
        if (vm->stack_capacity == LISP_MAX_STACK)
            lisp_error(vm, "nested too deeply: the stack holds %zu values", LISP_MAX_STACK);
        size_t capacity = vm->stack_capacity ? 2 * vm->stack_capacity : 256;
        gc_value *larger = realloc(vm->stack.base, capacity * sizeof *larger);
        if (!larger)
            lisp_error(vm, "no memory for a stack of %zu values", capacity);
        vm->stack.base = larger;
        vm->stack_capacity = capacity;
    }
    vm->stack.base[vm->stack.count++] = value;
}

static gc_value new_text(lisp *vm, lisp_type type, const char *text) {
    size_t extra = type == SYMBOL, bytes = strlen(text) + 1, words = extra + gc_words_for(bytes);
    gc_value object = gc_alloc(vm->heap, type, words, extra);
    memset(gc_raw(object), 0, words * sizeof(gc_word));
    memcpy(gc_raw(object) + extra, text, bytes);
    return object;
}

gc_value lisp_string(lisp *vm, const char *text) {
    return new_text(vm, STRING, text);
}

gc_value lisp_symbol(lisp *vm, const char *name) {
    size_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = 31 * hash + (unsigned char)*at;
    gc_value *bucket = vm->buckets + hash % LISP_BUCKETS;
    for (gc_value at = *bucket; at != GC_NIL; at = cdr_of(vm, at))
        if (strcmp(text_of(car_of(vm, at)), name) == 0)
            return car_of(vm, at);
    gc_value symbol = new_text(vm, SYMBOL, name);
    gc_set(vm->heap, symbol, 0, UNBOUND);
    *bucket = gc_cons(vm->heap, symbol, *bucket);
    return car_of(vm, *bucket); /* `symbol` is stale if gc_cons collected */
}

const char *lisp_describe(gc_value value) {
    return value == GC_NIL       ? "the empty list"
           : gc_is_fixnum(value) ? "an integer"
           : gc_is_pair(value)   ? "a pair"
           : is_a(value, SYMBOL) ? "a symbol"
           : is_a(value, STRING) ? "a string"
                                 : "a function";
}

void lisp_open(lisp *vm) {
    vm->line = 1;
    vm->symbols = (gc_range){.base = vm->buckets, .count = LISP_BUCKETS};
    gc_add_range(vm->heap, &vm->symbols);
    gc_add_range(vm->heap, &vm->stack);
    gc_value *registers[] = {&vm->truth,       &vm->quote, &vm->expression,
                             &vm->environment, &vm->value, &vm->form};
    for (size_t i = 0; i < sizeof registers / sizeof *registers; i++)
        gc_push(vm->heap, registers[i]);

    for (gc_word keyword = QUOTE; keyword < KEYWORDS; keyword++)
        gc_raw(lisp_symbol(vm, keywords[keyword]))[0] = keyword;
    vm->quote = lisp_symbol(vm, "quote");
    vm->truth = lisp_symbol(vm, "t");
    gc_set(vm->heap, vm->truth, 0, vm->truth);
    lisp_define_primitives(vm);
}

void lisp_close(lisp *vm) {
    free(vm->stack.base);
}
