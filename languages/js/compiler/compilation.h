/* What the compiler's passes share: memory, names, and the way out on an error. */
#pragma once

#include "languages/js/compiler/compile.h"

#include <setjmp.h>

typedef struct js_arena js_arena;

/* A growing array in an arena. All zero is empty. */
typedef struct {
    void *items;
    size_t count, capacity;
} js_list;

#define JS_APPEND(c, list, type) ((type *)js_append(c, list, sizeof(type)))

/* A name or a string. Equal texts are one atom. */
typedef struct js_atom {
    js_text text;
    struct js_atom *next;
    uint32_t hash;
    uint32_t string; /* its number in the unit, or JS_NO_STRING until it is needed */
    int word;        /* its token or js_word, once it has been read as a name */

    /* Notes that save each pass a table. */
    uint32_t request;            /* its place among a module's requests, if that place holds it */
    uint64_t stamp;              /* of the last set of names that it was put in */
    struct js_variable *noted;   /* what it stands for in that set */
    struct js_variable *binding; /* the innermost, while names are being resolved */
} js_atom;

typedef struct {
    const js_source *source;
    uint32_t file;
    uintptr_t stack_floor;
    js_compile_error *error;
    jmp_buf failed;

    /* These last as long as the unit, the compilation, a file, and the generating of a function. */
    js_arena *kept, *atoms, *tree, *work;
    js_arena **scratch; /* one of the last two */

    js_unit *unit;
    js_atom **buckets;
    size_t bucket_count, atom_count;
    js_list strings;     /* of js_text */
    js_list line_starts; /* of uint32_t */
    size_t recent_line;  /* among those */
    uint64_t stamps;
    int depth;
} js_compilation;

/* Zeroed. */
void *js_allocate(js_compilation *c, size_t bytes);
void *js_allocate_kept(js_compilation *c, size_t bytes);
void *js_keep(js_compilation *c, const void *data, size_t bytes);
void js_grow(js_compilation *c, js_list *list, size_t item_bytes);
size_t js_arena_bytes(const js_arena *arena);
void js_free_arena(js_arena **arena);

static inline void *js_append(js_compilation *c, js_list *list, size_t item_bytes) {
    if (list->count == list->capacity)
        js_grow(c, list, item_bytes);
    return (char *)list->items + list->count++ * item_bytes;
}

js_atom *js_intern(js_compilation *c, js_text text);
js_atom *js_intern_ascii(js_compilation *c, const char *ascii);
js_atom *js_prefixed(js_compilation *c, const char *prefix, const js_atom *rest);
uint32_t js_string_number(js_compilation *c, js_atom *atom); /* JS_NO_STRING for NULL */

/* Begins an empty set of names. An atom is in it while it has this stamp. */
static inline uint64_t js_new_stamp(js_compilation *c) {
    return ++c->stamps;
}

/* A position is an index in the source's text. */
void js_find_lines(js_compilation *c);
uint32_t js_line_of(js_compilation *c, uint32_t position);
uint32_t js_column_of(const js_compilation *c, uint32_t position, uint32_t line);

/* The start of a text, for a message. */
const char *js_spell(js_compilation *c, js_text text);

_Noreturn void js_reject(js_compilation *c, unsigned kind, uint32_t position, const char *format,
                         ...) GC_PRINTF(4, 5);
#define JS_REJECT_AT(c, position, ...) js_reject(c, JS_BAD_SYNTAX, position, __VA_ARGS__)

/* Around each recursion. */
void js_nest(js_compilation *c, uint32_t position);
static inline void js_unnest(js_compilation *c) {
    c->depth--;
}
