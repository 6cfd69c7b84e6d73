/* Conditions. Comparisons exist only as jumps. */
#include "languages/js/compiler/generator.h"

void js_generate_truth(js_generator *g, js_node *node, int32_t to) {
    js_label otherwise = {0}, end = {0};
    js_generate_branch(g, node, false, &otherwise);
    js_emit_immediate(g, to, JS_TRUE);
    JS_EMIT_TO(g, &end, OP_JUMP);
    js_place_label(g, &otherwise);
    js_emit_immediate(g, to, JS_FALSE);
    js_place_label(g, &end);
}

void js_emit_short_circuit(js_generator *g, int op, int32_t value, js_label *label) {
    JS_EMIT_TO(g, label, op == TOKEN_COALESCE ? OP_IF_NULLISH : OP_IF_TRUTHY, value,
               op == TOKEN_OR);
}

/* Zero is not compared as a word, since -0 equals it. */
void js_generate_if_same(js_generator *g, int32_t value, js_node *other, bool truth,
                         js_label *label) {
    int32_t free_register = g->free_register;
    if (other->kind == NODE_STRING) {
        JS_EMIT_TO(g, label, OP_IF_STRING, value, js_string_operand(g, other->atom), truth);
    } else if (other->kind == NODE_IMMEDIATE && js_fits_operand(other->value) &&
               other->value != gc_fixnum(0)) {
        JS_EMIT_TO(g, label, OP_IF_SAME, value, (int32_t)other->value, truth);
    } else {
        int32_t right = js_generate_operand(g, other, 0);
        JS_EMIT_TO(g, label, OP_IF_STRICTLY_EQUAL, value, right, truth);
    }
    g->free_register = free_register;
}

/* A js_typeof_name, or -1. */
static int32_t type_tested(const js_node *left, const js_node *right) {
    static const char names[][10] = {"undefined", "object",  "function", "number",
                                     "string",    "boolean", "symbol",   "bigint"};
    if (left->kind != NODE_UNARY || left->op != TOKEN_TYPEOF || right->kind != NODE_STRING)
        return -1;
    int32_t type = JS_TYPEOF_BIGINT;
    while (type >= 0 && !js_text_is(right->atom->text, names[type]))
        type--;
    return type;
}

static void generate_comparison(js_generator *g, const js_node *node, bool truth, js_label *label) {
    js_opcode opcode = js_opcode_of(node->op);
    bool is_equality = opcode == OP_IF_EQUAL || opcode == OP_IF_STRICTLY_EQUAL;
    bool swaps = is_equality && (node->a->kind == NODE_IMMEDIATE || node->a->kind == NODE_STRING);
    js_node *a = swaps ? node->b : node->a, *b = swaps ? node->a : node->b;
    int32_t type = is_equality ? type_tested(a, b) : -1;
    int32_t left =
        type >= 0 ? js_generate_typeof_operand(g, a->a) : js_generate_operand(g, a, b->assigns);
    truth ^= node->op == TOKEN_NOT_EQUAL || node->op == TOKEN_STRICTLY_NOT_EQUAL;
    if (type >= 0) {
        JS_EMIT_TO(g, label, OP_IF_TYPEOF, left, type, truth);
    } else if (opcode == OP_IF_STRICTLY_EQUAL) {
        js_generate_if_same(g, left, b, truth, label);
    } else if (is_equality && b->kind == NODE_IMMEDIATE && js_is_nullish(b->value)) {
        JS_EMIT_TO(g, label, OP_IF_NULLISH, left, truth);
    } else {
        int32_t right = js_generate_operand(g, b, 0);
        js_note_position(g, node);
        JS_EMIT_TO(g, label, (int32_t)opcode, left, right, truth);
    }
}

static bool is_truthy(gc_value immediate) {
    return immediate == JS_TRUE || (gc_is_fixnum(immediate) && immediate != gc_fixnum(0));
}

void js_generate_branch(js_generator *g, js_node *node, bool truth, js_label *label) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->position);
    if (node->kind == NODE_UNARY && node->op == '!') {
        js_generate_branch(g, node->a, !truth, label);
    } else if (node->kind == NODE_LOGICAL && node->op != TOKEN_COALESCE) {
        bool decisive = node->op == TOKEN_OR;
        js_label past = {0};
        for (node = node->a; node->next; node = node->next)
            js_generate_branch(g, node, decisive, decisive == truth ? label : &past);
        js_generate_branch(g, node, truth, label);
        js_place_label(g, &past);
    } else if (node->kind == NODE_SEQUENCE) {
        for (node = node->a; node->next; node = node->next)
            js_generate_effect(g, node);
        js_generate_branch(g, node, truth, label);
    } else if (node->kind == NODE_COMPARISON) {
        generate_comparison(g, node, truth, label);
    } else if (node->kind != NODE_IMMEDIATE) {
        int32_t value = js_generate_operand(g, node, 0);
        JS_EMIT_TO(g, label, OP_IF_TRUTHY, value, truth);
    } else if (is_truthy(node->value) == truth) {
        JS_EMIT_TO(g, label, OP_JUMP);
    }
    js_unnest(g->c);
    g->free_register = free_register;
}
