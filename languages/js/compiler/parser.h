/* Recursive descent, with one token in hand. Nothing is parsed twice: a pattern, or the head of an
 * arrow, is read as an expression and then converted. The early errors that are not found here are
 * found as names are resolved. */
#pragma once

#include "languages/js/compiler/tree.h"

/* A statement that break or continue may name. */
typedef struct js_enclosing {
    js_node *statement;
    js_node *loop;       /* that a label stands before */
    uint32_t body_start; /* of a label */
    struct js_enclosing *outer;
} js_enclosing;

/* What the parser knows of the function that it is in. */
typedef struct {
    js_function *function;
    js_scope *scope;
    js_enclosing *enclosing;
    bool strict;

    /* Where the last of each ended, for what turns out to have been parameters. */
    uint32_t last_suspension, last_await_name, last_eval;
} js_context;

typedef struct {
    js_compilation *c;
    js_lexer lexer;
    js_token token;
    uint32_t last_end; /* of the token before */
    js_context in;
    js_list vars; /* of the open functions: see parse_scope.c */
    js_module *module;
    bool is_exporting;
} js_parser;

js_function *js_parse(js_compilation *c, js_module *module);

#define JS_REJECT(p, ...) JS_REJECT_AT((p)->c, (p)->token.start, __VA_ARGS__)

/* parser.c */
void js_advance(js_parser *p);
bool js_accept(js_parser *p, int kind);
bool js_accept_word(js_parser *p, js_word word);
void js_expect(js_parser *p, int kind, const char *spelling);
_Noreturn void js_unexpected(js_parser *p, const char *wanted);
js_token js_peek_token(js_parser *p);
bool js_at_statement_end(const js_parser *p);
void js_end_statement(js_parser *p);

/* A node starts at the token in hand, or at `position`. */
js_node *js_new_node(js_parser *p, js_node_kind kind);
js_node *js_node_at(js_parser *p, js_node_kind kind, uint32_t position, js_node *a, js_node *b);
js_node *js_begin_node(js_parser *p, js_node_kind kind); /* and passes that token */
js_node *js_new_immediate(js_parser *p, gc_value value);
js_node *js_new_atom(js_parser *p, js_node_kind kind, js_atom *atom);
js_node *js_new_implicit(js_parser *p, js_implicit which);
js_node *js_take_atom(js_parser *p, js_node_kind kind); /* that of the token, which it passes */
js_node *js_parse_identifier(js_parser *p);
void js_check_identifier(js_parser *p, const js_atom *name, uint32_t position);
void js_check_binding(js_parser *p, const js_atom *name, uint32_t position);

/* parse_scope.c */
js_scope *js_open_scope(js_parser *p, js_scope *scope, unsigned kind); /* a new one for NULL */
js_scope *js_close_scope(js_parser *p); /* NULL if it declares nothing */
js_variable *js_declare_name(js_parser *p, js_node *name, js_role role);
js_node *js_declare_function(js_parser *p, js_node *name, js_node *function);

/* parse_pattern.c */
js_node *js_as_simple_target(js_parser *p, js_node *node);
js_node *js_as_target(js_parser *p, js_node *node);
js_node *js_as_parameter(js_parser *p, js_node *node);
js_node *js_parse_binding(js_parser *p, js_role role);
js_node *js_parse_parameter(js_parser *p);
js_node *js_new_assignment(js_parser *p, js_node *target, js_node *value);
void js_name_anonymous(js_node *value, js_atom *name);
void js_note_exposed(js_node *member);

/* parse_literal.c */
js_node *js_new_number(js_parser *p, double number);
js_node *js_parse_primary(js_parser *p);
js_node *js_parse_elements(js_parser *p, int end, bool *ends_with_comma); /* after the bracket */
js_node *js_parse_template(js_parser *p, js_node *tag);
/* The head of a literal's or a class's member. Returns the kind of function if it must be one. */
js_node *js_parse_member_head(js_parser *p, js_function_kind *kind);
js_node *js_parse_method(js_parser *p, const js_node *member, js_function_kind kind);

/* parse_expression.c. `in` is no operator in the head of a for. */
js_node *js_parse_expression(js_parser *p, bool allow_in);
js_node *js_parse_assignment(js_parser *p, bool allow_in);
js_node *js_parse_left_hand_side(js_parser *p);
js_node *js_new_super_call(js_parser *p);

/* parse_function.c */
js_node *js_new_function(js_parser *p, js_function_kind kind, unsigned context, uint32_t start);
js_context js_enter_function(js_parser *p, js_function *function); /* returns what to go back to */
void js_parse_function_rest(js_parser *p, js_function *function);  /* from the parameters on */
bool js_at_function(js_parser *p);
js_node *js_parse_function_expression(js_parser *p);
js_node *js_parse_function_declaration(js_parser *p, js_node *default_name);
js_node *js_parse_arrow(js_parser *p, js_node *head, uint32_t start, bool allow_in);
js_node *js_parse_static_block(js_parser *p);

/* parse_class.c */
js_node *js_parse_class(js_parser *p);
js_node *js_parse_class_declaration(js_parser *p, js_node *default_name);

/* parse_statement.c */
js_node *js_parse_item(js_parser *p); /* a statement or a declaration */
js_node *js_parse_statement(js_parser *p);
js_node *js_parse_condition(js_parser *p);
bool js_at_variables(js_parser *p);
/* In the head of a for, `only` is set to the binding if it is alone and `in` or `of` follows. */
js_node *js_parse_variables(js_parser *p, js_node **only);

/* parse_loop.c */
js_node *js_parse_loop(js_parser *p);
js_node *js_parse_jump(js_parser *p);

/* parse_module.c */
js_node *js_parse_module_item(js_parser *p);
void js_export_variable(js_parser *p, const js_node *name);
