/* Literals of every kind (13.2). */
#include "languages/js/compiler/generator.h"

static void append_elements(js_generator *g, int32_t array, js_node *element) {
    for (; element; element = element->next, g->free_register = array + 1) {
        bool spreads = element->kind == NODE_SPREAD;
        int32_t value = js_generate_operand(g, spreads ? element->a : element, 0);
        js_note_subject(g, element, spreads ? element->a : NULL);
        JS_EMIT(g, spreads ? OP_APPEND_ALL : OP_APPEND, array, value);
    }
}

/* The bits of what the nodes after this one may assign. Only a few are looked at. */
static uint64_t later_among(const js_node *node, int32_t count) {
    uint64_t later = 0;
    for (; --count > 0; node = node->next)
        later |= node->next->assigns;
    return later;
}

void js_generate_array(js_generator *g, js_node *elements, int32_t to) {
    int32_t length = 0, index = 0, array = g->free_register, values[JS_MAX_LITERAL_OPERANDS];
    js_node *element = elements;
    for (; element && element->kind != NODE_SPREAD; element = element->next)
        length++;
    int32_t count = length < JS_MAX_LITERAL_OPERANDS ? length : JS_MAX_LITERAL_OPERANDS;
    for (element = elements; index < count; element = element->next, index++)
        values[index] = js_generate_operand(g, element, later_among(element, count - index));
    JS_EMIT(g, OP_ARRAY, element ? array : to, length, count);
    js_emit(g, values, (size_t)count);
    if (!element)
        return;
    for (g->free_register = array + 1; index < length; element = element->next, index++) {
        if (js_is_hole(element))
            continue;
        int32_t value = js_generate_operand(g, element, 0);
        JS_EMIT(g, OP_INIT_ELEMENT, array, value, index);
        g->free_register = array + 1;
    }
    append_elements(g, array, element);
    js_emit_move(g, to, array);
}

int32_t js_generate_key(js_generator *g, const js_node *property) {
    int32_t key = g->free_register, value = js_generate_operand(g, property->a, 0);
    if (property->is_computed || js_may_be_index(property->a->atom)) {
        js_note_position(g, property);
        JS_EMIT(g, OP_TO_KEY, key, value);
    }
    js_reserve(g, key);
    return key;
}

static bool is_plain(const js_node *property) {
    return property->kind == NODE_PROPERTY && !property->op && !property->is_computed &&
           !property->is_prototype && property->a->kind == NODE_STRING &&
           !js_may_be_index(property->a->atom);
}

/* A function that has no name yet takes it from the key. */
static int32_t generate_named(js_generator *g, const js_node *property, int32_t key) {
    js_node *node = property->b;
    if (!js_anonymous_function(node))
        return js_generate_operand(g, node, 0);
    if (node->kind == NODE_CLASS) {
        int32_t class = g->free_register;
        js_generate_class(g, node->definition, key, class);
        g->free_register = class + 1;
        return class;
    }
    int32_t function = js_generate_temporary(g, node);
    JS_EMIT(g, OP_NAME_FUNCTION, function, key, property->op);
    return function;
}

void js_generate_property(js_generator *g, int32_t object, const js_node *property, int flags) {
    int32_t free_register = g->free_register;
    if (property->kind == NODE_SPREAD) {
        int32_t source = js_generate_operand(g, property->a, 0);
        js_note_position(g, property);
        JS_EMIT(g, OP_COPY_PROPERTIES, object, source, 0);
    } else if (property->is_prototype) {
        int32_t prototype = js_generate_operand(g, property->b, 0);
        JS_EMIT(g, OP_SET_PROTOTYPE, object, prototype);
    } else if (is_plain(property) && !flags) {
        int32_t value = js_generate_operand(g, property->b, 0);
        js_note_position(g, property);
        js_emit_cached(g, OP_INIT_PROPERTY, object, value, js_string_operand(g, property->a->atom));
    } else if (property->a->kind == NODE_NAME && !property->is_computed) {
        int32_t value = js_generate_operand(g, property->b, 0);
        int32_t name = js_generate_operand(g, property->a, 0);
        js_note_position(g, property);
        js_emit_cached(g, OP_ADD_PRIVATE, object, value, name);
    } else {
        int32_t key = js_generate_key(g, property), value = generate_named(g, property, key);
        js_note_position(g, property);
        JS_EMIT(g, OP_DEFINE, object, key, value, property->op | flags);
    }
    g->free_register = free_register;
}

/* Of the properties that lead the literal, are plain, and have names that differ. */
static js_constant shape_of(js_generator *g, const js_node *properties) {
    js_constant shape = {.kind = JS_SHAPE_CONSTANT};
    uint32_t strings[JS_MAX_LITERAL_OPERANDS];
    uint64_t stamp = js_new_stamp(g->c);
    bool is_leading = true;
    for (const js_node *property = properties; property; property = property->next) {
        is_leading = is_leading && shape.count < JS_MAX_LITERAL_OPERANDS && is_plain(property) &&
                     property->a->atom->stamp != stamp;
        if (is_leading) {
            property->a->atom->stamp = stamp;
            strings[shape.count++] = js_string_number(g->c, property->a->atom);
        }
        shape.room += property->kind == NODE_PROPERTY && !property->is_prototype &&
                      (property->is_computed || !js_may_be_index(property->a->atom));
    }
    shape.strings = js_keep(g->c, strings, shape.count * sizeof *strings);
    return shape;
}

void js_emit_empty_object(js_generator *g, int32_t to) {
    JS_EMIT(g, OP_OBJECT, to, js_add_constant(g, shape_of(g, NULL)), 0);
}

void js_generate_object(js_generator *g, const js_node *node, int32_t to) {
    js_enter_scope(g, node->scope);
    js_constant shape = shape_of(g, node->a);
    int32_t object = g->free_register, count = (int32_t)shape.count,
            values[JS_MAX_LITERAL_OPERANDS];
    const js_node *property = node->a;
    for (int32_t i = 0; i < count; i++, property = property->next)
        values[i] = js_generate_operand(g, property->b, later_among(property, count - i));
    bool is_whole = !property && !node->scope;
    JS_EMIT(g, OP_OBJECT, is_whole ? to : object, js_add_constant(g, shape), count);
    js_emit(g, values, shape.count);
    if (is_whole)
        return;
    g->free_register = object + 1;
    if (node->scope)
        js_initialise_variable(g, node->scope->variables, object);
    for (; property; property = property->next)
        js_generate_property(g, object, property, 0);
    js_leave_scope(g, node->scope);
    js_emit_move(g, to, object);
}

static bool is_empty_string(const js_node *node) {
    return node->kind == NODE_STRING && !node->atom->text.length;
}

void js_generate_template(js_generator *g, const js_node *node, int32_t to) {
    int32_t text = g->free_register;
    for (js_node *part = node->a; part; part = part->next) {
        bool is_first = g->free_register == text;
        if (is_empty_string(part) && (part->next || !is_first))
            continue;
        int32_t string = g->free_register, value = js_generate_operand(g, part, 0);
        js_note_position(g, part);
        if (part->kind != NODE_STRING)
            JS_EMIT(g, OP_TO_STRING, string, value);
        if (!is_first)
            JS_EMIT(g, OP_ADD, text, text, string);
        g->free_register = text + 1;
    }
    js_emit_move(g, to, text);
}

static js_constant strings_of(js_generator *g, const js_node *node) {
    js_constant constant = {.kind = JS_STRINGS_CONSTANT};
    for (const js_node *raw = node->b; raw; raw = raw->next)
        constant.count++;
    uint32_t *strings = js_allocate_kept(g->c, 2 * (size_t)constant.count * sizeof *strings);
    const js_node *cooked = node->a, *raw = node->b;
    for (uint32_t i = 0; raw; i++, cooked = cooked->next, raw = raw->next) {
        strings[i] = js_string_number(g->c, cooked->atom);
        strings[constant.count + i] = js_string_number(g->c, raw->atom);
    }
    constant.strings = strings;
    return constant;
}

void js_generate_constant(js_generator *g, const js_node *node, int32_t to) {
    js_constant constant;
    switch (node->kind) {
    case NODE_IMMEDIATE:
        js_emit_immediate(g, to, node->value);
        return;
    case NODE_FUNCTION:
        js_generate_closure(g, node->function, to);
        return;
    case NODE_STRING:
        JS_EMIT(g, OP_STRING, to, js_string_operand(g, node->atom));
        return;
    case NODE_REGEXP:
        js_note_position(g, node);
        JS_EMIT(g, OP_REGEXP, to, js_string_operand(g, node->atom), node->op);
        return;
    case NODE_IMPORT_META:
        JS_EMIT(g, OP_IMPORT_META, to);
        return;
    case NODE_FLONUM:
        constant = (js_constant){.kind = JS_NUMBER_CONSTANT, .number = node->number};
        break;
    case NODE_BIGINT:
        constant =
            (js_constant){.kind = JS_BIGINT_CONSTANT, .string = js_string_number(g->c, node->atom)};
        break;
    default:
        constant = strings_of(g, node);
    }
    JS_EMIT(g, OP_CONSTANT, to, js_add_constant(g, constant));
}
