/* Tokens, one at a time (chapter 12). */
#pragma once

#include "languages/js/compiler/compilation.h"

/* A token of one character is that character. */
typedef enum {
    TOKEN_END = 128,
    TOKEN_NUMBER,
    TOKEN_BIGINT,
    TOKEN_STRING,
    TOKEN_TEMPLATE, /* its text up to the next substitution, or to its end */
    TOKEN_PRIVATE_NAME,
    TOKEN_ARROW,
    TOKEN_ELLIPSIS,
    TOKEN_OPTIONAL,
    TOKEN_COMPOUND_ASSIGNMENT,
    TOKEN_INCREMENT,
    TOKEN_DECREMENT,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_STRICTLY_EQUAL,
    TOKEN_STRICTLY_NOT_EQUAL,
    TOKEN_LESS_OR_EQUAL,
    TOKEN_GREATER_OR_EQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_COALESCE,
    TOKEN_EXPONENT,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_SHIFT_UNSIGNED,
    TOKEN_NAME, /* it, and the keywords after it, may name a property */
    TOKEN_BREAK,
    TOKEN_CASE,
    TOKEN_CATCH,
    TOKEN_CLASS,
    TOKEN_CONST,
    TOKEN_CONTINUE,
    TOKEN_DEBUGGER,
    TOKEN_DEFAULT,
    TOKEN_DELETE,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_EXPORT,
    TOKEN_EXTENDS,
    TOKEN_FALSE,
    TOKEN_FINALLY,
    TOKEN_FOR,
    TOKEN_FUNCTION,
    TOKEN_IF,
    TOKEN_IMPORT,
    TOKEN_IN,
    TOKEN_INSTANCEOF,
    TOKEN_NEW,
    TOKEN_NULL,
    TOKEN_RETURN,
    TOKEN_SUPER,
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
    TOKEN_RESERVED, /* enum, and any keyword that is spelt with an escape */
} js_token_kind;

/* Names that mean something in some places. Their token is TOKEN_NAME. */
typedef enum {
    WORD_ARGUMENTS = TOKEN_RESERVED + 1,
    WORD_AS,
    WORD_ASSERT,
    WORD_ASYNC,
    WORD_AWAIT,
    WORD_EVAL,
    WORD_FROM,
    WORD_GET,
    WORD_META,
    WORD_OF,
    WORD_SET,
    WORD_TARGET,
    WORD_UNDEFINED,
    WORD_LET, /* from here on, strict code reserves them */
    WORD_STATIC,
    WORD_YIELD,
    WORD_RESERVED
} js_word;

typedef struct {
    int kind;
    int word;   /* of a name that is spelt without escapes */
    int binary; /* of a compound assignment: its operator's token */
    uint32_t start, end;
    bool after_newline;
    bool has_octal; /* which strict code forbids */
    bool is_tail;   /* of a template */
    double number;
    js_atom *atom; /* NULL for a template's text that has a bad escape */
} js_token;

typedef struct {
    js_compilation *c;
    js_text text;
    uint32_t at;
    js_list chars; /* of the token being read */
} js_lexer;

js_lexer js_new_lexer(js_compilation *c);
void js_next_token(js_lexer *lexer, js_token *token);

/* Only the parser knows where a slash starts a regular expression, and where a brace takes a
 * template up again. These read once more from that token. */
js_atom *js_read_regexp(js_lexer *lexer, js_token *slash, unsigned *flags);
void js_read_template(js_lexer *lexer, js_token *token);

js_atom *js_raw_template(js_lexer *lexer, const js_token *token);
