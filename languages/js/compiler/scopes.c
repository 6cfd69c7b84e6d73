/* What a name stands for, and where each variable lives. */
#include "languages/js/compiler/scopes.h"

static void append_variable(js_scope *scope, js_variable *variable) {
    variable->scope = scope;
    variable->next = NULL;
    *(scope->variables ? &scope->last_variable->next : &scope->variables) = variable;
    scope->last_variable = variable;
}

js_variable *js_add_variable(js_compilation *c, js_scope *scope, js_atom *name, js_role role,
                             uint32_t position) {
    js_variable *variable = js_allocate(c, sizeof *variable);
    *variable = (js_variable){
        .name = name, .role = role, .position = position, .number = -1, .place = JS_NO_REGISTER};
    append_variable(scope, variable);
    return variable;
}

static bool is_derived_this(const js_variable *variable) {
    const js_function *function = variable->scope->function;
    return function->kind == JS_DERIVED_CLASS && variable == function->implicit[IMPLICIT_THIS];
}

/* An eval among parameters that have expressions may not declare one of them, or `arguments`. */
js_binding_kind js_binding_kind_of(const js_variable *variable) {
    const js_function *function = variable->scope->function;
    switch (variable->role) {
    case ROLE_PARAMETER:
    case ROLE_IMPLICIT:
        return function->has_parameter_expressions || is_derived_this(variable) ? JS_LET : JS_VAR;
    case ROLE_OWN_NAME:
        return JS_OWN_NAME;
    case ROLE_CATCH_PARAMETER:
        return JS_CATCH_PARAMETER;
    case ROLE_IMPORT:
        return JS_IMPORT;
    case ROLE_FUNCTION:
    case ROLE_LET:
        return JS_LET;
    case ROLE_CONST:
        return JS_CONST;
    default:
        return JS_VAR;
    }
}

static bool has_arguments(const js_resolver *r, const js_function *function) {
    return !function->is_arrow && !(function->context & JS_IN_FIELD) &&
           (!function->is_top_level || js_is_top_of(r->c, function, JS_COMMONJS));
}

static js_atom *implicit_name(js_compilation *c, js_implicit which) {
    static const char names[IMPLICIT_COUNT][12] = {"",      "%this",   "%new.target", "%callee",
                                                   "%home", "%fields", "arguments"};
    return js_intern_ascii(c, names[which]);
}

static js_variable *implicit_variable(js_resolver *r, js_implicit which) {
    js_function *owner = r->function->owner;
    js_variable **variable = &owner->implicit[which];
    if (!*variable) {
        *variable = js_add_variable(r->c, &owner->scope, implicit_name(r->c, which), ROLE_IMPLICIT,
                                    owner->source_start);
        (*variable)->is_initialised = !is_derived_this(*variable);
    }
    return *variable;
}

static void bind(js_variable *variable) {
    variable->shadowed = variable->name->binding;
    variable->name->binding = variable;
}

/* `var arguments` starts as the arguments object. */
static void bind_var_arguments(js_resolver *r, js_variable *variable) {
    r->function->exposes_arguments = true;
    if (r->scope->kind == SCOPE_FUNCTION)
        r->function->implicit[IMPLICIT_ARGUMENTS] = variable;
    else if (!variable->is_copy)
        implicit_variable(r, IMPLICIT_ARGUMENTS)->is_used = variable->is_copy = true;
}

static bool may_gain_names(const js_scope *scope) {
    const js_function *function = scope->function;
    bool takes_vars = (scope->kind == SCOPE_FUNCTION || scope->kind == SCOPE_BODY) &&
                      function->calls_eval && !function->strict;
    return scope->kind == SCOPE_WITH || takes_vars;
}

void js_bind_scope(js_resolver *r, js_scope *scope) {
    js_function *function = scope->function = r->function;
    const js_scope *parent = scope->parent = r->scope;
    bool is_outside = js_declares_outside(r->c, function);
    scope->depth = parent ? parent->depth + 1 : 1;
    scope->dynamic_depth = may_gain_names(scope) && (parent || !is_outside) ? scope->depth
                           : parent                                         ? parent->dynamic_depth
                                                                            : 0;
    r->scope = scope;
    for (js_variable *v = scope->variables; v; v = v->next) {
        if (v->role == ROLE_PRIVATE)
            continue;
        bind(v);
        v->is_initialised =
            v->role == ROLE_PARAMETER ? !function->has_parameter_expressions : !js_is_lexical(v);
        v->is_outside = is_outside && v->role <= ROLE_HOISTED;
        if (v->role == ROLE_VAR && v->name->word == WORD_ARGUMENTS && has_arguments(r, function))
            bind_var_arguments(r, v);
        if (v->is_copy && v->shadowed && v->shadowed->scope == parent)
            v->shadowed->is_used = true;
    }
}

void js_bind_private_names(js_resolver *r) {
    for (js_variable *v = r->scope->variables; v; v = v->next) {
        if (v->role == ROLE_PRIVATE) {
            bind(v);
            v->is_initialised = true;
        }
    }
}

void js_bind_own_name(js_resolver *r) {
    js_function *function = r->function;
    const js_variable *other = function->name->binding;
    if ((other && other->scope == r->scope) || function->name->word == WORD_ARGUMENTS)
        return;
    function->self =
        js_add_variable(r->c, r->scope, function->name, ROLE_OWN_NAME, function->source_start);
    function->self->is_initialised = true;
    bind(function->self);
}

void js_unbind_scope(js_resolver *r) {
    for (const js_variable *v = r->scope->variables; v; v = v->next)
        if (v->name->binding == v)
            v->name->binding = v->shadowed;
    r->scope = r->scope->parent;
}

static void capture(js_resolver *r, js_variable *variable) {
    js_scope *scope = variable->scope;
    js_function *inner = scope->function->inner;
    variable->is_captured = true;
    if (!inner->innermost || inner->innermost->depth < scope->depth)
        inner->innermost = scope;
    if (r->function->outermost > scope->depth)
        r->function->outermost = scope->depth;
}

static js_variable *find_arguments(js_resolver *r, js_variable *declared) {
    js_function *owner = r->function->owner;
    if (!has_arguments(r, owner) || (declared && declared->scope->depth >= owner->scope.depth))
        return declared;
    return implicit_variable(r, IMPLICIT_ARGUMENTS);
}

static bool caller_declares(const js_resolver *r, const js_atom *name) {
    const js_source *source = r->c->source;
    return source->kind == JS_DIRECT_EVAL && source->declares &&
           source->declares(source->scope, name->text);
}

static js_variable *find_variable(js_resolver *r, js_node *name) {
    js_function *owner = r->function->owner;
    if (name->op) {
        js_variable *v =
            js_is_top_of(r->c, owner, JS_DIRECT_EVAL) ? NULL : implicit_variable(r, name->op);
        name->atom = v ? v->name : implicit_name(r->c, name->op);
        return v;
    }
    js_variable *variable = name->atom->binding;
    if (name->atom->word == WORD_ARGUMENTS) {
        if (owner->context & JS_IN_FIELD)
            JS_REJECT_AT(r->c, name->position, "a field or a static block may not use 'arguments'");
        owner->exposes_arguments |= !name->is_only_read_from;
        variable = find_arguments(r, variable);
    }
    if (!variable && name->atom->text.chars[0] == '#' && !caller_declares(r, name->atom))
        JS_REJECT_AT(r->c, name->position,
                     "Private field '%s' must be declared in an enclosing class",
                     js_spell(r->c, name->atom->text));
    return variable && !variable->is_outside ? variable : NULL;
}

static bool is_dynamic(const js_resolver *r, const js_node *name) {
    const js_variable *variable = name->variable;
    uint32_t depth = r->scope->dynamic_depth;
    if (!variable)
        return depth || r->c->source->kind == JS_DIRECT_EVAL;
    if (name->op || name->is_declared || variable->role == ROLE_INTERNAL ||
        variable->role == ROLE_PRIVATE)
        return false;
    return depth + (variable->role == ROLE_OWN_NAME) > variable->scope->depth;
}

void js_resolve_name(js_resolver *r, js_node *name) {
    js_variable *variable = name->variable = find_variable(r, name);
    name->is_dynamic = is_dynamic(r, name);
    r->function->looks_up_names |= name->is_dynamic;
    if (!variable) {
        if (name->atom->word == WORD_UNDEFINED && !name->is_dynamic && !name->is_assigned)
            name->kind = NODE_IMMEDIATE, name->value = JS_UNDEFINED;
        return;
    }
    variable->is_initialised |= name->is_declared;
    name->needs_check = !variable->is_initialised;
    variable->is_checked |= name->needs_check;
    variable->is_assigned |= name->is_assigned;
    variable->is_used = true;
    if (name->is_dynamic)
        variable->is_captured = variable->scope->is_named = true;
    if (variable->scope->function != r->function)
        capture(r, variable);
    else
        variable->is_read_at_home |= !name->is_declared && !name->needs_check;
}

/* The code of a direct eval may use any variable around it, and any implicit one. */
void js_resolve_eval(js_resolver *r) {
    js_function *owner = r->function->owner;
    r->function->looks_up_names = true;
    for (js_scope *scope = r->scope; scope && !scope->encloses_eval; scope = scope->parent)
        scope->encloses_eval = true;
    if (js_is_top_of(r->c, owner, JS_DIRECT_EVAL))
        return;
    implicit_variable(r, IMPLICIT_THIS);
    if (owner->context & JS_IN_FUNCTION)
        implicit_variable(r, IMPLICIT_NEW_TARGET);
    if (owner->context & JS_IN_METHOD)
        implicit_variable(r, IMPLICIT_HOME);
    if (owner->context & JS_IN_DERIVED_CONSTRUCTOR) {
        implicit_variable(r, IMPLICIT_CALLEE);
        implicit_variable(r, IMPLICIT_FIELDS);
    }
    find_arguments(r, implicit_name(r->c, IMPLICIT_ARGUMENTS)->binding);
    owner->exposes_arguments = true;
}

static void number_variables(js_scope *scope, bool as_undefined) {
    for (js_variable *v = scope->variables; v; v = v->next) {
        if (v->is_captured && (js_binding_kind_of(v) < JS_LET) == as_undefined) {
            v->index = scope->size;
            scope->size += v->role == ROLE_IMPORT ? 2 : 1;
        }
    }
}

void js_lay_out_scope(js_scope *scope) {
    for (js_variable *v = scope->variables; v; v = v->next) {
        if (scope->encloses_eval && !v->is_outside) {
            v->is_used = v->is_captured = true;
            v->is_assigned |= v->role != ROLE_IMPLICIT || is_derived_this(v) ||
                              v == scope->function->implicit[IMPLICIT_ARGUMENTS];
        }
        /* super() then binds it by name, which tells whether it is bound already. */
        scope->is_named |= v->is_assigned && is_derived_this(v);
    }
    number_variables(scope, true);
    scope->vars = scope->size;
    number_variables(scope, false);
    scope->is_named |= scope->encloses_eval && (scope->size || may_gain_names(scope));
    scope->has_environment |= scope->size || scope->is_named || scope->kind == SCOPE_WITH;
}

/* Outside strict code, arguments[i] and parameter i are one variable (10.4.4). That cannot be seen
 * unless one of them is assigned, and it is slow, so most functions go without. */
static void map_arguments(js_function *function) {
    if (!function->implicit[IMPLICIT_ARGUMENTS] || function->strict ||
        !function->has_simple_parameters)
        return;
    for (js_variable *v = function->scope.variables; v; v = v->next)
        function->maps_arguments |=
            v->role == ROLE_PARAMETER && (function->exposes_arguments || v->is_assigned);
    for (js_variable *v = function->scope.variables; v; v = v->next)
        if (v->role == ROLE_PARAMETER && function->maps_arguments)
            v->is_used = v->is_captured = v->is_assigned = true;
}

/* The body's variables share the parameters' environment, unless one is searched by name. */
void js_lay_out_function(js_function *function) {
    js_scope *scope = &function->scope, *body = function->body_scope;
    map_arguments(function);
    if (body != scope && !scope->encloses_eval && !scope->is_named && !body->is_named) {
        for (js_variable *v = body->variables, *next; v; v = next) {
            next = v->next;
            append_variable(scope, v);
        }
        body->variables = NULL;
    }
    js_lay_out_scope(scope);
    if (body != scope)
        js_lay_out_scope(body);
}
