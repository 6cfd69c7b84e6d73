/* Statements (chapter 12). Each scope's environment has a register of its own, so a jump out of one
 * has nothing to undo. A finally block is a subroutine, which every way out calls. */
#include "languages/js/compiler/generator.h"

static void generate_statement(js_generator *g, js_node *node);

void js_generate_declarations(js_generator *g, js_node *list) {
    for (; list; list = list->next)
        if (list->kind == NODE_DECLARATION)
            js_generate_effect(
                g, &(js_node){
                       .kind = NODE_ASSIGNMENT, .line = list->line, .a = list->a, .b = list->b});
}

void js_generate_statements(js_generator *g, js_node *list) {
    for (; list; list = list->next)
        if (list->kind != NODE_DECLARATION)
            generate_statement(g, list);
}

static void generate_if(js_generator *g, js_node *node) {
    js_label end = {0};
    for (; node && node->kind == NODE_IF; node = node->c) {
        js_label otherwise = {0};
        js_generate_branch(g, node->a, false, &otherwise);
        generate_statement(g, node->b);
        if (node->c)
            js_emit_jump(g, &end);
        js_place(g, &otherwise);
    }
    if (node)
        generate_statement(g, node);
    js_place(g, &end);
}

/* The test stands after the body, so that a turn takes one jump. */
static void generate_loop(js_generator *g, const js_node *node, js_exit *exit) {
    js_label body = {0}, test = {0};
    if (node->a)
        generate_statement(g, node->a);
    if (node->kind == NODE_FOR && node->b)
        js_emit_jump(g, &test);
    js_place(g, &body);
    generate_statement(g, node->d);
    js_place(g, &exit->next_turn);
    if (node->c)
        js_generate_effect(g, node->c);
    js_place(g, &test);
    if (node->b)
        js_generate_branch(g, node->b, true, &body);
    else
        js_emit_jump(g, &body);
}

static void generate_for_in(js_generator *g, const js_node *node, js_exit *exit) {
    js_label body = {0};
    if (node->a)
        generate_statement(g, node->a);
    int32_t state = js_temporaries(g, 3), key = js_temporaries(g, 1);
    js_generate_into(g, node->c, key);
    JS_EMIT(g, OP_ENUMERATE, state, key);
    js_emit_jump(g, &exit->next_turn);
    js_place(g, &body);
    js_generate_set(g, js_generate_reference(g, node->b, 0), key);
    g->free_register = key;
    generate_statement(g, node->d);
    js_place(g, &exit->next_turn);
    JS_EMIT(g, OP_NEXT_KEY, key, state);
    js_emit_target(g, &body);
}

static void generate_switch(js_generator *g, const js_node *node, js_exit *exit) {
    size_t count = 0;
    uint32_t assigned = 0;
    for (const js_node *clause = node->b; clause; clause = clause->next, count++)
        assigned |= clause->a ? clause->a->assigns : 0;
    js_label *labels = js_allocate(g->c, count * sizeof *labels), *label = labels;
    js_label *otherwise = &exit->end;
    int32_t value = js_generate_operand(g, node->a, assigned), free_register = g->free_register;
    for (const js_node *clause = node->b; clause; clause = clause->next)
        js_generate_declarations(g, clause->b);
    for (const js_node *clause = node->b; clause; clause = clause->next, label++) {
        if (!clause->a) {
            otherwise = label;
            continue;
        }
        int32_t other = js_generate_operand(g, clause->a, 0);
        JS_EMIT(g, OP_IF_STRICTLY_EQUAL, value, other, true);
        js_emit_target(g, label);
        g->free_register = free_register;
    }
    js_emit_jump(g, otherwise);
    for (const js_node *clause = node->b; clause; clause = clause->next) {
        js_place(g, labels++);
        js_generate_statements(g, clause->b);
    }
}

static void generate_breakable(js_generator *g, const js_node *node) {
    js_exit exit = {.statement = node, .outer = g->exits};
    g->exits = &exit;
    if (node->kind == NODE_LABELLED)
        generate_statement(g, node->a);
    else if (node->kind == NODE_SWITCH)
        generate_switch(g, node, &exit);
    else if (node->kind == NODE_FOR_IN)
        generate_for_in(g, node, &exit);
    else
        generate_loop(g, node, &exit);
    js_place(g, &exit.end);
    g->exits = exit.outer;
}

static void call_finally(js_generator *g, const js_exit *exit) {
    JS_EMIT(g, OP_CALL_FINALLY, exit->link);
    js_emit_target(g, exit->finally);
}

static void generate_jump(js_generator *g, const js_node *node) {
    js_exit *exit = g->exits;
    for (; exit->statement != node->target; exit = exit->outer)
        if (exit->finally)
            call_finally(g, exit);
    js_emit_jump(g, node->kind == NODE_BREAK ? &exit->end : &exit->next_turn);
}

static void generate_return(js_generator *g, const js_node *node) {
    int32_t value =
        node->a ? js_generate_operand(g, node->a, 0) : js_immediate_register(g, JS_UNDEFINED);
    for (const js_exit *exit = g->exits; exit; exit = exit->outer) {
        if (exit->finally) {
            js_emit_move(g, exit->link + 1, value);
            value = exit->link + 1;
            call_finally(g, exit);
        }
    }
    JS_EMIT(g, OP_RETURN, value);
}

/* For the code from `start` to here, where the handler begins. */
static void add_handler(js_generator *g, uint32_t start, int32_t exception) {
    *JS_APPEND(g->c, &g->handlers, js_handler) = (js_handler){start, js_here(g), exception};
}

static void generate_try_catch(js_generator *g, const js_node *node) {
    uint32_t start = js_here(g);
    js_label end = {0};
    generate_statement(g, node->a);
    if (!node->b)
        return;
    js_emit_jump(g, &end);
    int32_t exception = js_temporaries(g, 2), first_temporary = g->first_temporary;
    add_handler(g, start, exception);
    js_enter_scope(g, node->scope);
    g->first_temporary = g->free_register;
    js_initialise_variable(g, node->scope->variables, exception);
    generate_statement(g, node->b);
    g->first_temporary = first_temporary;
    g->scope = node->scope->parent;
    js_place(g, &end);
}

static void generate_try_finally(js_generator *g, const js_node *node) {
    js_label finally = {0}, end = {0};
    /* The link, then a value to return or an exception, then the exception's line. */
    js_exit exit = {node, .finally = &finally, .link = js_temporaries(g, 3), .outer = g->exits};
    uint32_t start = js_here(g);
    g->exits = &exit;
    generate_try_catch(g, node);
    g->exits = exit.outer;
    call_finally(g, &exit);
    js_emit_jump(g, &end);

    add_handler(g, start, exit.link + 1);
    call_finally(g, &exit);
    JS_EMIT(g, OP_RETHROW, exit.link + 1);

    int32_t completion = g->completion;
    g->completion = JS_NO_REGISTER;
    js_place(g, &finally);
    generate_statement(g, node->c);
    JS_EMIT(g, OP_END_FINALLY, exit.link);
    g->completion = completion;
    js_place(g, &end);
}

static void generate_with(js_generator *g, const js_node *node) {
    int32_t object = js_generate_operand(g, node->a, 0), outer = g->scope->environment;
    js_enter_scope(g, node->scope);
    js_note_position(g, node->line, NULL);
    JS_EMIT(g, OP_WITH, node->scope->environment, outer, object);
    generate_statement(g, node->b);
    g->scope = node->scope->parent;
}

static void generate_throw(js_generator *g, const js_node *node) {
    int32_t value = js_generate_operand(g, node->a, 0);
    js_note_position(g, node->line, NULL);
    JS_EMIT(g, OP_THROW, value);
}

static void generate_statement(js_generator *g, js_node *node) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->line);
    switch (node->kind) {
    case NODE_BLOCK:
        js_generate_declarations(g, node->a);
        js_generate_statements(g, node->a);
        break;
    case NODE_DECLARATION: /* standing alone, as after an if */
        js_generate_declarations(g, node);
        break;
    case NODE_EXPRESSION:
        if (g->completion == JS_NO_REGISTER)
            js_generate_effect(g, node->a);
        else
            js_generate_into(g, node->a, g->completion);
        break;
    case NODE_VAR:
        for (js_node *assignment = node->a; assignment; assignment = assignment->next)
            js_generate_effect(g, assignment);
        break;
    case NODE_IF:
        generate_if(g, node);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        generate_jump(g, node);
        break;
    case NODE_RETURN:
        generate_return(g, node);
        break;
    case NODE_THROW:
        generate_throw(g, node);
        break;
    case NODE_TRY:
        if (node->c)
            generate_try_finally(g, node);
        else
            generate_try_catch(g, node);
        break;
    case NODE_WITH:
        generate_with(g, node);
        break;
    default:
        generate_breakable(g, node);
    }
    js_unnest(g->c);
    g->free_register = free_register;
}
