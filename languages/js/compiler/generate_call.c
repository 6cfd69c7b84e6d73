/* Calls, new, super() and optional chains (13.3). */
#include "languages/js/compiler/generator.h"

void js_emit_call(js_generator *g, int32_t to, int32_t function, int32_t receiver, int32_t argument,
                  int32_t dead) {
    JS_EMIT(g, OP_CALL, to, function, receiver, dead, JS_CLEAR_ALL, argument != JS_NO_REGISTER);
    if (argument != JS_NO_REGISTER)
        JS_EMIT(g, argument);
}

void js_generate_optional_link(js_generator *g, const js_node *link, int32_t value) {
    if (link->is_optional)
        JS_EMIT_TO(g, g->chain_end, OP_IF_NULLISH, value, true);
}

/* After the chain's links: what it gives if it ends early. */
static void end_chain(js_generator *g, js_label *outer, int32_t to, gc_value value) {
    js_label end = {0};
    JS_EMIT_TO(g, &end, OP_JUMP);
    js_place_label(g, g->chain_end);
    js_emit_immediate(g, to, value);
    js_place_label(g, &end);
    g->chain_end = outer;
}

void js_generate_chain(js_generator *g, js_node *chain, int32_t to, bool deletes) {
    js_label early = {0}, *outer = g->chain_end;
    g->chain_end = &early;
    if (deletes)
        js_generate_delete(g, chain->a, to);
    else
        js_generate_into(g, chain->a, to);
    end_chain(g, outer, to, deletes ? JS_TRUE : JS_UNDEFINED);
}

typedef struct {
    int32_t function, receiver; /* or new.target */
    int32_t dead;               /* the first register that the call took */
} callee;

static void generate_method(js_generator *g, js_node *node, uint64_t later, callee *call) {
    js_reference reference = js_generate_reference(g, node, later);
    call->function = js_temporaries(g, 1);
    call->receiver = reference.receiver;
    if (node->kind == NODE_DOT) {
        js_note_position(g, node);
        js_emit_cached(g, OP_GET_METHOD, call->function, reference.base,
                       js_string_operand(g, node->atom));
    } else {
        js_generate_get(g, &reference, call->function);
    }
    if (node->kind == NODE_NAME)
        JS_EMIT(g, OP_THIS_OF_FOUND, call->receiver = reference.base, reference.base);
}

static callee generate_callee(js_generator *g, const js_node *node) {
    callee call = {.dead = g->free_register};
    js_node *function = node->a;
    if (node->kind == NODE_NEW) {
        call.function = call.receiver = js_generate_operand(g, function, node->assigns);
    } else if (js_is_member(function) || function->is_dynamic) {
        generate_method(g, function, node->assigns, &call);
    } else if (function->kind == NODE_CHAIN && js_is_member(function->a)) {
        js_label early = {0}, *outer = g->chain_end;
        g->chain_end = &early;
        generate_method(g, function->a, node->assigns, &call);
        end_chain(g, outer, call.function, JS_UNDEFINED);
    } else {
        call.function = js_generate_operand(g, function, node->assigns);
        call.receiver = js_immediate_register(g, JS_UNDEFINED);
    }
    js_generate_optional_link(g, node, call.function);
    return call;
}

static void generate_arguments_and_call(js_generator *g, const js_node *node, const callee *call,
                                        int32_t to) {
    bool forwards = g->function->forwards_arguments, spreads = forwards;
    int32_t count = 0;
    for (const js_node *argument = node->b; argument; argument = argument->next, count++)
        spreads |= argument->kind == NODE_SPREAD;
    count = spreads ? 1 : count;
    int32_t *arguments = js_allocate(g->c, (size_t)count * sizeof count), *next = arguments;
    if (spreads)
        *arguments = forwards
                         ? g->function->code->rest
                         : js_generate_temporary(g, &(js_node){.kind = NODE_ARRAY, .a = node->b});
    for (js_node *argument = node->b; argument && !spreads; argument = argument->next)
        *next++ = js_generate_operand(g, argument, argument->next ? node->assigns : 0);

    js_note_subject(g, node, node->kind == NODE_SUPER_CALL ? NULL : node->a);
    if (js_is_direct_eval(node))
        JS_EMIT(g, OP_CALL_EVAL, g->scope->environment, (int32_t)g->function->context);
    js_opcode opcode = node->kind == NODE_CALL ? (spreads ? OP_CALL_SPREAD : OP_CALL)
                                               : (spreads ? OP_NEW_SPREAD : OP_NEW);
    JS_EMIT(g, (int32_t)opcode, to, call->function, call->receiver, call->dead, JS_CLEAR_ALL,
            count);
    js_emit(g, arguments, (size_t)count);
}

void js_generate_call(js_generator *g, js_node *node, int32_t to) {
    callee call = generate_callee(g, node);
    generate_arguments_and_call(g, node, &call, to);
}

static void bind_this(js_generator *g, const js_node *this, int32_t value) {
    js_label unbound = {0};
    if (!this->variable || this->variable->is_assigned) {
        int32_t name = js_string_operand(g, this->atom), found = g->free_register;
        JS_EMIT(g, OP_FIND, found, g->scope->environment, name);
        JS_EMIT(g, OP_SET_FOUND, value, found, name);
        if (g->function->inlined)
            js_emit_move(g, JS_THIS, value);
        return;
    }
    JS_EMIT_TO(g, &unbound, OP_IF_SAME, JS_THIS, (int32_t)JS_ABSENT, true);
    js_emit_error(g, JS_REFERENCE_ERROR, "Super constructor may only be called once");
    js_place_label(g, &unbound);
    js_initialise_variable(g, this->variable, value);
}

void js_generate_super_call(js_generator *g, const js_node *node, int32_t to) {
    js_node *new_target = node->a->next, *this = new_target->next, *fields = this->next;
    int32_t object = g->free_register, constructor = js_generate_operand(g, node->a, 0);
    JS_EMIT(g, OP_PROTOTYPE_OF, object, constructor);
    js_reserve(g, object);
    callee call = {object, js_generate_operand(g, new_target, 0), object};
    generate_arguments_and_call(g, node, &call, object);
    g->free_register = object + 1;
    bind_this(g, this, object);
    if (g->function->inlined)
        js_generate_inlined_fields(g);
    if (fields) {
        js_label none = {0};
        int32_t initialiser = js_generate_operand(g, fields, 0);
        if (fields->is_optional)
            JS_EMIT_TO(g, &none, OP_IF_NULLISH, initialiser, true);
        js_emit_call(g, object + 1, initialiser, object, JS_NO_REGISTER, object + 1);
        js_place_label(g, &none);
    }
    js_emit_move(g, to, object);
}
