/* Statements (chapter 14). */
#include "languages/js/compiler/generator.h"

enum {
    LEAST_CASES_FOR_TABLE = 4,
    MOST_JUMPS_FOR_CASE = 16
};

void js_reset_completion(js_generator *g) {
    if (g->completion != JS_NO_REGISTER)
        js_emit_immediate(g, g->completion, JS_UNDEFINED);
}

/* The registers that a let or const takes stay taken after it. */
void js_generate_statements(js_generator *g, js_node *list) {
    for (; list; list = list->next) {
        if (list->kind != NODE_LEXICAL)
            js_generate_statement(g, list);
        else
            for (const js_node *binding = list->a; binding; binding = binding->next)
                js_generate_lexical(g, binding->a, binding->b);
    }
}

static void generate_if(js_generator *g, js_node *node) {
    js_label end = {0};
    for (; node && node->kind == NODE_IF; node = node->c) {
        js_label otherwise = {0}, *target = js_direct_target(g, node->b);
        js_generate_branch(g, node->a, target != NULL, target ? target : &otherwise);
        if (target)
            continue;
        js_generate_statement(g, node->b);
        if (node->c)
            JS_EMIT_TO(g, &end, OP_JUMP);
        js_place_label(g, &otherwise);
    }
    if (node)
        js_generate_statement(g, node);
    js_place_label(g, &end);
}

static bool is_small_integer(const js_node *node) {
    return node->kind == NODE_IMMEDIATE && gc_is_fixnum(node->value) &&
           js_fits_operand(node->value);
}

/* If the cases are integers that lie close together. Returns whether they are. */
static bool generate_table(js_generator *g, const js_node *node, int32_t value, js_label *labels,
                           js_label *otherwise) {
    int64_t low = INT32_MAX, high = INT32_MIN, count = 0;
    for (const js_node *clause = node->b; clause; clause = clause->next) {
        if (!clause->a)
            continue;
        if (!is_small_integer(clause->a))
            return false;
        int64_t integer = gc_fixnum_value(clause->a->value);
        low = integer < low ? integer : low;
        high = integer > high ? integer : high;
        count++;
    }
    if (count < LEAST_CASES_FOR_TABLE || high - low >= count * MOST_JUMPS_FOR_CASE)
        return false;
    js_label **table = js_allocate(g->c, (size_t)(high - low + 1) * sizeof *table);
    for (const js_node *clause = node->b; clause; clause = clause->next, labels++)
        if (clause->a && !table[gc_fixnum_value(clause->a->value) - low])
            table[gc_fixnum_value(clause->a->value) - low] = labels;
    JS_EMIT(g, OP_SWITCH, value, (int32_t)low, (int32_t)(high - low + 1));
    for (int64_t i = 0; i <= high - low; i++)
        js_emit_target(g, table[i] ? table[i] : otherwise);
    return true;
}

static void generate_switch(js_generator *g, const js_node *node, js_exit *exit) {
    size_t count = 0, i = 0;
    uint64_t assigned = 0;
    for (const js_node *clause = node->b; clause; clause = clause->next, count++)
        assigned |= clause->a ? clause->a->assigns : 0;
    js_label *labels = js_allocate(g->c, count * sizeof *labels), *otherwise = &exit->end;
    for (const js_node *clause = node->b; clause; clause = clause->next, i++)
        otherwise = clause->a ? otherwise : &labels[i];

    int32_t first = g->free_register, value = js_generate_operand(g, node->a, assigned);
    int32_t after_value = g->free_register;
    js_enter_scope(g, node->scope);
    if (!generate_table(g, node, value, labels, otherwise)) {
        js_label *label = labels;
        for (const js_node *clause = node->b; clause; clause = clause->next, label++)
            if (clause->a)
                js_generate_if_same(g, value, clause->a, true, label);
    }
    JS_EMIT_TO(g, otherwise, OP_JUMP);
    int32_t free_register = g->free_register == after_value ? first : g->free_register;
    for (const js_node *clause = node->b; clause; clause = clause->next) {
        g->free_register = free_register;
        js_place_label(g, labels++);
        js_generate_statements(g, clause->b);
    }
    js_leave_scope(g, node->scope);
}

static void generate_breakable(js_generator *g, const js_node *node) {
    js_exit exit = {.statement = node};
    bool is_loop = node->kind != NODE_LABELLED && node->kind != NODE_SWITCH;
    js_push_exit(g, &exit);
    if (is_loop)
        js_generate_loop(g, node, &exit);
    else if (node->kind == NODE_SWITCH)
        generate_switch(g, node, &exit);
    else
        js_generate_statement(g, node->a);
    js_place_label(g, &exit.end);
    if (is_loop)
        js_emit_clear(g, JS_LOOP_ENDS);
    g->exits = exit.outer;
}

/* Each arm of a conditional returns for itself, where that is short. */
static void generate_return(js_generator *g, js_node *value) {
    int32_t free_register = g->free_register;
    while (value && value->kind == NODE_CONDITIONAL && !g->exits) {
        js_label otherwise = {0};
        js_generate_branch(g, value->a, false, &otherwise);
        js_nest(g->c, value->position);
        generate_return(g, value->b);
        js_unnest(g->c);
        js_place_label(g, &otherwise);
        value = value->c;
    }
    int32_t result =
        value ? js_generate_operand(g, value, 0) : js_immediate_register(g, JS_UNDEFINED);
    if (value && g->function->kind == JS_ASYNC_GENERATOR) {
        js_emit_await(g, free_register, result, free_register);
        result = free_register;
    }
    js_emit_return(g, result);
    g->free_register = free_register;
}

static void generate_with(js_generator *g, const js_node *node) {
    int32_t outer = g->scope->environment, environment = g->free_register;
    int32_t object = js_generate_operand(g, node->a, 0);
    js_note_position(g, node);
    JS_EMIT(g, OP_WITH, environment, outer, object);
    g->free_register = environment;
    js_enter_scope(g, node->scope);
    js_generate_statement(g, node->b);
    js_leave_scope(g, node->scope);
}

static void generate_throw(js_generator *g, const js_node *node) {
    int32_t value = js_generate_operand(g, node->a, 0);
    js_note_position(g, node);
    JS_EMIT(g, OP_THROW, value);
}

static void generate(js_generator *g, js_node *node) {
    switch (node->kind) {
    case NODE_BLOCK:
        js_enter_scope(g, node->scope);
        js_generate_statements(g, node->a);
        js_leave_scope(g, node->scope);
        break;
    case NODE_DECLARATION:
        if (node->is_hoisted)
            js_generate_hoisting(g, node);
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
    case NODE_FIELD:
        js_generate_property(g, JS_THIS, node->a, 0);
        break;
    case NODE_IF:
        generate_if(g, node);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        js_generate_jump(g, node);
        break;
    case NODE_RETURN:
        generate_return(g, node->a);
        break;
    case NODE_THROW:
        generate_throw(g, node);
        break;
    case NODE_TRY:
        js_generate_try(g, node);
        break;
    case NODE_WITH:
        generate_with(g, node);
        break;
    default:
        generate_breakable(g, node);
    }
}

void js_generate_statement(js_generator *g, js_node *node) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->position);
    if ((node->kind >= NODE_IF && node->kind <= NODE_SWITCH) || node->kind >= NODE_TRY)
        js_reset_completion(g);
    generate(g, node);
    js_unnest(g->c);
    g->free_register = free_register;
}
