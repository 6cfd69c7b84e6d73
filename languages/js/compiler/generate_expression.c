/* Expressions (chapter 11). Comparisons exist only as jumps. */
#include "languages/js/compiler/generator.h"

static const js_opcode opcodes[TOKEN_RESERVED] = {
    ['+'] = OP_ADD,
    ['-'] = OP_SUBTRACT,
    ['*'] = OP_MULTIPLY,
    ['/'] = OP_DIVIDE,
    ['%'] = OP_REMAINDER,
    ['&'] = OP_AND,
    ['|'] = OP_OR,
    ['^'] = OP_XOR,
    [TOKEN_SHIFT_LEFT] = OP_SHIFT_LEFT,
    [TOKEN_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
    [TOKEN_SHIFT_UNSIGNED] = OP_SHIFT_UNSIGNED,
    [TOKEN_IN] = OP_IN,
    [TOKEN_INSTANCEOF] = OP_INSTANCEOF,
    ['<'] = OP_IF_LESS,
    ['>'] = OP_IF_GREATER,
    [TOKEN_LESS_OR_EQUAL] = OP_IF_LESS_OR_EQUAL,
    [TOKEN_GREATER_OR_EQUAL] = OP_IF_GREATER_OR_EQUAL,
    [TOKEN_EQUAL] = OP_IF_EQUAL,
    [TOKEN_NOT_EQUAL] = OP_IF_EQUAL,
    [TOKEN_STRICTLY_EQUAL] = OP_IF_STRICTLY_EQUAL,
    [TOKEN_STRICTLY_NOT_EQUAL] = OP_IF_STRICTLY_EQUAL,
};

/* JS_ABSENT unless the node is a constant that needs no heap. The global `undefined` is one. */
static gc_value immediate_of(const js_node *node) {
    if (node->kind == NODE_NAME && !node->variable && !node->is_dynamic &&
        js_text_is(node->atom->text, "undefined"))
        return JS_UNDEFINED;
    return node->kind == NODE_IMMEDIATE ? node->value : JS_ABSENT;
}

/* Where a value may be built in several steps: not in a variable, which one of them may read. */
static int32_t workspace(js_generator *g, int32_t to) {
    return to >= g->first_temporary ? to : js_temporaries(g, 1);
}

int32_t js_generate_operand(js_generator *g, js_node *node, uint32_t later) {
    if (node->kind == NODE_THIS)
        return JS_THIS;
    if (immediate_of(node) != JS_ABSENT)
        return js_immediate_register(g, immediate_of(node));
    if (js_register_of(node) != JS_NO_REGISTER && !(later & js_name_bit(node->atom)))
        return js_register_of(node);
    int32_t to = js_temporaries(g, 1);
    js_generate_into(g, node, to);
    return to;
}

static int32_t length_of(const js_node *list) {
    int32_t length = 0;
    for (; list; list = list->next)
        length++;
    return length;
}

static void generate_array(js_generator *g, const js_node *node, int32_t to) {
    int32_t array = workspace(g, to), index = 0, free_register = g->free_register;
    JS_EMIT(g, OP_ARRAY, array, length_of(node->a));
    for (js_node *element = node->a; element; element = element->next, index++) {
        if (element->kind == NODE_IMMEDIATE && element->value == JS_ABSENT)
            continue;
        int32_t value = js_generate_operand(g, element, 0);
        JS_EMIT(g, OP_INIT_ELEMENT, array, value, index);
        g->free_register = free_register;
    }
    js_emit_move(g, to, array);
}

static bool may_be_index(const js_atom *name) {
    return name->text.length && js_is_digit(name->text.chars[0]);
}

static void generate_object(js_generator *g, const js_node *node, int32_t to) {
    int32_t object = workspace(g, to), free_register = g->free_register, count = 0;
    for (const js_node *property = node->a; property; property = property->next)
        count += !may_be_index(property->atom);
    int32_t shape = js_reserve_slots(g, 1);
    JS_EMIT(g, OP_OBJECT, object, shape, count);
    for (const js_node *property = node->a; property; property = property->next) {
        int32_t value = js_generate_operand(g, property->a, 0);
        int32_t name = js_string_constant(g, property->atom);
        if (property->op != JS_VALUE_PROPERTY || may_be_index(property->atom)) {
            JS_EMIT(g, OP_DEFINE, object, value, name, property->op);
        } else {
            int32_t site = js_reserve_slots(g, JS_SITE_SLOTS);
            JS_EMIT(g, OP_INIT_PROPERTY, object, value, site, name);
        }
        g->free_register = free_register;
    }
    js_emit_move(g, to, object);
}

/* Returns the function's register, and sets that of `this`. */
static int32_t generate_callee(js_generator *g, const js_node *call, int32_t *receiver) {
    js_node *callee = call->a;
    bool is_member = callee->kind == NODE_DOT || callee->kind == NODE_INDEX;
    if (call->kind == NODE_NEW || (!is_member && !callee->is_dynamic)) {
        int32_t function = js_generate_operand(g, callee, call->assigns);
        *receiver = js_immediate_register(g, JS_UNDEFINED);
        return function;
    }
    js_reference reference = js_generate_reference(g, callee, call->assigns);
    int32_t function = js_temporaries(g, 1);
    js_generate_get(g, reference, function, false);
    if (!is_member)
        JS_EMIT(g, OP_THIS_OF_FOUND, reference.base, reference.base);
    *receiver = reference.base;
    return function;
}

static void generate_call(js_generator *g, const js_node *node, int32_t to) {
    int32_t receiver, function = generate_callee(g, node, &receiver);
    int32_t count = length_of(node->b),
            *arguments = js_allocate(g->c, (size_t)count * sizeof count);
    int32_t *next = arguments;
    for (js_node *argument = node->b; argument; argument = argument->next)
        *next++ = js_generate_operand(g, argument, node->assigns);
    bool is_named = node->a->kind == NODE_NAME;
    js_note_position(g, node->line, is_named || node->a->kind == NODE_DOT ? node->a->atom : NULL);
    if (node->kind == NODE_CALL && is_named && js_text_is(node->a->atom->text, "eval"))
        JS_EMIT(g, OP_CALL_EVAL, g->scope->environment);
    JS_EMIT(g, node->kind == NODE_NEW ? OP_NEW : OP_CALL, to, function, receiver, count);
    js_emit(g, arguments, (size_t)count);
}

static void emit_binary(js_generator *g, const js_node *node, int32_t to, int32_t left) {
    int32_t right = js_generate_operand(g, node->b, 0);
    js_note_position(g, node->line, NULL);
    JS_EMIT(g, (int32_t)opcodes[node->op], to, left, right);
}

/* a + b + c leans left, and may be very long. So it is walked down and up again by `d`. */
static void generate_binary(js_generator *g, js_node *node, int32_t to) {
    js_node *step = node;
    for (; step->a->kind == NODE_BINARY; step = step->a)
        step->a->d = step;
    int32_t partial = step == node ? to : workspace(g, to), free_register = g->free_register;
    int32_t left = js_generate_operand(g, step->a, step->b->assigns);
    for (; step != node; step = step->d, left = partial) {
        emit_binary(g, step, partial, left);
        g->free_register = free_register;
    }
    emit_binary(g, node, to, left);
}

static void generate_truth(js_generator *g, js_node *node, int32_t to) {
    js_label otherwise = {0}, end = {0};
    js_generate_branch(g, node, false, &otherwise);
    js_emit_immediate(g, to, JS_TRUE);
    js_emit_jump(g, &end);
    js_place(g, &otherwise);
    js_emit_immediate(g, to, JS_FALSE);
    js_place(g, &end);
}

static void generate_unary(js_generator *g, js_node *node, int32_t to) {
    if (node->op == '!') {
        generate_truth(g, node, to);
    } else if (node->op == TOKEN_DELETE) {
        js_generate_delete(g, node->a, to);
    } else if (node->op == TOKEN_VOID) {
        js_generate_effect(g, node->a);
        js_emit_immediate(g, to, JS_UNDEFINED);
    } else if (node->op == TOKEN_TYPEOF && node->a->kind == NODE_NAME && !node->a->variable) {
        int32_t value = workspace(g, to);
        js_generate_get(g, js_generate_reference(g, node->a, 0), value, true);
        JS_EMIT(g, OP_TYPEOF, to, value);
    } else {
        int32_t value = js_generate_operand(g, node->a, 0);
        js_note_position(g, node->line, NULL);
        if (node->op == '-' || node->op == '~') {
            int32_t minus_one = js_immediate_register(g, gc_fixnum(-1));
            JS_EMIT(g, node->op == '-' ? OP_MULTIPLY : OP_XOR, to, value, minus_one);
        } else {
            JS_EMIT(g, node->op == '+' ? OP_NUMBER : OP_TYPEOF, to, value);
        }
    }
}

static int32_t assignable_register(const js_node *target) {
    int32_t place = js_register_of(target);
    return place == JS_NO_REGISTER || target->variable->constant ? JS_NO_REGISTER : place;
}

/* For a reference that is read and then set. Returns the register with its value. */
static int32_t generate_old_value(js_generator *g, js_node *target, uint32_t later,
                                  js_reference *reference) {
    *reference = js_generate_reference(g, target, later);
    if (js_register_of(target) != JS_NO_REGISTER)
        return js_generate_operand(g, target, later);
    if (target->kind == NODE_INDEX && target->b->kind != NODE_IMMEDIATE) {
        int32_t key = js_temporaries(g, 1);
        js_note_position(g, target->line, NULL);
        JS_EMIT(g, OP_KEY, key, reference->base, reference->key);
        reference->key = key;
    }
    int32_t value = js_temporaries(g, 1);
    js_generate_get(g, *reference, value, false);
    return value;
}

/* In this and the next, `to` is JS_NO_REGISTER if the value is not wanted. */
static void generate_update(js_generator *g, const js_node *node, int32_t to) {
    js_reference reference;
    int32_t old = generate_old_value(g, node->a, 0, &reference);
    int32_t value = assignable_register(node->a);
    bool gives_old = node->kind == NODE_POSTFIX && to != JS_NO_REGISTER;
    if (value == JS_NO_REGISTER)
        value = js_temporaries(g, 1);
    js_note_position(g, node->line, NULL);
    if (gives_old) {
        int32_t number = workspace(g, to);
        JS_EMIT(g, OP_NUMBER, number, old);
        old = number;
    }
    JS_EMIT(g, OP_INCREMENT, value, old, node->op == TOKEN_INCREMENT ? 1 : -1);
    js_generate_set(g, reference, value);
    js_emit_move(g, to, gives_old ? old : value);
}

static void generate_assignment(js_generator *g, const js_node *node, int32_t to) {
    js_reference reference = {node->a, JS_NO_REGISTER, JS_NO_REGISTER};
    int32_t value = assignable_register(node->a);
    if (node->op) {
        int32_t old = generate_old_value(g, node->a, node->b->assigns, &reference);
        if (value == JS_NO_REGISTER)
            value = js_temporaries(g, 1);
        emit_binary(g, node, value, old);
    } else if (value != JS_NO_REGISTER) {
        js_generate_into(g, node->b, value);
    } else {
        reference = js_generate_reference(g, node->a, node->b->assigns);
        value = js_generate_operand(g, node->b, 0);
    }
    js_generate_set(g, reference, value);
    js_emit_move(g, to, value);
}

static void generate_logical(js_generator *g, const js_node *node, int32_t to) {
    int32_t value = workspace(g, to);
    js_label end = {0};
    for (js_node *operand = node->a; operand; operand = operand->next) {
        js_generate_into(g, operand, value);
        if (operand->next) {
            JS_EMIT(g, OP_IF_TRUTHY, value, node->op == TOKEN_OR);
            js_emit_target(g, &end);
        }
    }
    js_place(g, &end);
    js_emit_move(g, to, value);
}

static void generate_conditional(js_generator *g, const js_node *node, int32_t to) {
    js_label otherwise = {0}, end = {0};
    js_generate_branch(g, node->a, false, &otherwise);
    js_generate_into(g, node->b, to);
    js_emit_jump(g, &end);
    js_place(g, &otherwise);
    js_generate_into(g, node->c, to);
    js_place(g, &end);
}

static void generate_constant(js_generator *g, const js_node *node, int32_t to) {
    int32_t k =
        node->kind == NODE_FUNCTION ? js_code_constant(g, node->function)
        : node->kind == NODE_FLONUM
            ? js_add_constant(g, (js_constant){.kind = JS_NUMBER_CONSTANT, .number = node->number})
            : js_string_constant(g, node->atom);
    if (node->kind == NODE_FUNCTION)
        JS_EMIT(g, OP_CLOSURE, to, k, g->scope->environment);
    else if (node->kind == NODE_REGEXP)
        JS_EMIT(g, OP_REGEXP, to, k, node->op);
    else
        JS_EMIT(g, OP_CONSTANT, to, k);
}

static void generate(js_generator *g, js_node *node, int32_t to) {
    switch (node->kind) {
    case NODE_THIS:
        js_emit_move(g, to, JS_THIS);
        break;
    case NODE_NAME:
    case NODE_DOT:
    case NODE_INDEX:
        js_generate_get(g, js_generate_reference(g, node, 0), to, false);
        break;
    case NODE_ARRAY:
        generate_array(g, node, to);
        break;
    case NODE_OBJECT:
        generate_object(g, node, to);
        break;
    case NODE_CALL:
    case NODE_NEW:
        generate_call(g, node, to);
        break;
    case NODE_UNARY:
        generate_unary(g, node, to);
        break;
    case NODE_PREFIX:
    case NODE_POSTFIX:
        generate_update(g, node, to);
        break;
    case NODE_BINARY:
        generate_binary(g, node, to);
        break;
    case NODE_COMPARISON:
        generate_truth(g, node, to);
        break;
    case NODE_LOGICAL:
        generate_logical(g, node, to);
        break;
    case NODE_CONDITIONAL:
        generate_conditional(g, node, to);
        break;
    case NODE_ASSIGNMENT:
        generate_assignment(g, node, to);
        break;
    case NODE_SEQUENCE:
        for (node = node->a; node->next; node = node->next)
            js_generate_effect(g, node);
        js_generate_into(g, node, to);
        break;
    default:
        generate_constant(g, node, to);
    }
}

void js_generate_into(js_generator *g, js_node *node, int32_t to) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->line);
    if (immediate_of(node) != JS_ABSENT)
        js_emit_immediate(g, to, immediate_of(node));
    else
        generate(g, node, to);
    js_unnest(g->c);
    g->free_register = free_register;
}

void js_generate_effect(js_generator *g, js_node *node) {
    int32_t free_register = g->free_register;
    if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_PREFIX || node->kind == NODE_POSTFIX) {
        js_generate_into(g, node, JS_NO_REGISTER);
    } else if (node->kind == NODE_SEQUENCE) {
        for (node = node->a; node; node = node->next)
            js_generate_effect(g, node);
    } else if (node->kind != NODE_IMMEDIATE && node->kind != NODE_STRING) {
        js_generate_operand(g, node, 0);
    }
    g->free_register = free_register;
}

static void generate_comparison(js_generator *g, const js_node *node, bool truth) {
    js_opcode opcode = opcodes[node->op];
    truth ^= node->op == TOKEN_NOT_EQUAL || node->op == TOKEN_STRICTLY_NOT_EQUAL;
    int32_t left = js_generate_operand(g, node->a, node->b->assigns);
    if (opcode == OP_IF_EQUAL && js_is_nullish(immediate_of(node->b))) {
        JS_EMIT(g, OP_IF_NULLISH, left, truth);
        return;
    }
    int32_t right = js_generate_operand(g, node->b, 0);
    js_note_position(g, node->line, NULL);
    JS_EMIT(g, (int32_t)opcode, left, right, truth);
}

void js_generate_branch(js_generator *g, js_node *node, bool truth, js_label *label) {
    int32_t free_register = g->free_register;
    js_nest(g->c, node->line);
    if (node->kind == NODE_UNARY && node->op == '!') {
        js_generate_branch(g, node->a, !truth, label);
    } else if (node->kind == NODE_LOGICAL) {
        bool decisive = node->op == TOKEN_OR;
        js_label past = {0};
        for (node = node->a; node->next; node = node->next)
            js_generate_branch(g, node, decisive, decisive == truth ? label : &past);
        js_generate_branch(g, node, truth, label);
        js_place(g, &past);
    } else {
        if (node->kind == NODE_COMPARISON) {
            generate_comparison(g, node, truth);
        } else {
            int32_t value = js_generate_operand(g, node, 0);
            JS_EMIT(g, OP_IF_TRUTHY, value, truth);
        }
        js_emit_target(g, label);
    }
    js_unnest(g->c);
    g->free_register = free_register;
}
