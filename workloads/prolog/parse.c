/* Reading Prolog clauses, by recursive descent. */
#include "workloads/prolog/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct word {
    const char *start;
    size_t length;
} word;

typedef struct parser {
    gc_run *run;
    prolog_program *program;
    const char *at;
    int line;
    word variables[PROLOG_MAX_VARIABLES];
    size_t variable_count;
} parser;

static _Noreturn void refuse(const parser *p, const char *fault) {
    gc_run_fail(p->run, GC_RUN_BAD_INPUT, "Prolog program, line %d: %s", p->line, fault);
}

static char peek(parser *p) {
    for (;; p->at++) {
        if (*p->at == '%')
            p->at += strcspn(p->at, "\n");
        if (!isspace((unsigned char)*p->at))
            return *p->at;
        p->line += *p->at == '\n';
    }
}

static bool accept(parser *p, const char *token) {
    peek(p);
    bool found = strncmp(p->at, token, strlen(token)) == 0;
    p->at += found ? strlen(token) : 0;
    return found;
}

static word read_word(parser *p) {
    word name = {p->at, 0};
    for (; isalnum((unsigned char)*p->at) || *p->at == '_'; p->at++)
        name.length++;
    return name;
}

static bool same(word a, word b) {
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

static size_t functor_number(parser *p, word name, size_t arity) {
    functor *functors = p->program->functors;
    size_t count = p->program->functor_count;
    for (size_t i = 0; i < count; i++)
        if (functors[i].arity == arity &&
            same(name, (word){functors[i].name, strlen(functors[i].name)}))
            return i;
    if (count == PROLOG_MAX_FUNCTORS)
        refuse(p, "too many different names");
    char *copy = memcpy(gc_run_alloc(p->run, name.length + 1, 1), name.start, name.length);
    functors[count] = (functor){.name = copy, .arity = arity};
    return p->program->functor_count++;
}

static pattern *new_pattern(parser *p, pattern_kind kind, gc_word value) {
    pattern *made = gc_run_alloc(p->run, 1, sizeof *made);
    *made = (pattern){.kind = kind, .value = value};
    return made;
}

static const pattern *read_variable(parser *p) {
    word name = read_word(p);
    size_t number = same(name, (word){"_", 1}) ? p->variable_count : 0;
    while (number < p->variable_count && !same(name, p->variables[number]))
        number++;
    if (number == PROLOG_MAX_VARIABLES)
        refuse(p, "too many variables in one clause");
    if (number == p->variable_count)
        p->variables[p->variable_count++] = name;
    return new_pattern(p, PATTERN_VARIABLE, number);
}

static const pattern *read_term(parser *p, int depth);

/* From the first element to the closing bracket. */
static const pattern *read_list(parser *p, int depth) {
    pattern *cell = new_pattern(p, PATTERN_COMPOUND, PROLOG_PAIR);
    cell->arity = 2;
    cell->arguments[0] = read_term(p, depth + 1);
    if (accept(p, ",")) {
        cell->arguments[1] = read_list(p, depth + 1);
        return cell;
    }
    cell->arguments[1] = accept(p, "|")
                             ? read_term(p, depth + 1)
                             : new_pattern(p, PATTERN_CONSTANT, GC_SPECIAL(PROLOG_EMPTY_LIST));
    if (!accept(p, "]"))
        refuse(p, "expected ']'");
    return cell;
}

static const pattern *read_atom_or_compound(parser *p, int depth) {
    word name = read_word(p);
    if (!accept(p, "("))
        return new_pattern(p, PATTERN_CONSTANT, GC_SPECIAL(functor_number(p, name, 0)));
    pattern *term = new_pattern(p, PATTERN_COMPOUND, 0);
    do {
        if (term->arity == PROLOG_MAX_ARITY)
            refuse(p, "too many arguments");
        term->arguments[term->arity++] = read_term(p, depth + 1);
    } while (accept(p, ","));
    if (!accept(p, ")"))
        refuse(p, "expected ')'");
    term->value = functor_number(p, name, term->arity);
    return term;
}

static const pattern *read_integer(parser *p) {
    char *end;
    long long number = strtoll(p->at, &end, 10);
    if (end == p->at || number != gc_fixnum_value(gc_fixnum(number)))
        refuse(p, "expected a term");
    p->at = end;
    return new_pattern(p, PATTERN_CONSTANT, gc_fixnum(number));
}

static const pattern *read_term(parser *p, int depth) {
    unsigned char first = (unsigned char)peek(p);
    if (depth > PROLOG_MAX_DEPTH)
        refuse(p, "a term is nested too deeply");
    if (isupper(first) || first == '_')
        return read_variable(p);
    if (islower(first))
        return read_atom_or_compound(p, depth);
    if (!accept(p, "["))
        return read_integer(p);
    return accept(p, "]") ? new_pattern(p, PATTERN_CONSTANT, GC_SPECIAL(PROLOG_EMPTY_LIST))
                          : read_list(p, depth);
}

static const pattern *read_goal(parser *p) {
    if (!islower((unsigned char)peek(p)))
        refuse(p, "expected the name of a predicate");
    return read_atom_or_compound(p, 0);
}

static void read_clause(parser *p) {
    p->variable_count = 0;
    clause *made = gc_run_alloc(p->run, 1, sizeof *made);
    made->head = read_goal(p);
    for (bool more = accept(p, ":-"); more; more = accept(p, ",")) {
        body_goal *next = gc_run_alloc(p->run, 1, sizeof *next);
        next->goal = accept(p, "!") ? new_pattern(p, PATTERN_COMPOUND, PROLOG_CUT) : read_goal(p);
        next->before = made->last_goal;
        made->last_goal = next;
    }
    if (!accept(p, "."))
        refuse(p, "expected '.'");
    made->variables = p->variable_count;

    size_t number = made->head->value >> (made->head->kind == PATTERN_CONSTANT ? GC_TAG_BITS : 0);
    if (number < PROLOG_MAIN)
        refuse(p, "a built-in predicate cannot be redefined");
    clause **end = &p->program->functors[number].clauses;
    while (*end)
        end = &(*end)->next;
    *end = made;
}

const prolog_program *prolog_parse(gc_run *run, const char *text) {
    prolog_program *program = gc_run_alloc(run, 1, sizeof *program);
    *program = (prolog_program){.functors = {[PROLOG_NONE] = {.name = ""},
                                             [PROLOG_EMPTY_LIST] = {.name = "[]"},
                                             [PROLOG_PAIR] = {.name = ".", .arity = 2},
                                             [PROLOG_CUT] = {.name = "!", .arity = 1},
                                             [PROLOG_LESS] = {.name = "less", .arity = 2},
                                             [PROLOG_PLUS] = {.name = "plus", .arity = 3},
                                             [PROLOG_ANSWER] = {.name = "answer", .arity = 1},
                                             [PROLOG_MAIN] = {.name = "main", .arity = 1}},
                                .functor_count = PROLOG_MAIN + 1};
    parser p = {.run = run, .program = program, .at = text, .line = 1};
    while (peek(&p))
        read_clause(&p);
    return program;
}
