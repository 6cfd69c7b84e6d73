/* Primary expressions (13.2). */
#include "languages/js/compiler/parser.h"
#include "languages/js/text/numerals.h"

js_node *js_new_number(js_parser *p, double number) {
    js_node *node = js_new_immediate(p, js_unboxed(number));
    if (node->value == JS_ABSENT)
        node->kind = NODE_FLONUM, node->number = number;
    return node;
}

static js_node *parse_spread(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_SPREAD);
    node->a = js_parse_assignment(p, true);
    node->before_comma = p->token.kind == ',';
    return node;
}

js_node *js_parse_elements(js_parser *p, int end, bool *ends_with_comma) {
    js_node *elements = NULL, **tail = &elements;
    for (; !js_accept(p, end); tail = &(*tail)->next) {
        *tail = p->token.kind == TOKEN_ELLIPSIS      ? parse_spread(p)
                : p->token.kind == ',' && end == ']' ? js_new_immediate(p, JS_ABSENT)
                                                     : js_parse_assignment(p, true);
        if (ends_with_comma)
            *ends_with_comma = p->token.kind != end;
        if (p->token.kind != end)
            js_expect(p, ',', end == ']' ? "',' or ']'" : "',' or ')'");
    }
    return elements;
}

static js_node *parse_array(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_ARRAY);
    node->a = js_parse_elements(p, ']', NULL);
    return node;
}

static js_atom *numeral_as_key(js_parser *p) {
    char numeral[JS_NUMERAL_SIZE];
    if (p->token.kind == TOKEN_BIGINT && p->token.atom->text.chars[0] != '0')
        return p->token.atom;
    js_format_number(numeral, p->token.number);
    return js_intern_ascii(p->c, numeral);
}

static bool starts_key(int kind) {
    return kind >= TOKEN_NAME || kind == '[' || kind == TOKEN_STRING || kind == TOKEN_NUMBER ||
           kind == TOKEN_BIGINT || kind == TOKEN_PRIVATE_NAME;
}

static void parse_key(js_parser *p, js_node *member) {
    int kind = p->token.kind;
    if (!starts_key(kind))
        js_unexpected(p, "a property's name");
    if (js_accept(p, '[')) {
        member->is_computed = true;
        member->a = js_parse_assignment(p, true);
        js_expect(p, ']', "']'");
        return;
    }
    if (kind == TOKEN_NUMBER || kind == TOKEN_BIGINT)
        p->token.atom = numeral_as_key(p);
    member->a = js_take_atom(p, kind == TOKEN_PRIVATE_NAME ? NODE_NAME : NODE_STRING);
}

js_node *js_parse_member_head(js_parser *p, js_function_kind *kind) {
    js_node *member = js_new_node(p, NODE_PROPERTY);
    int word = p->token.word;
    bool is_async = false;
    if (word == WORD_ASYNC || word == WORD_GET || word == WORD_SET) {
        js_token next = js_peek_token(p);
        if (word == WORD_ASYNC)
            is_async = !next.after_newline && (starts_key(next.kind) || next.kind == '*');
        else if (starts_key(next.kind))
            member->op = word == WORD_GET ? JS_GETTER : JS_SETTER;
        if (is_async || member->op)
            js_advance(p);
    }
    if (js_accept(p, '*'))
        *kind = is_async ? JS_ASYNC_GENERATOR : JS_GENERATOR;
    else
        *kind = is_async ? JS_ASYNC_FUNCTION : JS_METHOD;
    parse_key(p, member);
    if ((*kind != JS_METHOD || member->op) && p->token.kind != '(')
        js_unexpected(p, "'('");
    return member;
}

js_node *js_parse_method(js_parser *p, const js_node *member, js_function_kind kind) {
    unsigned context =
        JS_IN_FUNCTION | JS_IN_METHOD | (kind == JS_DERIVED_CLASS ? JS_IN_DERIVED_CONSTRUCTOR : 0);
    js_node *node = js_new_function(p, kind, context, member->position);
    js_parse_function_rest(p, node->function);
    const js_node *first = node->function->parameters;
    if (member->op == JS_GETTER
            ? first != NULL
            : member->op && (!first || first->next || first->kind == NODE_SPREAD))
        JS_REJECT_AT(p->c, member->position, "a getter takes no parameter, and a setter one");
    if (!member->is_computed)
        node->function->name =
            member->op
                ? js_prefixed(p->c, member->op == JS_GETTER ? "get " : "set ", member->a->atom)
                : member->a->atom;
    return node;
}

/* With a default it is good only in a pattern, which resolving checks. */
static js_node *parse_shorthand(js_parser *p, const js_node *key) {
    js_check_identifier(p, key->atom, key->position);
    js_node *value = js_node_at(p, NODE_NAME, key->position, NULL, NULL);
    value->atom = key->atom;
    if (js_accept(p, '=')) {
        value = js_new_assignment(p, value, js_parse_assignment(p, true));
        value->kind = NODE_DEFAULT;
    }
    return value;
}

/* The home object of methods that use super is a variable, in a scope around the literal. */
static void give_home(js_parser *p, js_node *object, js_function *method) {
    method->home = js_new_atom(p, NODE_NAME, js_intern_ascii(p->c, "%object"));
    if (!object->scope) {
        object->scope = js_allocate(p->c, sizeof *object->scope);
        js_add_variable(p->c, object->scope, method->home->atom, ROLE_INTERNAL, object->position);
    }
}

static js_node *parse_property(js_parser *p, js_node *object) {
    bool is_name = p->token.kind == TOKEN_NAME;
    js_function_kind kind;
    js_node *property = js_parse_member_head(p, &kind), *key = property->a;
    if (key->kind == NODE_NAME && !property->is_computed)
        JS_REJECT_AT(p->c, key->position, "only a class may have a private name");
    if (p->token.kind == '(') {
        property->b = js_parse_method(p, property, kind);
        if (property->b->function->uses_super)
            give_home(p, object, property->b->function);
    } else if (is_name && p->token.kind != ':') {
        property->b = parse_shorthand(p, key);
    } else {
        js_expect(p, ':', "':'");
        property->b = js_parse_assignment(p, true);
        property->is_prototype = !property->is_computed && js_text_is(key->atom->text, "__proto__");
        if (!property->is_computed && !property->is_prototype)
            js_name_anonymous(property->b, key->atom);
    }
    return property;
}

static js_node *parse_object(js_parser *p) {
    js_node *object = js_begin_node(p, NODE_OBJECT), **tail = &object->a;
    for (; !js_accept(p, '}'); tail = &(*tail)->next) {
        *tail = p->token.kind == TOKEN_ELLIPSIS ? parse_spread(p) : parse_property(p, object);
        if (p->token.kind != '}')
            js_expect(p, ',', "',' or '}'");
    }
    return object;
}

static js_node **append(js_node **tail, js_node *node) {
    *tail = node;
    return &node->next;
}

js_node *js_parse_template(js_parser *p, js_node *tag) {
    js_node *node = js_new_node(p, tag ? NODE_STRINGS : NODE_TEMPLATE);
    js_node **cooked = &node->a, **raw = &node->b, **arguments = &node->next;
    for (;;) {
        bool is_tail = p->token.is_tail;
        if (tag)
            raw = append(raw, js_new_atom(p, NODE_STRING, js_raw_template(&p->lexer, &p->token)));
        else if (!p->token.atom)
            JS_REJECT(p, "a template without a tag has a bad escape");
        cooked = append(cooked, js_take_atom(p, NODE_STRING));
        if (is_tail)
            return tag ? js_node_at(p, NODE_CALL, node->position, tag, node) : node;
        js_node *substitution = js_parse_expression(p, true);
        if (tag)
            arguments = append(arguments, substitution);
        else
            cooked = append(cooked, substitution);
        if (p->token.kind != '}')
            js_unexpected(p, "'}'");
        js_read_template(&p->lexer, &p->token);
    }
}

static js_node *parse_parenthesised(js_parser *p) {
    uint32_t position = p->token.start;
    bool is_only_head = true;
    js_advance(p);
    js_node *node = js_parse_elements(p, ')', &is_only_head);
    if (p->token.kind == TOKEN_ARROW)
        return js_node_at(p, NODE_ARROW_HEAD, position, node, NULL);
    for (const js_node *part = node; part; part = part->next)
        is_only_head |= part->kind == NODE_SPREAD;
    if (is_only_head || !node)
        js_unexpected(p, "'=>'");
    if (node->next)
        node = js_node_at(p, NODE_SEQUENCE, position, node, NULL);
    node->is_parenthesised = true;
    return node;
}

static js_node *parse_name(js_parser *p) {
    bool is_async = p->token.word == WORD_ASYNC;
    if (js_at_function(p))
        return js_parse_function_expression(p);
    js_node *node = js_parse_identifier(p);
    node->is_async = is_async && !p->token.after_newline;
    if (node->is_async && p->token.kind == TOKEN_NAME && js_peek_token(p).kind == TOKEN_ARROW) {
        node->kind = NODE_ARROW_HEAD;
        node->a = js_parse_identifier(p);
    }
    return node;
}

static js_node *parse_literal(js_parser *p) {
    int kind = p->token.kind;
    js_node *node;
    if (kind == TOKEN_NUMBER) {
        node = js_new_number(p, p->token.number);
    } else if (kind == TOKEN_NULL || kind == TOKEN_TRUE || kind == TOKEN_FALSE) {
        node = js_new_immediate(p, kind == TOKEN_NULL ? JS_NULL : js_boolean(kind == TOKEN_TRUE));
    } else if (kind == TOKEN_THIS) {
        node = js_new_implicit(p, IMPLICIT_THIS);
    } else if (kind == TOKEN_STRING || kind == TOKEN_BIGINT) {
        node = js_new_atom(p, kind == TOKEN_STRING ? NODE_STRING : NODE_BIGINT, p->token.atom);
    } else if (kind == '/' || p->token.binary == '/') {
        unsigned flags;
        node = js_new_atom(p, NODE_REGEXP, js_read_regexp(&p->lexer, &p->token, &flags));
        node->op = (uint8_t)flags;
    } else {
        js_unexpected(p, "an expression");
    }
    js_advance(p);
    return node;
}

js_node *js_parse_primary(js_parser *p) {
    switch (p->token.kind) {
    case TOKEN_NAME:
        return parse_name(p);
    case TOKEN_FUNCTION:
        return js_parse_function_expression(p);
    case TOKEN_CLASS:
        return js_parse_class(p);
    case TOKEN_TEMPLATE:
        return js_parse_template(p, NULL);
    case '(':
        return parse_parenthesised(p);
    case '[':
        return parse_array(p);
    case '{':
        return parse_object(p);
    default:
        return parse_literal(p);
    }
}
