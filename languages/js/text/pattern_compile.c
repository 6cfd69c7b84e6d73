/* From a pattern's tree to its program. Each node is compiled knowing what can lie ahead after it,
 * so that a choice is remembered only if its other way could succeed. */
#include "languages/held.h"
#include "languages/js/text/pattern_tree.h"

#include <string.h>

enum {
    LEAST_WAYS_TO_SWITCH = 4,
    SETS_SEARCHED = 64 /* for an equal one to share */
};

/* A set, and the chain of operands that wait for its place, each holding the next. */
typedef struct used_set {
    re_set set;
    uint32_t last_use, place;
    struct used_set *next;
} used_set;

typedef struct {
    re_parser parser;
    uint32_t *code, count, registers;
    size_t capacity;
    used_set *sets;
    re_program *program;
} generator;

typedef struct {
    re_ahead after;
    bool backwards;
    bool once; /* every match passes here exactly once, so groups need not be restored */
} context;

static uint32_t emit(generator *g, uint32_t word) {
    g->code = re_grow(&g->parser.scratch, g->code, g->count, &g->capacity, sizeof word);
    g->code[g->count] = word;
    return g->count++;
}

static uint32_t emit_words(generator *g, const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        emit(g, words[i]);
    return g->count - (uint32_t)count;
}

/* Returns the place of the first word. */
#define EMIT(g, ...)                                                                               \
    emit_words(g, (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

static void emit_ahead(generator *g, re_ahead ahead) {
    emit_words(g, ahead.bits, RE_AHEAD_WORDS);
}

static void resolve_chain(generator *g, uint32_t last, uint32_t target) {
    while (last) {
        uint32_t before = g->code[last];
        g->code[last] = target;
        last = before;
    }
}

static used_set *use_set(generator *g, re_set set) {
    used_set *used = g->sets;
    for (size_t i = 0; used && i < SETS_SEARCHED; used = used->next, i++)
        if (used->set.count == set.count &&
            (!set.count || memcmp(used->set.ranges, set.ranges, set.count * sizeof(re_range)) == 0))
            return used;
    used = re_allocate(&g->parser.scratch, sizeof *used);
    *used = (used_set){.set = set, .next = g->sets};
    return g->sets = used;
}

static void emit_with_set(generator *g, uint32_t opcode, re_set set) {
    used_set *used = use_set(g, set);
    used->last_use = EMIT(g, opcode, used->last_use) + 1;
}

static void place_set(generator *g, used_set *used) {
    uint32_t bitmap[RE_BITMAP_WORDS + 1] = {0};
    used->place = emit_words(g, bitmap, RE_BITMAP_WORDS + 1);
    for (size_t i = 0; i < used->set.count; i++) {
        re_range range = used->set.ranges[i];
        for (uint32_t c = range.low; c <= range.high && c < RE_BITMAP_CHARS; c++)
            g->code[used->place + c / 32] |= 1u << c % 32;
        if (range.high >= RE_BITMAP_CHARS) {
            EMIT(g, range.low, range.high);
            g->code[used->place + RE_BITMAP_WORDS]++;
        }
    }
    resolve_chain(g, used->last_use, used->place);
}

static void generate(generator *g, re_node *node, context c);

static bool is_unit(const re_node *node, context c) {
    return node && node->kind == RE_SET && !node->wide && !c.backwards;
}

static bool is_literal(const re_node *node, context c) {
    return is_unit(node, c) && re_is_one_character(node->set);
}

static re_ahead ahead_of(const re_node *node, context c) {
    return c.backwards ? RE_ANYTHING : re_ahead_of(node, c.after);
}

static void generate_set(generator *g, const re_node *node, context c) {
    if (node->takes_run) {
        emit_with_set(g, RE_OP_TAKE_ALL, node->set);
        EMIT(g, 1, RE_UNBOUNDED);
    } else if (is_literal(node, c)) {
        EMIT(g, RE_OP_UNIT, node->set.ranges[0].low);
    } else if (is_unit(node, c)) {
        emit_with_set(g, RE_OP_UNIT_IN, node->set);
    } else {
        emit_with_set(g, RE_OP_POINT_IN, node->set);
        emit(g, c.backwards);
    }
}

/* Returns the last term of the run. */
static re_node *generate_literals(generator *g, re_node *term, context c) {
    uint32_t count = EMIT(g, RE_OP_UNITS, 0) + 1;
    for (;; term = term->next) {
        emit(g, term->set.ranges[0].low);
        g->code[count]++;
        if (!is_literal(term->next, c))
            return term;
    }
}

static void generate_sequence(generator *g, re_node *node, context c) {
    if (c.backwards) {
        for (re_node *term = node->last; term; term = term->previous)
            generate(g, term, c);
        return;
    }
    for (re_node *term = node->last; term; term = term->previous) {
        term->after = c.after;
        c.after = ahead_of(term, c);
    }
    for (re_node *term = node->first; term; term = term->next) {
        c.after = term->after;
        if (is_literal(term, c) && is_literal(term->next, c))
            term = generate_literals(g, term, c);
        else
            generate(g, term, c);
    }
}

static uint32_t emit_fork(generator *g, re_ahead first, re_ahead second) {
    uint32_t fork = EMIT(g, RE_OP_FORK, 0, 0);
    emit_ahead(g, first);
    emit_ahead(g, second);
    return fork;
}

static void aim_fork(generator *g, uint32_t fork, uint32_t first, uint32_t second) {
    g->code[fork + 1] = first;
    g->code[fork + 2] = second;
}

/* Sends to a way the characters for which no earlier way can match. Those for which no later one
 * can either go past its fork. */
static void aim_switch(generator *g, uint32_t table, re_ahead own, re_ahead later, uint32_t fork) {
    for (uint32_t i = 0; table && i <= RE_NOTHING_AHEAD; i++)
        if (g->code[table + i] == RE_FAIL_AT && re_has_bit(own.bits, i))
            g->code[table + i] = re_has_bit(later.bits, i) ? fork : g->count;
}

static void generate_choice(generator *g, re_node *node, context c) {
    uint32_t ways = 0, table = 0, exits = 0;
    re_ahead later = {0};
    for (re_node *way = node->last; way; way = way->previous, ways++) {
        way->after = later;
        later = re_either(later, ahead_of(way, c));
    }
    if (ways >= LEAST_WAYS_TO_SWITCH && !c.backwards) {
        table = emit(g, RE_OP_SWITCH) + 1;
        for (uint32_t i = 0; i <= RE_NOTHING_AHEAD; i++)
            emit(g, RE_FAIL_AT);
    }
    c.once = false;
    for (re_node *way = node->first; way; way = way->next) {
        uint32_t fork = way->next ? emit_fork(g, ahead_of(way, c), way->after) : 0, body = g->count;
        aim_switch(g, table, ahead_of(way, c), way->after, fork);
        generate(g, way, c);
        if (way->next) {
            exits = EMIT(g, RE_OP_JUMP, exits) + 1;
            aim_fork(g, fork, body, g->count);
        }
    }
    resolve_chain(g, exits, g->count);
}

static void generate_group(generator *g, const re_node *node, context c) {
    uint32_t note = c.once ? RE_OP_NOTE : RE_OP_LOG_NOTE;
    EMIT(g, note, 2 * node->group + c.backwards);
    generate(g, node->first, c);
    EMIT(g, note, 2 * node->group + !c.backwards);
}

/* A repeat of one character needs one frame, however often it matches. */
static void generate_span(generator *g, const re_node *node, context c) {
    const re_node *body = node->first;
    bool units = is_unit(body, c);
    bool keeps_all = node->least == node->most || re_are_disjoint(body->starts, c.after);
    uint32_t opcode = !units       ? RE_OP_TAKE_POINTS
                      : keeps_all  ? RE_OP_TAKE_ALL
                      : node->lazy ? RE_OP_TAKE_LEAST
                                   : RE_OP_TAKE_MOST;
    emit_with_set(g, opcode, body->set);
    EMIT(g, node->least, node->most);
    if (opcode == RE_OP_TAKE_ALL)
        return;
    if (opcode == RE_OP_TAKE_POINTS)
        EMIT(g, c.backwards, RE_OP_GIVE_POINT, c.backwards);
    else if (opcode == RE_OP_TAKE_LEAST)
        emit_with_set(g, RE_OP_TAKE_UNIT, body->set);
    else
        emit(g, RE_OP_GIVE_UNIT);
    emit_ahead(g, c.after);
}

/* In a loop such as (?:[^"\\]|\\.)*", nothing else can take a character of the set, so one turn may
 * as well take a run of them. */
static void widen_lone_sets(const re_node *loop, context c) {
    re_node *choice = loop->first;
    if (choice->kind != RE_CHOICE || !choice->shortest || loop->groups || loop->least > 1 ||
        loop->most != RE_UNBOUNDED)
        return;
    re_node *ends[] = {choice->first, choice->last};
    for (size_t i = 0; i < 2; i++) {
        re_ahead others = c.after;
        for (const re_node *way = choice->first; way; way = way->next)
            others = way == ends[i] ? others : re_either(others, way->starts);
        if (is_unit(ends[i], c) && re_are_disjoint(ends[i]->starts, others))
            ends[i]->takes_run = true;
    }
}

static void generate_turn(generator *g, const re_node *node, context c, uint32_t counter) {
    re_node *body = node->first;
    uint32_t start = !body->shortest && node->least != node->most ? g->registers++ : 0;
    uint32_t overwritten = body->kind == RE_GROUP && !g->parser.has_references;
    if (start)
        EMIT(g, RE_OP_LOG_NOTE, start);
    if (node->most > 1 && node->groups > overwritten)
        EMIT(g, RE_OP_LOG_CLEAR, 2 * (node->group + overwritten), 2 * (node->groups - overwritten));
    generate(g, body, c);
    if (start)
        EMIT(g, RE_OP_PROGRESS, start, counter, node->least);
    if (counter)
        EMIT(g, RE_OP_LOG_COUNT, counter);
}

static void aim_repeat(generator *g, const re_node *node, uint32_t fork, uint32_t body) {
    aim_fork(g, fork, node->lazy ? g->count : body, node->lazy ? body : g->count);
}

static uint32_t emit_repeat_fork(generator *g, const re_node *node, re_ahead body, re_ahead exit) {
    return emit_fork(g, node->lazy ? exit : body, node->lazy ? body : exit);
}

static void generate_option(generator *g, const re_node *node, context c) {
    uint32_t fork = emit_repeat_fork(g, node, ahead_of(node->first, c), c.after), body = g->count;
    generate_turn(g, node, c, 0);
    aim_repeat(g, node, fork, body);
}

/* The test comes after the body. * and + need no counter, unless + may match nothing. */
static void generate_loop(generator *g, const re_node *node, context c) {
    bool counted = node->most != RE_UNBOUNDED || node->least > (node->first->shortest ? 1 : 0);
    uint32_t counter = counted ? g->registers++ : 0;
    re_ahead again = c.backwards ? RE_ANYTHING : node->first->starts;
    widen_lone_sets(node, c);
    if (counted)
        EMIT(g, RE_OP_LOG_ZERO, counter);
    uint32_t entry = node->least ? 0 : EMIT(g, RE_OP_JUMP, 0) + 1, body = g->count;
    generate_turn(g, node, (context){re_either(again, c.after), c.backwards, false}, counter);
    resolve_chain(g, entry, g->count);
    uint32_t exit =
        counted ? EMIT(g, RE_OP_LOOP, counter, node->least, node->most, body, 0) + 5 : 0;
    aim_repeat(g, node, emit_repeat_fork(g, node, again, c.after), body);
    resolve_chain(g, exit, g->count);
}

static void generate_repeat(generator *g, const re_node *node, context c) {
    c.once = false;
    if (!node->most)
        return;
    if (is_unit(node->first, c) || (node->first->kind == RE_SET && !node->lazy))
        generate_span(g, node, c);
    else if (node->most == 1 && !node->least)
        generate_option(g, node, c);
    else
        generate_loop(g, node, c);
}

static void generate_look(generator *g, const re_node *node, context outer) {
    context c = {RE_ANYTHING, node->behind, outer.once && !node->negated};
    if (node->first->kind == RE_SET) {
        emit_with_set(g, RE_OP_PEEK, node->first->set);
        EMIT(g, node->behind, node->negated);
        return;
    }
    uint32_t mark = g->registers;
    g->registers += 2;
    EMIT(g, RE_OP_MARK, mark);
    uint32_t fork = node->negated ? emit_fork(g, ahead_of(node->first, c), RE_ANYTHING) : 0;
    uint32_t body = g->count;
    generate(g, node->first, c);
    EMIT(g, node->negated ? RE_OP_REFUTE : RE_OP_COMMIT, mark);
    if (fork)
        aim_fork(g, fork, body, g->count);
}

static void generate(generator *g, re_node *node, context c) {
    switch (node->kind) {
    case RE_SET:
        generate_set(g, node, c);
        break;
    case RE_SEQUENCE:
        generate_sequence(g, node, c);
        break;
    case RE_CHOICE:
        generate_choice(g, node, c);
        break;
    case RE_GROUP:
        generate_group(g, node, c);
        break;
    case RE_REPEAT:
        generate_repeat(g, node, c);
        break;
    case RE_LOOK:
        generate_look(g, node, c);
        break;
    case RE_REFERENCE:
        EMIT(g, RE_OP_REFERENCE, node->group, c.backwards);
        break;
    case RE_START:
    case RE_END:
        emit(g, node->kind == RE_START ? RE_OP_START : RE_OP_END);
        break;
    case RE_BOUNDARY:
        emit_with_set(g, RE_OP_BOUNDARY, node->set);
        emit(g, node->negated);
        break;
    }
}

/* If a pattern that starts with \w+ fails at one letter of a word, it fails at the later ones. */
static const used_set *leading_set(generator *g, const re_node *node) {
    while ((node->kind == RE_SEQUENCE || node->kind == RE_GROUP) && node->first)
        node = node->first;
    bool leads = node->kind == RE_REPEAT && node->most == RE_UNBOUNDED &&
                 is_unit(node->first, (context){0}) && !g->parser.has_references;
    return leads ? use_set(g, node->first->set) : NULL;
}

static js_text copy_text(js_char **place, js_text text) {
    js_text copy = {memcpy(*place, text.chars, text.length * sizeof(js_char)), text.length};
    *place += text.length;
    return copy;
}

/* After the code come the table of names, and the characters of the source and of the names. */
static re_program *package(generator *g) {
    re_parser *p = &g->parser;
    size_t names_at = (offsetof(re_program, code) + g->count * sizeof *g->code + 7) & ~(size_t)7;
    size_t chars_at = names_at + (p->names ? p->groups + 1 : 0) * sizeof(js_text);
    size_t bytes = chars_at + p->pattern.length * sizeof(js_char);
    for (const re_name *name = p->names; name; name = name->next)
        bytes += name->text.length * sizeof(js_char);
    char *block = held_zeros(bytes);
    if (!block)
        re_reject(p, RE_NO_MEMORY);
    js_text *names = (js_text *)(block + names_at);
    js_char *chars = (js_char *)(block + chars_at);
    re_program *program = (re_program *)block;
    program->bytes = bytes;
    program->source = copy_text(&chars, p->pattern);
    program->flags = p->flags;
    program->groups = p->groups + 1;
    program->registers = g->registers;
    program->names = p->names ? names : NULL;
    for (const re_name *name = p->names; name; name = name->next)
        names[name->node->group] = copy_text(&chars, name->text);
    memcpy(program->code, g->code, g->count * sizeof *g->code);
    return program;
}

static void compile(void *given) {
    generator *g = given;
    re_node *root = re_parse(&g->parser);
    re_study(root, g->parser.unicode);
    g->registers = 2 * (g->parser.groups + 1);
    EMIT(g, RE_OP_UNDO, RE_OP_RESUME, RE_OP_RETRY, RE_OP_FAIL);
    generate(g, root, (context){.after = RE_ANYTHING, .once = !g->parser.has_references});
    emit(g, RE_OP_MATCH);
    const used_set *leading = leading_set(g, root);
    for (used_set *used = g->sets; used; used = used->next)
        place_set(g, used);
    g->program = package(g);
    g->program->leading_set = leading ? leading->place : 0;
    re_plan_search(root, &g->program->plan);
}

re_program *re_compile(re_tables *tables, js_text pattern, unsigned flags, const char **fault) {
    generator g = {.parser = {.tables = tables, .pattern = pattern, .flags = flags}};
    *fault = re_attempt(&g.parser.scratch, compile, &g);
    return g.program;
}
