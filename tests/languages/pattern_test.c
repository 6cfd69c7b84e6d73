/* The matcher and its shortcuts, against the specification's steps done plainly, on random
 * patterns. */
#include "languages/held.h"
#include "languages/js/text/matcher.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum {
    MAX_NODES = 128,
    MAX_GROUPS = 9,
    MANY = 1000
};

typedef enum {
    LETTERS,
    ANCHOR,
    REFERENCE,
    BOTH,
    EITHER,
    GROUP,
    REPEAT,
    LOOK
} kind;

typedef struct node {
    kind kind;
    const char *text; /* the letters, or the anchor */
    struct node *left, *right;
    int group, end_group, least, most;
    bool lazy, behind, negated;
} node;

typedef struct {
    uint64_t seed;
    node nodes[MAX_NODES];
    int count, groups;
    char source[2048], subject[12];
    int spans[MAX_GROUPS + 1][2];
} trial;

static int below(trial *t, int limit) {
    t->seed = t->seed * 6364136223846793005u + 1442695040888963407u;
    return (int)(t->seed >> 33) % limit;
}

#define WRITE(t, ...) snprintf((t)->source + strlen((t)->source), 16, __VA_ARGS__)

static node *random_pattern(trial *t, int depth) {
    static const kind kinds[] = {LETTERS, LETTERS, LETTERS, LETTERS, ANCHOR, REFERENCE,
                                 BOTH,    BOTH,    BOTH,    BOTH,    EITHER, EITHER,
                                 GROUP,   GROUP,   REPEAT,  REPEAT,  REPEAT, LOOK};
    static const char *const letters[] = {"a", "a", "b", "c", "ab", "b ", "abc "};
    node *n = &t->nodes[t->count++];
    *n = (node){.kind = kinds[below(t, depth > 4 ? 6 : 18)], .group = t->groups + 1};
    if ((n->kind == REFERENCE && !t->groups) || (n->kind == GROUP && t->groups == MAX_GROUPS))
        n->kind = LETTERS;
    switch (n->kind) {
    case LETTERS:
        WRITE(t, "[%s]", n->text = letters[below(t, 7)]);
        return n;
    case ANCHOR:
        WRITE(t, "%s", n->text = (const char *[]){"^", "$", "\\b"}[below(t, 3)]);
        return n;
    case REFERENCE:
        WRITE(t, "\\%d", n->group = 1 + below(t, t->groups));
        return n;
    case LOOK:
        n->behind = below(t, 2), n->negated = below(t, 2);
        WRITE(t, "(?%s%c", n->behind ? "<" : "", n->negated ? '!' : '=');
        break;
    default:
        t->groups += n->kind == GROUP;
        WRITE(t, n->kind == GROUP ? "(" : "(?:");
    }
    n->left = random_pattern(t, depth + 1);
    if (n->kind == EITHER)
        WRITE(t, "|");
    if (n->kind == BOTH || n->kind == EITHER)
        n->right = random_pattern(t, depth + 1);
    WRITE(t, ")");
    n->end_group = t->groups + 1;
    if (n->kind == REPEAT) {
        n->least = below(t, 3), n->lazy = !below(t, 3);
        n->most = below(t, 2) ? MANY : n->least + below(t, 2);
        WRITE(t, n->most == MANY ? "{%d,}" : "{%d,%d}", n->least, n->most);
        WRITE(t, "%s", n->lazy ? "?" : "");
    }
    return n;
}

/* What is left to do: to match a node, or to finish one that began at `start`. */
typedef struct task {
    const node *node;
    bool finishing, backwards;
    int start, turns;
    const struct task *next;
} task;

static bool run(trial *t, const task *todo, int at);

static bool match(trial *t, const node *n, bool backwards, const task *next, int at) {
    return run(t, &(task){.node = n, .backwards = backwards, .next = next}, at);
}

static bool take(const trial *t, int *at, bool backwards, const char *among) {
    if (backwards ? !*at : !t->subject[*at])
        return false;
    return strchr(among, t->subject[backwards ? --*at : (*at)++]);
}

static bool holds(const trial *t, const char *anchor, int at) {
    if (*anchor != '\\')
        return *anchor == '^' ? !at : !t->subject[at];
    return (at && t->subject[at - 1] > ' ') != (t->subject[at] > ' ');
}

static bool take_turn(trial *t, task turn, int at) {
    int saved[MAX_GROUPS + 1][2];
    memcpy(saved, t->spans, sizeof saved);
    for (int group = turn.node->group; group < turn.node->end_group; group++)
        t->spans[group][0] = t->spans[group][1] = -1;
    turn.finishing = true, turn.start = at, turn.turns++;
    if (match(t, turn.node->left, turn.backwards, &turn, at))
        return true;
    memcpy(t->spans, saved, sizeof saved);
    return false;
}

static bool repeat(trial *t, const task *todo, int at) {
    const node *n = todo->node;
    if (todo->turns > n->least && at == todo->start)
        return false;
    bool may_stop = todo->turns >= n->least;
    return (may_stop && n->lazy && run(t, todo->next, at)) ||
           (todo->turns < n->most && take_turn(t, *todo, at)) ||
           (may_stop && !n->lazy && run(t, todo->next, at));
}

static bool step(trial *t, const task *todo, int at) {
    const node *n = todo->node;
    bool back = todo->backwards;
    int *span = n->kind == REFERENCE || n->kind == GROUP ? t->spans[n->group] : NULL;
    switch (n->kind) {
    case LETTERS:
        return take(t, &at, back, n->text) && run(t, todo->next, at);
    case ANCHOR:
        return holds(t, n->text, at) && run(t, todo->next, at);
    case REFERENCE:
        for (int i = 0; i < span[1] - span[0]; i++)
            if (!take(t, &at, back, (char[]){t->subject[back ? span[1] - 1 - i : span[0] + i], 0}))
                return false;
        return run(t, todo->next, at);
    case BOTH: {
        task second = {.node = back ? n->left : n->right, .backwards = back, .next = todo->next};
        return match(t, back ? n->right : n->left, back, &second, at);
    }
    case EITHER:
        return match(t, n->left, back, todo->next, at) || match(t, n->right, back, todo->next, at);
    case GROUP:
        if (!todo->finishing)
            return match(t, n->left, back, &(task){n, true, back, at, 0, todo->next}, at);
        span[back] = todo->start, span[!back] = at;
        return run(t, todo->next, at);
    case REPEAT:
        return repeat(t, todo, at);
    default:
        return match(t, n->left, n->behind, &(task){0}, at) != n->negated && run(t, todo->next, at);
    }
}

/* Failing leaves the groups as they were. */
static bool run(trial *t, const task *todo, int at) {
    if (!todo->node) {
        t->spans[0][1] = at;
        return true;
    }
    int saved[MAX_GROUPS + 1][2];
    memcpy(saved, t->spans, sizeof saved);
    if (step(t, todo, at))
        return true;
    memcpy(t->spans, saved, sizeof saved);
    return false;
}

static bool search(trial *t) {
    memset(t->spans, -1, sizeof t->spans);
    for (int at = 0; at <= (int)strlen(t->subject); at++) {
        t->spans[0][0] = at;
        if (match(t, t->nodes, false, &(task){0}, at))
            return true;
    }
    return false;
}

static js_text widen(const char *ascii, js_char *chars) {
    return (js_text){chars, js_from_utf8(ascii, strlen(ascii), chars)};
}

static js_match find(js_matcher *matcher, js_text pattern, js_text subject) {
    js_ticket ticket = js_compile_pattern(matcher, pattern, js_text_hash(pattern), 0);
    return ticket ? js_match_pattern(matcher, ticket, subject, 0, false) : (js_match){0};
}

static bool agrees(js_matcher *matcher, trial *t) {
    js_char source[sizeof t->source], subject[sizeof t->subject];
    js_match found = find(matcher, widen(t->source, source), widen(t->subject, subject));
    if (js_matcher_fault(matcher) || found.groups != (search(t) ? (size_t)t->groups + 1 : 0))
        return false;
    return !found.groups || memcmp(found.offsets, t->spans, found.groups * sizeof *t->spans) == 0;
}

Test(patterns, match_as_the_specification_says) {
    js_matcher *matcher = js_new_matcher();
    for (uint64_t seed = 1; seed <= 20000; seed++) {
        trial t = {.seed = seed * 0x9E3779B97F4A7C15u};
        random_pattern(&t, 0);
        for (int length = 0; length < 8; length++) {
            for (int i = 0; i < length; i++)
                t.subject[i] = "aabc "[below(&t, 5)];
            if (!agrees(matcher, &t))
                cr_assert_fail("seed %d: /%s/ on '%s'", (int)seed, t.source, t.subject);
        }
    }
    js_free_matcher(matcher);
}

/* The most that is held outside the heap while a pattern meets a million characters. */
static size_t peak_for(const char *pattern, const char *piece, bool matches) {
    static js_char subject[1 << 20];
    for (size_t i = 0, length = strlen(piece); i < 1 << 20; i++)
        subject[i] = (js_char)piece[i % length];
    js_char source[64];
    held_begin(__builtin_frame_address(0));
    js_matcher *matcher = js_new_matcher();
    cr_assert_eq(find(matcher, widen(pattern, source), (js_text){subject, 1 << 20}).groups > 0,
                 matches);
    cr_assert_eq(js_matcher_fault(matcher) == NULL, matches);
    js_free_matcher(matcher);
    return held_peak();
}

Test(patterns, backtracking_takes_bounded_memory) {
    cr_assert_lt(peak_for("^(?:[^\"\\\\]|\\\\.)*$", "ab\\\"", true), 64 << 10);
    cr_assert_lt(peak_for("^.*b[a-z]+?$", "ab", true), 64 << 10);
    cr_assert_lt(peak_for("^(?:[0-9a-f]{2}){524288}$", "0f", true), 64 << 10);
    cr_assert_lt(peak_for("(?:a|){1000000}", "b", true), 64 << 10);
    cr_assert_lt(peak_for("(?:(((((a|ab))))))*", "a", false), 150 << 20);
}

Test(patterns, the_cache_is_bounded) {
    js_char source[64];
    held_begin(__builtin_frame_address(0));
    js_matcher *matcher = js_new_matcher();
    js_ticket first = js_compile_pattern(matcher, widen("a", source), 1, 0);
    cr_assert_eq(js_compile_pattern(matcher, widen("a", source), 1, JS_GLOBAL), first);
    for (uint32_t i = 0; i < 5000; i++) {
        char pattern[64];
        snprintf(pattern, sizeof pattern, "\\p{L}+%u", i);
        cr_assert(js_compile_pattern(matcher, widen(pattern, source), i, JS_UNICODE));
    }
    cr_assert_not(js_is_compiled(matcher, first));
    cr_assert_lt(held_peak(), 3 << 19);
    js_free_matcher(matcher);
}
