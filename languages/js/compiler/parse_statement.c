/* Statements (chapter 12). */
#include "languages/js/compiler/parser.h"

/* 7.9 */
static bool at_statement_end(const js_parser *p) {
    int kind = p->token.kind;
    return kind == ';' || kind == '}' || kind == TOKEN_END || p->token.after_newline;
}

static void end_statement(js_parser *p) {
    if (!at_statement_end(p))
        js_unexpected(p, "';'");
    js_accept(p, ';');
}

/* Takes the keyword that the statement starts with. */
static js_node *begin(js_parser *p, js_node_kind kind) {
    js_node *node = js_new_node(p, kind, NULL, NULL);
    js_advance(p);
    return node;
}

static js_node *parse_condition(js_parser *p) {
    js_expect(p, '(', "'('");
    js_node *condition = js_parse_expression(p, true);
    js_expect(p, ')', "')'");
    return condition;
}

static js_node *parse_statements(js_parser *p) {
    js_node *list = NULL, **tail = &list;
    for (; p->token.kind != '}' && p->token.kind != TOKEN_CASE && p->token.kind != TOKEN_DEFAULT;
         tail = &(*tail)->next) {
        if (p->token.kind == TOKEN_END)
            js_unexpected(p, "'}'");
        *tail = js_parse_statement(p);
    }
    return list;
}

static js_node *parse_block(js_parser *p) {
    js_node *block = js_new_node(p, NODE_BLOCK, NULL, NULL);
    js_expect(p, '{', "'{'");
    block->a = parse_statements(p);
    js_expect(p, '}', "'}'");
    return block;
}

static js_node *declare(js_parser *p, js_atom *name) {
    *JS_APPEND(p->c, &p->function->scope.declared, js_atom *) = name;
    return js_new_name(p, name);
}

/* `only` is set to the name, if there is just one. */
static js_node *parse_variables(js_parser *p, bool allow_in, js_atom **only) {
    js_node *node = begin(p, NODE_VAR), **tail = &node->a;
    size_t count = 0;
    do {
        js_node *name = declare(p, js_parse_binding(p));
        *only = count++ ? NULL : name->atom;
        if (js_accept(p, '=')) {
            js_as_target(p, name);
            *tail = js_new_node(p, NODE_ASSIGNMENT, name, js_parse_assignment(p, allow_in));
            (*tail)->line = name->line;
            tail = &(*tail)->next;
        }
    } while (js_accept(p, ','));
    return node;
}

static js_node *parse_declaration(js_parser *p) {
    if (p->function->strict && p->c->depth > p->function->body_depth + 1)
        JS_REJECT_NEWER(p, "a function declared in a block of strict code");
    js_node *function = js_parse_function(p, false);
    js_node *name = js_as_target(p, declare(p, function->function->name));
    js_node *node = js_new_node(p, NODE_DECLARATION, name, function);
    node->line = function->line;
    return node;
}

static js_node *parse_inside(js_parser *p, js_node *statement, js_node *(*parse)(js_parser *)) {
    js_enclosing enclosing = {statement, p->enclosing};
    p->enclosing = &enclosing;
    js_node *inner = parse(p);
    p->enclosing = enclosing.outer;
    return inner;
}

/* In a loop, so that a long run of `else if` is not nesting. */
static js_node *parse_if(js_parser *p) {
    js_node *first = NULL, **tail = &first;
    do {
        js_node *node = *tail = begin(p, NODE_IF);
        node->a = parse_condition(p);
        node->b = js_parse_statement(p);
        if (!js_accept(p, TOKEN_ELSE))
            return first;
        tail = &node->c;
    } while (p->token.kind == TOKEN_IF);
    *tail = js_parse_statement(p);
    return first;
}

static void reject_let(js_parser *p) {
    if (!js_at_word(p, "let"))
        return;
    js_token next = js_peek_token(p);
    if (!next.after_newline && (next.kind == TOKEN_NAME || next.kind == '[' || next.kind == '{'))
        JS_REJECT_NEWER(p, "let");
}

static js_node *parse_for(js_parser *p) {
    js_node *node = begin(p, NODE_FOR), *start = NULL;
    js_atom *only = NULL;
    js_expect(p, '(', "'('");
    reject_let(p);
    if (p->token.kind == TOKEN_VAR)
        node->a = parse_variables(p, false, &only);
    else if (p->token.kind != ';')
        start = js_parse_expression(p, false);
    if (js_at_word(p, "of"))
        JS_REJECT_NEWER(p, "for-of");
    if ((only || start) && js_accept(p, TOKEN_IN)) {
        node->kind = NODE_FOR_IN;
        node->b = js_as_target(p, only ? js_new_name(p, only) : start);
        node->c = js_parse_expression(p, true);
    } else {
        if (start)
            node->a = js_new_node(p, NODE_VAR, start, NULL); /* it has no completion value either */
        js_expect(p, ';', "';'");
        node->b = p->token.kind == ';' ? NULL : js_parse_expression(p, true);
        js_expect(p, ';', "';'");
        node->c = p->token.kind == ')' ? NULL : js_parse_expression(p, true);
    }
    js_expect(p, ')', "')'");
    node->d = parse_inside(p, node, js_parse_statement);
    return node;
}

static js_node *parse_while(js_parser *p) {
    js_node *node = begin(p, NODE_FOR);
    node->b = parse_condition(p);
    node->d = parse_inside(p, node, js_parse_statement);
    return node;
}

static js_node *parse_do(js_parser *p) {
    js_node *node = begin(p, NODE_DO);
    node->d = parse_inside(p, node, js_parse_statement);
    js_expect(p, TOKEN_WHILE, "'while'");
    node->b = parse_condition(p);
    js_accept(p, ';');
    return node;
}

static js_node *parse_cases(js_parser *p) {
    js_node *cases = NULL, **tail = &cases;
    for (bool has_default = false; !js_accept(p, '}'); tail = &(*tail)->next) {
        js_node *node = *tail = js_new_node(p, NODE_CASE, NULL, NULL);
        if (js_accept(p, TOKEN_CASE))
            node->a = js_parse_expression(p, true);
        else if (has_default || !(has_default = js_accept(p, TOKEN_DEFAULT)))
            js_unexpected(p, "'case' or '}'");
        js_expect(p, ':', "':'");
        node->b = parse_statements(p);
    }
    return cases;
}

static js_node *parse_switch(js_parser *p) {
    js_node *node = begin(p, NODE_SWITCH);
    node->a = parse_condition(p);
    js_expect(p, '{', "'{'");
    node->b = parse_inside(p, node, parse_cases);
    return node;
}

static bool is_loop(const js_node *node) {
    return node->kind == NODE_FOR || node->kind == NODE_DO || node->kind == NODE_FOR_IN;
}

static js_node *find_label(const js_parser *p, const js_atom *label) {
    for (const js_enclosing *e = p->enclosing; e; e = e->outer)
        if (e->statement->atom == label)
            return e->statement;
    return NULL;
}

static js_node *parse_jump(js_parser *p, js_node_kind kind) {
    js_node *node = begin(p, kind);
    js_atom *label = at_statement_end(p) ? NULL : js_parse_identifier(p);
    if (label && !(node->target = find_label(p, label)))
        JS_REJECT(p, "no statement around this has the label '%s'", js_spell(p->c, label->text));
    if (label && kind == NODE_CONTINUE && !node->target->op)
        JS_REJECT(p, "continue names '%s', which is not a loop", js_spell(p->c, label->text));
    /* A label's loop is the outermost one inside it. */
    js_node *labelled = node->target;
    for (const js_enclosing *e = p->enclosing; e && e->statement != labelled; e = e->outer) {
        bool fits =
            is_loop(e->statement) || (kind == NODE_BREAK && e->statement->kind == NODE_SWITCH);
        if (fits && (label ? kind == NODE_CONTINUE : !node->target))
            node->target = e->statement;
    }
    if (!node->target)
        js_reject(p->c, JS_BAD_SYNTAX, node->line, "%s is outside any loop",
                  kind == NODE_BREAK ? "break" : "continue");
    end_statement(p);
    return node;
}

/* After the name. `op` is set if a loop follows, after any more labels. */
static js_node *parse_labelled(js_parser *p, js_atom *label) {
    if (find_label(p, label))
        JS_REJECT(p, "the label '%s' is already in use", js_spell(p->c, label->text));
    js_node *node = begin(p, NODE_LABELLED);
    node->atom = label;
    js_lexer ahead = p->lexer;
    js_token next = p->token;
    while (next.kind == TOKEN_NAME && js_next_token(&ahead).kind == ':')
        next = js_next_token(&ahead);
    node->op = next.kind == TOKEN_FOR || next.kind == TOKEN_WHILE || next.kind == TOKEN_DO;
    node->a = parse_inside(p, node, js_parse_statement);
    return node;
}

static js_node *parse_return(js_parser *p) {
    if (p->function->is_top_level)
        JS_REJECT(p, "return is outside any function");
    js_node *node = begin(p, NODE_RETURN);
    node->a = at_statement_end(p) ? NULL : js_parse_expression(p, true);
    end_statement(p);
    return node;
}

static js_node *parse_throw(js_parser *p) {
    js_node *node = begin(p, NODE_THROW);
    if (p->token.after_newline)
        js_reject(p->c, JS_BAD_SYNTAX, node->line, "throw's value must start on the same line");
    node->a = js_parse_expression(p, true);
    end_statement(p);
    return node;
}

/* A catch's scope, if it has a name to bind, or else a with's. */
static js_node *parse_in_scope(js_parser *p, js_node *owner, js_atom *name) {
    js_scope *scope = owner->scope = js_allocate(p->c, sizeof *scope);
    *scope = (js_scope){
        .kind = name ? SCOPE_CATCH : SCOPE_WITH, .parent = p->scope, .function = p->function};
    if (name)
        *JS_APPEND(p->c, &scope->declared, js_atom *) = name;
    p->scope = scope;
    js_node *body = name ? parse_block(p) : js_parse_statement(p);
    js_close_scope(p->c, scope);
    p->scope = scope->parent;
    return body;
}

static js_node *parse_try(js_parser *p) {
    js_node *node = begin(p, NODE_TRY);
    node->a = parse_block(p);
    if (js_accept(p, TOKEN_CATCH)) {
        if (p->token.kind == '{')
            JS_REJECT_NEWER(p, "a catch without a name");
        js_expect(p, '(', "'('");
        js_atom *name = js_parse_binding(p);
        js_expect(p, ')', "')'");
        node->b = parse_in_scope(p, node, name);
    }
    if (js_accept(p, TOKEN_FINALLY))
        node->c = parse_block(p);
    else if (!node->b)
        js_unexpected(p, "'catch' or 'finally'");
    return node;
}

static js_node *parse_with(js_parser *p) {
    if (p->function->strict)
        JS_REJECT(p, "strict code may not use with");
    js_node *node = begin(p, NODE_WITH);
    node->a = parse_condition(p);
    node->b = parse_in_scope(p, node, NULL);
    return node;
}

static js_node *parse_simple(js_parser *p) {
    js_node *node;
    js_atom *only;
    if (p->token.kind == TOKEN_VAR) {
        node = parse_variables(p, true, &only);
    } else if (p->token.kind == TOKEN_DEBUGGER) {
        node = begin(p, NODE_BLOCK);
    } else {
        reject_let(p);
        if (p->token.kind == TOKEN_NAME && js_peek_token(p).kind == ':')
            return parse_labelled(p, js_parse_identifier(p));
        node = js_new_node(p, NODE_EXPRESSION, NULL, NULL);
        node->a = js_parse_expression(p, true);
    }
    end_statement(p);
    return node;
}

static js_node *parse_statement(js_parser *p) {
    switch (p->token.kind) {
    case '{':
        return parse_block(p);
    case ';':
        return begin(p, NODE_BLOCK);
    case TOKEN_FUNCTION:
        return parse_declaration(p);
    case TOKEN_IF:
        return parse_if(p);
    case TOKEN_FOR:
        return parse_for(p);
    case TOKEN_WHILE:
        return parse_while(p);
    case TOKEN_DO:
        return parse_do(p);
    case TOKEN_SWITCH:
        return parse_switch(p);
    case TOKEN_BREAK:
        return parse_jump(p, NODE_BREAK);
    case TOKEN_CONTINUE:
        return parse_jump(p, NODE_CONTINUE);
    case TOKEN_RETURN:
        return parse_return(p);
    case TOKEN_THROW:
        return parse_throw(p);
    case TOKEN_TRY:
        return parse_try(p);
    case TOKEN_WITH:
        return parse_with(p);
    default:
        return parse_simple(p);
    }
}

js_node *js_parse_statement(js_parser *p) {
    js_nest(p->c, p->token.line);
    js_node *node = parse_statement(p);
    js_unnest(p->c);
    return node;
}
