/* Instructions, labels, registers and constants. */
#include "languages/js/compiler/generator.h"

/* A small constant's register lies past the temporaries, whose number is not yet known. Until then
 * it is numbered from here, and no other word of the code is as large. */
enum {
    PROVISIONAL = 1 << 30,
    MAX_REGISTERS = 1 << 17
};

uint32_t js_here(const js_generator *g) {
    return (uint32_t)g->instructions.count;
}

void js_emit(js_generator *g, const int32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        *JS_APPEND(g->c, &g->instructions, int32_t) = words[i];
}

void js_emit_target(js_generator *g, js_label *label) {
    int32_t here = (int32_t)js_here(g);
    JS_EMIT(g, label->placed ? label->place - here : label->last_jump);
    label->last_jump = here;
}

void js_emit_jump(js_generator *g, js_label *label) {
    JS_EMIT(g, OP_JUMP);
    js_emit_target(g, label);
}

void js_place(js_generator *g, js_label *label) {
    int32_t *words = g->instructions.items;
    label->place = (int32_t)js_here(g);
    label->placed = true;
    for (int32_t at = label->last_jump, earlier; at; at = earlier) {
        earlier = words[at];
        words[at] = label->place - at;
    }
}

void js_emit_move(js_generator *g, int32_t to, int32_t from) {
    if (to != from && to != JS_NO_REGISTER)
        JS_EMIT(g, OP_MOVE, to, from);
}

void js_emit_immediate(js_generator *g, int32_t to, gc_value value) {
    if ((int64_t)value > -PROVISIONAL && (int64_t)value < PROVISIONAL) {
        JS_EMIT(g, OP_IMMEDIATE, to, (int32_t)value);
        return;
    }
    js_constant constant = {.kind = JS_NUMBER_CONSTANT, .number = (double)gc_fixnum_value(value)};
    int32_t slot = js_add_constant(g, constant);
    JS_EMIT(g, OP_CONSTANT, to, slot);
}

void js_note_position(js_generator *g, uint32_t line, js_atom *callee) {
    js_position position = {js_here(g), line,
                            callee ? js_string_number(g->c, callee) : JS_NO_STRING};
    const js_position *all = g->positions.items;
    size_t count = g->positions.count;
    if (!count || all[count - 1].line != line || all[count - 1].callee != position.callee)
        *JS_APPEND(g->c, &g->positions, js_position) = position;
}

int32_t js_temporaries(js_generator *g, int32_t count) {
    g->free_register += count;
    if (g->free_register > MAX_REGISTERS)
        js_reject(g->c, JS_PAST_LIMIT, g->function->line,
                  "a function's variables and arguments are over the limit of 131,072");
    if (g->free_register > g->registers)
        g->registers = g->free_register;
    return g->free_register - count;
}

int32_t js_immediate_register(js_generator *g, gc_value value) {
    for (int32_t i = 0; i < g->small_count; i++)
        if (g->small_constants[i] == value)
            return PROVISIONAL + i;
    if (g->small_count < JS_CONSTANT_REGISTERS) {
        g->small_constants[g->small_count] = value;
        return PROVISIONAL + g->small_count++;
    }
    int32_t temporary = js_temporaries(g, 1);
    js_emit_immediate(g, temporary, value);
    return temporary;
}

int32_t js_reserve_slots(js_generator *g, int32_t count) {
    g->constant_slots += count;
    return g->constant_slots - count;
}

int32_t js_add_constant(js_generator *g, js_constant constant) {
    constant.slot = (uint32_t)js_reserve_slots(g, 1);
    *JS_APPEND(g->c, &g->constants, js_constant) = constant;
    return (int32_t)constant.slot;
}

int32_t js_string_constant(js_generator *g, js_atom *atom) {
    if (atom->constant_owner != g->function) {
        atom->constant_owner = g->function;
        atom->constant = js_add_constant(
            g, (js_constant){.kind = JS_STRING_CONSTANT, .string = js_string_number(g->c, atom)});
    }
    return atom->constant;
}

void js_finish_code(js_generator *g, js_code *code) {
    int32_t *words = js_keep(g->c, g->instructions.items, g->instructions.count * sizeof *words);
    for (size_t i = 0; i < g->instructions.count; i++)
        if (words[i] >= PROVISIONAL)
            words[i] += g->registers - PROVISIONAL;
    code->instructions = words;

    code->registers = (uint32_t)(g->registers + g->small_count);
    gc_value *initial = js_allocate_kept(g->c, code->registers * sizeof *initial);
    for (int32_t i = 0; i < (int32_t)code->registers; i++)
        initial[i] = i < g->registers ? JS_UNDEFINED : g->small_constants[i - g->registers];
    code->initial = initial;

    code->constant_slots = (uint32_t)g->constant_slots;
    code->constant_count = (uint32_t)g->constants.count;
    code->constants = js_keep(g->c, g->constants.items, g->constants.count * sizeof(js_constant));
    code->handler_count = (uint32_t)g->handlers.count;
    code->handlers = js_keep(g->c, g->handlers.items, g->handlers.count * sizeof(js_handler));
    code->position_count = (uint32_t)g->positions.count;
    code->positions = js_keep(g->c, g->positions.items, g->positions.count * sizeof(js_position));
}
