/* Resolving names. A variable lives in a register unless a closure, a with or an eval can reach it.
 * Then it is captured, and lives in an environment on the heap.
 */
#pragma once

#include "languages/js/compiler/tree.h"

/* Binds the references that the scope's declarations answer, and hands the rest to its parent. */
void js_close_scope(js_compilation *c, js_scope *scope);

/* A script's variables are the global object's, and those of an eval that is not strict are its
 * caller's. */
static inline bool js_declares_outside(const js_compilation *c, const js_function *function) {
    return function->is_top_level && (c->source->kind == JS_SCRIPT || !function->strict);
}
