/* Instructions, labels, positions, registers and constants. */
#include "languages/js/compiler/generator.h"

#include <stdio.h>

enum {
    MAX_REGISTERS = 1 << 17,
    MAX_WORDS = 1 << 26,
    MAX_SUBJECT_LINKS = 8
};

static uint32_t here(const js_generator *g) {
    return (uint32_t)g->instructions.count;
}

void js_emit(js_generator *g, const int32_t *words, size_t count) {
    if (g->instructions.count + count > MAX_WORDS)
        js_reject(g->c, JS_PAST_LIMIT, g->function->source_start,
                  "a function's bytecode is over the limit of 256 MiB");
    for (size_t i = 0; i < count; i++)
        *JS_APPEND(g->c, &g->instructions, int32_t) = words[i];
}

void js_emit_target(js_generator *g, js_label *label) {
    int32_t at = (int32_t)here(g);
    JS_EMIT(g, label->placed ? label->place - at : label->last_jump);
    label->last_jump = at;
}

void js_place_label(js_generator *g, js_label *label) {
    int32_t *words = g->instructions.items;
    label->place = (int32_t)here(g);
    label->placed = true;
    for (int32_t at = label->last_jump, earlier; at; at = earlier) {
        earlier = words[at];
        words[at] = label->place - at;
    }
}

void js_emit_move(js_generator *g, int32_t to, int32_t from) {
    if (to == from || to == JS_NO_REGISTER)
        return;
    JS_EMIT(g, OP_MOVE, to, from);
}

bool js_fits_operand(gc_value value) {
    return (int64_t)value >= INT32_MIN && (int64_t)value <= INT32_MAX;
}

void js_emit_immediate(js_generator *g, int32_t to, gc_value value) {
    if (js_fits_operand(value)) {
        JS_EMIT(g, OP_IMMEDIATE, to, (int32_t)value);
        return;
    }
    js_constant constant = {.kind = JS_NUMBER_CONSTANT, .number = (double)gc_fixnum_value(value)};
    JS_EMIT(g, OP_CONSTANT, to, js_add_constant(g, constant));
}

void js_emit_cached(js_generator *g, js_opcode opcode, int32_t a, int32_t b, int32_t last) {
    JS_EMIT(g, (int32_t)opcode, a);
    if (opcode != OP_SET_GLOBAL)
        JS_EMIT(g, b);
    js_emit(g, (const int32_t[JS_SITE_WORDS]){0}, JS_SITE_WORDS);
    JS_EMIT(g, last);
}

void js_emit_get_named(js_generator *g, int32_t to, int32_t object, js_atom *name) {
    js_emit_cached(g, js_text_is(name->text, "length") ? OP_GET_LENGTH : OP_GET_PROPERTY, to,
                   object, js_string_operand(g, name));
}

void js_emit_get(js_generator *g, int32_t to, int32_t object, const char *name) {
    js_emit_get_named(g, to, object, js_intern_ascii(g->c, name));
}

void js_emit_error(js_generator *g, js_error_kind kind, const char *message) {
    JS_EMIT(g, OP_THROW_ERROR, (int32_t)kind, js_string_operand(g, js_intern_ascii(g->c, message)));
}

void js_emit_step(js_generator *g, int32_t to, int32_t iterator, js_label *label) {
    JS_EMIT_TO(g, label, OP_STEP, to, iterator, g->free_register, JS_CLEAR_PERHAPS);
}

void js_emit_clear(js_generator *g, int when) {
    JS_EMIT(g, OP_CLEAR, g->free_register, when);
}

static void note(js_generator *g, uint32_t position, uint32_t subject) {
    js_origin *last =
        g->origins.count ? (js_origin *)g->origins.items + g->origins.count - 1 : NULL;
    if (last && last->position == position && last->subject == subject &&
        last->in_class == (g->classes > 0))
        return;
    if (!last || last->start != here(g))
        last = JS_APPEND(g->c, &g->origins, js_origin);
    *last = (js_origin){here(g), position, subject, g->classes > 0};
}

void js_note_position(js_generator *g, const js_node *node) {
    note(g, node->position, JS_NO_STRING);
}

static void spell_ascii(js_generator *g, const char *ascii) {
    for (; *ascii; ascii++)
        *JS_APPEND(g->c, &g->spelling, js_char) = (js_char)*ascii;
}

static void spell_atom(js_generator *g, const js_atom *atom, size_t from) {
    for (size_t i = from; i < atom->text.length; i++)
        *JS_APPEND(g->c, &g->spelling, js_char) = atom->text.chars[i];
}

/* As V8 does in its messages. */
static void spell(js_generator *g, const js_node *node, int links) {
    int kind = links < MAX_SUBJECT_LINKS ? node->kind : NODE_SEQUENCE;
    if (kind == NODE_NAME) {
        spell_atom(g, node->atom, node->op != 0);
    } else if (kind == NODE_CHAIN) {
        spell(g, node->a, links);
    } else if (kind == NODE_CALL) {
        spell(g, node->a, links + 1);
        spell_ascii(g, "(...)");
    } else if (kind == NODE_DOT || kind == NODE_PRIVATE) {
        spell(g, node->a, links + 1);
        spell_ascii(g, node->is_optional ? "?." : ".");
        spell_atom(g, kind == NODE_DOT ? node->atom : node->b->atom, 0);
    } else if (kind == NODE_INDEX) {
        spell(g, node->a, links + 1);
        spell_ascii(g, node->is_optional ? "?.[" : "[");
        spell(g, node->b, MAX_SUBJECT_LINKS - 1);
        spell_ascii(g, "]");
    } else if (kind == NODE_SUPER && node->b->kind == NODE_STRING) {
        spell_ascii(g, "(intermediate value).");
        spell_atom(g, node->b->atom, 0);
    } else if (kind == NODE_STRING) {
        spell_ascii(g, "\"");
        spell_atom(g, node->atom, 0);
        spell_ascii(g, "\"");
    } else if (kind == NODE_IMMEDIATE) {
        char numeral[24];
        snprintf(numeral, sizeof numeral, "%lld", (long long)gc_fixnum_value(node->value));
        spell_ascii(g, gc_is_fixnum(node->value)    ? numeral
                       : js_is_boolean(node->value) ? node->value == JS_TRUE ? "true" : "false"
                       : node->value == JS_NULL     ? "null"
                                                    : "undefined");
    } else {
        spell_ascii(g, "(intermediate value)");
    }
}

static js_atom *spelling_of(js_generator *g, const js_node *node) {
    if (node->kind == NODE_NAME && !node->op)
        return node->atom;
    g->spelling.count = 0;
    spell(g, node, 0);
    return js_intern(g->c, (js_text){g->spelling.items, g->spelling.count});
}

void js_note_subject(js_generator *g, const js_node *node, const js_node *subject) {
    note(g, node->position, js_string_number(g->c, subject ? spelling_of(g, subject) : NULL));
}

int32_t js_temporaries(js_generator *g, int32_t count) {
    g->free_register += count;
    if (g->free_register > MAX_REGISTERS)
        js_reject(g->c, JS_PAST_LIMIT, g->function->source_start,
                  "a function's variables and arguments are over the limit of 131,072");
    return g->free_register - count;
}

void js_reserve(js_generator *g, int32_t last) {
    if (last >= g->free_register && last < JS_PROVISIONAL)
        js_temporaries(g, last + 1 - g->free_register);
}

int32_t js_immediate_register(js_generator *g, gc_value value) {
    for (int32_t i = 0; i < g->small_count; i++)
        if (g->small_constants[i] == value)
            return JS_PROVISIONAL + i;
    bool is_frequent = g->loops || value == JS_UNDEFINED;
    if (g->small_count <
        (is_frequent ? JS_CONSTANT_REGISTERS : JS_CONSTANT_REGISTERS_OUTSIDE_LOOPS)) {
        g->small_constants[g->small_count] = value;
        return JS_PROVISIONAL + g->small_count++;
    }
    int32_t temporary = js_temporaries(g, 1);
    js_emit_immediate(g, temporary, value);
    return temporary;
}

int32_t js_add_constant(js_generator *g, js_constant constant) {
    *JS_APPEND(g->c, &g->constants, js_constant) = constant;
    return (int32_t)g->constants.count - 1;
}

int32_t js_string_operand(js_generator *g, js_atom *atom) {
    return (int32_t)js_string_number(g->c, atom);
}
