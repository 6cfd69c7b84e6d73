#include "languages/js/compiler/flow.h"

enum {
    MOST_JUMPS_FOLLOWED = 8
};

js_operands js_operands_of(int32_t *instruction) {
    static const char letters[][8] = {
#define X(name, operands) operands,
        JS_OPCODES(X)
#undef X
    };
    return (js_operands){.letters = letters[*instruction], .next = instruction + 1};
}

bool js_next_operand(js_operands *operands) {
    if (operands->left) {
        operands->left--;
        operands->letter = operands->letters[-1] == 'a' ? 'r' : 'j';
        operands->word = operands->next++;
        return true;
    }
    if (*operands->letters == 's')
        operands->letters++, operands->next += JS_SITE_WORDS;
    char letter = *operands->letters;
    if (!letter)
        return false;
    operands->letters++;
    operands->word = operands->next;
    operands->next += letter == 'm' ? 2 : 1;
    operands->letter = letter;
    if (letter == 'a' || letter == 'w')
        operands->left = *operands->word, operands->letter = 'i';
    return true;
}

int32_t js_width_of(char letter) {
    switch (letter) {
    case 'd':
    case 'r':
    case 'x':
        return 1;
    case 'P':
    case 'p':
        return 2;
    case 'T':
    case 't':
        return 3;
    default:
        return 0;
    }
}

/* A jump to a JUMP goes straight on. */
static void shorten(int32_t *jump) {
    for (int i = 0; i < MOST_JUMPS_FOLLOWED && jump[*jump] == OP_JUMP; i++)
        *jump += 1 + jump[*jump + 1];
}

/* Returns the instruction's end. A JUMP to a RETURN becomes one, which is as long. */
static int32_t *shorten_jumps(int32_t *instruction) {
    js_operands operands = js_operands_of(instruction);
    while (js_next_operand(&operands))
        if (operands.letter == 'j')
            shorten(operands.word);
    if (*instruction == OP_JUMP && instruction[1 + instruction[1]] == OP_RETURN) {
        instruction[1] = instruction[2 + instruction[1]];
        instruction[0] = OP_RETURN;
    }
    return operands.next;
}

js_flow js_decode(js_generator *g) {
    js_flow flow = {.g = g, .words = g->instructions.items};
    uint32_t size = (uint32_t)g->instructions.count;
    flow.numbers = js_allocate(g->c, (size + (size_t)1) * sizeof *flow.numbers);
    for (uint32_t at = 0; at < size; at = (uint32_t)(shorten_jumps(flow.words + at) - flow.words))
        flow.numbers[at] = flow.count++;
    flow.numbers[size] = flow.count;

    /* One more stands for the end. */
    flow.instructions = js_allocate(g->c, (flow.count + (size_t)1) * sizeof *flow.instructions);
    const js_stretch *stretches = g->stretches.items;
    size_t begun = 0;
    for (uint32_t at = 0; at <= size; at++) {
        while (begun < g->stretches.count && stretches[begun].start <= at)
            begun++;
        if (at == 0 || flow.numbers[at])
            *js_instruction_at(&flow, at) = (js_instruction){
                .start = at, .catcher = begun ? stretches[begun - 1].catcher : NULL};
    }
    return flow;
}
