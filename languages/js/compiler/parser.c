/* Tokens, nodes and identifiers, for the rest of the parser. */
#include "languages/js/compiler/parser.h"

static void show_token(const js_parser *p) {
    const js_token *token = &p->token;
    js_seen_token seen = {
        .spelling = {p->lexer.text.chars + token->start, token->end - token->start},
        .line = js_line_of(p->c, token->start)};
    bool is_whole_template = token->is_tail && seen.spelling.chars[0] == '`';
    seen.is_string = token->atom && (token->kind == TOKEN_STRING || is_whole_template);
    if (seen.is_string)
        seen.string = token->atom->text;
    p->c->source->see(p->c->source->watcher, &seen);
}

void js_advance(js_parser *p) {
    if (p->token.has_octal && p->in.strict)
        JS_REJECT(p, "strict code may not have octal numbers or escapes");
    if (p->c->source->see)
        show_token(p);
    p->last_end = p->token.end;
    js_next_token(&p->lexer, &p->token);
}

bool js_accept(js_parser *p, int kind) {
    if (p->token.kind != kind)
        return false;
    js_advance(p);
    return true;
}

bool js_accept_word(js_parser *p, js_word word) {
    return p->token.word == (int)word && js_accept(p, TOKEN_NAME);
}

js_token js_peek_token(js_parser *p) {
    js_token next;
    js_next_token(&p->lexer, &next);
    p->lexer.at = p->token.end;
    return next;
}

void js_unexpected(js_parser *p, const char *wanted) {
    js_text text = {p->lexer.text.chars + p->token.start, p->token.end - p->token.start};
    if (p->token.kind == TOKEN_END)
        JS_REJECT(p, "expected %s, but the source ends", wanted);
    JS_REJECT(p, "expected %s, but found '%s'", wanted, js_spell(p->c, text));
}

void js_expect(js_parser *p, int kind, const char *spelling) {
    if (!js_accept(p, kind))
        js_unexpected(p, spelling);
}

/* 12.10 */
bool js_at_statement_end(const js_parser *p) {
    int kind = p->token.kind;
    return kind == ';' || kind == '}' || kind == TOKEN_END || p->token.after_newline;
}

void js_end_statement(js_parser *p) {
    if (!js_at_statement_end(p))
        js_unexpected(p, "';'");
    js_accept(p, ';');
}

js_node *js_node_at(js_parser *p, js_node_kind kind, uint32_t position, js_node *a, js_node *b) {
    js_node *node = js_allocate(p->c, sizeof *node);
    node->kind = (uint8_t)kind;
    node->position = position;
    node->a = a;
    node->b = b;
    return node;
}

js_node *js_new_node(js_parser *p, js_node_kind kind) {
    return js_node_at(p, kind, p->token.start, NULL, NULL);
}

js_node *js_begin_node(js_parser *p, js_node_kind kind) {
    js_node *node = js_new_node(p, kind);
    js_advance(p);
    return node;
}

js_node *js_new_immediate(js_parser *p, gc_value value) {
    js_node *node = js_new_node(p, NODE_IMMEDIATE);
    node->value = value;
    return node;
}

js_node *js_new_atom(js_parser *p, js_node_kind kind, js_atom *atom) {
    js_node *node = js_new_node(p, kind);
    node->atom = atom;
    return node;
}

js_node *js_new_implicit(js_parser *p, js_implicit which) {
    js_node *node = js_new_node(p, NODE_NAME);
    node->op = (uint8_t)which;
    return node;
}

js_node *js_take_atom(js_parser *p, js_node_kind kind) {
    js_node *node = js_new_atom(p, kind, p->token.atom);
    js_advance(p);
    return node;
}

static bool is_reserved_here(const js_parser *p, int word) {
    const js_function *function = p->in.function;
    if (word == WORD_AWAIT)
        return js_is_async(function) || function->is_static_block ||
               p->c->source->kind == JS_MODULE;
    return (word > TOKEN_NAME && word <= TOKEN_RESERVED) || (word >= WORD_LET && p->in.strict) ||
           (word == WORD_YIELD && js_is_generator(function));
}

void js_check_identifier(js_parser *p, const js_atom *name, uint32_t position) {
    if (is_reserved_here(p, name->word))
        JS_REJECT_AT(p->c, position, "'%s' is a reserved word %s", js_spell(p->c, name->text),
                     name->word >= WORD_LET && p->in.strict ? "in strict code" : "here");
    if (name->word == WORD_AWAIT)
        p->in.last_await_name = position + 1;
}

void js_check_binding(js_parser *p, const js_atom *name, uint32_t position) {
    js_check_identifier(p, name, position);
    if (p->in.strict && (name->word == WORD_EVAL || name->word == WORD_ARGUMENTS))
        JS_REJECT_AT(p->c, position, "strict code may not bind or assign '%s'",
                     js_spell(p->c, name->text));
}

js_node *js_parse_identifier(js_parser *p) {
    if (p->token.kind != TOKEN_NAME)
        js_unexpected(p, "a name");
    js_check_identifier(p, p->token.atom, p->token.start);
    return js_take_atom(p, NODE_NAME);
}
