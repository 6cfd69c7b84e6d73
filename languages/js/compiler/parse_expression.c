/* Calls, members and operators (13.3 to 13.16). */
#include "languages/js/compiler/parser.h"

static js_node *new_operation(js_parser *p, js_node_kind kind, int op, uint32_t position,
                              js_node *a, js_node *b) {
    js_node *node = js_node_at(p, kind, position, a, b);
    node->op = (uint8_t)op;
    return node;
}

static js_node *parse_arguments(js_parser *p) {
    js_expect(p, '(', "'('");
    return js_parse_elements(p, ')', NULL);
}

static js_node *parse_call(js_parser *p, js_node *callee, bool is_optional) {
    bool is_named = callee->kind == NODE_NAME || callee->kind == NODE_DOT;
    js_node *call =
        js_node_at(p, NODE_CALL, is_named ? callee->position : p->token.start, callee, NULL);
    call->is_optional = is_optional;
    call->is_async = callee->kind == NODE_NAME && callee->is_async && !callee->is_parenthesised;
    js_note_exposed(callee);
    if (js_is_direct_eval(call)) {
        p->in.function->calls_eval = p->in.function->owner->uses_super = true;
        p->in.function->owner->super_calls += 2;
        p->in.last_eval = p->token.end;
    }
    call->b = parse_arguments(p);
    return call;
}

/* After the dot. */
static js_node *parse_property_name(js_parser *p, js_node_kind kind) {
    if (p->token.kind < TOKEN_NAME)
        js_unexpected(p, "a property's name");
    return js_take_atom(p, kind);
}

static js_node *parse_subscript(js_parser *p) {
    js_advance(p);
    js_node *key = js_parse_expression(p, true);
    js_expect(p, ']', "']'");
    return key;
}

static js_node *parse_member(js_parser *p, js_node *object, bool is_optional) {
    js_node *member;
    if (p->token.kind == '[') {
        member = js_new_node(p, NODE_INDEX);
        js_node *key = member->b = parse_subscript(p);
        if (key->kind == NODE_STRING && !js_may_be_index(key->atom))
            member->kind = NODE_DOT, member->atom = key->atom, member->b = NULL;
    } else {
        if (!is_optional)
            js_advance(p);
        if (p->token.kind == TOKEN_PRIVATE_NAME) {
            member = js_new_node(p, NODE_PRIVATE);
            member->b = js_take_atom(p, NODE_NAME);
        } else {
            member = parse_property_name(p, NODE_DOT);
        }
    }
    member->a = object;
    member->is_optional = is_optional;
    object->is_only_read_from = true;
    return member;
}

js_node *js_new_super_call(js_parser *p) {
    static const js_implicit needs[] = {IMPLICIT_CALLEE, IMPLICIT_NEW_TARGET, IMPLICIT_THIS,
                                        IMPLICIT_FIELDS};
    js_node *node = js_new_node(p, NODE_SUPER_CALL), **tail = &node->a;
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++, tail = &(*tail)->next)
        *tail = js_new_implicit(p, needs[i]);
    return node;
}

static js_node *parse_super(js_parser *p, bool allow_calls) {
    bool is_call = js_peek_token(p).kind == '(' && allow_calls;
    if (!(p->in.function->context & (is_call ? JS_IN_DERIVED_CONSTRUCTOR : JS_IN_METHOD)))
        JS_REJECT(p, "'super' keyword unexpected here");
    js_node *node = is_call ? js_new_super_call(p) : js_new_node(p, NODE_SUPER);
    js_advance(p);
    if (is_call) {
        p->in.function->owner->super_calls++;
        node->b = parse_arguments(p);
        return node;
    }
    p->in.function->owner->uses_super = true;
    node->a = js_new_implicit(p, IMPLICIT_THIS);
    node->a->next = js_new_implicit(p, IMPLICIT_HOME);
    if (p->token.kind != '[' && p->token.kind != '.')
        js_unexpected(p, "'.' or '['");
    node->b = js_accept(p, '.') ? parse_property_name(p, NODE_STRING) : parse_subscript(p);
    return node;
}

static js_node *parse_import(js_parser *p, bool allow_calls) {
    js_node *node = js_begin_node(p, NODE_IMPORT);
    if (js_accept(p, '.')) {
        if (!js_accept_word(p, WORD_META))
            js_unexpected(p, "'meta'");
        if (p->c->source->kind != JS_MODULE)
            JS_REJECT_AT(p->c, node->position, "Cannot use 'import.meta' outside a module");
        node->kind = NODE_IMPORT_META;
        return node;
    }
    if (p->token.kind != '(' && p->c->source->kind != JS_MODULE)
        JS_REJECT_AT(p->c, node->position, "Cannot use import statement outside a module");
    const js_node *first = node->a = parse_arguments(p), *second = first ? first->next : NULL;
    if (!allow_calls || !first || first->kind == NODE_SPREAD ||
        (second && (second->kind == NODE_SPREAD || second->next)))
        JS_REJECT_AT(p->c, node->position,
                     "import() is a call with a specifier, and may have options");
    return node;
}

static js_node *parse_members(js_parser *p, bool allow_calls);

static js_node *parse_new(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_NEW);
    if (js_accept(p, '.')) {
        if (!js_accept_word(p, WORD_TARGET))
            js_unexpected(p, "'target'");
        if (!(p->in.function->context & JS_IN_FUNCTION))
            JS_REJECT_AT(p->c, node->position, "new.target is outside any function");
        return js_new_implicit(p, IMPLICIT_NEW_TARGET);
    }
    js_nest(p->c, node->position);
    node->a = parse_members(p, false);
    js_unnest(p->c);
    if (p->token.kind == TOKEN_OPTIONAL)
        JS_REJECT(p, "an optional chain cannot follow new");
    node->b = p->token.kind == '(' ? parse_arguments(p) : NULL;
    return node;
}

static js_node *parse_members(js_parser *p, bool allow_calls) {
    js_node *node = p->token.kind == TOKEN_NEW      ? parse_new(p)
                    : p->token.kind == TOKEN_SUPER  ? parse_super(p, allow_calls)
                    : p->token.kind == TOKEN_IMPORT ? parse_import(p, allow_calls)
                                                    : js_parse_primary(p);
    for (bool is_chain = false;;) {
        bool is_optional = allow_calls && js_accept(p, TOKEN_OPTIONAL);
        is_chain |= is_optional;
        if (p->token.kind == '(' && allow_calls) {
            node = parse_call(p, node, is_optional);
        } else if (p->token.kind == TOKEN_TEMPLATE) {
            if (is_chain)
                JS_REJECT(p, "an optional chain cannot be a template's tag");
            js_note_exposed(node);
            node = js_parse_template(p, node);
        } else if (p->token.kind == '.' || p->token.kind == '[' || is_optional) {
            node = parse_member(p, node, is_optional);
        } else {
            return is_chain ? js_node_at(p, NODE_CHAIN, node->position, node, NULL) : node;
        }
    }
}

js_node *js_parse_left_hand_side(js_parser *p) {
    return parse_members(p, true);
}

static bool is_update(int kind) {
    return kind == TOKEN_INCREMENT || kind == TOKEN_DECREMENT;
}

static bool is_unary(int kind) {
    return kind == '+' || kind == '-' || kind == '!' || kind == '~' || kind == TOKEN_DELETE ||
           kind == TOKEN_TYPEOF || kind == TOKEN_VOID;
}

static js_node *parse_postfix(js_parser *p) {
    js_node *node = parse_members(p, true);
    if (is_update(p->token.kind) && !p->token.after_newline) {
        node = new_operation(p, NODE_POSTFIX, p->token.kind, node->position,
                             js_as_simple_target(p, node), NULL);
        js_advance(p);
    }
    return node;
}

static void check_delete(js_parser *p, js_node *operand) {
    if (operand->kind == NODE_NAME && !operand->op && p->in.strict)
        JS_REJECT(p, "strict code may not delete a variable");
    if ((operand->kind == NODE_CHAIN ? operand->a : operand)->kind == NODE_PRIVATE)
        JS_REJECT(p, "a private name cannot be deleted");
    operand->is_assigned = operand->kind == NODE_NAME && !operand->op;
    js_note_exposed(operand);
}

/* Minified code writes true, false and undefined as !0, !1 and void 0. */
static js_node *new_unary(js_parser *p, int op, uint32_t position, js_node *operand) {
    bool is_fixnum = operand->kind == NODE_IMMEDIATE && gc_is_fixnum(operand->value);
    if (op == '-' && (is_fixnum || operand->kind == NODE_FLONUM))
        return js_new_number(p, is_fixnum ? -(double)gc_fixnum_value(operand->value)
                                          : -operand->number);
    if (is_fixnum && (op == '!' || op == TOKEN_VOID))
        return js_new_immediate(p, op == '!' ? js_boolean(operand->value == gc_fixnum(0))
                                             : JS_UNDEFINED);
    if (op == TOKEN_DELETE)
        check_delete(p, operand);
    return new_operation(p, NODE_UNARY, op, position, operand, NULL);
}

static js_node *parse_unary(js_parser *p) {
    int op = p->token.kind;
    uint32_t position = p->token.start;
    bool is_await = p->token.word == WORD_AWAIT && js_is_async(p->in.function);
    if (!is_unary(op) && !is_update(op) && !is_await)
        return parse_postfix(p);
    js_advance(p);
    js_nest(p->c, position);
    js_node *operand = parse_unary(p);
    js_unnest(p->c);
    if (is_update(op))
        return new_operation(p, NODE_PREFIX, op, position, js_as_simple_target(p, operand), NULL);
    if (p->token.kind == TOKEN_EXPONENT)
        JS_REJECT(p, "a unary operator before ** needs parentheses");
    if (!is_await)
        return new_unary(p, op, position, operand);
    p->in.function->awaits = true;
    p->in.last_suspension = p->last_end;
    return js_node_at(p, NODE_AWAIT, position, operand, NULL);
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
    PRODUCT,
    POWER
};
static const unsigned char precedences[TOKEN_RESERVED + 1] = {[TOKEN_COALESCE] = LOGICAL_OR,
                                                              [TOKEN_OR] = LOGICAL_OR,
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
                                                              ['%'] = PRODUCT,
                                                              [TOKEN_EXPONENT] = POWER};

static js_node *parse_binary(js_parser *p, int above, bool allow_in);

static js_node *parse_logical(js_parser *p, js_node *left, bool allow_in) {
    int op = p->token.kind;
    if (left->kind == NODE_LOGICAL && !left->is_parenthesised &&
        (op == TOKEN_COALESCE || left->op == TOKEN_COALESCE))
        JS_REJECT(p, "?? needs parentheses to be mixed with || or &&");
    js_node *node = new_operation(p, NODE_LOGICAL, op, p->token.start, left, NULL);
    for (js_node *last = left; js_accept(p, op); last = last->next)
        last->next = parse_binary(p, op == TOKEN_OR ? LOGICAL_OR : LOGICAL_AND, allow_in);
    return node;
}

static js_node *parse_has_private(js_parser *p) {
    js_node *node = js_new_node(p, NODE_HAS_PRIVATE);
    node->a = js_take_atom(p, NODE_NAME);
    js_expect(p, TOKEN_IN, "'in'");
    node->b = parse_binary(p, RELATION, true);
    return node;
}

static js_node *parse_binary(js_parser *p, int above, bool allow_in) {
    bool is_private = p->token.kind == TOKEN_PRIVATE_NAME && allow_in && above < RELATION;
    js_node *left = is_private ? parse_has_private(p) : parse_unary(p);
    for (;;) {
        int op = p->token.kind, precedence = op == TOKEN_IN && !allow_in ? 0 : precedences[op];
        uint32_t position = p->token.start;
        if (precedence <= above)
            return left;
        js_nest(p->c, position);
        if (precedence <= LOGICAL_AND) {
            left = parse_logical(p, left, allow_in);
        } else {
            bool compares = (precedence == EQUALITY || precedence == RELATION) && op < TOKEN_NAME;
            js_advance(p);
            js_node *right = parse_binary(p, precedence == POWER ? PRODUCT : precedence, allow_in);
            left = new_operation(p, compares ? NODE_COMPARISON : NODE_BINARY, op, position, left,
                                 right);
        }
        js_unnest(p->c);
    }
}

static js_node *parse_conditional_rest(js_parser *p, js_node *test, bool allow_in) {
    js_node *node = js_begin_node(p, NODE_CONDITIONAL);
    node->a = test;
    node->b = js_parse_assignment(p, true);
    js_expect(p, ':', "':'");
    node->c = js_parse_assignment(p, allow_in);
    return node;
}

static void count_property_of_this(js_function *function, const js_node *target) {
    if (target->kind == NODE_DOT && target->a->kind == NODE_NAME &&
        target->a->op == IMPLICIT_THIS && target->atom->stamp != function->stamp) {
        target->atom->stamp = function->stamp;
        function->properties_of_this++;
    }
}

static js_node *parse_assignment_rest(js_parser *p, js_node *target, bool allow_in) {
    int op = p->token.binary;
    uint32_t position = p->token.start;
    target = op ? js_as_simple_target(p, target) : js_as_target(p, target);
    count_property_of_this(p->in.function, target);
    js_advance(p);
    js_node *value = js_parse_assignment(p, allow_in);
    if (op && precedences[op] > LOGICAL_AND)
        return new_operation(p, NODE_ASSIGNMENT, op, position, target, value);
    js_node *node = js_new_assignment(p, target, value);
    node->op = (uint8_t)op;
    return node;
}

static js_node *parse_yield(js_parser *p, bool allow_in) {
    js_node *node = js_begin_node(p, NODE_YIELD);
    int kind = p->token.kind;
    if (!p->token.after_newline && js_accept(p, '*'))
        node->op = '*';
    if (node->op || !(js_at_statement_end(p) || kind == ')' || kind == ']' || kind == ',' ||
                      kind == ':' || kind == TOKEN_IN))
        node->a = js_parse_assignment(p, allow_in);
    else
        node->a = js_new_immediate(p, JS_UNDEFINED);
    p->in.last_suspension = p->last_end;
    return node;
}

static js_node *parse_assignment(js_parser *p, bool allow_in) {
    uint32_t start = p->token.start;
    if (p->token.word == WORD_YIELD && js_is_generator(p->in.function))
        return parse_yield(p, allow_in);
    js_node *node = parse_binary(p, 0, allow_in);
    switch (p->token.kind) {
    case '?':
        return parse_conditional_rest(p, node, allow_in);
    case '=':
    case TOKEN_COMPOUND_ASSIGNMENT:
        return parse_assignment_rest(p, node, allow_in);
    case TOKEN_ARROW:
        return js_parse_arrow(p, node, start, allow_in);
    default:
        return node;
    }
}

js_node *js_parse_assignment(js_parser *p, bool allow_in) {
    js_nest(p->c, p->token.start);
    js_node *node = parse_assignment(p, allow_in);
    js_unnest(p->c);
    return node;
}

js_node *js_parse_expression(js_parser *p, bool allow_in) {
    js_node *first = js_parse_assignment(p, allow_in);
    for (js_node *last = first; js_accept(p, ','); last = last->next)
        last->next = js_parse_assignment(p, allow_in);
    return first->next ? js_node_at(p, NODE_SEQUENCE, first->position, first, NULL) : first;
}
