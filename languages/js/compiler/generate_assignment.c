/* Assignments, ++ and -- (13.4 and 13.15). */
#include "languages/js/compiler/generator.h"

static bool is_primitive(const js_node *node) {
    return node->kind <= NODE_STRING || (node->kind >= NODE_UNARY && node->kind <= NODE_COMPARISON);
}

/* For a reference that is read and then set. Returns the register with its value. */
static int32_t generate_old_value(js_generator *g, js_node *target, uint64_t later,
                                  js_reference *reference) {
    *reference = js_generate_reference(g, target, later);
    reference->was_read = true;
    if (js_register_of(g, target) != JS_NO_REGISTER)
        return js_generate_operand(g, target, later);
    if ((target->kind == NODE_INDEX || target->kind == NODE_SUPER) && !is_primitive(target->b)) {
        int32_t key = js_temporaries(g, 1);
        js_note_position(g, target);
        JS_EMIT(g, OP_KEY, key, reference->base, reference->key);
        reference->key = key;
    }
    int32_t value = js_temporaries(g, 1);
    js_generate_get(g, reference, value);
    return value;
}

/* The variable itself where that is safe, or the old value's temporary, or a new one. */
static int32_t place_for_new_value(js_generator *g, const js_node *target, int32_t old) {
    int32_t place = js_assignable_register(g, target);
    return place != JS_NO_REGISTER            ? place
           : old != js_register_of(g, target) ? old
                                              : js_temporaries(g, 1);
}

void js_generate_update(js_generator *g, const js_node *node, int32_t to) {
    js_reference reference;
    int32_t old = generate_old_value(g, node->a, 0, &reference), result = JS_NO_REGISTER;
    int32_t value = place_for_new_value(g, node->a, old);
    js_note_position(g, node);
    if (node->kind == NODE_POSTFIX && to != JS_NO_REGISTER) {
        result = js_temporaries(g, 1);
        JS_EMIT(g, OP_TO_NUMERIC, result, old);
        old = result;
    }
    JS_EMIT(g, OP_INCREMENT, value, old, node->op == TOKEN_INCREMENT ? 1 : -1);
    js_generate_set(g, &reference, value);
    js_emit_move(g, to, result == JS_NO_REGISTER ? value : result);
}

static int32_t generate_compound(js_generator *g, const js_node *node) {
    js_reference reference;
    js_label end = {0};
    int32_t old = generate_old_value(g, node->a, node->b->assigns, &reference);
    if (node->op >= TOKEN_AND && node->op <= TOKEN_COALESCE) {
        int32_t value = place_for_new_value(g, node->a, old);
        js_emit_move(g, value, old);
        js_emit_short_circuit(g, node->op, value, &end);
        js_generate_into(g, node->b, value);
        js_generate_set(g, &reference, value);
        js_place_label(g, &end);
        return value;
    }
    int32_t right = js_generate_operand(g, node->b, 0);
    int32_t value = place_for_new_value(g, node->a, old);
    js_note_position(g, node);
    JS_EMIT(g, (int32_t)js_opcode_of(node->op), value, old, right);
    js_generate_set(g, &reference, value);
    return value;
}

void js_generate_assignment(js_generator *g, js_node *node, int32_t to) {
    int32_t value = js_assignable_register(g, node->a);
    if (node->op) {
        value = generate_compound(g, node);
    } else if (value != JS_NO_REGISTER) {
        js_generate_into(g, node->b, value);
    } else if (js_is_pattern(node->a)) {
        value = js_generate_operand(g, node->b, node->a->assigns);
        js_generate_binding(g, node->a, value, node->b);
    } else {
        js_reference reference = js_generate_reference(g, node->a, node->b->assigns);
        value = js_generate_operand(g, node->b, 0);
        js_generate_set(g, &reference, value);
    }
    js_emit_move(g, to, value);
}
