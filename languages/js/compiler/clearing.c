/* Dead registers must not keep objects alive. So each call, await and yield clears the dead ones
 * that may hold a reference, and so does the start of a loop. A loop's turn clears only those that
 * can go all the way round it unchanged, which is usually none.
 *
 * The generator has said at each of those places which registers are dead. This finds which are
 * dirty, by following the code forwards until nothing changes.
 */
#include "languages/js/compiler/flow.h"

enum {
    TRACKED = 64,
    MASK_BITS = 32
};

/* The bits of the registers from this one on. */
static uint64_t bits_from(const js_flow *flow, int32_t first) {
    int32_t bit = first - flow->g->first_temporary;
    return bit <= 0 ? UINT64_MAX : bit < TRACKED ? UINT64_MAX << bit : 0;
}

static void write(const js_flow *flow, js_dirt *dirt, int32_t place, bool is_dirty) {
    int32_t bit = place - flow->g->first_temporary;
    if (bit >= TRACKED && is_dirty && place >= dirt->end)
        dirt->end = place + 1;
    if (bit < 0 || bit >= TRACKED)
        return;
    dirt->bits = (dirt->bits & ~((uint64_t)1 << bit)) | (uint64_t)is_dirty << bit;
    dirt->old &= ~((uint64_t)1 << bit);
}

static void clear(const js_flow *flow, js_dirt *dirt, int32_t first, int when) {
    uint64_t dead = bits_from(flow, first);
    if (when == JS_CLEAR_AT_TURN)
        dirt->old |= dirt->bits & dead;
    else
        dirt->old &= ~dead;
    if (when == JS_CLEAR_ALL)
        dirt->bits &= ~dead;
    if (when != JS_LOOP_ENDS && dirt->end > first)
        dirt->end = first;
}

/* Numbers are not worth clearing, and the code keeps its constants anyway. */
static bool gives_reference(const int32_t *instruction) {
    switch (*instruction) {
    case OP_MOVE:
        return instruction[2] < JS_PROVISIONAL;
    case OP_IMMEDIATE:
    case OP_CONSTANT:
    case OP_STRING:
    case OP_GET_LENGTH:
    case OP_CALL_FINALLY:
    case OP_HAS_PRIVATE:
    case OP_DELETE:
    case OP_INCREMENT:
        return false;
    default:
        return *instruction <= OP_ADD || *instruction > OP_TO_NUMERIC;
    }
}

static bool goes_on(int32_t opcode) {
    return opcode != OP_JUMP && opcode != OP_RETURN && opcode != OP_FINISH &&
           opcode != OP_END_FINALLY && opcode != OP_THROW && opcode != OP_RETHROW &&
           opcode != OP_THROW_ERROR;
}

/* `first` is the earliest instruction that must be looked at again. */
static void reach(js_instruction *instruction, js_dirt dirt, js_instruction **first) {
    js_dirt *known = &instruction->dirt;
    if (instruction->is_reached && !(dirt.bits & ~known->bits) && !(dirt.old & ~known->old) &&
        dirt.end <= known->end)
        return;
    *known = (js_dirt){known->bits | dirt.bits, known->old | dirt.old,
                       dirt.end > known->end ? dirt.end : known->end};
    instruction->is_reached = instruction->has_changed = true;
    *first = instruction < *first ? instruction : *first;
}

static void reach_handler(const js_flow *flow, const js_catcher *catcher, js_dirt dirt,
                          js_instruction **first) {
    write(flow, &dirt, catcher->exception, true);
    write(flow, &dirt, catcher->exception + 1, true);
    reach(js_instruction_at(flow, catcher->target.place), dirt, first);
}

/* A finally clears its own registers, so what follows a call of it has the dirt of before. */
static js_instruction *follow(const js_flow *flow, js_instruction *instruction) {
    js_instruction *first = instruction + 1;
    int32_t *words = flow->words + instruction->start;
    js_dirt dirt = instruction->dirt;
    if (instruction->catcher)
        reach_handler(flow, instruction->catcher, dirt, &first);
    js_operands operands = js_operands_of(words);
    char result = *operands.letters;
    int32_t written = result == 'd' || result == 'P' || result == 'T' ? js_width_of(result) : 0;
    for (js_operands o = operands; js_next_operand(&o);)
        if (o.letter == 'm' && o.word[1] != JS_CLEAR_PERHAPS)
            clear(flow, &dirt, o.word[0], o.word[1]);
    for (int32_t i = 0; i < written; i++)
        write(flow, &dirt, words[1] + i, gives_reference(words));
    while (js_next_operand(&operands))
        if (operands.letter == 'j')
            reach(js_target_of(flow, operands.word), dirt, &first);
    if (goes_on(*words))
        reach(instruction + 1, dirt, &first);
    return first;
}

void js_trace_dirt(js_flow *flow) {
    js_instruction *instruction = flow->instructions;
    instruction->is_reached = instruction->has_changed = true;
    while (instruction < flow->instructions + flow->count) {
        bool has_changed = instruction->has_changed;
        instruction->has_changed = false;
        instruction = has_changed ? follow(flow, instruction) : instruction + 1;
    }
}

js_mask js_next_mask(const js_flow *flow, const js_instruction *instruction, int when,
                     int32_t *from) {
    const js_dirt *dirt = &instruction->dirt;
    int32_t base = flow->g->first_temporary;
    uint64_t bits = (when == JS_CLEAR_ALL ? dirt->bits : dirt->old) & bits_from(flow, *from);
    if (when == JS_LOOP_ENDS)
        return (js_mask){0};
    if (bits) {
        int low = __builtin_ctzll(bits);
        *from = base + (low + MASK_BITS < TRACKED ? low + MASK_BITS : TRACKED);
        return (js_mask){base + low, (uint32_t)(bits >> low)};
    }
    int32_t first = *from > base + TRACKED ? *from : base + TRACKED, count = dirt->end - first;
    *from = first + MASK_BITS;
    if (count <= 0)
        return (js_mask){0};
    return (js_mask){first, count < MASK_BITS ? (1u << count) - 1 : UINT32_MAX};
}
