#include "languages/js/compiler/scopes.h"

static js_variable *variable_in(const js_scope *scope, const js_atom *name) {
    return name->variable && name->variable->scope == scope ? name->variable : NULL;
}

static js_variable *declare(js_compilation *c, js_scope *scope, js_atom *name) {
    if (!variable_in(scope, name)) {
        js_variable *variable = js_allocate(c, sizeof *variable);
        *variable =
            (js_variable){.name = name, .scope = scope, .parameter = -1, .next = scope->variables};
        scope->variables = name->variable = variable;
    }
    return name->variable;
}

static void declare_all(js_compilation *c, js_scope *scope, size_t parameters) {
    js_atom **names = scope->declared.items;
    for (size_t i = 0; i < scope->declared.count; i++) {
        js_variable *variable = declare(c, scope, names[i]);
        if (i < parameters)
            variable->parameter = (int32_t)i;
    }
}

/* A function binds `arguments` and, if it is an expression, its own name. Returns whether the
 * arguments object is used in any way but to read a property of it. */
static bool declare_implicit(js_compilation *c, js_function *function) {
    js_scope *scope = &function->scope;
    js_atom *arguments = js_intern_ascii(c, "arguments");

    bool used = function->calls_eval, escapes = used, names_itself = scope->encloses_eval;
    for (const js_node *name = scope->references; name; name = name->next_reference) {
        names_itself |= name->atom == function->name;
        if (name->atom == arguments)
            used = true, escapes |= !name->is_only_read_from;
    }
    if (used && declare(c, scope, arguments)->parameter < 0)
        function->arguments = arguments->variable;
    if (function->is_expression && function->name && names_itself &&
        !variable_in(scope, function->name)) {
        function->self = declare(c, scope, function->name);
        function->self->constant = true;
    }
    return escapes;
}

static bool may_gain_variables(const js_compilation *c, const js_scope *scope) {
    const js_function *function = scope->function;
    if (scope->kind != SCOPE_FUNCTION)
        return scope->kind == SCOPE_WITH;
    return function->is_top_level ? c->source->kind == JS_DIRECT_EVAL
                                  : function->calls_eval && !function->strict;
}

static void resolve(js_compilation *c, js_scope *scope, js_node *name) {
    js_variable *variable = name->variable = variable_in(scope, name->atom);
    if (variable) {
        name->is_dynamic |= variable->constant && may_gain_variables(c, scope);
        variable->captured |= name->is_from_closure || name->is_dynamic;
        variable->assigned |= name->is_assigned;
        scope->is_named |= name->is_dynamic;
        return;
    }
    name->is_from_closure |= scope->kind == SCOPE_FUNCTION;
    name->is_dynamic |= may_gain_variables(c, scope);
    if (scope->parent)
        js_add_reference(scope->parent, name);
}

/* Outside strict code, arguments[i] and parameter i are one variable (10.6). That cannot be seen
 * unless one of them is assigned, and it is slow, so most functions go without. */
static void map_arguments(js_function *function, bool escapes) {
    if (!function->arguments || function->strict)
        return;
    for (js_variable *v = function->scope.variables; v; v = v->next)
        function->maps_arguments |= v->parameter >= 0 && (escapes || v->assigned || v->captured);
    for (js_variable *v = function->scope.variables; v; v = v->next)
        v->captured |= v->parameter >= 0 && function->maps_arguments;
}

void js_close_scope(js_compilation *c, js_scope *scope) {
    js_function *function = scope->kind == SCOPE_FUNCTION ? scope->function : NULL;
    bool owns_variables = !function || !js_declares_outside(c, function);
    if (owns_variables)
        declare_all(c, scope, function ? function->parameters : 0);
    bool escapes = function && !function->is_top_level && declare_implicit(c, function);
    for (js_node *name = scope->references, *next; name; name = next) {
        next = name->next_reference;
        resolve(c, scope, name);
    }
    if (function)
        map_arguments(function, escapes);

    for (js_variable *v = scope->variables; v; v = v->next)
        if ((v->captured |= scope->encloses_eval))
            v->place = (int32_t)scope->captured++;
    scope->is_named |= scope->encloses_eval && owns_variables;
    scope->has_environment = scope->captured || scope->is_named || scope->kind == SCOPE_WITH;
    if (scope->parent)
        scope->parent->encloses_eval |= scope->encloses_eval;
}
