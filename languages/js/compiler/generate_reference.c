/* Reading, assigning and deleting variables and properties (6.2.5). */
#include "languages/js/compiler/generator.h"

int32_t js_register_of(const js_generator *g, const js_node *node) {
    const js_variable *variable = node->kind == NODE_NAME ? node->variable : NULL;
    if (!variable || node->is_dynamic || variable->scope->function != g->function ||
        (variable->is_captured && node->needs_check))
        return JS_NO_REGISTER;
    return variable->place;
}

static bool is_constant(const js_variable *variable) {
    return variable->role == ROLE_CONST || variable->role == ROLE_IMPORT ||
           variable->role == ROLE_OWN_NAME;
}

int32_t js_assignable_register(const js_generator *g, const js_node *node) {
    int32_t place = js_register_of(g, node);
    if (place == JS_NO_REGISTER || node->variable->is_captured)
        return JS_NO_REGISTER;
    bool may_throw = node->is_declared ? node->variable->is_checked
                                       : node->needs_check || is_constant(node->variable);
    return may_throw ? JS_NO_REGISTER : place;
}

static void emit_captured(js_generator *g, js_opcode opcode, int32_t value,
                          const js_variable *variable) {
    const js_scope *home = variable->scope;
    if (home->function == g->function)
        JS_EMIT(g, (int32_t)opcode, value, home->environment, 0, variable->index);
    else
        JS_EMIT(g, (int32_t)opcode, value, JS_OUTER, g->function->outer_level - home->level,
                variable->index);
}

void js_initialise_variable(js_generator *g, const js_variable *variable, int32_t from) {
    if (variable->is_captured)
        emit_captured(g, OP_SET_VARIABLE, from, variable);
    if (variable->scope->function == g->function)
        js_emit_move(g, variable->place, from);
}

int32_t js_variable_operand(js_generator *g, js_variable *variable) {
    js_node name = {.kind = NODE_NAME, .atom = variable->name, .variable = variable};
    return js_generate_operand(g, &name, 0);
}

static int32_t emit_find(js_generator *g, const js_node *name) {
    int32_t found = js_temporaries(g, 1);
    js_note_position(g, name);
    JS_EMIT(g, OP_FIND, found, g->scope->environment, js_string_operand(g, name->atom));
    return found;
}

static void evaluate_super(js_generator *g, js_reference *reference, uint64_t later) {
    const js_node *node = reference->node;
    reference->receiver = js_generate_operand(g, node->a, 0);
    reference->key = js_generate_operand(g, node->b, later);
    int32_t base = g->free_register, home = js_generate_operand(g, node->a->next, 0);
    JS_EMIT(g, OP_PROTOTYPE_OF, base, home);
    js_reserve(g, base);
    reference->base = base;
}

js_reference js_generate_reference(js_generator *g, js_node *node, uint64_t later) {
    js_reference reference = {node, JS_NO_REGISTER, JS_NO_REGISTER, JS_NO_REGISTER, false};
    if (node->kind == NODE_SUPER) {
        evaluate_super(g, &reference, later);
    } else if (js_is_member(node)) {
        reference.base = reference.receiver =
            js_generate_operand(g, node->a, later | (node->b ? node->b->assigns : 0));
        js_generate_optional_link(g, node, reference.base);
        if (node->b)
            reference.key = js_generate_operand(g, node->b, later);
    } else if (node->is_dynamic) {
        reference.base = emit_find(g, node);
    }
    return reference;
}

static void get_variable(js_generator *g, const js_node *name, int32_t to) {
    const js_variable *variable = name->variable;
    int32_t place = js_register_of(g, name);
    bool is_import = variable->role == ROLE_IMPORT, may_throw = name->needs_check || is_import;
    int32_t string = js_string_operand(g, may_throw ? name->atom : NULL);
    if (may_throw)
        js_note_position(g, name);
    if (place == JS_NO_REGISTER) {
        emit_captured(g, is_import ? OP_GET_IMPORT : OP_GET_VARIABLE, to, variable);
        JS_EMIT(g, string);
        return;
    }
    if (may_throw)
        JS_EMIT(g, OP_CHECK, place, string);
    js_emit_move(g, to, place);
}

static void get_name(js_generator *g, const js_reference *reference, int32_t to,
                     bool may_be_missing) {
    const js_node *name = reference->node;
    if (name->variable && !name->is_dynamic) {
        get_variable(g, name, to);
        return;
    }
    int32_t string = js_string_operand(g, name->atom);
    js_note_position(g, name);
    if (name->is_dynamic)
        JS_EMIT(g, OP_GET_FOUND, to, reference->base, string, may_be_missing);
    else
        js_emit_cached(g, OP_GET_GLOBAL, to, may_be_missing, string);
}

int32_t js_generate_typeof_operand(js_generator *g, js_node *node) {
    if (node->kind != NODE_NAME || node->variable)
        return js_generate_operand(g, node, 0);
    js_reference reference = js_generate_reference(g, node, 0);
    int32_t value = js_temporaries(g, 1);
    get_name(g, &reference, value, true);
    return value;
}

void js_generate_get(js_generator *g, js_reference *reference, int32_t to) {
    const js_node *node = reference->node;
    reference->was_read = true;
    if (node->kind == NODE_NAME) {
        get_name(g, reference, to, false);
        return;
    }
    js_note_position(g, node);
    if (node->kind == NODE_INDEX)
        JS_EMIT(g, OP_GET_ELEMENT, to, reference->base, reference->key);
    else if (node->kind == NODE_SUPER)
        JS_EMIT(g, OP_GET_SUPER, to, reference->base, reference->key, reference->receiver);
    else if (node->kind == NODE_PRIVATE)
        js_emit_cached(g, OP_GET_PRIVATE, to, reference->base, reference->key);
    else
        js_emit_get_named(g, to, reference->base, node->atom);
}

static void set_variable(js_generator *g, const js_reference *reference, int32_t from) {
    const js_node *name = reference->node;
    const js_variable *variable = name->variable;
    if (name->needs_check && !reference->was_read) {
        js_reserve(g, from);
        get_variable(g, name, variable->is_captured ? g->free_register : variable->place);
    }
    if (name->is_declared || !is_constant(variable)) {
        js_initialise_variable(g, variable, from);
    } else if (variable->role != ROLE_OWN_NAME || g->function->strict || g->classes) {
        js_note_position(g, name);
        js_emit_error(g, JS_TYPE_ERROR, "Assignment to constant variable.");
    }
}

void js_generate_set(js_generator *g, const js_reference *reference, int32_t from) {
    const js_node *node = reference->node;
    if (node->kind == NODE_NAME && node->variable && !node->is_dynamic) {
        set_variable(g, reference, from);
        return;
    }
    js_note_position(g, node);
    if (node->kind == NODE_INDEX)
        JS_EMIT(g, OP_SET_ELEMENT, reference->base, reference->key, from);
    else if (node->kind == NODE_SUPER)
        JS_EMIT(g, OP_SET_SUPER, reference->base, reference->key, reference->receiver, from);
    else if (node->kind == NODE_PRIVATE)
        js_emit_cached(g, OP_SET_PRIVATE, reference->base, from, reference->key);
    else if (node->kind == NODE_DOT)
        js_emit_cached(g, OP_SET_PROPERTY, reference->base, from, js_string_operand(g, node->atom));
    else if (node->is_dynamic)
        JS_EMIT(g, OP_SET_FOUND, from, reference->base, js_string_operand(g, node->atom));
    else
        js_emit_cached(g, OP_SET_GLOBAL, from, JS_NO_REGISTER, js_string_operand(g, node->atom));
}

static void delete_member(js_generator *g, js_node *node, int32_t to) {
    js_reference reference = js_generate_reference(g, node, 0);
    if (node->kind == NODE_DOT)
        reference.key =
            js_generate_temporary(g, &(js_node){.kind = NODE_STRING, .atom = node->atom});
    js_note_position(g, node);
    if (node->kind == NODE_SUPER)
        js_emit_error(g, JS_REFERENCE_ERROR, "Unsupported reference to 'super'");
    else
        JS_EMIT(g, OP_DELETE, to, reference.base, reference.key);
}

void js_generate_delete(js_generator *g, js_node *node, int32_t to) {
    if (node->kind == NODE_CHAIN) {
        js_generate_chain(g, node, to, true);
    } else if (js_is_member(node)) {
        delete_member(g, node, to);
    } else if (node->kind != NODE_NAME || node->op) {
        js_generate_effect(g, node);
        js_emit_immediate(g, to, JS_TRUE);
    } else if (node->variable && !node->is_dynamic) {
        js_emit_immediate(g, to, JS_FALSE);
    } else {
        int32_t found = emit_find(g, node);
        JS_EMIT(g, OP_DELETE_FOUND, to, found, js_string_operand(g, node->atom));
    }
}
