/* Expressions, and among them the operators (chapter 13). */
#include "languages/js/compiler/generator.h"

js_opcode js_opcode_of(int token) {
    static const uint8_t opcodes[TOKEN_RESERVED] = {
        ['+'] = OP_ADD,
        ['-'] = OP_SUBTRACT,
        ['*'] = OP_MULTIPLY,
        ['/'] = OP_DIVIDE,
        ['%'] = OP_REMAINDER,
        ['&'] = OP_AND,
        ['|'] = OP_OR,
        ['^'] = OP_XOR,
        [TOKEN_EXPONENT] = OP_EXPONENT,
        [TOKEN_SHIFT_LEFT] = OP_SHIFT_LEFT,
        [TOKEN_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
        [TOKEN_SHIFT_UNSIGNED] = OP_SHIFT_UNSIGNED,
        [TOKEN_IN] = OP_IN,
        [TOKEN_INSTANCEOF] = OP_INSTANCEOF,
        ['<'] = OP_IF_LESS,
        ['>'] = OP_IF_GREATER,
        [TOKEN_LESS_OR_EQUAL] = OP_IF_LESS_OR_EQUAL,
        [TOKEN_GREATER_OR_EQUAL] = OP_IF_GREATER_OR_EQUAL,
        [TOKEN_EQUAL] = OP_IF_EQUAL,
        [TOKEN_NOT_EQUAL] = OP_IF_EQUAL,
        [TOKEN_STRICTLY_EQUAL] = OP_IF_STRICTLY_EQUAL,
        [TOKEN_STRICTLY_NOT_EQUAL] = OP_IF_STRICTLY_EQUAL,
    };
    return opcodes[token];
}

int32_t js_generate_temporary(js_generator *g, js_node *node) {
    js_generate_into(g, node, g->free_register);
    return js_temporaries(g, 1);
}

int32_t js_generate_operand(js_generator *g, js_node *node, uint64_t later) {
    if (node->kind == NODE_IMMEDIATE)
        return js_immediate_register(g, node->value);
    bool assigns = node->kind == NODE_ASSIGNMENT || node->kind == NODE_PREFIX;
    const js_node *name = assigns ? node->a : node;
    int32_t place = assigns ? js_assignable_register(g, name) : js_register_of(g, name);
    if (place == JS_NO_REGISTER || (later & js_name_bit(name->atom) && name->variable->is_assigned))
        return js_generate_temporary(g, node);
    js_generate_into(g, node, assigns ? JS_NO_REGISTER : place);
    return place;
}

/* a + b + c leans left, and may be very long. So it is walked down and up again by `c`. */
static void generate_binary(js_generator *g, js_node *node, int32_t to) {
    js_node *step = node;
    for (; step->a->kind == NODE_BINARY; step = step->a)
        step->a->c = step;
    int32_t partial = g->free_register, left = js_generate_operand(g, step->a, step->b->assigns);
    for (;; step = step->c, left = partial) {
        int32_t right = js_generate_operand(g, step->b, 0);
        js_note_position(g, step);
        JS_EMIT(g, (int32_t)js_opcode_of(step->op), step == node ? to : partial, left, right);
        if (step == node)
            return;
        g->free_register = partial + 1;
    }
}

static void generate_unary(js_generator *g, js_node *node, int32_t to) {
    js_node *operand = node->a;
    if (node->op == '!' && (operand->kind == NODE_COMPARISON || operand->kind == NODE_LOGICAL ||
                            (operand->kind == NODE_UNARY && operand->op == '!'))) {
        js_generate_truth(g, node, to);
    } else if (node->op == TOKEN_DELETE) {
        js_generate_delete(g, operand, to);
    } else if (node->op == TOKEN_VOID) {
        js_generate_effect(g, operand);
        js_emit_immediate(g, to, JS_UNDEFINED);
    } else if (node->op == TOKEN_TYPEOF) {
        int32_t value = js_generate_typeof_operand(g, operand);
        JS_EMIT(g, OP_TYPEOF, to, value);
    } else {
        int32_t value = js_generate_operand(g, operand, 0);
        if (node->op != '!')
            js_note_position(g, node);
        JS_EMIT(g,
                node->op == '!'   ? OP_NOT
                : node->op == '-' ? OP_NEGATE
                : node->op == '~' ? OP_COMPLEMENT
                                  : OP_TO_NUMBER,
                to, value);
    }
}

/* For an instruction that takes the values of the node's one or two operands. */
static void generate_operation(js_generator *g, js_opcode opcode, const js_node *node, int32_t to) {
    js_node *second = opcode == OP_IMPORT ? node->a->next : node->b;
    int32_t dead = g->free_register;
    int32_t a = js_generate_operand(g, node->a, second ? second->assigns : 0);
    int32_t b = second ? js_generate_operand(g, second, 0) : JS_NO_REGISTER;
    js_note_position(g, node);
    if (opcode == OP_AWAIT)
        js_emit_await(g, to, a, dead);
    else if (opcode == OP_IMPORT)
        JS_EMIT(g, OP_IMPORT, to, a);
    else
        JS_EMIT(g, (int32_t)opcode, to, a, b);
}

static void generate_logical(js_generator *g, const js_node *node, int32_t to) {
    int32_t value = g->free_register;
    js_label end = {0};
    for (js_node *operand = node->a; operand; operand = operand->next) {
        js_generate_into(g, operand, value);
        if (operand->next)
            js_emit_short_circuit(g, node->op, value, &end);
    }
    js_place_label(g, &end);
    js_emit_move(g, to, value);
}

static void generate_conditional(js_generator *g, const js_node *node, int32_t to) {
    js_label otherwise = {0}, end = {0};
    js_generate_branch(g, node->a, false, &otherwise);
    js_generate_into(g, node->b, to);
    JS_EMIT_TO(g, &end, OP_JUMP);
    js_place_label(g, &otherwise);
    js_generate_into(g, node->c, to);
    js_place_label(g, &end);
}

static void generate(js_generator *g, js_node *node, int32_t to) {
    js_reference reference;
    switch (node->kind) {
    case NODE_NAME:
    case NODE_DOT:
    case NODE_INDEX:
    case NODE_PRIVATE:
    case NODE_SUPER:
        reference = js_generate_reference(g, node, 0);
        js_generate_get(g, &reference, to);
        break;
    case NODE_CHAIN:
        js_generate_chain(g, node, to, false);
        break;
    case NODE_CLASS:
        js_generate_class(g, node->definition, JS_NO_REGISTER, to);
        break;
    case NODE_ARRAY:
        js_generate_array(g, node->a, to);
        break;
    case NODE_OBJECT:
        js_generate_object(g, node, to);
        break;
    case NODE_TEMPLATE:
        js_generate_template(g, node, to);
        break;
    case NODE_CALL:
    case NODE_NEW:
        js_generate_call(g, node, to);
        break;
    case NODE_SUPER_CALL:
        js_generate_super_call(g, node, to);
        break;
    case NODE_IMPORT:
        generate_operation(g, OP_IMPORT, node, to);
        break;
    case NODE_HAS_PRIVATE:
        generate_operation(g, OP_HAS_PRIVATE, node, to);
        break;
    case NODE_AWAIT:
        generate_operation(g, OP_AWAIT, node, to);
        break;
    case NODE_YIELD:
        js_generate_yield(g, node, to);
        break;
    case NODE_UNARY:
        generate_unary(g, node, to);
        break;
    case NODE_PREFIX:
    case NODE_POSTFIX:
        js_generate_update(g, node, to);
        break;
    case NODE_BINARY:
        generate_binary(g, node, to);
        break;
    case NODE_COMPARISON:
        js_generate_truth(g, node, to);
        break;
    case NODE_LOGICAL:
        generate_logical(g, node, to);
        break;
    case NODE_CONDITIONAL:
        generate_conditional(g, node, to);
        break;
    case NODE_ASSIGNMENT:
        js_generate_assignment(g, node, to);
        break;
    case NODE_SEQUENCE:
        for (node = node->a; node->next; node = node->next)
            js_generate_effect(g, node);
        js_generate_into(g, node, to);
        break;
    default:
        js_generate_constant(g, node, to);
    }
}

void js_generate_into(js_generator *g, js_node *node, int32_t to) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->position);
    generate(g, node, to);
    js_unnest(g->c);
    g->free_register = free_register;
}

/* Minified code writes its ifs as these. */
static void generate_choice_for_effect(js_generator *g, js_node *node) {
    js_label otherwise = {0}, end = {0};
    if (node->kind == NODE_CONDITIONAL) {
        js_generate_branch(g, node->a, false, &otherwise);
        js_generate_effect(g, node->b);
        JS_EMIT_TO(g, &end, OP_JUMP);
        js_place_label(g, &otherwise);
        js_generate_effect(g, node->c);
    } else {
        js_node *operand = node->a;
        for (; operand->next; operand = operand->next)
            js_generate_branch(g, operand, node->op == TOKEN_OR, &end);
        js_generate_effect(g, operand);
    }
    js_place_label(g, &end);
}

void js_generate_effect(js_generator *g, js_node *node) {
    int32_t free_register = g->free_register;
    int kind = node->kind;
    if (kind == NODE_ASSIGNMENT || kind == NODE_PREFIX || kind == NODE_POSTFIX) {
        js_generate_into(g, node, JS_NO_REGISTER);
    } else if (kind == NODE_SEQUENCE) {
        js_nest(g->c, node->position);
        for (node = node->a; node; node = node->next)
            js_generate_effect(g, node);
        js_unnest(g->c);
    } else if (kind == NODE_CONDITIONAL || (kind == NODE_LOGICAL && node->op != TOKEN_COALESCE)) {
        js_nest(g->c, node->position);
        generate_choice_for_effect(g, node);
        js_unnest(g->c);
    } else if (kind != NODE_IMMEDIATE && kind != NODE_STRING) {
        js_generate_operand(g, node, 0);
    }
    g->free_register = free_register;
}
