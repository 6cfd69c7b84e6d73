/* What the compiler's passes share: memory, names, and the way out on an error. */
#pragma once

#include "languages/js/compiler/compile.h"

#include <setjmp.h>

typedef struct js_arena js_arena;

/* A growing array in the scratch arena. All zero is empty. */
typedef struct {
    void *items;
    size_t count, capacity;
} js_list;

#define JS_APPEND(c, list, type) ((type *)js_append(c, list, sizeof(type)))

/* A name or a string. Equal texts are one atom. */
typedef struct js_atom {
    js_text text;
    uint32_t hash;
    int keyword;     /* its token, if it is one */
    uint32_t string; /* its number in the unit, or JS_NO_STRING until it is needed */
    struct js_atom *next;

    /* Notes that save each pass a table. Each is good only while its owner is the current one. */
    struct js_variable *variable;
    const void *constant_owner, *property_owner, *literal_owner;
    int32_t constant;
    unsigned literal_kinds;
} js_atom;

typedef struct {
    const js_source *source;
    js_compile_error *error;
    jmp_buf failed;
    js_arena *scratch, *kept;
    js_unit *unit;
    js_atom **buckets;
    size_t bucket_count, atom_count;
    js_list strings; /* of js_text */
    int depth;
} js_compilation;

/* Zeroed. Scratch memory lasts until the compilation ends, and kept memory as long as the unit. */
void *js_allocate(js_compilation *c, size_t bytes);
void *js_allocate_kept(js_compilation *c, size_t bytes);
void *js_keep(js_compilation *c, const void *data, size_t bytes);
void *js_append(js_compilation *c, js_list *list, size_t item_bytes);
void js_free_arena(js_arena *arena);

js_atom *js_intern(js_compilation *c, js_text text);
js_atom *js_intern_ascii(js_compilation *c, const char *ascii);
uint32_t js_string_number(js_compilation *c, js_atom *atom);

/* The start of a text, for a message. */
const char *js_spell(js_compilation *c, js_text text);

_Noreturn void js_reject(js_compilation *c, unsigned kind, uint32_t line, const char *format, ...)
    GC_PRINTF(4, 5);

/* Around each recursion. */
void js_nest(js_compilation *c, uint32_t line);
static inline void js_unnest(js_compilation *c) {
    c->depth--;
}
