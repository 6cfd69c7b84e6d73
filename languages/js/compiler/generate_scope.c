/* Entering a scope, and declaring the vars of a script or an eval (14.2.3, 16.1.7 and 19.2.1.3).
 * Each environment has a register of its own, so leaving a scope takes no instruction. */
#include "languages/js/compiler/generator.h"

static int32_t names_constant(js_generator *g, const js_scope *scope) {
    js_variable_name *names = js_allocate_kept(g->c, (size_t)scope->size * sizeof *names);
    for (const js_variable *v = scope->variables; v; v = v->next) {
        if (!v->is_captured)
            continue;
        names[v->index] =
            (js_variable_name){js_string_number(g->c, v->name), js_binding_kind_of(v)};
        if (v->role == ROLE_IMPORT)
            names[v->index + 1] = (js_variable_name){JS_NO_STRING, JS_IMPORT};
    }
    return js_add_constant(
        g,
        (js_constant){.kind = JS_NAMES_CONSTANT, .count = (uint32_t)scope->size, .names = names});
}

/* The others take their registers where they are declared. */
static void allocate_variables(js_generator *g, const js_scope *scope) {
    for (js_variable *v = scope->variables; v; v = v->next) {
        bool is_declared_later = js_is_lexical(v) || v->role == ROLE_CATCH_PARAMETER;
        if (!v->is_used || v->is_captured || v->place != JS_NO_REGISTER ||
            (is_declared_later && !v->is_checked))
            continue;
        v->place = js_temporaries(g, 1);
        if (v->is_checked || (scope->kind == SCOPE_BODY && v->role <= ROLE_HOISTED))
            js_emit_immediate(g, v->place, v->is_checked ? JS_ABSENT : JS_UNDEFINED);
    }
}

void js_allocate_scope(js_generator *g, js_scope *scope) {
    int32_t outer = g->scope ? g->scope->environment : JS_OUTER;
    scope->level = (g->scope ? g->scope->level : g->function->outer_level) + scope->has_environment;
    scope->environment = scope->has_environment ? js_temporaries(g, 1) : outer;
    g->scope = scope;
    if (scope->kind == SCOPE_WITH)
        return;
    if (scope->is_named) {
        bool takes_vars = (scope->kind == SCOPE_FUNCTION || scope->kind == SCOPE_BODY) &&
                          !js_declares_outside(g->c, g->function);
        JS_EMIT(g, OP_NAMED_ENVIRONMENT, scope->environment, outer, names_constant(g, scope),
                takes_vars);
    } else if (scope->has_environment) {
        JS_EMIT(g, OP_ENVIRONMENT, scope->environment, outer, scope->size, scope->vars);
    }
    allocate_variables(g, scope);
}

void js_generate_declarations(js_generator *g, const js_scope *scope) {
    int32_t free_register = g->free_register;
    for (const js_node *node = scope->declarations; node; node = node->c) {
        const js_variable *variable = node->a->variable;
        int32_t closure = variable->is_captured ? free_register : variable->place;
        js_generate_closure(g, node->b->function, closure);
        js_initialise_variable(g, variable, closure);
        g->free_register = free_register;
    }
}

void js_enter_scope(js_generator *g, js_scope *scope) {
    if (scope) {
        js_allocate_scope(g, scope);
        js_generate_declarations(g, scope);
    }
}

void js_leave_scope(js_generator *g, const js_scope *scope) {
    if (scope)
        g->scope = scope->parent;
}

static void emit_declare(js_generator *g, js_atom *name, uint32_t position, js_declaration what,
                         int32_t value) {
    js_note_position(g, &(js_node){.position = position});
    JS_EMIT(g, OP_DECLARE, JS_OUTER, js_string_operand(g, name), (int32_t)what, value);
}

static void declare_variables(js_generator *g, js_role role, js_declaration what) {
    for (const js_variable *v = g->scope->variables; v; v = v->next)
        if (v->role == role)
            emit_declare(g, v->name, v->position, what, JS_OUTER);
}

void js_declare_outside(js_generator *g) {
    const js_scope *scope = g->scope;
    bool is_script = g->c->source->kind == JS_SCRIPT;
    int32_t free_register = g->free_register;
    if (is_script) {
        declare_variables(g, ROLE_LET, JS_CHECK_LEXICAL);
        declare_variables(g, ROLE_CONST, JS_CHECK_LEXICAL);
    }
    declare_variables(g, ROLE_VAR, JS_CHECK_VAR);
    for (const js_node *node = scope->declarations; node; node = node->c)
        emit_declare(g, node->a->atom, node->position, JS_CHECK_FUNCTION, JS_OUTER);
    if (is_script && scope->is_named)
        JS_EMIT(g, OP_GLOBAL_SCOPE, scope->environment);
    declare_variables(g, ROLE_HOISTED, JS_DECLARE_HOISTED);
    for (const js_node *node = scope->declarations; node; node = node->c) {
        js_generate_closure(g, node->b->function, free_register);
        emit_declare(g, node->a->atom, node->position, JS_DECLARE_FUNCTION, free_register);
        g->free_register = free_register;
    }
    declare_variables(g, ROLE_VAR, JS_DECLARE_VAR);
}

void js_generate_hoisting(js_generator *g, const js_node *declaration) {
    const js_variable *var = declaration->var;
    int32_t function = js_variable_operand(g, declaration->a->variable);
    if (var->is_outside)
        emit_declare(g, var->name, declaration->position, JS_ASSIGN_HOISTED, function);
    else
        js_initialise_variable(g, var, function);
}
