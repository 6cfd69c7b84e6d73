/* A JSON file as a stream of values, each with its path, through yajl. */
#pragma once

#include "gclab/options.h"

#define MAX_JSON_DEPTH 4096
#define MAX_JSON_TOKEN_BYTES ((uint64_t)64 << 20)
#define KEPT_STEPS 5

typedef enum {
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_LITERAL,
    TOKEN_ARRAY,
    TOKEN_OBJECT,
    TOKEN_END /* of an array or object, and with its path */
} token_kind;

typedef struct {
    token_kind kind;
    const char *text; /* of a number or a string */
    size_t length;
} json_token;

typedef struct {
    bool in_array;
    uint64_t index;
    char key[16]; /* empty if it is too long to matter */
} path_step;

/* Values more than KEPT_STEPS deep are checked for syntax, and not shown. */
typedef struct {
    size_t depth;
    path_step steps[KEPT_STEPS];
} json_path;

typedef enum {
    VISIT_ON,
    VISIT_ENOUGH,
    VISIT_BAD /* with the cause in `error` */
} visit_status;

typedef visit_status token_visitor(void *context, const json_path *path, const json_token *token,
                                   gc_error *error);

/* False with "FILE: byte N: PATH: cause" in `error`. */
bool stream_json(const char *file, token_visitor *visit, void *context, gc_error *error);

bool token_is(const json_token *token, const char *string);
GC_COLD bool token_is_whole(const json_token *token); /* and not negative, however large */
GC_COLD bool refuse_count(const json_token *token, uint64_t limit, gc_error *error);

/* Whether all of a number after its first `digits` is a point and zeros, as in 16.0. */
GC_COLD bool has_zero_fraction(const json_token *token, size_t digits);

/* A whole number from 0 to `limit`, which is under 10^18. */
GC_INLINE bool token_count(const json_token *token, uint64_t limit, uint64_t *count,
                           gc_error *error) {
    uint64_t value = 0;
    size_t digits = 0;
    for (; digits < token->length && (unsigned)(token->text[digits] - '0') < 10; digits++)
        value = value * 10 + (unsigned)(token->text[digits] - '0');
    *count = value;
    return (token->kind == TOKEN_NUMBER && digits <= 18 && value <= limit &&
            (digits == token->length || has_zero_fraction(token, digits))) ||
           refuse_count(token, limit, error);
}
