/* A compiled pattern: a program for a machine that backtracks. */
#pragma once

#include "languages/js/text/char_sets.h"
#include "languages/js/text/pattern.h"

#define RE_UNBOUNDED 0x7FFFFFFFu

/* What can lie just ahead of a position: a bit for each character of ASCII, one for all the others,
 * and one for the end. It may have too many bits, but never too few. */
enum {
    RE_BEYOND_ASCII = 128,
    RE_NOTHING_AHEAD = 129,
    RE_AHEAD_WORDS = 5
};

typedef struct {
    uint32_t bits[RE_AHEAD_WORDS];
} re_ahead;

#define RE_ANYTHING ((re_ahead){{~0u, ~0u, ~0u, ~0u, 3}})

static inline bool re_has_bit(const uint32_t *bits, uint32_t i) {
    return bits[i / 32] >> i % 32 & 1;
}

/* A set lies in the program as a bitmap of its first characters, then the number of its ranges
 * beyond those, and then the ranges. */
enum {
    RE_BITMAP_CHARS = 256,
    RE_BITMAP_WORDS = RE_BITMAP_CHARS / 32
};

/* Each instruction is a word, and its operands follow it. `set` and the targets are places in the
 * program, and `ahead` is a whole re_ahead. Registers 2n and 2n + 1 are the ends of group n. To
 * log a register is to have backtracking restore it. Instructions that name units match only
 * forwards; those that name points follow the Unicode flags, and go either way. */
#define RE_OPCODES(X)                                                                              \
    X(UNDO)   /* backtracking comes here to restore a register */                                  \
    X(RESUME) /* here to take the second way of a fork */                                          \
    X(RETRY)  /* and here to start further on */                                                   \
    X(MATCH)                                                                                       \
    X(UNIT)        /* unit */                                                                      \
    X(UNITS)       /* count, units */                                                              \
    X(UNIT_IN)     /* set */                                                                       \
    X(POINT_IN)    /* set, backwards */                                                            \
    X(TAKE_ALL)    /* set, least, most: units, and none is given back */                           \
    X(TAKE_MOST)   /* set, least, most: units, with GIVE_UNIT next */                              \
    X(GIVE_UNIT)   /* ahead */                                                                     \
    X(TAKE_LEAST)  /* set, least, most: units, with TAKE_UNIT next */                              \
    X(TAKE_UNIT)   /* set, ahead */                                                                \
    X(TAKE_POINTS) /* set, least, most, backwards: with GIVE_POINT next */                         \
    X(GIVE_POINT)  /* backwards, ahead */                                                          \
    X(JUMP)        /* target */                                                                    \
    X(FORK)        /* first target, second target, ahead of the first, ahead of the second */      \
    X(SWITCH)      /* a target for each bit of an re_ahead */                                      \
    X(FAIL)                                                                                        \
    X(NOTE)      /* register: the position */                                                      \
    X(LOG_NOTE)  /* register */                                                                    \
    X(LOG_ZERO)  /* register */                                                                    \
    X(LOG_CLEAR) /* first register, count */                                                       \
    X(LOG_COUNT) /* register: adds one */                                                          \
    X(LOOP)      /* counter, least, most, body, exit: goes on if it has the choice */              \
    X(PROGRESS)  /* register of the position, counter, least: fails a needless empty turn */       \
    X(MARK)      /* two registers: the depth of the stack, and the position */                     \
    X(COMMIT)    /* the same: returns there, and drops the choices made since */                   \
    X(REFUTE)    /* the same: unwinds to there, and fails */                                       \
    X(PEEK)      /* set, backwards, negated */                                                     \
    X(START)                                                                                       \
    X(END)                                                                                         \
    X(BOUNDARY)  /* set, negated */                                                                \
    X(REFERENCE) /* group, backwards */

enum {
#define X(name) RE_OP_##name,
    RE_OPCODES(X)
#undef X
};

/* Every program starts with these four instructions. */
enum {
    RE_UNDO_AT,
    RE_RESUME_AT,
    RE_RETRY_AT,
    RE_FAIL_AT,
    RE_ENTRY
};

enum {
    RE_MAX_WINDOW = 8
};

/* What is known of the places where a match can start. */
typedef struct {
    bool only_at_start;
    uint32_t shortest;
    uint32_t tail;   /* it starts at most this far from the end */
    uint32_t window; /* so many of its first units have a bit in each of `misfits` */
    uint32_t rare;   /* the first of those that can be only one unit, or `window` */
    js_char rare_unit;
    uint8_t misfits[RE_BEYOND_ASCII + 1]; /* for each unit, the offsets where it cannot be */
} re_search_plan;

typedef struct {
    size_t bytes;
    js_text source;
    unsigned flags;
    uint32_t groups, registers; /* the whole match is a group */
    const js_text *names;       /* one for each group, or NULL if none has a name */
    uint32_t leading_set;       /* if it starts by taking any number of these; otherwise 0 */
    re_search_plan plan;
    uint32_t code[];
} re_program;

/* The result is one block from held_alloc, or NULL with a fault. */
re_program *re_compile(re_tables *tables, js_text pattern, unsigned flags, const char **fault);

/* Where backtracking resumes, and two words for the instruction there. */
typedef struct {
    uint32_t resume, position, extra;
} re_frame;

/* It starts as zeros. Its frames come from held_alloc. */
typedef struct {
    re_frame *frames;
    size_t capacity;
    uint64_t steps; /* of all matches so far, in a fuzzer's build */
} re_stack;

/* Looks for a match from `start` on, or with the sticky flag only there. If it finds one, the first
 * registers hold its groups. If it cannot tell, it sets `fault`. */
bool re_run(const re_program *program, js_text subject, size_t start, bool sticky,
            uint32_t *registers, re_stack *stack, const char **fault);

#define RE_UNSET UINT32_MAX
