/* A pattern as a tree: what the parser makes, and what is then learnt about each node. */
#pragma once

#include "languages/js/text/char_sets.h"
#include "languages/js/text/pattern_program.h"

typedef enum {
    RE_SET, /* one character of a set, which has every case that matches */
    RE_SEQUENCE,
    RE_CHOICE,
    RE_GROUP,
    RE_REPEAT,
    RE_LOOK,
    RE_REFERENCE,
    RE_START,
    RE_END,
    RE_BOUNDARY
} re_kind;

typedef struct re_node {
    re_kind kind;
    bool lazy;      /* a repeat */
    bool behind;    /* a look */
    bool negated;   /* a look or a boundary */
    bool wide;      /* a set that must be matched by code point */
    uint32_t group; /* a group or a reference; or the first of the `groups` inside a repeat */
    uint32_t groups, least, most;
    re_set set; /* for a boundary, the characters of words */
    struct re_node *first, *last, *next, *previous;

    /* Found by re_study. Lengths are in units, and stop at RE_UNBOUNDED. */
    uint32_t shortest, longest;
    re_ahead starts; /* what can lie ahead where it matches some text */
    re_ahead passes; /* and where it matches none */

    /* The generator's notes. */
    re_ahead after; /* for a term, what follows it; for an alternative, the later ones */
    bool takes_run;
} re_node;

/* A name where it is defined, or where it is used. */
typedef struct re_name {
    js_text text;
    re_node *node;
    struct re_name *next;
} re_name;

typedef struct {
    re_scratch scratch;
    re_tables *tables; /* NULL if the pattern is only checked */
    js_text pattern;
    size_t at;
    unsigned flags, depth;
    bool unicode, has_names, has_references;
    uint32_t groups, groups_opened; /* without the whole match */
    re_name *names, *named_references;
} re_parser;

re_node *re_parse(re_parser *p);

/* Fills in the lengths, and what can lie ahead, throughout a tree. */
void re_study(re_node *node, bool unicode);

/* What can lie ahead where `node` matches, and then something that needs `after`. */
re_ahead re_ahead_of(const re_node *node, re_ahead after);
re_ahead re_either(re_ahead a, re_ahead b);
bool re_are_disjoint(re_ahead a, re_ahead b);

/* Finds where in a subject the matches of a studied tree can start. */
void re_plan_search(const re_node *root, re_search_plan *plan);

/* The rest is shared by the parser's files. */

static inline int re_peek(const re_parser *p, size_t ahead) {
    return p->at + ahead < p->pattern.length ? p->pattern.chars[p->at + ahead] : -1;
}

static inline bool re_accept(re_parser *p, int c) {
    return re_peek(p, 0) == c && ++p->at;
}

static inline bool re_at_digit(const re_parser *p, unsigned radix) {
    return re_peek(p, 0) >= 0 && js_digit_value((js_char)re_peek(p, 0)) < radix;
}

_Noreturn void re_reject(re_parser *p, const char *fault);
void re_descend(re_parser *p);
re_node *re_new_node(re_parser *p, re_kind kind);
re_node *re_adopt(re_node *parent, re_node *child); /* returns the parent */
re_node *re_set_node(re_parser *p, re_set set);
re_node *re_character_node(re_parser *p, uint32_t c);

uint32_t re_read_character(re_parser *p, bool unicode);
re_set re_class_escape_set(re_parser *p, int letter); /* \d, \s or \w */

/* Each of these starts after the backslash. */
bool re_read_class_escape(re_parser *p, re_set *set);
bool re_read_unicode_escape(re_parser *p, bool unicode, uint32_t *c);
uint32_t re_read_character_escape(re_parser *p, bool in_class);

/* With the other cases of its members, if the flags ask for them. */
re_set re_cased(re_parser *p, re_set set);

re_node *re_parse_class(re_parser *p); /* after the bracket */
