/* From source text to bytecode. The compiler never touches the heap. */
#pragma once

#include "languages/js/bytecode.h"

#define JS_MAX_NESTING 2500
#define JS_MAX_SOURCE ((size_t)64 << 20)

typedef enum {
    JS_SCRIPT,
    JS_MODULE,
    JS_COMMONJS, /* a function's body, with exports, require, module, __filename and __dirname */
    JS_INDIRECT_EVAL,
    JS_DIRECT_EVAL
} js_source_kind;

/* A token, for whoever watches the parser take them. */
typedef struct {
    js_text spelling, string; /* the second is the value of a string, or of a whole template */
    bool is_string;
    uint32_t line;
} js_seen_token;

typedef struct {
    js_text text;
    js_source_kind kind;
    size_t body_start; /* for Function: the text is one function, whose brace stands here */

    /* Of a direct eval's caller. */
    bool strict;
    unsigned context;                                          /* js_eval_context */
    bool (*declares)(const void *scope, js_text private_name); /* which starts with # */
    const void *scope;

    void (*see)(void *watcher, const js_seen_token *token); /* optional */
    void *watcher;
} js_source;

typedef struct {
    enum {
        JS_BAD_SYNTAX,
        JS_PAST_LIMIT,
        JS_NO_MEMORY
    } kind;
    uint32_t file, line;
    char cause[300];
} js_compile_error;

/* NULL if it fails. The C stack does not grow below `stack_floor`. */
js_unit *js_compile(const js_source *sources, size_t count, uintptr_t stack_floor,
                    js_compile_error *error);
void js_free_unit(js_unit *unit);

/* Only parses. */
bool js_check_syntax(const js_source *source, uintptr_t stack_floor, js_compile_error *error);
