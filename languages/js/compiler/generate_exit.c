/* The ways out of a statement: break, continue, return and exceptions. A finally block is a
 * subroutine, which each of them calls. */
#include "languages/js/compiler/generator.h"

void js_set_catcher(js_generator *g, js_catcher *catcher) {
    if (catcher != g->catcher)
        *JS_APPEND(g->c, &g->stretches, js_stretch) =
            (js_stretch){(uint32_t)g->instructions.count, catcher};
    g->catcher = catcher;
}

js_catcher *js_begin_catching(js_generator *g) {
    js_catcher *catcher = js_allocate(g->c, sizeof *catcher);
    *catcher = (js_catcher){.exception = g->free_register, .outer = g->catcher};
    js_set_catcher(g, catcher);
    return catcher;
}

void js_end_catching(js_generator *g) {
    js_set_catcher(g, g->catcher->outer);
}

/* Closes the exit's iterator and throws again, whatever closing does. */
void js_emit_closing_handler(js_generator *g, js_catcher *catcher, const js_exit *exit) {
    int32_t free_register = g->free_register;
    js_place_label(g, &catcher->target);
    js_reserve(g, catcher->exception + 1);
    if (exit->action == EXIT_BY_CLOSING) {
        JS_EMIT(g, OP_CLOSE, exit->state, true);
    } else {
        js_catcher *ignoring = js_begin_catching(g);
        js_emit_close(g, exit->state, true, false);
        js_end_catching(g);
        js_place_label(g, &ignoring->target);
    }
    JS_EMIT(g, OP_RETHROW, catcher->exception);
    g->free_register = free_register;
}

void js_push_exit(js_generator *g, js_exit *exit) {
    exit->catcher = g->catcher;
    exit->outer = g->exits;
    g->exits = exit;
}

/* `value` is being returned, or is JS_NO_REGISTER. Returns where it is now. */
static int32_t leave(js_generator *g, js_exit *exit, int32_t value) {
    if (exit->action == EXIT_FREELY)
        return value;
    js_set_catcher(g, exit->catcher);
    js_reserve(g, value);
    if (exit->action == EXIT_BY_CLOSING) {
        JS_EMIT(g, OP_CLOSE, exit->state, false);
    } else if (exit->action == EXIT_BY_ASYNC_CLOSING) {
        js_emit_close(g, exit->state, true, true);
    } else {
        if (value == JS_NO_REGISTER)
            JS_EMIT(g, OP_CLEAR, exit->state + 1, JS_CLEAR_ALL);
        else
            js_emit_move(g, exit->state + 1, value), value = exit->state + 1;
        JS_EMIT_TO(g, &exit->finally, OP_CALL_FINALLY, exit->state);
    }
    return value;
}

static js_label *label_of(js_exit *exit, const js_node *jump) {
    return jump->kind == NODE_BREAK ? &exit->end : &exit->next_turn;
}

/* Where a statement goes, if it is a break or a continue that has nothing to do on the way. */
js_label *js_direct_target(const js_generator *g, const js_node *statement) {
    if (statement->kind == NODE_BLOCK && statement->a && !statement->scope)
        statement = statement->a;
    if (statement->kind != NODE_BREAK && statement->kind != NODE_CONTINUE)
        return NULL;
    js_exit *exit = g->exits;
    for (; exit->statement != statement->target; exit = exit->outer)
        if (exit->action != EXIT_FREELY)
            return NULL;
    return exit->action == EXIT_FREELY || statement->kind == NODE_CONTINUE
               ? label_of(exit, statement)
               : NULL;
}

void js_generate_jump(js_generator *g, const js_node *node) {
    js_catcher *catcher = g->catcher;
    js_exit *exit = g->exits;
    js_note_position(g, node);
    for (; exit->statement != node->target; exit = exit->outer)
        leave(g, exit, JS_NO_REGISTER);
    if (node->kind == NODE_BREAK)
        leave(g, exit, JS_NO_REGISTER);
    JS_EMIT_TO(g, label_of(exit, node), OP_JUMP);
    js_set_catcher(g, catcher);
}

/* 10.2.2. No try of the constructor's own catches what this throws. */
static int32_t derived_result(js_generator *g, int32_t value) {
    js_variable *this = g->function->implicit[IMPLICIT_THIS];
    js_reserve(g, value);
    js_set_catcher(g, NULL);
    if (this && this->place == JS_NO_REGISTER) {
        js_label given = {0};
        js_node name = {.kind = NODE_NAME,
                        .needs_check = true,
                        .position = g->function->source_start,
                        .variable = this,
                        .atom = this->name};
        JS_EMIT_TO(g, &given, OP_IF_SAME, value, (int32_t)JS_UNDEFINED, false);
        js_generate_into(g, &name, JS_THIS);
        js_place_label(g, &given);
    }
    JS_EMIT(g, OP_DERIVED_RESULT, g->free_register, value, JS_THIS);
    return g->free_register;
}

void js_emit_return(js_generator *g, int32_t value) {
    js_catcher *catcher = g->catcher;
    int32_t free_register = g->free_register;
    for (js_exit *exit = g->exits; exit; exit = exit->outer)
        value = leave(g, exit, value);
    if (g->function->kind == JS_DERIVED_CLASS)
        value = derived_result(g, value);
    if (g->function->code->coroutine == JS_NO_REGISTER)
        JS_EMIT(g, OP_RETURN, value);
    else
        JS_EMIT(g, OP_FINISH, value, false);
    js_set_catcher(g, catcher);
    g->free_register = free_register;
}

static void generate_try_catch(js_generator *g, const js_node *node) {
    const js_node *clause = node->b;
    js_label end = {0};
    if (!clause) {
        js_generate_statement(g, node->a);
        return;
    }
    js_catcher *catcher = js_begin_catching(g);
    js_generate_statement(g, node->a);
    js_end_catching(g);
    JS_EMIT_TO(g, &end, OP_JUMP);
    js_place_label(g, &catcher->target);
    js_reset_completion(g);
    if (clause->a) {
        js_reserve(g, catcher->exception);
        js_enter_scope(g, clause->scope);
        js_bind_last_register(g, clause->a, catcher->exception);
    }
    js_generate_statement(g, clause->b);
    js_leave_scope(g, clause->scope);
    g->free_register = catcher->exception;
    js_place_label(g, &end);
}

/* Its completion value counts only if it is left by a jump. */
static void generate_finally(js_generator *g, js_node *block) {
    int32_t saved = g->completion == JS_NO_REGISTER ? JS_NO_REGISTER : js_temporaries(g, 1);
    js_emit_move(g, saved, g->completion);
    js_reset_completion(g);
    js_generate_statement(g, block);
    js_emit_move(g, g->completion, saved);
}

/* Finally's three registers are the way back, a value to return or an exception, and that one's
 * place. They are first written as the try is left, so it may use them itself. */
void js_generate_try(js_generator *g, const js_node *node) {
    if (!node->c) {
        generate_try_catch(g, node);
        return;
    }
    js_exit exit = {.action = EXIT_BY_FINALLY, .state = g->free_register};
    js_push_exit(g, &exit);
    js_catcher *catcher = js_begin_catching(g);
    catcher->exception = exit.state + 1;
    generate_try_catch(g, node);
    g->exits = exit.outer;
    leave(g, &exit, JS_NO_REGISTER);
    JS_EMIT_TO(g, &exit.end, OP_JUMP);

    js_place_label(g, &catcher->target);
    JS_EMIT_TO(g, &exit.finally, OP_CALL_FINALLY, exit.state);
    JS_EMIT(g, OP_RETHROW, catcher->exception);

    js_place_label(g, &exit.finally);
    js_temporaries(g, 3);
    generate_finally(g, node->c);
    JS_EMIT(g, OP_CLEAR, exit.state + 3, JS_CLEAR_ALL);
    JS_EMIT(g, OP_END_FINALLY, exit.state);
    js_place_label(g, &exit.end);
}
