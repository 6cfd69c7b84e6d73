/* Tokens, names, functions and whole programs (chapters 13 and 14). */
#include "languages/js/compiler/parser.h"

#include <string.h>

static js_text text_of(const js_parser *p, const js_token *token) {
    return (js_text){p->lexer.text.chars + token->start, token->end - token->start};
}

static void reject_octal(js_parser *p) {
    JS_REJECT(p, "strict code may not have octal numbers or escapes");
}

void js_advance(js_parser *p) {
    if (p->token.has_octal && p->function->strict)
        reject_octal(p);
    p->token = js_next_token(&p->lexer);
}

bool js_accept(js_parser *p, int kind) {
    if (p->token.kind != kind)
        return false;
    js_advance(p);
    return true;
}

js_token js_peek_token(const js_parser *p) {
    js_lexer ahead = p->lexer;
    return js_next_token(&ahead);
}

bool js_at_word(const js_parser *p, const char *word) {
    return p->token.kind >= TOKEN_NAME && js_text_is(p->token.atom->text, word);
}

void js_unexpected(js_parser *p, const char *wanted) {
    static const char *const newer[][2] = {{"class", "a class"},
                                           {"const", "const"},
                                           {"import", "a module's import"},
                                           {"export", "a module's export"},
                                           {"super", "super"}};
    for (size_t i = 0; i < sizeof newer / sizeof *newer; i++)
        if (js_at_word(p, newer[i][0]))
            JS_REJECT_NEWER(p, newer[i][1]);
    if (p->token.kind == TOKEN_END)
        JS_REJECT(p, "expected %s, but the source ends", wanted);
    JS_REJECT(p, "expected %s, but found '%s'", wanted, js_spell(p->c, text_of(p, &p->token)));
}

void js_expect(js_parser *p, int kind, const char *spelling) {
    if (!js_accept(p, kind))
        js_unexpected(p, spelling);
}

js_node *js_new_node(js_parser *p, js_node_kind kind, js_node *a, js_node *b) {
    js_node *node = js_allocate(p->c, sizeof *node);
    *node = (js_node){.kind = kind, .line = p->token.line, .a = a, .b = b};
    for (; a; a = a->next)
        node->assigns |= a->assigns;
    for (; b; b = b->next)
        node->assigns |= b->assigns;
    return node;
}

js_node *js_new_name(js_parser *p, js_atom *name) {
    js_node *node = js_new_node(p, NODE_NAME, NULL, NULL);
    node->atom = name;
    js_add_reference(p->scope, node);
    return node;
}

static void check_identifier(js_parser *p, const js_atom *name) {
    static const char *const reserved[] = {"implements", "interface", "let",
                                           "package",    "private",   "protected",
                                           "public",     "static",    "yield"};
    for (size_t i = 0; p->function->strict && i < sizeof reserved / sizeof *reserved; i++)
        if (js_text_is(name->text, reserved[i]))
            JS_REJECT(p, "'%s' is a reserved word in strict code", reserved[i]);
}

void js_check_binding(js_parser *p, const js_atom *name) {
    check_identifier(p, name);
    if (p->function->strict &&
        (js_text_is(name->text, "eval") || js_text_is(name->text, "arguments")))
        JS_REJECT(p, "strict code may not bind or assign '%s'", js_spell(p->c, name->text));
}

js_atom *js_parse_identifier(js_parser *p) {
    js_atom *name = p->token.atom;
    if (p->token.kind != TOKEN_NAME)
        js_unexpected(p, "a name");
    check_identifier(p, name);
    js_advance(p);
    return name;
}

js_atom *js_parse_binding(js_parser *p) {
    if (p->token.kind == '[' || p->token.kind == '{')
        JS_REJECT_NEWER(p, "destructuring");
    if (p->token.kind == TOKEN_NAME)
        js_check_binding(p, p->token.atom);
    return js_parse_identifier(p);
}

/* Statements up to `end`, of which the first may be directives (14.1). */
static js_node *parse_body(js_parser *p, int end) {
    js_node *body = NULL, **tail = &body;
    bool in_prologue = true, saw_octal = false;
    p->function->body_depth = p->c->depth;
    for (; p->token.kind != end; tail = &(*tail)->next) {
        js_token first = p->token;
        *tail = js_parse_statement(p);
        in_prologue &= first.kind == TOKEN_STRING && (*tail)->a->kind == NODE_STRING;
        if (!in_prologue)
            continue;
        saw_octal |= first.has_octal;
        if (js_text_is(first.atom->text, "use strict") &&
            first.end - first.start == strlen("'use strict'"))
            p->function->strict = true;
        if (saw_octal && p->function->strict)
            reject_octal(p);
    }
    return body;
}

static js_function *open_function(js_parser *p, bool strict) {
    js_function *function = js_allocate(p->c, sizeof *function);
    function->scope = (js_scope){.kind = SCOPE_FUNCTION, .parent = p->scope, .function = function};
    function->strict = strict;
    function->line = p->token.line;
    p->function = function;
    p->scope = &function->scope;
    p->enclosing = NULL;
    return function;
}

static void parse_parameters(js_parser *p, js_function *function) {
    js_expect(p, '(', "'('");
    while (p->token.kind != ')') {
        if (function->parameters++)
            js_expect(p, ',', "',' or ')'");
        if (p->token.kind == ')')
            JS_REJECT_NEWER(p, "a comma after the last parameter");
        js_atom *name = js_parse_binding(p);
        *JS_APPEND(p->c, &function->scope.declared, js_atom *) = name;
        if (p->token.kind == '=')
            JS_REJECT_NEWER(p, "a default parameter");
    }
    js_advance(p);
}

/* After the body, which is what says that a function is strict. */
static void check_strict_head(js_parser *p, const js_function *function) {
    js_atom **parameters = function->scope.declared.items;
    uint32_t line = p->token.line;
    p->token.line = function->line;
    if (function->name)
        js_check_binding(p, function->name);
    for (uint32_t i = 0; i < function->parameters; i++) {
        js_check_binding(p, parameters[i]);
        if (parameters[i]->variable->parameter != (int32_t)i)
            JS_REJECT(p, "a strict function may not have two parameters named '%s'",
                      js_spell(p->c, parameters[i]->text));
    }
    p->token.line = line;
}

js_node *js_parse_function_rest(js_parser *p, const js_token *start, js_atom *name,
                                bool is_expression) {
    js_node *node = js_new_node(p, NODE_FUNCTION, NULL, NULL);
    js_enclosing *enclosing = p->enclosing;
    js_function *function = node->function = open_function(p, p->function->strict);
    function->name = name;
    function->is_expression = is_expression;
    function->source_start = start->start;
    parse_parameters(p, function);

    /* Function's parameters and body must each stand alone. */
    size_t body_start =
        function->scope.parent->function->is_top_level ? p->c->source->body_start : 0;
    if (body_start && p->token.start != body_start)
        JS_REJECT(p, "the parameters are not a list of names");
    js_expect(p, '{', "'{'");
    function->body = parse_body(p, '}');
    function->source_end = p->token.end;
    if (body_start && p->token.end + 1 != p->lexer.text.length)
        JS_REJECT(p, "the body has a '}' too many");

    js_close_scope(p->c, &function->scope);
    if (function->strict)
        check_strict_head(p, function);
    p->scope = function->scope.parent;
    p->function = p->scope->function;
    p->enclosing = enclosing;
    js_advance(p);
    return node;
}

js_node *js_parse_function(js_parser *p, bool is_expression) {
    js_token start = p->token;
    js_advance(p);
    if (p->token.kind == '*')
        JS_REJECT_NEWER(p, "a generator");
    js_atom *name = is_expression && p->token.kind == '(' ? NULL : js_parse_binding(p);
    /* What Function makes is named "anonymous", but does not bind that. */
    bool is_dynamic = p->c->source->body_start && p->function->is_top_level;
    return js_parse_function_rest(p, &start, name, is_expression && !is_dynamic);
}

js_function *js_parse(js_compilation *c) {
    js_parser p = {.c = c, .lexer = js_new_lexer(c), .token.line = 1};
    js_function *program = open_function(&p, c->source->strict);
    program->is_top_level = true;
    js_advance(&p);
    program->body = parse_body(&p, TOKEN_END);
    js_close_scope(c, &program->scope);
    return program;
}
