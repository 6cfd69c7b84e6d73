/* What can be assigned or bound (13.15.5 and 14.3.3). A pattern is converted from a literal. */
#include "languages/js/compiler/parser.h"

/* In place of a js_role, for a pattern that declares nothing. */
enum {
    ASSIGNED = -1
};

static _Noreturn void reject_target(js_parser *p, const js_node *node, int role) {
    JS_REJECT_AT(p->c, node->position, "%s",
                 role == ASSIGNED ? "only a variable or a property can be assigned"
                                  : "only a name or a pattern can be declared");
}

/* A property that is assigned, deleted or called exposes its object. */
void js_note_exposed(js_node *member) {
    if (member->kind == NODE_CHAIN)
        member = member->a;
    if (js_is_member(member))
        member->a->is_only_read_from = false;
}

void js_name_anonymous(js_node *value, js_atom *name) {
    js_function *function = js_anonymous_function(value);
    if (function)
        function->name = name;
}

js_node *js_new_assignment(js_parser *p, js_node *target, js_node *value) {
    if (target->kind == NODE_NAME && !target->is_parenthesised)
        js_name_anonymous(value, target->atom);
    return js_node_at(p, NODE_ASSIGNMENT, target->position, target, value);
}

js_node *js_as_simple_target(js_parser *p, js_node *node) {
    if (node->kind == NODE_NAME && !node->op) {
        js_check_binding(p, node->atom, node->position);
        node->is_assigned = true;
    } else if (!js_is_member(node)) {
        reject_target(p, node, ASSIGNED);
    }
    js_note_exposed(node);
    return node;
}

static void bind_name(js_parser *p, js_node *node, int role) {
    if (node->kind != NODE_NAME || node->op || node->is_parenthesised)
        reject_target(p, node, role);
    js_check_binding(p, node->atom, node->position);
    node->is_assigned = false;
    js_declare_name(p, node, (js_role)role);
}

static void convert_element(js_parser *p, js_node *node, int role);

static void convert_rest(js_parser *p, js_node *rest, int role, bool may_be_pattern) {
    int kind = rest->a->kind;
    if (rest->before_comma)
        JS_REJECT_AT(p->c, rest->position, "a rest element must be the last");
    if (kind == NODE_ASSIGNMENT || (!may_be_pattern && (kind == NODE_ARRAY || kind == NODE_OBJECT)))
        reject_target(p, rest->a, role);
    convert_element(p, rest->a, role);
}

/* It may be a pattern already: the left of `=`, which now proves to be among an arrow's head. */
static void convert(js_parser *p, js_node *node, int role) {
    bool is_array = node->kind == NODE_ARRAY || node->kind == NODE_ARRAY_PATTERN;
    bool is_object = node->kind == NODE_OBJECT || node->kind == NODE_OBJECT_PATTERN;
    if (!(is_array || is_object) || node->is_parenthesised) {
        if (role == ASSIGNED)
            js_as_simple_target(p, node);
        else
            bind_name(p, node, role);
        return;
    }
    if (js_is_pattern(node) && role == ASSIGNED)
        return;
    js_nest(p->c, node->position);
    node->kind = is_array ? NODE_ARRAY_PATTERN : NODE_OBJECT_PATTERN;
    for (js_node *part = node->a; part; part = part->next) {
        p->in.function->has_parameter_expressions |= role == ROLE_PARAMETER && part->is_computed;
        if (part->kind == NODE_SPREAD)
            convert_rest(p, part, role, is_array);
        else if (!js_is_hole(part))
            convert_element(p, is_array ? part : part->b, role);
    }
    js_unnest(p->c);
}

static void convert_element(js_parser *p, js_node *node, int role) {
    if (node->kind == NODE_ASSIGNMENT && !node->op && !node->is_parenthesised)
        node->kind = NODE_DEFAULT;
    p->in.function->has_parameter_expressions |=
        role == ROLE_PARAMETER && node->kind == NODE_DEFAULT;
    convert(p, node->kind == NODE_DEFAULT ? node->a : node, role);
}

js_node *js_as_target(js_parser *p, js_node *node) {
    convert(p, node, ASSIGNED);
    return node;
}

js_node *js_as_parameter(js_parser *p, js_node *node) {
    if (node->kind == NODE_SPREAD)
        convert_rest(p, node, ROLE_PARAMETER, true);
    else
        convert_element(p, node, ROLE_PARAMETER);
    return node;
}

static js_node *parse_name_or_literal(js_parser *p) {
    return p->token.kind == '[' || p->token.kind == '{' ? js_parse_primary(p)
                                                        : js_parse_identifier(p);
}

js_node *js_parse_binding(js_parser *p, js_role role) {
    js_node *node = parse_name_or_literal(p);
    convert(p, node, (int)role);
    return node;
}

js_node *js_parse_parameter(js_parser *p) {
    uint32_t position = p->token.start;
    bool is_rest = js_accept(p, TOKEN_ELLIPSIS);
    js_node *node = parse_name_or_literal(p);
    if (is_rest) {
        node = js_node_at(p, NODE_SPREAD, position, node, NULL);
        node->before_comma = p->token.kind == ',';
    } else if (js_accept(p, '=')) {
        node = js_new_assignment(p, node, js_parse_assignment(p, true));
    }
    return js_as_parameter(p, node);
}
