/* From source text to bytecode. The compiler never touches the heap. */
#pragma once

#include "languages/js/bytecode.h"

#define JS_MAX_NESTING 2500
#define JS_MAX_SOURCE ((size_t)64 << 20)

typedef enum {
    JS_SCRIPT,
    JS_INDIRECT_EVAL,
    JS_DIRECT_EVAL
} js_source_kind;

typedef struct {
    js_text text;
    js_source_kind kind;
    bool strict;           /* of a direct eval's caller */
    size_t body_start;     /* for Function: the text is one function, whose brace stands here */
    uintptr_t stack_floor; /* the C stack must not grow below this */
} js_source;

typedef struct {
    enum {
        JS_BAD_SYNTAX,
        JS_BAD_TARGET,
        JS_PAST_LIMIT,
        JS_NO_MEMORY
    } kind;
    uint32_t line;
    char cause[300];
} js_compile_error;

/* NULL if it fails. */
js_unit *js_compile(const js_source *source, js_compile_error *error);
void js_free_unit(js_unit *unit);
