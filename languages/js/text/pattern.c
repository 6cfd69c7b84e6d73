/* The parser of patterns. Without a Unicode flag it has the leniency of Annex B: an unknown escape
 * is its letter, a lone brace is itself, and a reference to no group is an octal escape. */
#include "languages/js/text/pattern_tree.h"

#include <string.h>

enum {
    MAX_NESTING = 256,
    MAX_GROUPS = 32767
};

void re_reject(re_parser *p, const char *fault) {
    re_fail(&p->scratch, fault);
}

void re_descend(re_parser *p) {
    if (++p->depth > MAX_NESTING)
        re_reject(p, "Nested past the limit of 256");
}

re_node *re_new_node(re_parser *p, re_kind kind) {
    re_node *node = re_allocate(&p->scratch, sizeof *node);
    node->kind = kind;
    return node;
}

re_node *re_adopt(re_node *parent, re_node *child) {
    child->previous = parent->last;
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    return parent;
}

re_node *re_set_node(re_parser *p, re_set set) {
    re_node *node = re_new_node(p, RE_SET);
    node->set = set;
    return node;
}

re_node *re_character_node(re_parser *p, uint32_t c) {
    re_set set = {0};
    re_add_range(&p->scratch, &set, c, c);
    return re_set_node(p, re_cased(p, set));
}

static re_node *any_character(re_parser *p, bool or_line_end) {
    static const re_range line_ends[] = {{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}};
    re_set excluded = {(re_range *)line_ends, or_line_end ? 0 : 3, 0};
    return re_set_node(p, re_complement(&p->scratch, excluded));
}

/* Lines start and end where there is no other character than a line end. */
static re_node *anchor(re_parser *p, re_kind kind) {
    if (!(p->flags & JS_MULTILINE))
        return re_new_node(p, kind);
    re_node *look = re_new_node(p, RE_LOOK);
    look->behind = kind == RE_START;
    look->negated = true;
    return re_adopt(look, any_character(p, false));
}

static double read_decimal(re_parser *p) {
    double number = 0;
    for (; re_at_digit(p, 10); p->at++)
        number = number * 10 + (re_peek(p, 0) - '0');
    return number;
}

/* After the '<'. */
static js_text read_name(re_parser *p) {
    size_t end = p->at, length = 0;
    while (end < p->pattern.length && p->pattern.chars[end] != '>')
        end++;
    js_char *chars = re_allocate(&p->scratch, (end - p->at) * sizeof *chars);
    do {
        uint32_t c = re_peek(p, 0) < 0 ? 0 : re_read_character(p, true);
        if (c == '\\' && !re_read_unicode_escape(p, true, &c))
            re_reject(p, "Invalid Unicode escape");
        if (!(length ? js_continues_identifier(c) : js_starts_identifier(c)))
            re_reject(p, "Invalid capture group name");
        length += js_encode_utf16(c, chars + length);
    } while (!re_accept(p, '>'));
    return (js_text){chars, length};
}

static const re_name *find_name(const re_parser *p, js_text text) {
    const re_name *name = p->names;
    while (name && !js_same_text(name->text, text))
        name = name->next;
    return name;
}

static void add_name(re_parser *p, re_name **list, js_text text, re_node *node) {
    re_name *name = re_allocate(&p->scratch, sizeof *name);
    *name = (re_name){text, node, *list};
    *list = name;
}

static re_node *reference(re_parser *p, uint32_t group) {
    re_node *node = re_new_node(p, RE_REFERENCE);
    node->group = group;
    p->has_references = true;
    return node;
}

static re_node *parse_escape(re_parser *p) {
    int c = re_peek(p, 0);
    if (re_accept(p, 'b') || re_accept(p, 'B')) {
        re_node *node = re_new_node(p, RE_BOUNDARY);
        node->negated = c == 'B';
        node->set = re_class_escape_set(p, 'w');
        return node;
    }
    if ((p->unicode || p->has_names) && re_accept(p, 'k')) {
        if (!re_accept(p, '<'))
            re_reject(p, "Invalid named reference");
        re_node *node = reference(p, 0);
        add_name(p, &p->named_references, read_name(p), node);
        return node;
    }
    size_t start = p->at;
    double group = c == '0' ? 0 : read_decimal(p);
    if (group > 0 && group <= p->groups)
        return reference(p, (uint32_t)group);
    p->at = start;
    re_set set = {0};
    if (re_read_class_escape(p, &set))
        return re_set_node(p, c == 'p' || c == 'P' ? re_cased(p, set) : set);
    return re_character_node(p, re_read_character_escape(p, false));
}

static re_node *capturing_group(re_parser *p) {
    re_node *node = re_new_node(p, RE_GROUP);
    node->group = ++p->groups_opened;
    return node;
}

/* After the parenthesis. Returns NULL for one that only groups. */
static re_node *open_group(re_parser *p) {
    if (!re_accept(p, '?'))
        return capturing_group(p);
    if (re_accept(p, ':'))
        return NULL;
    bool angled = re_accept(p, '<'), negated = re_accept(p, '!');
    if (negated || re_accept(p, '=')) {
        re_node *look = re_new_node(p, RE_LOOK);
        look->behind = angled;
        look->negated = negated;
        return look;
    }
    if (!angled)
        re_reject(p, "Invalid group");
    js_text name = read_name(p);
    if (find_name(p, name))
        re_reject(p, "Duplicate capture group name");
    add_name(p, &p->names, name, capturing_group(p));
    return p->names->node;
}

static re_node *parse_disjunction(re_parser *p);

static re_node *parse_group(re_parser *p, bool *repeatable) {
    re_descend(p);
    re_node *group = open_group(p), *body = parse_disjunction(p);
    if (!re_accept(p, ')'))
        re_reject(p, "Unterminated group");
    p->depth--;
    *repeatable = !group || group->kind == RE_GROUP || !(group->behind || p->unicode);
    return group ? re_adopt(group, body) : body;
}

static bool read_quantifier(re_parser *p, double *least, double *most) {
    size_t start = p->at;
    int c = re_peek(p, 0);
    if (re_accept(p, '*') || re_accept(p, '+') || re_accept(p, '?')) {
        *least = c == '+';
        *most = c == '?' ? 1 : RE_UNBOUNDED;
        return true;
    }
    if (re_accept(p, '{') && re_at_digit(p, 10)) {
        *least = *most = read_decimal(p);
        if (re_accept(p, ','))
            *most = re_at_digit(p, 10) ? read_decimal(p) : *least + RE_UNBOUNDED;
        if (re_accept(p, '}'))
            return true;
    }
    p->at = start;
    return false;
}

static re_node *parse_atom(re_parser *p, bool *repeatable) {
    uint32_t c = re_read_character(p, p->unicode);
    *repeatable = c != '^' && c != '$';
    switch (c) {
    case '^':
        return anchor(p, RE_START);
    case '$':
        return anchor(p, RE_END);
    case '.':
        return any_character(p, p->flags & JS_DOT_ALL);
    case '(':
        return parse_group(p, repeatable);
    case '[':
        return re_parse_class(p);
    case '\\':
        *repeatable = re_peek(p, 0) != 'b' && re_peek(p, 0) != 'B';
        return parse_escape(p);
    default:
        if (p->unicode && (c == '{' || c == '}' || c == ']'))
            re_reject(p, "Lone quantifier brackets");
        return re_character_node(p, c);
    }
}

static uint32_t to_count(double count) {
    return count < RE_UNBOUNDED ? (uint32_t)count : RE_UNBOUNDED;
}

static re_node *parse_term(re_parser *p) {
    double least, most;
    bool repeatable;
    uint32_t groups_before = p->groups_opened;
    if (read_quantifier(p, &least, &most))
        re_reject(p, "Nothing to repeat");
    re_node *atom = parse_atom(p, &repeatable);
    if (!repeatable || !read_quantifier(p, &least, &most))
        return atom;
    if (most < least)
        re_reject(p, "numbers out of order in {} quantifier");
    re_node *repeat = re_new_node(p, RE_REPEAT);
    repeat->lazy = re_accept(p, '?');
    repeat->least = to_count(least);
    repeat->most = to_count(most);
    repeat->group = groups_before + 1;
    repeat->groups = p->groups_opened - groups_before;
    return re_adopt(repeat, atom);
}

static re_node *or_only_child(re_node *node) {
    return node->first && node->first == node->last ? node->first : node;
}

static re_node *parse_alternative(re_parser *p) {
    re_node *sequence = re_new_node(p, RE_SEQUENCE);
    while (re_peek(p, 0) >= 0 && re_peek(p, 0) != '|' && re_peek(p, 0) != ')')
        re_adopt(sequence, parse_term(p));
    return or_only_child(sequence);
}

/* Neighbours that are one character each become one set. */
static re_node *parse_disjunction(re_parser *p) {
    re_node *choice = re_new_node(p, RE_CHOICE);
    do {
        re_node *next = parse_alternative(p);
        if (next->kind == RE_SET && choice->last && choice->last->kind == RE_SET)
            re_add_set(&p->scratch, &choice->last->set, next->set);
        else
            re_adopt(choice, next);
    } while (re_accept(p, '|'));
    for (re_node *node = choice->first; node; node = node->next)
        re_tidy(&node->set);
    return or_only_child(choice);
}

/* What an escape means depends on groups that come after it. */
static void count_groups(re_parser *p) {
    bool in_class = false;
    for (p->at = 0; p->at < p->pattern.length; p->at++) {
        int c = re_peek(p, 0);
        if (c == '\\') {
            p->at++;
        } else if (c == '[' || c == ']') {
            in_class = c == '[';
        } else if (c == '(' && !in_class) {
            bool named = re_peek(p, 1) == '?' && re_peek(p, 2) == '<' && re_peek(p, 3) != '=' &&
                         re_peek(p, 3) != '!';
            p->has_names |= named;
            p->groups += named || re_peek(p, 1) != '?';
        }
    }
    p->at = 0;
}

re_node *re_parse(re_parser *p) {
    p->unicode = p->flags & JS_EITHER_UNICODE;
    count_groups(p);
    if (p->groups > MAX_GROUPS)
        re_reject(p, "Too many captures");
    re_node *root = parse_disjunction(p);
    if (p->at < p->pattern.length)
        re_reject(p, "Unmatched ')'");
    for (const re_name *use = p->named_references; use; use = use->next) {
        const re_name *name = find_name(p, use->text);
        if (!name)
            re_reject(p, "Invalid named capture referenced");
        use->node->group = name->node->group;
    }
    return root;
}

static void check(void *parser) {
    re_parse(parser);
}

const char *js_check_pattern(js_text pattern, unsigned flags) {
    re_parser p = {.pattern = pattern, .flags = flags};
    return re_attempt(&p.scratch, check, &p);
}

const char *js_parse_flags(js_text text, unsigned *flags) {
    static const char letters[] = JS_FLAG_LETTERS;
    *flags = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *letter =
            js_is_among(text.chars[i], letters) ? strchr(letters, text.chars[i]) : NULL;
        unsigned flag = letter ? 1u << (letter - letters) : 0;
        if (!flag || *flags & (flag & JS_EITHER_UNICODE ? JS_EITHER_UNICODE : flag))
            return "Invalid regular expression flags";
        *flags |= flag;
    }
    return NULL;
}
