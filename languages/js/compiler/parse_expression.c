/* Expressions (chapter 11). */
#include "languages/js/compiler/parser.h"
#include "languages/js/text/numerals.h"

static js_node *new_immediate(js_parser *p, gc_value value) {
    js_node *node = js_new_node(p, NODE_IMMEDIATE, NULL, NULL);
    node->value = value;
    return node;
}

static js_node *new_number(js_parser *p, double number) {
    js_node *node = new_immediate(p, js_unboxed(number));
    if (node->value == JS_ABSENT)
        node->kind = NODE_FLONUM, node->number = number;
    return node;
}

static js_node *new_operation(js_parser *p, js_node_kind kind, const js_token *token, js_node *a,
                              js_node *b) {
    js_node *node = js_new_node(p, kind, a, b);
    node->op = token->kind;
    node->line = token->line;
    return node;
}

static js_node *parse_array(js_parser *p) {
    js_node *elements = NULL, **tail = &elements;
    for (js_advance(p); !js_accept(p, ']'); tail = &(*tail)->next) {
        *tail = p->token.kind == ',' ? new_immediate(p, JS_ABSENT) : js_parse_assignment(p, true);
        if (p->token.kind != ']')
            js_expect(p, ',', "',' or ']'");
    }
    return js_new_node(p, NODE_ARRAY, elements, NULL);
}

static js_atom *parse_property_name(js_parser *p) {
    js_atom *name = p->token.atom;
    if (p->token.kind == TOKEN_NUMBER) {
        char numeral[JS_NUMERAL_SIZE];
        js_format_number(numeral, p->token.number);
        name = js_intern_ascii(p->c, numeral);
    } else if (p->token.kind == '[' || p->token.kind == '*') {
        JS_REJECT_NEWER(p, p->token.kind == '[' ? "a computed property name" : "a generator");
    } else if (!name) {
        js_unexpected(p, "a property's name");
    }
    js_advance(p);
    return name;
}

static js_node *parse_property(js_parser *p) {
    js_token start = p->token;
    int kind = js_at_word(p, "get") ? JS_GETTER : js_at_word(p, "set") ? JS_SETTER : 0;
    bool is_async = js_at_word(p, "async");
    js_atom *name = parse_property_name(p);
    js_node *value;
    if (js_accept(p, ':')) {
        kind = JS_VALUE_PROPERTY;
        value = js_parse_assignment(p, true);
    } else if (p->token.kind == '(' || is_async) {
        JS_REJECT_NEWER(p, "a method in an object literal");
    } else if (p->token.kind == ',' || p->token.kind == '}' || p->token.kind == '=') {
        JS_REJECT_NEWER(p, "a shorthand property");
    } else if (kind == JS_VALUE_PROPERTY) {
        js_unexpected(p, "':'");
    } else {
        name = parse_property_name(p);
        value = js_parse_function_rest(p, &start, NULL, true);
        if (value->function->parameters != (kind == JS_SETTER))
            JS_REJECT(p, "a getter takes no parameter, and a setter one");
    }
    js_node *property = new_operation(p, NODE_PROPERTY, &start, value, NULL);
    property->op = kind;
    property->atom = name;
    return property;
}

/* 11.1.5: a name may come twice only as a getter and a setter, or as values outside strict code. */
static void check_repeats(js_parser *p, const js_node *object) {
    const unsigned value = 1u << JS_VALUE_PROPERTY;
    for (const js_node *property = object->a; property; property = property->next) {
        js_atom *name = property->atom;
        unsigned seen = name->literal_owner == object ? name->literal_kinds : 0;
        unsigned kind = 1u << property->op;
        if (kind == value ? seen > value || (seen && p->function->strict) : seen & (kind | value))
            js_reject(p->c, JS_BAD_SYNTAX, property->line, "the property '%s' is defined twice",
                      js_spell(p->c, name->text));
        name->literal_owner = object;
        name->literal_kinds = seen | kind;
    }
}

static js_node *parse_object(js_parser *p) {
    js_node *properties = NULL, **tail = &properties;
    for (js_advance(p); !js_accept(p, '}'); tail = &(*tail)->next) {
        *tail = parse_property(p);
        if (p->token.kind != '}')
            js_expect(p, ',', "',' or '}'");
    }
    js_node *object = js_new_node(p, NODE_OBJECT, properties, NULL);
    check_repeats(p, object);
    return object;
}

static js_node *parse_parenthesised(js_parser *p) {
    js_advance(p);
    if (p->token.kind == ')')
        js_peek_token(p); /* which names an arrow, if one follows */
    js_node *inner = js_parse_expression(p, true);
    js_expect(p, ')', "')'");
    return inner;
}

static js_node *parse_name(js_parser *p) {
    uint32_t line = p->token.line;
    bool is_async = js_at_word(p, "async");
    js_node *node = js_new_name(p, js_parse_identifier(p));
    if (is_async && !p->token.after_newline &&
        (p->token.kind == TOKEN_FUNCTION || p->token.kind == TOKEN_NAME))
        JS_REJECT_NEWER(p, "an async function");
    if (js_text_is(node->atom->text, "await") && !p->token.after_newline &&
        p->token.kind == TOKEN_NAME)
        JS_REJECT_NEWER(p, "await");
    node->line = line;
    return node;
}

static js_node *parse_literal(js_parser *p) {
    int kind = p->token.kind;
    js_node *node;
    if (kind == TOKEN_NUMBER) {
        node = new_number(p, p->token.number);
    } else if (kind == TOKEN_NULL || kind == TOKEN_TRUE || kind == TOKEN_FALSE) {
        node = new_immediate(p, kind == TOKEN_NULL ? JS_NULL : js_boolean(kind == TOKEN_TRUE));
    } else if (kind == TOKEN_THIS) {
        node = js_new_node(p, NODE_THIS, NULL, NULL);
        p->function->uses_this = true;
    } else if (kind == TOKEN_STRING) {
        node = js_new_node(p, NODE_STRING, NULL, NULL);
        node->atom = p->token.atom;
    } else if (kind == '/' || p->token.binary == '/') {
        unsigned flags;
        node = js_new_node(p, NODE_REGEXP, NULL, NULL);
        node->atom = js_read_regexp(&p->lexer, &p->token, &flags);
        node->op = (int)flags;
    } else {
        js_unexpected(p, "an expression");
    }
    js_advance(p);
    return node;
}

static js_node *parse_primary(js_parser *p) {
    switch (p->token.kind) {
    case TOKEN_NAME:
        return parse_name(p);
    case TOKEN_FUNCTION:
        return js_parse_function(p, true);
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

static js_node *parse_arguments(js_parser *p) {
    js_node *arguments = NULL, **tail = &arguments;
    for (js_advance(p); !js_accept(p, ')'); tail = &(*tail)->next) {
        if (tail != &arguments)
            js_expect(p, ',', "',' or ')'");
        if (p->token.kind == ')')
            JS_REJECT_NEWER(p, "a comma after the last argument");
        *tail = js_parse_assignment(p, true);
    }
    return arguments;
}

/* A property that is assigned, deleted or called exposes its object. */
static void note_exposed(js_node *node) {
    if (node->kind == NODE_DOT || node->kind == NODE_INDEX)
        node->a->is_only_read_from = false;
}

static js_node *parse_call(js_parser *p, js_node *callee) {
    js_token open = p->token;
    note_exposed(callee);
    if (callee->kind == NODE_NAME && js_text_is(callee->atom->text, "eval"))
        p->function->calls_eval = p->function->uses_this = p->scope->encloses_eval = true;
    return new_operation(p, NODE_CALL, &open, callee, parse_arguments(p));
}

static js_node *parse_member(js_parser *p, js_node *object) {
    js_token open = p->token;
    js_node *member;
    object->is_only_read_from = true;
    js_advance(p);
    if (open.kind == '[') {
        member = new_operation(p, NODE_INDEX, &open, object, js_parse_expression(p, true));
        js_expect(p, ']', "']'");
    } else {
        member = new_operation(p, NODE_DOT, &open, object, NULL);
        member->atom = p->token.atom;
        if (p->token.kind < TOKEN_NAME)
            js_unexpected(p, "a property's name");
        js_advance(p);
    }
    return member;
}

static js_node *parse_left_hand_side(js_parser *p, bool allow_calls) {
    js_token first = p->token;
    js_node *node;
    if (js_accept(p, TOKEN_NEW)) {
        if (p->token.kind == '.')
            JS_REJECT_NEWER(p, "new.target");
        js_nest(p->c, first.line);
        js_node *callee = parse_left_hand_side(p, false);
        js_unnest(p->c);
        node = new_operation(p, NODE_NEW, &first, callee,
                             p->token.kind == '(' ? parse_arguments(p) : NULL);
    } else {
        node = parse_primary(p);
    }
    for (;;) {
        if (p->token.kind == '.' || p->token.kind == '[')
            node = parse_member(p, node);
        else if (p->token.kind == '(' && allow_calls)
            node = parse_call(p, node);
        else
            return node;
    }
}

js_node *js_as_target(js_parser *p, js_node *node) {
    if (node->kind == NODE_NAME) {
        js_check_binding(p, node->atom);
        node->is_assigned = true;
        node->assigns = js_name_bit(node->atom);
    } else if (node->kind == NODE_ARRAY || node->kind == NODE_OBJECT) {
        JS_REJECT_NEWER(p, "destructuring");
    } else if (node->kind != NODE_DOT && node->kind != NODE_INDEX) {
        js_reject(p->c, JS_BAD_TARGET, node->line, "only a variable or a property can be assigned");
    }
    note_exposed(node);
    return node;
}

static bool is_update(int kind) {
    return kind == TOKEN_INCREMENT || kind == TOKEN_DECREMENT;
}

static bool is_unary(int kind) {
    return kind == '+' || kind == '-' || kind == '!' || kind == '~' || kind == TOKEN_DELETE ||
           kind == TOKEN_TYPEOF || kind == TOKEN_VOID;
}

static js_node *parse_postfix(js_parser *p) {
    js_node *node = parse_left_hand_side(p, true);
    if (is_update(p->token.kind) && !p->token.after_newline) {
        node = new_operation(p, NODE_POSTFIX, &p->token, js_as_target(p, node), NULL);
        js_advance(p);
    }
    return node;
}

static js_node *parse_unary(js_parser *p) {
    if (!is_unary(p->token.kind) && !is_update(p->token.kind))
        return parse_postfix(p);
    js_token op = p->token;
    js_advance(p);
    js_nest(p->c, op.line);
    js_node *operand = parse_unary(p);
    js_unnest(p->c);
    if (is_update(op.kind))
        return new_operation(p, NODE_PREFIX, &op, js_as_target(p, operand), NULL);
    if (op.kind == '-' && operand->kind == NODE_FLONUM)
        return new_number(p, -operand->number);
    if (op.kind == '-' && operand->kind == NODE_IMMEDIATE && gc_is_fixnum(operand->value))
        return new_number(p, -(double)gc_fixnum_value(operand->value));
    if (op.kind == TOKEN_DELETE && operand->kind == NODE_NAME && p->function->strict)
        JS_REJECT(p, "strict code may not delete a variable");
    if (op.kind == TOKEN_DELETE)
        note_exposed(operand);
    return new_operation(p, NODE_UNARY, &op, operand, NULL);
}

/* From the loosest. 0 is no binary operator. */
enum {
    LOGICAL_OR = 1,
    LOGICAL_AND,
    OR,
    XOR,
    AND,
    EQUALITY,
    RELATION,
    SHIFT,
    SUM,
    PRODUCT
};
static const unsigned char precedences[TOKEN_RESERVED + 1] = {[TOKEN_OR] = LOGICAL_OR,
                                                              [TOKEN_AND] = LOGICAL_AND,
                                                              ['|'] = OR,
                                                              ['^'] = XOR,
                                                              ['&'] = AND,
                                                              [TOKEN_EQUAL] = EQUALITY,
                                                              [TOKEN_NOT_EQUAL] = EQUALITY,
                                                              [TOKEN_STRICTLY_EQUAL] = EQUALITY,
                                                              [TOKEN_STRICTLY_NOT_EQUAL] = EQUALITY,
                                                              ['<'] = RELATION,
                                                              ['>'] = RELATION,
                                                              [TOKEN_LESS_OR_EQUAL] = RELATION,
                                                              [TOKEN_GREATER_OR_EQUAL] = RELATION,
                                                              [TOKEN_IN] = RELATION,
                                                              [TOKEN_INSTANCEOF] = RELATION,
                                                              [TOKEN_SHIFT_LEFT] = SHIFT,
                                                              [TOKEN_SHIFT_RIGHT] = SHIFT,
                                                              [TOKEN_SHIFT_UNSIGNED] = SHIFT,
                                                              ['+'] = SUM,
                                                              ['-'] = SUM,
                                                              ['*'] = PRODUCT,
                                                              ['/'] = PRODUCT,
                                                              ['%'] = PRODUCT};

static js_node *parse_binary(js_parser *p, int above, bool allow_in) {
    js_node *left = parse_unary(p);
    for (;;) {
        js_token op = p->token;
        int precedence = op.kind == TOKEN_IN && !allow_in ? 0 : precedences[op.kind];
        if (precedence <= above)
            return left;
        js_nest(p->c, op.line);
        if (precedence <= LOGICAL_AND) {
            for (js_node *last = left; js_accept(p, op.kind); last = last->next)
                last->next = parse_binary(p, precedence, allow_in);
            left = new_operation(p, NODE_LOGICAL, &op, left, NULL);
        } else {
            bool compares =
                (precedence == EQUALITY || precedence == RELATION) && op.kind < TOKEN_NAME;
            js_advance(p);
            left = new_operation(p, compares ? NODE_COMPARISON : NODE_BINARY, &op, left,
                                 parse_binary(p, precedence, allow_in));
        }
        js_unnest(p->c);
    }
}

static js_node *parse_conditional_rest(js_parser *p, js_node *test, bool allow_in) {
    js_node *node = js_new_node(p, NODE_CONDITIONAL, test, js_parse_assignment(p, true));
    js_expect(p, ':', "':'");
    node->c = js_parse_assignment(p, allow_in);
    node->assigns |= node->c->assigns;
    return node;
}

static js_node *parse_assignment_rest(js_parser *p, js_node *target, bool allow_in) {
    js_token op = p->token;
    js_as_target(p, target);
    if (target->kind == NODE_DOT && target->a->kind == NODE_THIS &&
        target->atom->property_owner != p->function) {
        target->atom->property_owner = p->function;
        p->function->properties_of_this++;
    }
    js_advance(p);
    js_node *node =
        new_operation(p, NODE_ASSIGNMENT, &op, target, js_parse_assignment(p, allow_in));
    node->op = op.binary;
    return node;
}

js_node *js_parse_assignment(js_parser *p, bool allow_in) {
    js_nest(p->c, p->token.line);
    js_node *node = parse_binary(p, 0, allow_in);
    if (js_accept(p, '?'))
        node = parse_conditional_rest(p, node, allow_in);
    else if (p->token.kind == '=' || p->token.kind == TOKEN_COMPOUND_ASSIGNMENT)
        node = parse_assignment_rest(p, node, allow_in);
    js_unnest(p->c);
    return node;
}

js_node *js_parse_expression(js_parser *p, bool allow_in) {
    js_node *first = js_parse_assignment(p, allow_in);
    for (js_node *last = first; js_accept(p, ','); last = last->next)
        last->next = js_parse_assignment(p, allow_in);
    return first->next ? js_new_node(p, NODE_SEQUENCE, first, NULL) : first;
}
