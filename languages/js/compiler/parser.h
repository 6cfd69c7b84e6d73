/* Recursive descent, with one token in hand. It finds all the early errors of chapter 16. */
#pragma once

#include "languages/js/compiler/scopes.h"

/* A statement that break or continue may name. */
typedef struct js_enclosing {
    js_node *statement;
    struct js_enclosing *outer;
} js_enclosing;

typedef struct {
    js_compilation *c;
    js_lexer lexer;
    js_token token;
    js_function *function;
    js_scope *scope;
    js_enclosing *enclosing;
} js_parser;

js_function *js_parse(js_compilation *c);

#define JS_REJECT(p, ...) js_reject((p)->c, JS_BAD_SYNTAX, (p)->token.line, __VA_ARGS__)
#define JS_REJECT_NEWER(p, what) js_reject_newer((p)->c, (p)->token.line, what)

/* parser.c */
void js_advance(js_parser *p);
bool js_accept(js_parser *p, int kind);
void js_expect(js_parser *p, int kind, const char *spelling);
_Noreturn void js_unexpected(js_parser *p, const char *wanted);
js_token js_peek_token(const js_parser *p);
bool js_at_word(const js_parser *p, const char *word);

js_node *js_new_node(js_parser *p, js_node_kind kind, js_node *a, js_node *b);
js_node *js_new_name(js_parser *p, js_atom *name);
js_atom *js_parse_identifier(js_parser *p);
js_atom *js_parse_binding(js_parser *p);
void js_check_binding(js_parser *p, const js_atom *name);
/* From the parameters on. `start` is the token that the function began with. */
js_node *js_parse_function_rest(js_parser *p, const js_token *start, js_atom *name,
                                bool is_expression);
js_node *js_parse_function(js_parser *p, bool is_expression);

/* parse_expression.c. `in` is no operator in the head of a for. */
js_node *js_parse_expression(js_parser *p, bool allow_in);
js_node *js_parse_assignment(js_parser *p, bool allow_in);
js_node *js_as_target(js_parser *p, js_node *node);

/* parse_statement.c */
js_node *js_parse_statement(js_parser *p);
