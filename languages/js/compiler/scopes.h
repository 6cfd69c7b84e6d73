/* Resolving names. A variable lives in a register unless a closure, a with or an eval can reach it.
 * Then it is captured, and lives in an environment on the heap.
 *
 * The tree is walked in the order in which it runs, so a use that is met after its variable's
 * initialisation needs no check.
 */
#pragma once

#include "languages/js/compiler/tree.h"

typedef struct {
    js_compilation *c;
    js_module *module;
    js_scope *scope;
    js_function *function;
} js_resolver;

/* resolve.c */
void js_resolve(js_compilation *c, js_function *program, js_module *module);

/* scopes.c. Between these two, the scope's variables are what their names stand for. */
void js_bind_scope(js_resolver *r, js_scope *scope);
void js_unbind_scope(js_resolver *r);
void js_bind_private_names(js_resolver *r); /* which a class's heritage does not see */
void js_bind_own_name(js_resolver *r);
void js_lay_out_scope(js_scope *scope);
void js_lay_out_function(js_function *function);
void js_resolve_name(js_resolver *r, js_node *name);
void js_resolve_eval(js_resolver *r);

/* modules.c */
void js_resolve_exports(js_compilation *c, js_module *module);
void js_describe_module(js_compilation *c, const js_module *module, js_file *file);

js_binding_kind js_binding_kind_of(const js_variable *variable);

static inline bool js_is_lexical(const js_variable *variable) {
    return variable->role >= ROLE_LET;
}

static inline bool js_is_top_of(const js_compilation *c, const js_function *function,
                                js_source_kind kind) {
    return function->is_top_level && c->source->kind == kind;
}

/* A script's vars are the global object's, and those of an eval that is not strict are its
 * caller's. */
static inline bool js_declares_outside(const js_compilation *c, const js_function *function) {
    js_source_kind kind = c->source->kind;
    return function->is_top_level &&
           (kind == JS_SCRIPT || (kind >= JS_INDIRECT_EVAL && !function->strict));
}
