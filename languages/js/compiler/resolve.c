/* The walk that resolves a tree's names. Each visit returns the bits of the names that its node may
 * assign. */
#include "languages/js/compiler/scopes.h"

static uint64_t visit(js_resolver *r, js_node *node);

static uint64_t visit_all(js_resolver *r, js_node *list) {
    uint64_t assigns = 0;
    for (; list; list = list->next)
        assigns |= visit(r, list);
    return assigns;
}

/* A scope's functions are made as it is entered. */
static void visit_declarations(js_resolver *r, const js_scope *scope) {
    for (js_node *declaration = scope->declarations; declaration; declaration = declaration->c) {
        visit(r, declaration->a);
        visit(r, declaration->b);
    }
}

/* These two take NULL for a scope that declares nothing. */
static void enter(js_resolver *r, js_scope *scope) {
    if (scope) {
        js_bind_scope(r, scope);
        visit_declarations(r, scope);
    }
}

static void leave(js_resolver *r, js_scope *scope) {
    if (scope) {
        js_unbind_scope(r);
        js_lay_out_scope(scope);
    }
}

static bool is_super_call(const js_node *statement) {
    return statement->kind == NODE_EXPRESSION && statement->a->kind == NODE_SUPER_CALL;
}

static void visit_body(js_resolver *r, const js_function *function) {
    for (js_node *statement = function->body; statement; statement = statement->next) {
        visit(r, statement);
        if (is_super_call(statement) && function->implicit[IMPLICIT_THIS])
            function->implicit[IMPLICIT_THIS]->is_initialised = true;
    }
}

/* Indirect evals may use a script's let, const and class, and other modules a module's exports. */
static void expose_top_level(js_resolver *r, js_scope *scope) {
    js_source_kind kind = r->c->source->kind;
    if (kind == JS_MODULE) {
        js_resolve_exports(r->c, r->module);
        scope->has_environment = true;
    }
    for (js_variable *v = scope->variables; v && kind == JS_SCRIPT; v = v->next)
        if (js_is_lexical(v))
            v->is_captured = scope->is_named = true;
}

static void visit_function(js_resolver *r, js_function *function) {
    js_function *outer = r->function;
    bool has_two_scopes = function->body_scope != &function->scope;
    if (outer)
        outer->inner = function;
    r->function = function;
    js_bind_scope(r, &function->scope);
    if (function->binds_name)
        js_bind_own_name(r);
    visit_all(r, function->home);
    visit_all(r, function->fields);
    visit_all(r, function->parameters);
    if (has_two_scopes)
        js_bind_scope(r, function->body_scope);
    visit_declarations(r, function->body_scope);
    visit_body(r, function);
    if (!outer)
        expose_top_level(r, &function->scope);
    if (has_two_scopes)
        js_unbind_scope(r);
    js_unbind_scope(r);
    js_lay_out_function(function);
    r->function = outer;
    if (outer) {
        outer->looks_up_names |= function->looks_up_names;
        if (outer->outermost > function->outermost)
            outer->outermost = function->outermost;
    }
}

/* The fields' code can run in the constructor's frame, if there is just one place for it. */
static bool may_inline(const js_function *initialiser, const js_function *constructor) {
    const js_node *statement = constructor->body;
    while (statement && !is_super_call(statement))
        statement = statement->next;
    return !initialiser->implicit[IMPLICIT_NEW_TARGET] &&
           (constructor->kind == JS_BASE_CLASS || (statement && constructor->super_calls <= 1));
}

static void visit_constructor(js_resolver *r, js_class *class) {
    js_function *constructor = class->constructor->function;
    js_function *initialiser = class->fields ? class->initialisers[false]->function : NULL;
    visit_all(r, class->initialisers[false]);
    if (initialiser && may_inline(initialiser, constructor)) {
        class->fields = NULL;
        constructor->fields = NULL;
        constructor->inlined = initialiser;
        constructor->innermost = initialiser->innermost;
        constructor->looks_up_names = initialiser->looks_up_names;
        constructor->outermost = initialiser->outermost;
    }
    visit(r, class->constructor);
}

static uint64_t visit_class(js_resolver *r, js_class *class) {
    enter(r, &class->scope);
    uint64_t assigns = visit_all(r, class->heritage);
    js_bind_private_names(r);
    assigns |= visit_all(r, class->members);
    visit_constructor(r, class);
    visit_all(r, class->initialisers[true]);
    leave(r, &class->scope);
    return assigns;
}

/* A literal that has not become a pattern must keep a literal's rules. */
static void check_literal(js_resolver *r, const js_node *object) {
    bool has_prototype = false;
    for (const js_node *property = object->a; property; property = property->next) {
        if (property->kind == NODE_PROPERTY && property->b->kind == NODE_DEFAULT)
            JS_REJECT_AT(r->c, property->position, "Invalid shorthand property initializer");
        if (property->is_prototype && has_prototype)
            JS_REJECT_AT(r->c, property->position, "a literal may set __proto__ only once");
        has_prototype |= property->is_prototype;
    }
}

static uint64_t visit_super_call(js_resolver *r, js_node *node) {
    const js_function *owner = r->function->owner;
    js_node *this = node->a->next->next, *fields = this->next;
    this->is_assigned = owner != r->function;
    r->function->looks_up_names |= this->is_assigned;
    if (!owner->fields && !owner->is_top_level)
        this->next = NULL;
    else
        fields->is_optional = owner->is_top_level;
    return visit_all(r, node->a) | visit_all(r, node->b);
}

/* a + b + c leans left, and may be very long. */
static uint64_t visit_binary(js_resolver *r, js_node *node) {
    uint64_t assigns = 0;
    for (; node->kind == NODE_BINARY; node = node->a)
        assigns |= visit(r, node->b);
    return assigns | visit(r, node);
}

static void visit_if(js_resolver *r, js_node *node) {
    for (; node && node->kind == NODE_IF; node = node->c) {
        visit(r, node->a);
        visit(r, node->b);
    }
    visit_all(r, node);
}

static void visit_for(js_resolver *r, js_node *node) {
    if (node->is_declared) {
        node->is_assigned = r->scope->encloses_eval;
        for (const js_variable *v = r->scope->variables; v; v = v->next)
            node->is_assigned |= v->is_captured;
    }
    visit_all(r, node->a);
    visit_all(r, node->b);
    visit(r, node->c);
}

/* What is iterated sees variables of the loop's names that are never initialised (14.7.5.6). It is
 * wrapped in a block, as the place for their scope. */
static void visit_for_each(js_resolver *r, js_node *node) {
    js_node *head = js_allocate(r->c, sizeof *head);
    *head = (js_node){.kind = NODE_BLOCK, .position = node->b->position, .a = node->b};
    if (node->scope) {
        head->scope = js_allocate(r->c, sizeof *head->scope);
        for (const js_variable *v = node->scope->variables; v; v = v->next)
            js_add_variable(r->c, head->scope, v->name, v->role, v->position);
    }
    visit(r, node->b = head);
    enter(r, node->scope);
    visit(r, node->a);
    visit(r, node->c);
    leave(r, node->scope);
}

/* A clause may be entered without the declarations of the ones before it. */
static void visit_switch(js_resolver *r, js_node *node) {
    visit(r, node->a);
    enter(r, node->scope);
    js_variable *v = node->scope ? node->scope->variables : NULL;
    for (js_node *clause = node->b; clause; clause = clause->next) {
        visit(r, clause);
        for (; v && v->is_initialised; v = v->next)
            v->is_initialised = !js_is_lexical(v);
    }
    leave(r, node->scope);
}

static uint64_t visit_in_scope(js_resolver *r, js_scope *scope, js_node *first, js_node *second) {
    enter(r, scope);
    uint64_t assigns = visit_all(r, first);
    assigns |= visit_all(r, second);
    leave(r, scope);
    return assigns;
}

static uint64_t visit_parts(js_resolver *r, js_node *node) {
    uint64_t assigns = 0;
    switch (node->kind) {
    case NODE_FUNCTION:
        visit_function(r, node->function);
        return 0;
    case NODE_CLASS:
        return visit_class(r, node->definition);
    case NODE_SUPER_CALL:
        return visit_super_call(r, node);
    case NODE_BINARY:
        return visit_binary(r, node);
    case NODE_ASSIGNMENT:
    case NODE_DEFAULT:
        assigns = visit(r, node->b);
        return assigns | visit(r, node->a);
    case NODE_OBJECT:
        check_literal(r, node);
        return visit_in_scope(r, node->scope, node->a, NULL);
    case NODE_BLOCK:
    case NODE_CATCH:
        return visit_in_scope(r, node->scope, node->a, node->b);
    case NODE_WITH:
        visit(r, node->a);
        return visit_in_scope(r, node->scope, node->b, NULL);
    case NODE_DECLARATION:
        if (node->is_hoisted)
            node->var->is_used = node->var->is_assigned = true;
        return 0;
    case NODE_IF:
        visit_if(r, node);
        return 0;
    case NODE_FOR:
        visit_for(r, node);
        return 0;
    case NODE_FOR_IN:
    case NODE_FOR_OF:
        visit_for_each(r, node);
        return 0;
    case NODE_SWITCH:
        visit_switch(r, node);
        return 0;
    default:
        if (js_is_direct_eval(node))
            js_resolve_eval(r);
        assigns = visit_all(r, node->a);
        assigns |= visit_all(r, node->b);
        return assigns | visit_all(r, node->c);
    }
}

static uint64_t visit(js_resolver *r, js_node *node) {
    if (node->kind == NODE_NAME) {
        js_resolve_name(r, node);
        return node->assigns = node->is_assigned ? js_name_bit(node->atom) : 0;
    }
    js_nest(r->c, node->position);
    node->assigns = visit_parts(r, node);
    js_unnest(r->c);
    return node->assigns;
}

void js_resolve(js_compilation *c, js_function *program, js_module *module) {
    js_resolver resolver = {.c = c, .module = module};
    visit_function(&resolver, program);
}
