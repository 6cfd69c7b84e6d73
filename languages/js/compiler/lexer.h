/* Tokens, one at a time (chapter 7). */
#pragma once

#include "languages/js/compiler/compilation.h"

/* A token of one character is that character. */
typedef enum {
    TOKEN_END = 128,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_COMPOUND_ASSIGNMENT,
    TOKEN_INCREMENT,
    TOKEN_DECREMENT,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_STRICTLY_EQUAL,
    TOKEN_STRICTLY_NOT_EQUAL,
    TOKEN_LESS_OR_EQUAL,
    TOKEN_GREATER_OR_EQUAL,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_SHIFT_UNSIGNED,
    TOKEN_NAME, /* it, and the keywords after it, may name a property */
    TOKEN_BREAK,
    TOKEN_CASE,
    TOKEN_CATCH,
    TOKEN_CONTINUE,
    TOKEN_DEBUGGER,
    TOKEN_DEFAULT,
    TOKEN_DELETE,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_FALSE,
    TOKEN_FINALLY,
    TOKEN_FOR,
    TOKEN_FUNCTION,
    TOKEN_IF,
    TOKEN_IN,
    TOKEN_INSTANCEOF,
    TOKEN_NEW,
    TOKEN_NULL,
    TOKEN_RETURN,
    TOKEN_SWITCH,
    TOKEN_THIS,
    TOKEN_THROW,
    TOKEN_TRUE,
    TOKEN_TRY,
    TOKEN_TYPEOF,
    TOKEN_VAR,
    TOKEN_VOID,
    TOKEN_WHILE,
    TOKEN_WITH,
    TOKEN_RESERVED,
} js_token_kind;

typedef struct {
    int kind;
    int binary; /* of a compound assignment: its operator's token */
    uint32_t line, start, end;
    bool after_newline;
    bool has_octal; /* which strict code forbids */
    double number;
    js_atom *atom;
} js_token;

typedef struct {
    js_compilation *c;
    js_text text;
    size_t at;
    uint32_t line;
    js_list chars; /* of the name or string being read */
} js_lexer;

js_lexer js_new_lexer(js_compilation *c);
js_token js_next_token(js_lexer *lexer);

/* Only the parser knows where a slash starts a regular expression. This reads again from there. */
js_atom *js_read_regexp(js_lexer *lexer, const js_token *slash, unsigned *flags);

_Noreturn void js_reject_newer(js_compilation *c, uint32_t line, const char *what);
