/* Statements and declarations (chapter 14), but for loops. */
#include "languages/js/compiler/parser.h"

js_node *js_parse_condition(js_parser *p) {
    js_expect(p, '(', "'('");
    js_node *condition = js_parse_expression(p, true);
    js_expect(p, ')', "')'");
    return condition;
}

static js_node *parse_items(js_parser *p) {
    js_node *list = NULL, **tail = &list;
    for (; p->token.kind != '}' && p->token.kind != TOKEN_CASE && p->token.kind != TOKEN_DEFAULT;
         tail = &(*tail)->next) {
        if (p->token.kind == TOKEN_END)
            js_unexpected(p, "'}'");
        *tail = js_parse_item(p);
    }
    return list;
}

static js_node *parse_block(js_parser *p, unsigned scope_kind) {
    js_node *block = js_new_node(p, NODE_BLOCK);
    js_expect(p, '{', "'{'");
    js_open_scope(p, NULL, scope_kind);
    block->a = parse_items(p);
    block->scope = js_close_scope(p);
    js_expect(p, '}', "'}'");
    return block;
}

bool js_at_variables(js_parser *p) {
    if (p->token.word != WORD_LET)
        return p->token.kind == TOKEN_VAR || p->token.kind == TOKEN_CONST;
    int next = js_peek_token(p).kind;
    return next == TOKEN_NAME || next == '[' || next == '{';
}

static js_node *parse_declared(js_parser *p, js_role role) {
    const js_variable *last = p->in.scope->last_variable;
    js_node *target = js_parse_binding(p, role);
    for (const js_variable *v = last ? last->next : p->in.scope->variables; v; v = v->next)
        if (v->name->word == WORD_LET)
            JS_REJECT_AT(p->c, v->position, "let and const may not declare 'let'");
    return target;
}

js_node *js_parse_variables(js_parser *p, js_node **only) {
    int kind = p->token.kind;
    js_role role = kind == TOKEN_VAR ? ROLE_VAR : kind == TOKEN_CONST ? ROLE_CONST : ROLE_LET;
    js_node *node = js_begin_node(p, role == ROLE_VAR ? NODE_VAR : NODE_LEXICAL);
    js_node **tail = &node->a;
    for (bool is_first = true; is_first || js_accept(p, ','); is_first = false) {
        js_node *target = parse_declared(p, role), *value = NULL;
        if (js_accept(p, '='))
            value = js_parse_assignment(p, !only);
        if (only && is_first && (p->token.kind == TOKEN_IN || p->token.word == WORD_OF))
            *only = target;
        else if (!value && (role == ROLE_CONST || target->kind != NODE_NAME))
            JS_REJECT(p, "Missing initializer in %s declaration",
                      target->kind == NODE_NAME ? "const" : "destructuring");
        else if (!value && role == ROLE_LET)
            value = js_new_immediate(p, JS_UNDEFINED);
        if (value) {
            *tail = js_new_assignment(p, target, value);
            tail = &(*tail)->next;
        }
    }
    return node;
}

/* Sloppy code may have a plain function after a label or an if (B.3.1 and B.3.3). */
static js_node *parse_bare_function(js_parser *p) {
    if (p->in.strict || js_peek_token(p).kind == '*')
        JS_REJECT(p, "this function may be declared only in a block, or at the top level");
    return js_parse_function_declaration(p, NULL);
}

static js_node *parse_if_clause(js_parser *p) {
    if (p->token.kind != TOKEN_FUNCTION)
        return js_parse_statement(p);
    js_node *block = js_new_node(p, NODE_BLOCK);
    js_open_scope(p, NULL, SCOPE_BLOCK);
    block->a = parse_bare_function(p);
    block->scope = js_close_scope(p);
    return block;
}

/* In a loop, so that a long run of `else if` is not nesting. */
static js_node *parse_if(js_parser *p) {
    js_node *first = NULL, **tail = &first;
    do {
        js_node *node = *tail = js_begin_node(p, NODE_IF);
        node->a = js_parse_condition(p);
        node->b = parse_if_clause(p);
        if (!js_accept(p, TOKEN_ELSE))
            return first;
        tail = &node->c;
    } while (p->token.kind == TOKEN_IF);
    *tail = parse_if_clause(p);
    return first;
}

static js_node *parse_switch(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_SWITCH), **tail = &node->b;
    js_enclosing enclosing = {.statement = node, .outer = p->in.enclosing};
    node->a = js_parse_condition(p);
    js_expect(p, '{', "'{'");
    js_open_scope(p, NULL, SCOPE_BLOCK);
    p->in.enclosing = &enclosing;
    for (bool has_default = false; !js_accept(p, '}'); tail = &(*tail)->next) {
        js_node *clause = *tail = js_new_node(p, NODE_CASE);
        if (js_accept(p, TOKEN_CASE))
            clause->a = js_parse_expression(p, true);
        else if (has_default || !(has_default = js_accept(p, TOKEN_DEFAULT)))
            js_unexpected(p, "'case' or '}'");
        js_expect(p, ':', "':'");
        clause->b = parse_items(p);
    }
    p->in.enclosing = enclosing.outer;
    node->scope = js_close_scope(p);
    return node;
}

static js_node *parse_nested(js_parser *p, bool is_item);

/* The name becomes the statement. */
static js_node *parse_labelled(js_parser *p, js_node *node, bool is_item) {
    for (const js_enclosing *e = p->in.enclosing; e; e = e->outer)
        if (e->statement->kind == NODE_LABELLED && e->statement->atom == node->atom)
            JS_REJECT(p, "the label '%s' is already in use", js_spell(p->c, node->atom->text));
    js_advance(p);
    js_enclosing enclosing = {node, .body_start = p->token.start, .outer = p->in.enclosing};
    node->kind = NODE_LABELLED;
    p->in.enclosing = &enclosing;
    node->a = is_item && p->token.kind == TOKEN_FUNCTION ? parse_bare_function(p)
                                                         : parse_nested(p, is_item);
    p->in.enclosing = enclosing.outer;
    return node;
}

static js_node *parse_return(js_parser *p) {
    const js_function *function = p->in.function;
    if (function->is_static_block || (function->is_top_level && p->c->source->kind != JS_COMMONJS))
        JS_REJECT(p, "return is outside any function");
    js_node *node = js_begin_node(p, NODE_RETURN);
    node->a = js_at_statement_end(p) ? NULL : js_parse_expression(p, true);
    js_end_statement(p);
    return node;
}

static js_node *parse_throw(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_THROW);
    if (p->token.after_newline)
        JS_REJECT_AT(p->c, node->position, "throw's value must start on the same line");
    node->a = js_parse_expression(p, true);
    js_end_statement(p);
    return node;
}

static js_node *parse_catch(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_CATCH);
    js_open_scope(p, NULL, SCOPE_BLOCK);
    if (js_accept(p, '(')) {
        node->a =
            js_parse_binding(p, p->token.kind == TOKEN_NAME ? ROLE_CATCH_PARAMETER : ROLE_LET);
        js_expect(p, ')', "')'");
    }
    node->b = parse_block(p, SCOPE_CATCH_BODY);
    node->scope = js_close_scope(p);
    return node;
}

static js_node *parse_try(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_TRY);
    node->a = parse_block(p, SCOPE_BLOCK);
    if (p->token.kind == TOKEN_CATCH)
        node->b = parse_catch(p);
    if (js_accept(p, TOKEN_FINALLY))
        node->c = parse_block(p, SCOPE_BLOCK);
    else if (!node->b)
        js_unexpected(p, "'catch' or 'finally'");
    return node;
}

static js_node *parse_with(js_parser *p) {
    if (p->in.strict)
        JS_REJECT(p, "strict code may not use with");
    js_node *node = js_begin_node(p, NODE_WITH);
    node->a = js_parse_condition(p);
    node->scope = js_open_scope(p, NULL, SCOPE_WITH);
    node->b = js_parse_statement(p);
    js_close_scope(p);
    return node;
}

static js_node *parse_simple(js_parser *p, bool is_item) {
    js_node *node;
    if (p->token.kind == TOKEN_VAR) {
        node = js_parse_variables(p, NULL);
    } else if (p->token.kind == TOKEN_DEBUGGER) {
        node = js_begin_node(p, NODE_BLOCK);
    } else {
        if (p->token.kind == TOKEN_CLASS || js_at_function(p) ||
            (p->token.word == WORD_LET && js_peek_token(p).kind == '['))
            JS_REJECT(p, "this may be declared only in a block, or at the top level");
        bool is_name = p->token.kind == TOKEN_NAME;
        node = js_new_node(p, NODE_EXPRESSION);
        node->a = js_parse_expression(p, true);
        if (is_name && node->a->kind == NODE_NAME && p->token.kind == ':')
            return parse_labelled(p, node->a, is_item);
    }
    js_end_statement(p);
    return node;
}

/* `is_item` if it stands where a declaration could. */
static js_node *parse_statement(js_parser *p, bool is_item) {
    switch (p->token.kind) {
    case '{':
        return parse_block(p, SCOPE_BLOCK);
    case ';':
        return js_begin_node(p, NODE_BLOCK);
    case TOKEN_IF:
        return parse_if(p);
    case TOKEN_FOR:
    case TOKEN_WHILE:
    case TOKEN_DO:
        return js_parse_loop(p);
    case TOKEN_SWITCH:
        return parse_switch(p);
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
        return js_parse_jump(p);
    case TOKEN_RETURN:
        return parse_return(p);
    case TOKEN_THROW:
        return parse_throw(p);
    case TOKEN_TRY:
        return parse_try(p);
    case TOKEN_WITH:
        return parse_with(p);
    case TOKEN_EXPORT:
        JS_REJECT(p, "export may stand only at the top level of a module");
    default:
        return parse_simple(p, is_item);
    }
}

static js_node *parse_nested(js_parser *p, bool is_item) {
    js_nest(p->c, p->token.start);
    js_node *node = parse_statement(p, is_item);
    js_unnest(p->c);
    return node;
}

js_node *js_parse_statement(js_parser *p) {
    return parse_nested(p, false);
}

js_node *js_parse_item(js_parser *p) {
    js_node *node;
    js_nest(p->c, p->token.start);
    if (js_at_function(p)) {
        node = js_parse_function_declaration(p, NULL);
    } else if (p->token.kind == TOKEN_CLASS) {
        node = js_parse_class_declaration(p, NULL);
    } else if (js_at_variables(p)) {
        node = js_parse_variables(p, NULL);
        js_end_statement(p);
    } else {
        node = parse_statement(p, true);
    }
    js_unnest(p->c);
    return node;
}
