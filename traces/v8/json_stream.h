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
GC_COLD bool refuse_count(const json_token *token, uint64_t limit, gc_error *error);

/* A whole number from 0 to `limit`, which is under 10^18. */
GC_INLINE bool token_count(const json_token *token, uint64_t limit, uint64_t *count,
                           gc_error *error) {
    uint64_t value = 0;
    bool valid = token->kind == TOKEN_NUMBER && token->length <= 18;
    for (size_t i = 0; valid && i < token->length; i++) {
        unsigned digit = (unsigned)(token->text[i] - '0');
        valid = digit < 10;
        value = value * 10 + digit;
    }
    *count = value;
    return (valid && value <= limit) || refuse_count(token, limit, error);
}
