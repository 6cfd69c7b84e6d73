/* Loops, break and continue (14.7 to 14.9). */
#include "languages/js/compiler/parser.h"

static void parse_body(js_parser *p, js_node *loop) {
    uint32_t start = loop->position;
    for (js_enclosing *e = p->in.enclosing; e && e->body_start && e->body_start == start;
         e = e->outer) {
        e->loop = loop;
        start = e->statement->position;
    }
    js_enclosing enclosing = {.statement = loop, .loop = loop, .outer = p->in.enclosing};
    p->in.enclosing = &enclosing;
    loop->c = js_parse_statement(p);
    p->in.enclosing = enclosing.outer;
    p->in.function->has_loop = true;
}

/* A block of the two statements. */
static js_node *with_start(js_parser *p, js_node *start, js_node *loop) {
    start->next = loop;
    return js_node_at(p, NODE_BLOCK, loop->position, start, NULL);
}

/* With `in` or `of` in hand. `variables` is what declared the target, if anything did. */
static js_node *parse_for_each(js_parser *p, js_node *node, js_node *target, js_node *variables) {
    bool is_of = p->token.kind != TOKEN_IN, has_value = variables && variables->a;
    if (has_value && /* B.3.5 */
        (is_of || p->in.strict || variables->kind != NODE_VAR || target->kind != NODE_NAME))
        JS_REJECT(p, "the variable of a for-in or for-of may not have an initialiser");
    if (node->is_async && !is_of)
        js_unexpected(p, "'of'");
    js_advance(p);
    node->kind = is_of ? NODE_FOR_OF : NODE_FOR_IN;
    node->a = variables ? target : js_as_target(p, target);
    node->b = is_of ? js_parse_assignment(p, true) : js_parse_expression(p, true);
    js_expect(p, ')', "')'");
    parse_body(p, node);
    node->scope = js_close_scope(p);
    return has_value ? with_start(p, variables, node) : node;
}

static js_node *parse_for_rest(js_parser *p, js_node *node, js_node *start) {
    if (node->is_async)
        js_unexpected(p, "'of'");
    js_expect(p, ';', "';'");
    node->a = p->token.kind == ';' ? NULL : js_parse_expression(p, true);
    js_expect(p, ';', "';'");
    node->b = p->token.kind == ')' ? NULL : js_parse_expression(p, true);
    js_expect(p, ')', "')'");
    parse_body(p, node);
    js_scope *scope = js_close_scope(p);
    if (!start)
        return node;
    js_node *block = with_start(p, start, node);
    block->scope = scope;
    node->is_declared = scope && scope->variables->role == ROLE_LET;
    return block;
}

static js_node *parse_for(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_FOR);
    node->is_async = js_is_async(p->in.function) && js_accept_word(p, WORD_AWAIT);
    p->in.function->awaits |= node->is_async;
    js_expect(p, '(', "'('");
    js_open_scope(p, NULL, SCOPE_BLOCK);
    if (p->token.kind == ';')
        return parse_for_rest(p, node, NULL);
    if (js_at_variables(p)) {
        js_node *only = NULL, *variables = js_parse_variables(p, &only);
        return only ? parse_for_each(p, node, only, variables) : parse_for_rest(p, node, variables);
    }
    int word = p->token.word;
    js_node *start = js_parse_expression(p, false);
    bool is_ambiguous =
        word == WORD_LET || (word == WORD_ASYNC && start->kind == NODE_NAME && !node->is_async);
    if (p->token.kind == TOKEN_IN || (p->token.word == WORD_OF && !is_ambiguous))
        return parse_for_each(p, node, start, NULL);
    /* Like a var, it has no completion value. */
    return parse_for_rest(p, node, js_node_at(p, NODE_VAR, start->position, start, NULL));
}

js_node *js_parse_loop(js_parser *p) {
    if (p->token.kind == TOKEN_FOR)
        return parse_for(p);
    js_node *node = js_begin_node(p, p->token.kind == TOKEN_DO ? NODE_DO : NODE_FOR);
    if (node->kind == NODE_FOR)
        node->a = js_parse_condition(p);
    parse_body(p, node);
    if (node->kind == NODE_DO) {
        js_expect(p, TOKEN_WHILE, "'while'");
        node->a = js_parse_condition(p);
        js_accept(p, ';');
    }
    return node;
}

static bool is_target(const js_enclosing *e, const js_atom *label, bool is_break) {
    if (e->statement->kind == NODE_LABELLED)
        return e->statement->atom == label;
    return !label && (is_break || e->loop);
}

js_node *js_parse_jump(js_parser *p) {
    bool is_break = p->token.kind == TOKEN_BREAK;
    js_node *node = js_begin_node(p, is_break ? NODE_BREAK : NODE_CONTINUE);
    const js_atom *label = js_at_statement_end(p) ? NULL : js_parse_identifier(p)->atom;
    const js_enclosing *e = p->in.enclosing;
    while (e && !is_target(e, label, is_break))
        e = e->outer;
    if (!e && !label)
        JS_REJECT_AT(p->c, node->position, "%s is outside any loop",
                     is_break ? "break" : "continue");
    if (!e)
        JS_REJECT_AT(p->c, node->position, "no statement around this has the label '%s'",
                     js_spell(p->c, label->text));
    if (label && !is_break && !e->loop)
        JS_REJECT_AT(p->c, node->position, "continue names '%s', which is not a loop",
                     js_spell(p->c, label->text));
    node->target = is_break ? e->statement : e->loop;
    js_end_statement(p);
    return node;
}
