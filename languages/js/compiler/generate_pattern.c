/* Declarations and destructuring (13.15.5, 14.3.1 and 14.3.3). */
#include "languages/js/compiler/generator.h"

enum {
    MOST_COPIES = 32
};

void js_generate_default(js_generator *g, const js_node *node, int32_t value) {
    js_label given = {0};
    JS_EMIT_TO(g, &given, OP_IF_SAME, value, (int32_t)JS_UNDEFINED, false);
    js_generate_into(g, node->b, value);
    js_place_label(g, &given);
}

/* One of a pattern's targets. It is evaluated before its value is fetched. */
typedef struct {
    js_node *node, *target;
    js_reference reference;
    int32_t value, free_register;
} element;

static element begin_element(js_generator *g, js_node *node) {
    element e = {node, node->kind == NODE_DEFAULT || node->kind == NODE_SPREAD ? node->a : node,
                 .free_register = g->free_register};
    if (!js_is_pattern(e.target))
        e.reference = js_generate_reference(g, e.target, node->assigns);
    bool may_go_directly = e.target->is_declared || e.target == node;
    e.value = may_go_directly ? js_assignable_register(g, e.target) : JS_NO_REGISTER;
    if (e.value == JS_NO_REGISTER)
        e.value = js_temporaries(g, 1);
    return e;
}

static void finish_element(js_generator *g, const element *e) {
    if (e->node->kind == NODE_DEFAULT)
        js_generate_default(g, e->node, e->value);
    if (js_is_pattern(e->target))
        js_generate_binding(g, e->target, e->value, NULL);
    else
        js_generate_set(g, &e->reference, e->value);
    g->free_register = e->free_register;
}

static void take_rest(js_generator *g, int32_t array, int32_t iterator) {
    js_label append = {0}, step = {0};
    JS_EMIT(g, OP_ARRAY, array, 0, 0);
    JS_EMIT_TO(g, &step, OP_JUMP);
    js_place_label(g, &append);
    JS_EMIT(g, OP_APPEND, array, g->free_register);
    js_place_label(g, &step);
    js_emit_step(g, g->free_register, iterator, &append);
}

static void take_element(js_generator *g, js_node *node, int32_t iterator) {
    js_label next = {0};
    if (js_is_hole(node)) {
        js_emit_step(g, g->free_register, iterator, &next);
        js_place_label(g, &next);
        return;
    }
    element e = begin_element(g, node);
    js_note_position(g, node);
    if (node->kind == NODE_SPREAD)
        take_rest(g, e.value, iterator);
    else
        js_emit_step(g, e.value, iterator, &next);
    js_place_label(g, &next);
    finish_element(g, &e);
}

static bool may_throw(const js_generator *g, const js_node *elements) {
    for (; elements; elements = elements->next)
        if (!js_is_hole(elements) && !(elements->kind == NODE_NAME && elements->is_declared) &&
            js_assignable_register(g, elements) == JS_NO_REGISTER)
            return true;
    return false;
}

static void destructure_array(js_generator *g, const js_node *pattern, int32_t value,
                              const js_node *source) {
    js_exit exit = {.action = EXIT_BY_CLOSING, .state = js_temporaries(g, 2)};
    js_note_subject(g, pattern, source);
    JS_EMIT(g, OP_ITERATE, exit.state, value, JS_STEPPED);
    js_push_exit(g, &exit);
    js_catcher *catcher = may_throw(g, pattern->a) ? js_begin_catching(g) : NULL;
    for (js_node *node = pattern->a; node; node = node->next)
        take_element(g, node, exit.state);
    g->exits = exit.outer;
    if (catcher) {
        js_end_catching(g);
        JS_EMIT_TO(g, &exit.end, OP_JUMP);
        js_emit_closing_handler(g, catcher, &exit);
        js_place_label(g, &exit.end);
    }
    JS_EMIT(g, OP_CLOSE, exit.state, false);
}

static bool has_plain_key(const js_node *property) {
    return property->kind == NODE_PROPERTY && !property->is_computed &&
           !js_may_be_index(property->a->atom);
}

/* Where a rest follows, the keys stay in registers one after another. */
static void take_property(js_generator *g, const js_node *property, int32_t object, bool keeps_key,
                          const js_node *source) {
    int32_t free_register = g->free_register;
    int32_t key = keeps_key || !has_plain_key(property) ? js_generate_key(g, property) : 0;
    element e = begin_element(g, property->b);
    js_note_subject(g, property, source);
    if (has_plain_key(property))
        js_emit_get_named(g, e.value, object, property->a->atom);
    else
        JS_EMIT(g, OP_GET_ELEMENT, e.value, object, key);
    finish_element(g, &e);
    g->free_register = free_register + keeps_key;
}

static void take_other_properties(js_generator *g, js_node *rest, int32_t object, int32_t keys) {
    element e = begin_element(g, rest);
    js_emit_empty_object(g, e.value);
    js_note_position(g, rest);
    JS_EMIT(g, OP_COPY_PROPERTIES, e.value, object, e.free_register - keys);
    for (int32_t key = keys; key < e.free_register; key++)
        JS_EMIT(g, key);
    finish_element(g, &e);
}

/* If so, reading it throws for null and undefined before anything else can be seen to happen. */
static bool is_read_at_once(const js_node *property) {
    if (!has_plain_key(property))
        return false;
    const js_node *target = property->b->kind == NODE_DEFAULT ? property->b->a : property->b;
    return !js_is_member(target) && !target->is_dynamic;
}

static void destructure_object(js_generator *g, const js_node *pattern, int32_t value,
                               const js_node *source) {
    const js_node *first = pattern->a, unknown = {.kind = NODE_IMMEDIATE, .value = JS_UNDEFINED};
    bool has_rest = false;
    for (const js_node *node = first; node; node = node->next)
        has_rest |= node->kind == NODE_SPREAD;
    if (!first || !is_read_at_once(first)) {
        js_note_subject(g, pattern, source);
        JS_EMIT(g, OP_REQUIRE, value, JS_DESTRUCTURABLE);
    }
    int32_t keys = g->free_register;
    for (js_node *node = pattern->a; node; node = node->next) {
        if (node->kind == NODE_SPREAD)
            take_other_properties(g, node, value, keys);
        else
            take_property(g, node, value, has_rest,
                          node != first ? NULL
                          : source      ? source
                                        : &unknown);
    }
}

void js_generate_binding(js_generator *g, js_node *target, int32_t value, const js_node *source) {
    int32_t free_register = g->free_register;
    js_nest(g->c, target->position);
    js_reserve(g, value);
    if (target->kind == NODE_ARRAY_PATTERN) {
        destructure_array(g, target, value, source);
    } else if (target->kind == NODE_OBJECT_PATTERN) {
        destructure_object(g, target, value, source);
    } else {
        js_reference reference = js_generate_reference(g, target, 0);
        js_generate_set(g, &reference, value);
    }
    js_unnest(g->c);
    g->free_register = free_register;
}

/* A captured variable that never changes is read from a register too, while the frame is small. */
static bool needs_register(const js_generator *g, const js_node *name) {
    const js_variable *v = name->kind == NODE_NAME && name->is_declared ? name->variable : NULL;
    if (!v || v->place != JS_NO_REGISTER)
        return false;
    bool may_change = v->role != ROLE_CONST && (v->is_assigned || v->scope->is_named);
    return !v->is_captured || (v->is_read_at_home && !may_change &&
                               g->free_register - g->first_temporary < MOST_COPIES);
}

/* Gives registers from `next` on to the variables that a target declares. Returns the one after. */
static int32_t place_declared(js_generator *g, const js_node *node, int32_t next) {
    js_nest(g->c, node->position);
    if (needs_register(g, node))
        node->variable->place = next++;
    else if (node->kind == NODE_PROPERTY)
        next = place_declared(g, node->b, next);
    else if (node->kind == NODE_DEFAULT || node->kind == NODE_SPREAD)
        next = place_declared(g, node->a, next);
    else if (js_is_pattern(node))
        for (const js_node *part = node->a; part; part = part->next)
            next = place_declared(g, part, next);
    js_unnest(g->c);
    return next;
}

/* The value is computed before the registers are taken, so what they held before is dead. */
void js_generate_lexical(js_generator *g, js_node *target, js_node *value) {
    int32_t first = g->free_register, end = place_declared(g, target, first), from;
    if (end == first || (js_is_pattern(target) && js_register_of(g, value) != JS_NO_REGISTER))
        from = js_generate_operand(g, value, target->assigns);
    else
        js_generate_into(g, value, from = js_is_pattern(target) ? end : first);
    if (from >= first && from < end && js_is_pattern(target)) {
        js_emit_move(g, end, from);
        from = end;
    }
    js_reserve(g, end - 1);
    js_generate_binding(g, target, from, value);
    g->free_register = end;
}

/* Unless the register becomes the variable, its value is dead afterwards. */
void js_bind_last_register(js_generator *g, js_node *target, int32_t value) {
    bool becomes_variable = needs_register(g, target);
    if (becomes_variable)
        target->variable->place = value;
    js_reserve(g, place_declared(g, target, g->free_register) - 1);
    js_generate_binding(g, target, value, NULL);
    if (becomes_variable)
        return;
    if (g->free_register == value + 1)
        g->free_register = value;
    else
        js_emit_immediate(g, value, JS_UNDEFINED);
}
