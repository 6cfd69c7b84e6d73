/* Await, yield, and the parts of the iterator protocol that may have to await (15.5.5 and 7.4). An
 * iterator is in two registers: the object, and its next method. */
#include "languages/js/compiler/generator.h"

void js_emit_await(js_generator *g, int32_t to, int32_t value, int32_t dead) {
    JS_EMIT(g, OP_AWAIT, to, value, dead, JS_CLEAR_ALL);
}

/* `result` is the last register in use. */
void js_emit_if_done(js_generator *g, int32_t result, bool awaits, bool truth, js_label *label) {
    if (awaits)
        js_emit_await(g, result, result, result);
    JS_EMIT(g, OP_REQUIRE, result, JS_ITERATOR_RESULT);
    js_emit_get(g, result + 1, result, "done");
    JS_EMIT_TO(g, label, OP_IF_TRUTHY, result + 1, truth);
}

/* Jumps if the iterator has no such method. */
static void call_method(js_generator *g, int32_t result, int32_t iterator, const char *name,
                        int32_t argument, js_label *missing) {
    int32_t method = argument == result ? result + 1 : result;
    js_emit_get(g, method, iterator, name);
    JS_EMIT_TO(g, missing, OP_IF_NULLISH, method, true);
    js_emit_call(g, result, method, iterator, argument, result);
}

void js_emit_close(js_generator *g, int32_t iterator, bool awaits, bool checks_result) {
    js_label end = {0};
    int32_t result = g->free_register;
    call_method(g, result, iterator, "return", JS_NO_REGISTER, &end);
    if (awaits)
        js_emit_await(g, result, result, result);
    if (checks_result)
        JS_EMIT(g, OP_REQUIRE, result, JS_ITERATOR_RESULT);
    js_place_label(g, &end);
}

/* What is received goes to the first free register. Control goes on only for a return. */
static void emit_yield(js_generator *g, int32_t value, bool is_result, js_label *resumed) {
    int32_t received = g->free_register;
    JS_EMIT_TO(g, resumed, OP_YIELD, received, value, is_result, received, JS_CLEAR_ALL);
    if (js_is_async(g->function))
        js_emit_await(g, received, received, received);
}

/* One register holds in turn what is received, and the result that the inner iterator gives. */
static void generate_delegation(js_generator *g, const js_node *node, int32_t to) {
    bool is_async = js_is_async(g->function);
    js_label next = {0}, check = {0}, yield = {0}, returns = {0}, no_return = {0}, no_throw = {0},
             done = {0};
    int32_t iterator = g->free_register, iterable = js_generate_operand(g, node->a, 0);
    js_note_subject(g, node, node->a);
    JS_EMIT(g, OP_ITERATE, iterator, iterable, is_async ? JS_ASYNC_ITERATION : JS_DELEGATED);
    int32_t value = g->free_register = iterator + 2;
    js_note_position(g, node);
    js_emit_immediate(g, value, JS_UNDEFINED);
    js_place_label(g, &next);
    js_emit_call(g, value, iterator + 1, iterator, value, value);
    js_place_label(g, &check);
    js_emit_if_done(g, value, is_async, true, &done);

    js_place_label(g, &yield);
    if (is_async)
        js_emit_get(g, value, value, "value");
    js_catcher *thrown = js_begin_catching(g);
    emit_yield(g, value, !is_async, &next);
    js_end_catching(g);

    call_method(g, value, iterator, "return", value, &no_return);
    js_emit_if_done(g, value, is_async, false, &yield);
    js_emit_get(g, value, value, "value");
    JS_EMIT_TO(g, &returns, OP_JUMP);
    js_place_label(g, &no_return);
    if (is_async)
        js_emit_await(g, value, value, value);
    js_place_label(g, &returns);
    js_emit_return(g, value);

    js_place_label(g, &thrown->target);
    call_method(g, value, iterator, "throw", value, &no_throw);
    JS_EMIT_TO(g, &check, OP_JUMP);
    js_place_label(g, &no_throw);
    js_emit_close(g, iterator, is_async, true);
    js_emit_error(g, JS_TYPE_ERROR, "The iterator does not provide a 'throw' method");

    js_place_label(g, &done);
    js_emit_get(g, to, value, "value");
}

void js_generate_yield(js_generator *g, const js_node *node, int32_t to) {
    if (node->op) {
        generate_delegation(g, node, to);
        return;
    }
    js_label resumed = {0};
    int32_t received = g->free_register, value = js_generate_operand(g, node->a, 0);
    g->free_register = received;
    js_note_position(g, node);
    if (js_is_async(g->function)) {
        js_emit_await(g, received, value, received);
        value = received;
    }
    emit_yield(g, value, false, &resumed);
    js_emit_return(g, received);
    js_place_label(g, &resumed);
    js_emit_move(g, to, received);
}
