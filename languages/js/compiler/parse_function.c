/* Functions of every kind, and whole sources (chapters 15 and 16). */
#include "languages/js/compiler/parser.h"

#include <string.h>

js_node *js_new_function(js_parser *p, js_function_kind kind, unsigned context, uint32_t start) {
    js_node *node = js_node_at(p, NODE_FUNCTION, start, NULL, NULL);
    js_function *function = node->function = js_allocate(p->c, sizeof *function);
    function->scope.kind = SCOPE_FUNCTION;
    function->body_scope = &function->scope;
    function->owner = function;
    function->outermost = UINT32_MAX;
    function->kind = kind;
    function->context = context;
    function->source_start = function->source_end = start;
    function->stamp = js_new_stamp(p->c);
    function->strict = p->in.strict;
    function->has_simple_parameters = true;
    return node;
}

static js_node *new_arrow(js_parser *p, js_function_kind kind, uint32_t start) {
    js_node *node = js_new_function(p, kind, p->in.function->context, start);
    node->function->is_arrow = true;
    node->function->owner = p->in.function->owner;
    return node;
}

js_context js_enter_function(js_parser *p, js_function *function) {
    js_context outer = p->in;
    p->in = (js_context){.function = function, .scope = outer.scope, .strict = outer.strict};
    js_open_scope(p, &function->scope, SCOPE_FUNCTION);
    return outer;
}

/* Statements up to `end`, of which the first may be directives (11.2.1). */
static js_node *parse_statements(js_parser *p, int end) {
    js_function *function = p->in.function;
    bool is_module = function->is_top_level && p->c->source->kind == JS_MODULE;
    js_node *body = NULL, **tail = &body;
    bool in_prologue = true, saw_octal = false;
    for (; p->token.kind != end; tail = &(*tail)->next) {
        js_token first = p->token;
        if (first.kind == TOKEN_END)
            js_unexpected(p, "'}'");
        *tail = is_module ? js_parse_module_item(p) : js_parse_item(p);
        in_prologue = in_prologue && first.kind == TOKEN_STRING && (*tail)->a->kind == NODE_STRING;
        if (!in_prologue)
            continue;
        saw_octal |= first.has_octal;
        if (js_text_is(first.atom->text, "use strict") &&
            first.end - first.start == strlen("'use strict'")) {
            if (!function->has_simple_parameters)
                JS_REJECT_AT(p->c, first.start,
                             "'use strict' needs parameters that are plain names");
            p->in.strict = function->strict = true;
        }
        if (saw_octal && function->strict)
            JS_REJECT_AT(p->c, first.start, "strict code may not have octal numbers or escapes");
    }
    return body;
}

/* After the parameters. */
static void begin_body(js_parser *p, uint32_t last_suspension) {
    js_function *function = p->in.function;
    if (last_suspension > function->source_start)
        JS_REJECT_AT(p->c, last_suspension, "parameters may not yield or await");
    for (const js_node *node = function->parameters; node; node = node->next)
        function->has_simple_parameters &= node->kind == NODE_NAME;
    if (function->has_parameter_expressions)
        function->body_scope = js_open_scope(p, NULL, SCOPE_BODY);
}

/* The head is checked once more here, as it is the body that says a function is strict. */
static void end_body(js_parser *p) {
    js_function *function = p->in.function;
    bool may_repeat = function->has_simple_parameters && !function->strict && !function->is_arrow &&
                      !(function->context & JS_IN_METHOD);
    for (js_variable *v = function->scope.variables; v && v->role == ROLE_PARAMETER; v = v->next) {
        js_check_binding(p, v->name, v->position);
        v->may_repeat = may_repeat;
    }
    if (function->has_parameter_expressions)
        js_close_scope(p);
    js_close_scope(p);
}

/* It leaves the closing brace in hand. */
static void parse_braced_body(js_parser *p) {
    js_expect(p, '{', "'{'");
    p->in.function->body = parse_statements(p, '}');
    p->in.function->source_end = p->token.end;
}

void js_parse_function_rest(js_parser *p, js_function *function) {
    /* Function's parameters and body must each stand alone. */
    size_t body_start = p->in.function->is_top_level ? p->c->source->body_start : 0;
    js_context outer = js_enter_function(p, function);
    js_expect(p, '(', "'('");
    for (js_node **tail = &function->parameters; !js_accept(p, ')'); tail = &(*tail)->next) {
        *tail = js_parse_parameter(p);
        if (p->token.kind != ')')
            js_expect(p, ',', "',' or ')'");
    }
    if (body_start && p->token.start != body_start)
        JS_REJECT(p, "the parameters are not a list of names");
    begin_body(p, p->in.last_suspension);
    parse_braced_body(p);
    if (body_start && p->token.end + 1 < p->lexer.text.length)
        JS_REJECT(p, "the body has a '}' too many");
    end_body(p);
    p->in = outer;
    js_advance(p);
}

bool js_at_function(js_parser *p) {
    if (p->token.word != WORD_ASYNC)
        return p->token.kind == TOKEN_FUNCTION;
    js_token next = js_peek_token(p);
    return next.kind == TOKEN_FUNCTION && !next.after_newline;
}

/* Up to the name. */
static js_node *parse_keywords(js_parser *p) {
    uint32_t start = p->token.start;
    bool is_async = js_accept_word(p, WORD_ASYNC);
    js_advance(p);
    js_function_kind kind = js_accept(p, '*') ? (is_async ? JS_ASYNC_GENERATOR : JS_GENERATOR)
                                              : (is_async ? JS_ASYNC_FUNCTION : JS_FUNCTION);
    return js_new_function(p, kind, JS_IN_FUNCTION, start);
}

/* By the words that `reserver` reserves, and the function's own strictness. */
static void check_name(js_parser *p, const js_function *function, js_function *reserver) {
    js_context context = p->in;
    p->in.function = reserver;
    p->in.strict = function->strict;
    js_check_binding(p, function->name, function->source_start);
    p->in = context;
}

js_node *js_parse_function_expression(js_parser *p) {
    js_node *node = parse_keywords(p);
    js_function *function = node->function;
    if (p->token.kind == TOKEN_NAME) {
        function->name = p->token.atom;
        js_advance(p);
    }
    /* What Function makes is named "anonymous", but does not bind that. */
    function->binds_name =
        function->name && !(p->c->source->body_start && p->in.function->is_top_level);
    js_parse_function_rest(p, function);
    if (function->name)
        check_name(p, function, function);
    return node;
}

js_node *js_parse_function_declaration(js_parser *p, js_node *default_name) {
    js_node *node = parse_keywords(p);
    js_node *name = default_name && p->token.kind == '(' ? default_name : js_parse_identifier(p);
    node->function->name = name == default_name ? js_intern_ascii(p->c, "default") : name->atom;
    js_parse_function_rest(p, node->function);
    if (name != default_name)
        check_name(p, node->function, p->in.function);
    return js_declare_function(p, name, node);
}

static js_node *parameters_in(js_parser *p, js_node *head) {
    bool is_async_call = head->kind == NODE_CALL && head->is_async;
    if (p->token.after_newline ||
        !(head->kind == NODE_NAME || head->kind == NODE_ARROW_HEAD || is_async_call))
        JS_REJECT(p, "'=>' must follow parameters, on the same line");
    return head->kind == NODE_NAME ? head : is_async_call ? head->b : head->a;
}

js_node *js_parse_arrow(js_parser *p, js_node *head, uint32_t start, bool allow_in) {
    bool is_async = head->kind != NODE_NAME && head->is_async;
    js_node *node = new_arrow(p, is_async ? JS_ASYNC_FUNCTION : JS_METHOD, start);
    js_function *function = node->function;
    function->parameters = parameters_in(p, head);
    function->calls_eval = p->in.last_eval > start;
    if (is_async && p->in.last_await_name > start)
        JS_REJECT(p, "'await' is a reserved word in an async function's parameters");
    js_context outer = js_enter_function(p, function);
    for (js_node *parameter = function->parameters; parameter; parameter = parameter->next)
        js_as_parameter(p, parameter);
    begin_body(p, outer.last_suspension);
    js_advance(p);
    bool is_braced = p->token.kind == '{';
    if (is_braced) {
        parse_braced_body(p);
    } else {
        function->body = js_new_node(p, NODE_RETURN);
        function->body->a = js_parse_assignment(p, allow_in);
        function->source_end = p->last_end;
    }
    end_body(p);
    p->in = outer;
    if (is_braced)
        js_advance(p);
    return node;
}

/* It has vars of its own, so it is an arrow that the class's static initialiser calls. */
js_node *js_parse_static_block(js_parser *p) {
    js_node *node = new_arrow(p, JS_METHOD, p->token.start);
    node->function->is_static_block = true;
    js_context outer = js_enter_function(p, node->function);
    parse_braced_body(p);
    end_body(p);
    p->in = outer;
    js_advance(p);
    js_node *call = js_node_at(p, NODE_CALL, node->position, node, NULL);
    return js_node_at(p, NODE_EXPRESSION, node->position, call, NULL);
}

static void declare_commonjs_parameters(js_parser *p) {
    static const char *const names[] = {"exports", "require", "module", "__filename", "__dirname"};
    js_node **tail = &p->in.function->parameters;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++, tail = &(*tail)->next)
        *tail = js_as_parameter(p, js_new_atom(p, NODE_NAME, js_intern_ascii(p->c, names[i])));
}

js_function *js_parse(js_compilation *c, js_module *module) {
    js_source_kind kind = c->source->kind;
    js_parser p = {.c = c, .lexer = js_new_lexer(c), .module = module};
    p.in.strict = c->source->strict || kind == JS_MODULE;
    unsigned context = kind == JS_DIRECT_EVAL ? c->source->context
                       : kind == JS_COMMONJS  ? JS_IN_FUNCTION
                                              : 0;
    js_function *program =
        js_new_function(&p, kind == JS_MODULE ? JS_ASYNC_FUNCTION : JS_METHOD, context, 0)
            ->function;
    program->is_top_level = true;
    js_enter_function(&p, program);
    if (kind == JS_COMMONJS)
        declare_commonjs_parameters(&p);
    js_advance(&p);
    program->body = parse_statements(&p, TOKEN_END);
    program->source_end = p.token.end;
    end_body(&p);
    return program;
}
