/* Reading, assigning and deleting variables and properties (8.7). */
#include "languages/js/compiler/generator.h"

int32_t js_register_of(const js_node *node) {
    bool in_register = node->kind == NODE_NAME && node->variable && !node->variable->captured;
    return in_register ? node->variable->place : JS_NO_REGISTER;
}

static void emit_captured(js_generator *g, js_opcode opcode, int32_t value,
                          const js_variable *variable) {
    const js_scope *home = variable->scope;
    if (home->function == g->function) {
        JS_EMIT(g, (int32_t)opcode, value, home->environment, 0, variable->place);
        return;
    }
    int32_t steps = 0;
    for (const js_scope *scope = g->function->scope.parent; scope != home; scope = scope->parent)
        steps += scope->has_environment;
    JS_EMIT(g, (int32_t)opcode, value, JS_OUTER, steps, variable->place);
}

void js_initialise_variable(js_generator *g, const js_variable *variable, int32_t from) {
    if (variable->captured)
        emit_captured(g, OP_SET_VARIABLE, from, variable);
    else
        js_emit_move(g, variable->place, from);
}

static int32_t emit_find(js_generator *g, const js_node *name) {
    int32_t found = js_temporaries(g, 1), constant = js_string_constant(g, name->atom);
    JS_EMIT(g, OP_FIND, found, g->scope->environment, constant);
    return found;
}

js_reference js_generate_reference(js_generator *g, js_node *node, uint32_t later) {
    js_reference reference = {node, JS_NO_REGISTER, JS_NO_REGISTER};
    if (node->kind == NODE_DOT) {
        reference.base = js_generate_operand(g, node->a, later);
    } else if (node->kind == NODE_INDEX) {
        reference.base = js_generate_operand(g, node->a, later | node->b->assigns);
        reference.key = js_generate_operand(g, node->b, later);
    } else if (node->is_dynamic) {
        reference.base = emit_find(g, node);
    }
    return reference;
}

/* An instruction with two operands of its own, then a new inline cache and a name. */
static void emit_cached(js_generator *g, js_opcode opcode, int32_t a, int32_t b, js_atom *name) {
    int32_t site = js_reserve_slots(g, JS_SITE_SLOTS), constant = js_string_constant(g, name);
    JS_EMIT(g, (int32_t)opcode, a, b, site, constant);
}

void js_generate_get(js_generator *g, js_reference reference, int32_t to, bool may_be_missing) {
    const js_node *node = reference.node;
    js_note_position(g, node->line, NULL);
    if (node->kind == NODE_INDEX) {
        JS_EMIT(g, OP_GET_ELEMENT, to, reference.base, reference.key);
    } else if (node->kind == NODE_DOT) {
        emit_cached(g, js_text_is(node->atom->text, "length") ? OP_GET_LENGTH : OP_GET_PROPERTY, to,
                    reference.base, node->atom);
    } else if (node->is_dynamic) {
        int32_t name = js_string_constant(g, node->atom);
        JS_EMIT(g, OP_GET_FOUND, to, reference.base, name, may_be_missing);
    } else if (!node->variable) {
        emit_cached(g, OP_GET_GLOBAL, to, may_be_missing, node->atom);
    } else if (node->variable->captured) {
        emit_captured(g, OP_GET_VARIABLE, to, node->variable);
    } else {
        js_emit_move(g, to, node->variable->place);
    }
}

void js_generate_set(js_generator *g, js_reference reference, int32_t from) {
    const js_node *node = reference.node;
    js_note_position(g, node->line, NULL);
    if (node->kind == NODE_INDEX) {
        JS_EMIT(g, OP_SET_ELEMENT, reference.base, reference.key, from);
    } else if (node->kind == NODE_DOT) {
        emit_cached(g, OP_SET_PROPERTY, reference.base, from, node->atom);
    } else if (node->is_dynamic) {
        int32_t name = js_string_constant(g, node->atom);
        JS_EMIT(g, OP_SET_FOUND, from, reference.base, name);
    } else if (!node->variable) {
        int32_t site = js_reserve_slots(g, JS_SITE_SLOTS), name = js_string_constant(g, node->atom);
        JS_EMIT(g, OP_SET_GLOBAL, from, site, name);
    } else if (!node->variable->constant) {
        js_initialise_variable(g, node->variable, from);
    } else if (g->function->strict) {
        int32_t name = js_string_constant(g, node->atom);
        JS_EMIT(g, OP_SET_CONSTANT, name);
    }
}

void js_generate_delete(js_generator *g, js_node *node, int32_t to) {
    if (node->kind == NODE_DOT || node->kind == NODE_INDEX) {
        js_reference reference = js_generate_reference(g, node, 0);
        if (node->kind == NODE_DOT)
            reference.key =
                js_generate_operand(g, &(js_node){.kind = NODE_STRING, .atom = node->atom}, 0);
        js_note_position(g, node->line, NULL);
        JS_EMIT(g, OP_DELETE, to, reference.base, reference.key);
    } else if (node->kind != NODE_NAME) {
        js_generate_effect(g, node);
        js_emit_immediate(g, to, JS_TRUE);
    } else if (node->variable && !node->is_dynamic) {
        js_emit_immediate(g, to, JS_FALSE);
    } else {
        int32_t found = emit_find(g, node), name = js_string_constant(g, node->atom);
        JS_EMIT(g, OP_DELETE_FOUND, to, found, name);
    }
}
