/* Declarations, and the rules against declaring a name twice. A lexical name joins its scope at
 * once. A var waits in a list until its function ends, and each scope that it was in checks it. */
#include "languages/js/compiler/parser.h"

typedef struct {
    js_node *name;
    js_node *declaration; /* of a block's function, which is a var too if nothing clashes (B.3.2) */
    const js_scope *scope;
} pending_var;

js_scope *js_open_scope(js_parser *p, js_scope *scope, unsigned kind) {
    if (!scope)
        scope = js_allocate(p->c, sizeof *scope);
    scope->kind = kind;
    scope->parent = p->in.scope;
    scope->first_var = (uint32_t)p->vars.count;
    return p->in.scope = scope;
}

static bool holds_vars(const js_scope *scope) {
    return scope->kind == SCOPE_FUNCTION || scope->kind == SCOPE_BODY;
}

js_variable *js_declare_name(js_parser *p, js_node *name, js_role role) {
    if (p->is_exporting && p->in.scope->kind == SCOPE_FUNCTION && p->in.function->is_top_level)
        js_export_variable(p, name);
    if (role == ROLE_VAR) {
        name->is_assigned = true;
        *JS_APPEND(p->c, &p->vars, pending_var) = (pending_var){name, NULL, p->in.scope};
        return NULL;
    }
    name->is_declared = true;
    return js_add_variable(p->c, p->in.scope, name->atom, role, name->position);
}

js_node *js_declare_function(js_parser *p, js_node *name, js_node *function) {
    js_scope *scope = p->in.scope;
    js_node *node = js_node_at(p, NODE_DECLARATION, function->position, name, function);
    bool in_module = p->in.function->is_top_level && p->c->source->kind == JS_MODULE;
    js_variable *variable =
        js_declare_name(p, name, holds_vars(scope) && !in_module ? ROLE_VAR : ROLE_FUNCTION);
    if (variable && !p->in.strict && function->function->kind == JS_FUNCTION) {
        variable->may_repeat = true;
        node->is_hoisted = name->atom->word != WORD_ARGUMENTS;
        *JS_APPEND(p->c, &p->vars, pending_var) = (pending_var){name, node, scope};
    }
    *(scope->declarations ? &scope->last_declaration->c : &scope->declarations) = node;
    return scope->last_declaration = node;
}

static void note(js_variable *variable, uint64_t stamp) {
    variable->name->stamp = stamp;
    variable->name->noted = variable;
}

static js_variable *noted(const js_atom *name, uint64_t stamp) {
    return name->stamp == stamp ? name->noted : NULL;
}

static _Noreturn void reject_repeat(js_parser *p, const js_atom *name, uint32_t a, uint32_t b) {
    JS_REJECT_AT(p->c, a > b ? a : b, "Identifier '%s' has already been declared",
                 js_spell(p->c, name->text));
}

/* A private name's bits are those of its kinds, and one more if it is static. */
static bool may_be_one(js_variable *first, const js_variable *second) {
    const int32_t pair = 1 << JS_GETTER | 1 << JS_SETTER;
    if (first->role != ROLE_PRIVATE)
        return first->may_repeat && second->may_repeat && first->role == second->role;
    bool is_pair = (first->number ^ second->number) == pair;
    first->number = -1;
    return is_pair;
}

static void check_repeats(js_parser *p, js_scope *scope, uint64_t stamp) {
    scope->last_variable = NULL;
    for (js_variable **link = &scope->variables, *v; (v = *link);) {
        js_variable *first = noted(v->name, stamp);
        if (first && !may_be_one(first, v))
            reject_repeat(p, v->name, first->position, v->position);
        if (first) {
            *link = v->next;
        } else {
            note(v, stamp);
            scope->last_variable = v;
            link = &v->next;
        }
    }
}

static void check_var(js_parser *p, const js_scope *scope, const pending_var *var,
                      const js_variable *other) {
    bool is_lexical = other->role > ROLE_CATCH_PARAMETER;
    if (!var->declaration && is_lexical)
        reject_repeat(p, other->name, other->position, var->name->position);
    if (var->declaration && var->scope != scope && (is_lexical || other->role == ROLE_PARAMETER))
        var->declaration->is_hoisted = false;
}

static void declare_var(js_parser *p, js_scope *scope, const pending_var *var, uint64_t stamp) {
    js_variable *v = noted(var->name->atom, stamp);
    if (var->declaration && !var->declaration->is_hoisted)
        return;
    if (!v || v->scope != scope) {
        bool is_copy = v != NULL;
        v = js_add_variable(p->c, scope, var->name->atom, ROLE_HOISTED, var->name->position);
        v->is_copy = is_copy;
        note(v, stamp);
    }
    if (var->declaration)
        var->declaration->var = v;
    else if (v->role == ROLE_HOISTED)
        v->role = ROLE_VAR;
}

js_scope *js_close_scope(js_parser *p) {
    js_scope *scope = p->in.scope;
    p->in.scope = scope->parent;
    if (!scope->variables && !holds_vars(scope))
        return NULL;
    uint64_t stamp = js_new_stamp(p->c);
    if (scope->kind == SCOPE_BODY || scope->kind == SCOPE_CATCH_BODY)
        for (js_variable *v = scope->parent->variables; v; v = v->next)
            note(v, stamp);
    check_repeats(p, scope, stamp);
    for (size_t i = scope->first_var; i < p->vars.count; i++) {
        const pending_var *var = (pending_var *)p->vars.items + i;
        if (noted(var->name->atom, stamp))
            check_var(p, scope, var, var->name->atom->noted);
        if (holds_vars(scope))
            declare_var(p, scope, var, stamp);
    }
    if (holds_vars(scope))
        p->vars.count = scope->first_var;
    return scope;
}
