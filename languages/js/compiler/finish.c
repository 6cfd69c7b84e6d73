/* Makes a function's js_code. The instructions are copied without those that are never reached or
 * do nothing, with their masks filled in, and with the constants' registers in their places. */
#include "languages/js/compiler/flow.h"

enum {
    MOST_CLEARS = 32 /* in one place, so that the code stays in proportion to the source */
};

typedef struct {
    js_generator *g;
    js_flow flow;
    js_list words;
    js_list jumps, constants; /* of uint32_t: where those operands are among the words */
    int32_t registers;
} finisher;

static void put(finisher *f, int32_t word) {
    *JS_APPEND(f->g->c, &f->words, int32_t) = word;
}

static void note_place(finisher *f, js_list *list) {
    *JS_APPEND(f->g->c, list, uint32_t) = (uint32_t)f->words.count;
}

static void use_registers(finisher *f, int32_t end) {
    f->registers = end > f->registers ? end : f->registers;
}

/* For what does not fit in the instruction's own mask, if it has one. */
static void put_clears(finisher *f, const js_instruction *instruction, int when, int32_t from,
                       int32_t result) {
    for (int i = 0; i < MOST_CLEARS; i++) {
        js_mask m = js_next_mask(&f->flow, instruction, when, &from);
        if (!m.mask)
            return;
        if (result >= m.first && result - m.first < 32)
            m.mask &= ~(1u << (result - m.first));
        put(f, OP_CLEAR);
        put(f, m.first);
        put(f, (int32_t)m.mask);
    }
}

/* Until all are copied, a jump holds the number of its target. */
static void copy(finisher *f, const js_instruction *instruction) {
    int32_t *words = f->flow.words + instruction->start, *copied = words, from = JS_NO_REGISTER;
    for (js_operands o = js_operands_of(words); js_next_operand(&o); copied = o.next) {
        while (copied < o.word)
            put(f, *copied++);
        int32_t word = *o.word, width = js_width_of(o.letter);
        if (o.letter == 'm') {
            from = word;
            js_mask m = js_next_mask(&f->flow, instruction, JS_CLEAR_ALL, &from);
            put(f, m.first);
            word = (int32_t)m.mask;
            from = o.word[1] == JS_CLEAR_ALL ? from : JS_NO_REGISTER;
        } else if (o.letter == 'j') {
            note_place(f, &f->jumps);
            word = (int32_t)(js_target_of(&f->flow, o.word) - f->flow.instructions);
        } else if (width && word >= JS_PROVISIONAL) {
            note_place(f, &f->constants);
        } else if (width) {
            use_registers(f, word + width);
        }
        put(f, word);
    }
    if (copied == words)
        put(f, *words);
    if (from != JS_NO_REGISTER)
        put_clears(f, instruction, JS_CLEAR_ALL, from, words[1]);
}

static bool is_idle_jump(const finisher *f, const js_instruction *instruction) {
    const int32_t *words = f->flow.words + instruction->start;
    if (*words != OP_JUMP)
        return false;
    const js_instruction *target = js_target_of(&f->flow, words + 1), *next = instruction + 1;
    while (next < target && !next->is_reached)
        next++;
    return next == target;
}

static void copy_instructions(finisher *f) {
    js_instruction *instructions = f->flow.instructions;
    for (js_instruction *i = instructions; i <= instructions + f->flow.count; i++) {
        const int32_t *words = f->flow.words + i->start;
        i->moved_to = (uint32_t)f->words.count;
        if (!i->is_reached || is_idle_jump(f, i))
            continue;
        if (i->catcher)
            use_registers(f, i->catcher->exception + 2);
        if (*words == OP_CLEAR)
            put_clears(f, i, words[2], words[1], JS_NO_REGISTER);
        else
            copy(f, i);
    }
    int32_t *words = f->words.items;
    const uint32_t *jumps = f->jumps.items;
    for (size_t i = 0; i < f->jumps.count; i++)
        words[jumps[i]] = (int32_t)instructions[words[jumps[i]]].moved_to - (int32_t)jumps[i];
}

static uint32_t moved(const finisher *f, uint32_t start) {
    return js_instruction_at(&f->flow, start)->moved_to;
}

/* Only the constants that are still used take registers. */
static void finish_registers(finisher *f, js_code *code) {
    int32_t *words = f->words.items, places[JS_CONSTANT_REGISTERS] = {0};
    const uint32_t *uses = f->constants.items;
    for (size_t i = 0; i < f->constants.count; i++) {
        int32_t *place = &places[words[uses[i]] - JS_PROVISIONAL];
        words[uses[i]] = *place = *place ? *place : f->registers++;
    }
    code->registers = (uint32_t)f->registers;
    size_t count = (size_t)f->registers + JS_INITIAL_STRIDE;
    gc_value *initial = js_allocate_kept(f->g->c, count * sizeof *initial);
    for (size_t i = 0; i < count; i++)
        initial[i] = JS_UNDEFINED;
    for (int32_t i = 0; i < f->g->small_count; i++)
        if (places[i])
            initial[places[i]] = f->g->small_constants[i];
    code->initial = initial;
}

static void finish_handlers(const finisher *f, js_code *code) {
    js_compilation *c = f->g->c;
    const js_stretch *stretches = f->g->stretches.items;
    js_list handlers = {0};
    for (size_t i = 0; i + 1 < f->g->stretches.count; i++) {
        const js_catcher *catcher = stretches[i].catcher;
        uint32_t start = moved(f, stretches[i].start), end = moved(f, stretches[i + 1].start);
        if (catcher && start < end)
            *JS_APPEND(c, &handlers, js_handler) = (js_handler){
                start, end, moved(f, (uint32_t)catcher->target.place), catcher->exception};
    }
    code->handler_count = (uint32_t)handlers.count;
    code->handlers = js_keep(c, handlers.items, handlers.count * sizeof(js_handler));
}

static void finish_positions(const finisher *f, js_code *code) {
    js_compilation *c = f->g->c;
    const js_origin *origins = f->g->origins.items;
    size_t count = f->g->origins.count;
    js_position *positions = js_allocate(c, count * sizeof *positions);
    for (size_t i = 0; i < count; i++) {
        uint32_t start = moved(f, origins[i].start);
        if (i + 1 < count && moved(f, origins[i + 1].start) == start)
            continue;
        uint32_t line = js_line_of(c, origins[i].position);
        uint32_t column = js_column_of(c, origins[i].position, line);
        positions[code->position_count++] =
            (js_position){start, line, column & INT32_MAX, origins[i].in_class, origins[i].subject};
    }
    code->positions = js_keep(c, positions, code->position_count * sizeof *positions);
}

void js_finish_code(js_generator *g, js_code *code) {
    finisher f = {.g = g, .flow = js_decode(g), .registers = g->first_temporary};
    f.words.capacity = g->instructions.count;
    f.words.items = js_allocate(g->c, f.words.capacity * sizeof(int32_t));
    js_trace_dirt(&f.flow);
    copy_instructions(&f);
    finish_registers(&f, code);
    finish_handlers(&f, code);
    finish_positions(&f, code);
    code->instructions = js_keep(g->c, f.words.items, f.words.count * sizeof(int32_t));
    code->constant_count = (uint32_t)g->constants.count;
    code->constants = js_keep(g->c, g->constants.items, g->constants.count * sizeof(js_constant));
}
