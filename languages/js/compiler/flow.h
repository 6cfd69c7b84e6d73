/* A function's instructions, decoded for the passes that follow generating. */
#pragma once

#include "languages/js/compiler/generator.h"

/* Goes through an instruction's operands. One of a list is given as `r` or `j`, a count as `i`, and
 * an inline cache not at all. */
typedef struct {
    const char *letters;
    int32_t *word, *next;
    int32_t left; /* of a list */
    char letter;
} js_operands;

js_operands js_operands_of(int32_t *instruction);
bool js_next_operand(js_operands *operands);
/* How many registers the operand stands for. */
int32_t js_width_of(char letter);

/* Temporaries that may hold a reference. The first 64 have a bit each. Of the others it is known
 * only that none from `end` on does. */
typedef struct {
    uint64_t bits;
    uint64_t old; /* those that were dead at the last turn of a loop, and are not written since */
    int32_t end;
} js_dirt;

typedef struct {
    uint32_t start, moved_to;
    const js_catcher *catcher;
    js_dirt dirt; /* before it runs */
    bool is_reached, has_changed;
} js_instruction;

typedef struct {
    const js_generator *g;
    int32_t *words;
    js_instruction *instructions;
    uint32_t count;
    uint32_t *numbers; /* of the instruction that starts at each word */
} js_flow;

static inline js_instruction *js_instruction_at(const js_flow *flow, ptrdiff_t start) {
    return &flow->instructions[flow->numbers[start]];
}

static inline js_instruction *js_target_of(const js_flow *flow, const int32_t *jump) {
    return js_instruction_at(flow, jump - flow->words + *jump);
}

/* flow.c */
js_flow js_decode(js_generator *g);

/* clearing.c. Finds which instructions are reached, and with what dirt. */
void js_trace_dirt(js_flow *flow);

/* Gives the next `m` operand for an instruction that clears, with a mask of 0 when there are no
 * more. `from` starts as the first dead register. */
typedef struct {
    int32_t first;
    uint32_t mask;
} js_mask;

js_mask js_next_mask(const js_flow *flow, const js_instruction *instruction, int when,
                     int32_t *from);
