/* Classes (15.7). The fields become the statements of two functions, one for each instance and one
 * for the class itself. What those and the methods need of the class is in variables of its scope.
 */
#include "languages/js/compiler/parser.h"

#include <stdio.h>

typedef struct {
    js_class *class;
    js_node **members, **statements[2]; /* the tails of those lists */
    uint32_t fields;
} builder;

static js_variable *declare_internal(js_parser *p, js_class *class, const char *name) {
    return js_add_variable(p->c, &class->scope, js_intern_ascii(p->c, name), ROLE_INTERNAL,
                           p->token.start);
}

static js_node *name_of(js_parser *p, const js_variable *variable) {
    return js_new_atom(p, NODE_NAME, variable->name);
}

static void give_home(js_parser *p, js_class *class, js_function *function, bool is_static) {
    if (!function->uses_super)
        return;
    if (!class->homes[is_static])
        class->homes[is_static] = declare_internal(p, class, is_static ? "%class" : "%prototype");
    function->home = name_of(p, class->homes[is_static]);
}

static js_function *initialiser_of(js_parser *p, builder *b, bool is_static) {
    js_node **node = &b->class->initialisers[is_static];
    if (!b->statements[is_static]) {
        *node = js_new_function(p, JS_METHOD, JS_IN_FUNCTION | JS_IN_METHOD | JS_IN_FIELD,
                                p->token.start);
        (*node)->function->name = js_intern_ascii(
            p->c, is_static ? "<static_initializer>" : "<instance_members_initializer>");
        b->statements[is_static] = &(*node)->function->body;
    }
    return (*node)->function;
}

static void add_statement(builder *b, bool is_static, js_node *statement) {
    *b->statements[is_static] = statement;
    b->statements[is_static] = &statement->next;
}

static void add_member(builder *b, js_node *member) {
    *b->members = member;
    b->members = &member->next;
}

static bool is_private(const js_node *member) {
    return !member->is_computed && member->a->kind == NODE_NAME;
}

static bool has_name(const js_node *member, const char *name) {
    return !member->is_computed && member->a->kind == NODE_STRING &&
           js_text_is(member->a->atom->text, name);
}

/* A computed key is evaluated with the class, and kept for the initialiser. */
static void keep_key(js_parser *p, builder *b, js_node *field) {
    char name[24];
    snprintf(name, sizeof name, "%%key %u", (unsigned)field->position);
    js_node *key = js_node_at(p, NODE_PROPERTY, field->position, field->a, NULL);
    key->is_computed = true;
    key->var = declare_internal(p, b->class, name);
    add_member(b, key);
    field->a = name_of(p, key->var);
}

static void parse_field(js_parser *p, builder *b, js_node *field) {
    if (has_name(field, "constructor"))
        JS_REJECT_AT(p->c, field->position, "a field may not be named 'constructor'");
    js_context outer = js_enter_function(p, initialiser_of(p, b, field->is_static));
    field->b = js_accept(p, '=') ? js_parse_assignment(p, true) : js_new_immediate(p, JS_UNDEFINED);
    p->in = outer;
    js_end_statement(p);
    if (field->is_computed)
        keep_key(p, b, field);
    else
        js_name_anonymous(field->b, field->a->atom);
    add_statement(b, field->is_static, js_node_at(p, NODE_FIELD, field->position, field, NULL));
    b->fields += !field->is_static;
}

/* An object has a class's private methods if it has the class's brand, which is its first field. */
static void add_brand(js_parser *p, builder *b, bool is_static) {
    js_function *initialiser = initialiser_of(p, b, is_static);
    js_variable *brand = declare_internal(p, b->class, is_static ? "%static brand" : "%brand");
    js_node *field = js_new_node(p, NODE_PROPERTY), *others = initialiser->body;
    field->a = name_of(p, brand);
    field->b = js_new_immediate(p, JS_UNDEFINED);
    initialiser->body = js_node_at(p, NODE_FIELD, field->position, field, NULL);
    initialiser->body->next = others;
    if (!others)
        b->statements[is_static] = &initialiser->body->next;
    b->class->brands[is_static] = brand;
    b->fields += !is_static;
}

static js_function_kind constructor_kind(const js_class *class) {
    return class->heritage ? JS_DERIVED_CLASS : JS_BASE_CLASS;
}

static void parse_method(js_parser *p, builder *b, js_node *member, js_function_kind kind) {
    js_class *class = b->class;
    if (member->is_static || !has_name(member, "constructor")) {
        member->b = js_parse_method(p, member, kind);
        give_home(p, class, member->b->function, member->is_static);
        add_member(b, member);
        if (is_private(member) && !class->brands[member->is_static])
            add_brand(p, b, member->is_static);
        return;
    }
    if (class->constructor || kind != JS_METHOD || member->op)
        JS_REJECT_AT(p->c, member->position,
                     "a class has one constructor, which is a plain method");
    class->constructor = js_parse_method(p, member, constructor_kind(class));
    give_home(p, class, class->constructor->function, false);
}

static void declare_private(js_parser *p, js_class *class, const js_node *member) {
    const js_node *name = member->a;
    if (js_text_is(name->atom->text, "#constructor"))
        JS_REJECT_AT(p->c, name->position, "a private name may not be '#constructor'");
    js_add_variable(p->c, &class->scope, name->atom, ROLE_PRIVATE, name->position)->number =
        1 << member->op | (member->is_static ? 8 : 0);
}

static bool accept_static(js_parser *p) {
    if (p->token.word != WORD_STATIC)
        return false;
    int next = js_peek_token(p).kind;
    return next != '(' && next != '=' && next != ';' && next != '}' && js_accept(p, TOKEN_NAME);
}

static void parse_member(js_parser *p, builder *b) {
    bool is_static = accept_static(p);
    if (is_static && p->token.kind == '{') {
        js_context outer = js_enter_function(p, initialiser_of(p, b, true));
        add_statement(b, true, js_parse_static_block(p));
        p->in = outer;
        return;
    }
    js_function_kind kind;
    js_node *member = js_parse_member_head(p, &kind);
    member->is_static = is_static;
    if (is_static && has_name(member, "prototype"))
        JS_REJECT_AT(p->c, member->position, "a static member may not be named 'prototype'");
    if (is_private(member))
        declare_private(p, b->class, member);
    if (p->token.kind == '(')
        parse_method(p, b, member, kind);
    else
        parse_field(p, b, member);
}

static js_node *default_constructor(js_parser *p, const js_class *class, uint32_t start) {
    js_node *node = js_new_function(p, constructor_kind(class), JS_IN_FUNCTION, start);
    if (class->heritage) {
        node->function->forwards_arguments = true;
        node->function->body = js_node_at(p, NODE_EXPRESSION, start, js_new_super_call(p), NULL);
        node->function->body->a->position = start;
    }
    return node;
}

/* With the closing brace in hand. */
static void finish_class(js_parser *p, const builder *b, uint32_t start) {
    js_class *class = b->class;
    if (!class->constructor)
        class->constructor = default_constructor(p, class, start);
    js_function *constructor = class->constructor->function;
    constructor->name = class->self ? class->self->name : NULL;
    constructor->source_start = start;
    constructor->source_end = p->token.end;
    constructor->properties_of_this += b->fields;
    for (int is_static = 0; is_static < 2; is_static++)
        if (class->initialisers[is_static])
            give_home(p, class, class->initialisers[is_static]->function, is_static);
    if (class->initialisers[false]) {
        class->fields = declare_internal(p, class, "%initialiser");
        constructor->fields = name_of(p, class->fields);
    }
}

js_node *js_parse_class(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_CLASS);
    js_class *class = node->definition = js_allocate(p->c, sizeof *class);
    builder b = {.class = class, .members = &class->members};
    bool was_strict = p->in.strict;
    p->in.strict = true;
    js_nest(p->c, node->position);
    js_open_scope(p, &class->scope, SCOPE_BLOCK);
    if (p->token.kind != '{' && p->token.kind != TOKEN_EXTENDS) {
        js_node *name = js_parse_identifier(p);
        js_check_binding(p, name->atom, name->position);
        class->self = js_declare_name(p, name, ROLE_CONST);
    }
    if (js_accept(p, TOKEN_EXTENDS))
        class->heritage = js_parse_left_hand_side(p);
    js_expect(p, '{', "'{'");
    while (p->token.kind != '}')
        if (!js_accept(p, ';'))
            parse_member(p, &b);
    finish_class(p, &b, node->position);
    js_close_scope(p);
    js_unnest(p->c);
    p->in.strict = was_strict;
    js_advance(p);
    return node;
}

js_node *js_parse_class_declaration(js_parser *p, js_node *default_name) {
    js_node *class = js_parse_class(p), *name = default_name;
    const js_variable *self = class->definition->self;
    if (self)
        name = name_of(p, self), name->position = self->position;
    else if (!name)
        JS_REJECT_AT(p->c, class->position, "a class that is declared needs a name");
    js_name_anonymous(class, js_intern_ascii(p->c, "default"));
    js_declare_name(p, name, ROLE_LET);
    return js_node_at(p, NODE_LEXICAL, class->position, js_new_assignment(p, name, class), NULL);
}
