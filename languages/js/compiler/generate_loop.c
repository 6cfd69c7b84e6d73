/* Loops (14.7). The test stands after the body, so that a turn takes one jump. */
#include "languages/js/compiler/generator.h"

static void generate_for(js_generator *g, const js_node *node, js_exit *exit) {
    js_label body = {0}, test = {0};
    bool renews = node->is_declared && g->scope->has_environment;
    if (renews && node->is_assigned)
        JS_EMIT(g, OP_COPY_ENVIRONMENT, g->scope->environment);
    js_emit_clear(g, JS_CLEAR_ALL);
    if (node->kind == NODE_FOR && node->a)
        JS_EMIT_TO(g, &test, OP_JUMP);
    js_place_label(g, &body);
    js_generate_statement(g, node->c);
    js_place_label(g, &exit->next_turn);
    js_emit_clear(g, JS_CLEAR_AT_TURN);
    if (renews)
        JS_EMIT(g, OP_COPY_ENVIRONMENT, g->scope->environment);
    if (node->b)
        js_generate_effect(g, node->b);
    js_place_label(g, &test);
    if (node->a)
        js_generate_branch(g, node->a, true, &body);
    else
        JS_EMIT_TO(g, &body, OP_JUMP);
}

/* Leaves the state of the enumeration or iteration in the registers that were the first free. */
static void begin_for_each(js_generator *g, const js_node *node, js_exit *exit) {
    const js_node *head = node->b;
    exit->state = g->free_register;
    js_enter_scope(g, head->scope);
    int32_t source = js_generate_operand(g, head->a, 0);
    js_leave_scope(g, head->scope);
    js_note_subject(g, head, head->a);
    if (node->kind == NODE_FOR_IN)
        JS_EMIT(g, OP_ENUMERATE, exit->state, source);
    else
        JS_EMIT(g, OP_ITERATE, exit->state, source,
                node->is_async ? JS_ASYNC_ITERATION : JS_STEPPED);
    g->free_register = exit->state;
    js_temporaries(g, node->kind == NODE_FOR_IN ? 3 : 2);
    if (node->kind == NODE_FOR_OF)
        exit->action = node->is_async ? EXIT_BY_ASYNC_CLOSING : EXIT_BY_CLOSING;
}

static void generate_step(js_generator *g, const js_node *node, js_exit *exit, int32_t value,
                          js_label *body) {
    js_note_position(g, node->b);
    if (node->kind == NODE_FOR_IN) {
        JS_EMIT_TO(g, body, OP_NEXT_KEY, value, exit->state);
    } else if (!node->is_async) {
        js_emit_step(g, value, exit->state, body);
    } else {
        js_emit_call(g, value, exit->state + 1, exit->state, JS_NO_REGISTER, value);
        js_emit_if_done(g, value, true, true, &exit->end);
        js_emit_get(g, value, value, "value");
        JS_EMIT_TO(g, body, OP_JUMP);
    }
}

/* The handler stands before the body, where control would not otherwise come. */
static void generate_for_each(js_generator *g, const js_node *node, js_exit *exit) {
    js_label body = {0};
    begin_for_each(g, node, exit);
    int32_t value = g->free_register;
    js_emit_clear(g, JS_CLEAR_ALL);
    JS_EMIT_TO(g, &exit->next_turn, OP_JUMP);
    if (node->kind == NODE_FOR_OF) {
        js_catcher *catcher = js_begin_catching(g);
        js_end_catching(g);
        js_emit_closing_handler(g, catcher, exit);
        js_set_catcher(g, catcher);
    }
    js_place_label(g, &body);
    js_temporaries(g, 1);
    js_enter_scope(g, node->scope);
    js_bind_last_register(g, node->a, value);
    js_generate_statement(g, node->c);
    js_leave_scope(g, node->scope);
    js_set_catcher(g, exit->catcher);
    g->free_register = value;
    js_place_label(g, &exit->next_turn);
    js_emit_clear(g, JS_CLEAR_AT_TURN);
    generate_step(g, node, exit, value, &body);
}

void js_generate_loop(js_generator *g, const js_node *node, js_exit *exit) {
    g->loops++;
    if (node->kind == NODE_FOR || node->kind == NODE_DO)
        generate_for(g, node, exit);
    else
        generate_for_each(g, node, exit);
    g->loops--;
}
