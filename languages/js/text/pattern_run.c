/* The machine that runs a compiled pattern. Its one stack holds the choices that are still open,
 * and between them the old values of registers. */
#include "languages/held.h"
#include "languages/js/text/pattern_program.h"

#include <string.h>

enum {
    FIRST_FRAMES = 128,
    MAX_FRAMES = FIRST_FRAMES << 16
};

typedef struct {
    const js_char *start, *end;
    bool unicode;
} bounds;

static bool has_beyond_bitmap(const uint32_t *set, uint32_t c) {
    const uint32_t *range = set + RE_BITMAP_WORDS + 1;
    for (uint32_t count = set[RE_BITMAP_WORDS]; count;) {
        uint32_t half = count / 2;
        if (c < range[2 * half])
            count = half;
        else if (c > range[2 * half + 1])
            range += 2 * (half + 1), count -= half + 1;
        else
            return true;
    }
    return false;
}

static inline bool has(const uint32_t *set, uint32_t c) {
    return __builtin_expect(c < RE_BITMAP_CHARS, 1) ? re_has_bit(set, c)
                                                    : has_beyond_bitmap(set, c);
}

static inline const js_char *skip_members(const uint32_t *set, const js_char *at,
                                          const js_char *end) {
    while (at < end && has(set, *at))
        at++;
    return at;
}

static inline uint32_t narrowed(js_char c) {
    return c < RE_BEYOND_ASCII ? c : RE_BEYOND_ASCII;
}

static inline uint32_t ahead_at(const js_char *at, const js_char *end) {
    return at < end ? narrowed(*at) : RE_NOTHING_AHEAD;
}

static inline const js_char *at_most(const js_char *at, uint32_t count, const js_char *end) {
    return (size_t)(end - at) > count ? at + count : end;
}

static inline bool splits_pair(bounds text, const js_char *at) {
    return text.unicode && at > text.start && at < text.end && js_is_trail_surrogate(at[0]) &&
           js_is_lead_surrogate(at[-1]);
}

/* Reads a character, and returns the position beyond it, or NULL if there is none. */
static inline const js_char *step(bounds text, const js_char *at, bool backwards, uint32_t *c) {
    if (at == (backwards ? text.start : text.end))
        return NULL;
    const js_char *next = backwards ? at - 1 : at + 1;
    *c = backwards ? *next : *at;
    if (!splits_pair(text, next))
        return next;
    *c = js_join_surrogates(next[-1], next[0]);
    return backwards ? next - 1 : next + 1;
}

static const js_char *step_in(bounds text, const js_char *at, bool backwards, const uint32_t *set) {
    uint32_t c;
    at = step(text, at, backwards, &c);
    return at && has(set, c) ? at : NULL;
}

static const js_char *match_reference(bounds text, const js_char *at, const uint32_t *group,
                                      bool backwards, bool ignore_case) {
    if (group[0] == RE_UNSET || group[1] == RE_UNSET)
        return at;
    const js_char *from = text.start + group[backwards], *to = text.start + group[!backwards];
    for (uint32_t a = 0, b = 0; at && (backwards ? from > to : from < to);) {
        from = step(text, from, backwards, &a);
        at = step(text, at, backwards, &b);
        if (a != b &&
            (!ignore_case || re_canonicalize(a, text.unicode) != re_canonicalize(b, text.unicode)))
            return NULL;
    }
    return at;
}

/* The first place up to `last` where the window fits, by Baeza-Yates and Gonnet's shift-or. */
static const js_char *slide_window(const re_search_plan *plan, const js_char *at,
                                   const js_char *last) {
    unsigned failed = ~0u, whole = 1u << (plan->window - 1);
    for (const js_char *end = last + plan->window; at < end;) {
        failed = failed << 1 | plan->misfits[narrowed(*at++)];
        if (!(failed & whole))
            return at - plan->window;
    }
    return NULL;
}

static const js_char *find_rare_unit(const re_search_plan *plan, const js_char *at,
                                     const js_char *last) {
    for (; at <= last; at++) {
        size_t found =
            js_find_unit((js_text){at + plan->rare, (size_t)(last - at) + 1}, plan->rare_unit);
        if (found == JS_NOT_FOUND)
            break;
        at += found;
        uint32_t i = 0;
        while (i < plan->window && !(plan->misfits[narrowed(at[i])] >> i & 1))
            i++;
        if (i == plan->window)
            return at;
    }
    return NULL;
}

/* The next place where a match may start, or NULL. */
static const js_char *next_start(const re_search_plan *plan, bounds text, const js_char *at) {
    for (const js_char *last = text.end - plan->shortest; at <= last; at++) {
        if (plan->window)
            at = plan->rare < plan->window ? find_rare_unit(plan, at, last)
                                           : slide_window(plan, at, last);
        if (!at || !splits_pair(text, at))
            return at;
    }
    return NULL;
}

/* The stack is full. Returns its new top, or NULL. */
static re_frame *grow(re_stack *stack, const char **fault) {
    size_t used = stack->capacity, capacity = used ? 2 * used : FIRST_FRAMES;
    re_frame *frames = capacity <= MAX_FRAMES ? held_alloc(capacity * sizeof *frames) : NULL;
    if (!frames) {
        *fault =
            capacity <= MAX_FRAMES ? RE_NO_MEMORY : "Backtracking needs over the limit of 96 MiB";
        return NULL;
    }
    if (used)
        memcpy(frames, stack->frames, used * sizeof *frames);
    held_free(stack->frames);
    stack->frames = frames;
    stack->capacity = capacity;
    return frames + used;
}

/* Drops the choices from `kept` up, and keeps the old values of registers. Returns the new top. */
static re_frame *drop_choices(re_frame *kept, const re_frame *top) {
    for (const re_frame *frame = kept; frame < top; frame++)
        if (frame->resume == RE_UNDO_AT)
            *kept++ = *frame;
    return kept;
}

static inline bool is_out_of_steps(re_stack *stack, const char **fault) {
#ifdef JS_MAX_STEPS
    if (++stack->steps > JS_MAX_STEPS) {
        *fault = "Too many steps";
        return true;
    }
#endif
    (void)stack, (void)fault;
    return false;
}

#define GO(place)                                                                                  \
    do {                                                                                           \
        if (is_out_of_steps(stack, fault))                                                         \
            return false;                                                                          \
        pc = (place);                                                                              \
        goto *labels[*pc];                                                                         \
    } while (0)

#define NEXT(words) GO(pc + (words))
#define BACKTRACK() GO(code + (--top)->resume)
#define OFFSET(position) ((uint32_t)((position)-text.start))

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition))                                                                          \
            BACKTRACK();                                                                           \
    } while (0)

#define PUSH(resume, position, extra)                                                              \
    do {                                                                                           \
        if (__builtin_expect(top == full, 0)) {                                                    \
            if (!(top = grow(stack, fault)))                                                       \
                return false;                                                                      \
            full = stack->frames + stack->capacity;                                                \
        }                                                                                          \
        *top++ = (re_frame){(uint32_t)(resume), position, extra};                                  \
    } while (0)

#define LOG(r) PUSH(RE_UNDO_AT, registers[r], r)

/* An instruction that is reached by backtracking finds its frame at `top`. */
bool re_run(const re_program *program, js_text subject, size_t start, bool sticky,
            uint32_t *registers, re_stack *stack, const char **fault) {
    static const void *const labels[] = {
#define X(name) &&name, // NOLINT(bugprone-macro-parentheses): it is a label
        RE_OPCODES(X)
#undef X
    };
    const re_search_plan *plan = &program->plan;
    const bounds text = {subject.chars, subject.chars + subject.length,
                         program->flags & JS_EITHER_UNICODE};
    const uint32_t *code = program->code, *pc;
    const js_char *at = text.start + start, *limit;
    uint32_t c;

    at -= splits_pair(text, at);
    if ((size_t)(text.end - at) < plan->shortest || (!stack->frames && !grow(stack, fault)))
        return false;
    re_frame *top = stack->frames, *full = top + stack->capacity;
    for (uint32_t i = 2; i < 2 * program->groups; i++)
        registers[i] = RE_UNSET;
    if ((sticky |= plan->only_at_start))
        goto attempt;
    if ((size_t)(text.end - at) > plan->tail)
        at = text.end - plan->tail;
search:
    if (!(at = next_start(plan, text, at)))
        return false;
attempt:
    registers[0] = OFFSET(at);
    top++->resume = RE_RETRY_AT;
    GO(code + RE_ENTRY);

RETRY:
    if (sticky)
        return false;
    at = text.start + registers[0];
    if (program->leading_set)
        at = skip_members(code + program->leading_set, at, text.end);
    if (at++ == text.end)
        return false;
    goto search;
UNDO:
    registers[top->extra] = top->position;
FAIL:
    BACKTRACK();
MATCH:
    registers[1] = OFFSET(at);
    return true;

UNIT:
    REQUIRE(at < text.end && *at == pc[1]);
    at++;
    NEXT(2);
UNITS:
    REQUIRE((size_t)(text.end - at) >= pc[1]);
    for (c = 0; c < pc[1]; c++)
        REQUIRE(at[c] == pc[2 + c]);
    at += c;
    NEXT(2 + c);
UNIT_IN:
    REQUIRE(at < text.end && has(code + pc[1], *at));
    at++;
    NEXT(2);
POINT_IN:
    REQUIRE(at = step_in(text, at, pc[2], code + pc[1]));
    NEXT(3);

TAKE_ALL:
    limit = at;
    at = skip_members(code + pc[1], at, at_most(at, pc[3], text.end));
    REQUIRE((size_t)(at - limit) >= pc[2]);
    NEXT(4);

TAKE_MOST:
    limit = at;
    at = skip_members(code + pc[1], at, at_most(at, pc[3], text.end));
    REQUIRE((size_t)(at - limit) >= pc[2]);
    limit += pc[2];
    pc += 4;
    goto give_units;
GIVE_UNIT:
    at = text.start + top->position - 1;
    limit = text.start + top->extra;
give_units:
    for (; !re_has_bit(pc + 1, ahead_at(at, text.end)); at--)
        REQUIRE(at > limit);
    if (at > limit)
        PUSH(pc - code, OFFSET(at), OFFSET(limit));
    NEXT(1 + RE_AHEAD_WORDS);

TAKE_LEAST:
    limit = at_most(at, pc[3], text.end);
    for (c = 0; c < pc[2]; c++)
        REQUIRE(at < limit && has(code + pc[1], *at++));
    pc += 4;
    goto take_units;
TAKE_UNIT:
    at = text.start + top->position;
    limit = text.start + top->extra;
    REQUIRE(has(code + pc[1], *at++));
take_units:
    while (!re_has_bit(pc + 2, ahead_at(at, text.end)))
        REQUIRE(at < limit && has(code + pc[1], *at++));
    if (at < limit)
        PUSH(pc - code, OFFSET(at), OFFSET(limit));
    NEXT(2 + RE_AHEAD_WORDS);

TAKE_POINTS:
    for (c = 0; c < pc[2]; c++)
        REQUIRE(at = step_in(text, at, pc[4], code + pc[1]));
    limit = at;
    for (const js_char *next; c < pc[3] && (next = step_in(text, at, pc[4], code + pc[1])); c++)
        at = next;
    pc += 5;
    goto give_points;
GIVE_POINT:
    at = step(text, text.start + top->position, !pc[1], &c);
    limit = text.start + top->extra;
give_points:
    for (; !re_has_bit(pc + 2, ahead_at(at, text.end)); at = step(text, at, !pc[1], &c))
        REQUIRE(at != limit);
    if (at != limit)
        PUSH(pc - code, OFFSET(at), OFFSET(limit));
    NEXT(2 + RE_AHEAD_WORDS);

JUMP:
    GO(code + pc[1]);
FORK:
    c = ahead_at(at, text.end);
    if (!re_has_bit(pc + 3, c)) {
        REQUIRE(re_has_bit(pc + 3 + RE_AHEAD_WORDS, c));
        GO(code + pc[2]);
    }
    if (re_has_bit(pc + 3 + RE_AHEAD_WORDS, c))
        PUSH(RE_RESUME_AT, OFFSET(at), pc[2]);
    GO(code + pc[1]);
RESUME:
    at = text.start + top->position;
    GO(code + top->extra);
SWITCH:
    GO(code + pc[1 + ahead_at(at, text.end)]);

LOG_NOTE:
    LOG(pc[1]);
    registers[pc[1]] = OFFSET(at);
    NEXT(2);
NOTE:
    registers[pc[1]] = OFFSET(at);
    NEXT(2);
LOG_CLEAR:
    for (c = pc[1]; c < pc[1] + pc[2]; c++)
        if (registers[c] != RE_UNSET) {
            LOG(c);
            registers[c] = RE_UNSET;
        }
    NEXT(3);
LOG_ZERO:
    LOG(pc[1]);
    registers[pc[1]] = 0;
    NEXT(2);
LOG_COUNT:
    if (top[-1].resume != RE_UNDO_AT || top[-1].extra != pc[1])
        LOG(pc[1]);
    registers[pc[1]]++;
    NEXT(2);
LOOP:
    c = registers[pc[1]];
    GO(c < pc[2] ? code + pc[4] : c >= pc[3] ? code + pc[5] : pc + 6);
PROGRESS:
    REQUIRE(registers[pc[1]] != OFFSET(at) || (pc[3] && registers[pc[2]] < pc[3]));
    NEXT(4);

MARK:
    registers[pc[1]] = (uint32_t)(top - stack->frames);
    registers[pc[1] + 1] = OFFSET(at);
    NEXT(2);
COMMIT:
    top = drop_choices(stack->frames + registers[pc[1]], top);
    at = text.start + registers[pc[1] + 1];
    NEXT(2);
REFUTE:
    top = drop_choices(stack->frames + registers[pc[1]], top);
    BACKTRACK();
PEEK:
    REQUIRE((step_in(text, at, pc[2], code + pc[1]) == NULL) == pc[3]);
    NEXT(4);
START:
    REQUIRE(at == text.start);
    NEXT(1);
END:
    REQUIRE(at == text.end);
    NEXT(1);
BOUNDARY:
    c = at > text.start && has(code + pc[1], at[-1]);
    REQUIRE((c == (at < text.end && has(code + pc[1], *at))) == pc[2]);
    NEXT(3);
REFERENCE:
    REQUIRE(at = match_reference(text, at, registers + 2 * pc[1], pc[2],
                                 program->flags & JS_IGNORE_CASE));
    NEXT(3);
}
