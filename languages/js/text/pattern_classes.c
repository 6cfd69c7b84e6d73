/* The parts of a pattern that stand for characters: escapes, and classes in brackets. */
#include "languages/js/text/pattern_tree.h"

#include <string.h>

uint32_t re_read_character(re_parser *p, bool unicode) {
    uint32_t c = unicode ? js_code_point_at(p->pattern, p->at) : p->pattern.chars[p->at];
    p->at += js_units_in(c);
    return c;
}

re_set re_cased(re_parser *p, re_set set) {
    bool wanted = p->flags & JS_IGNORE_CASE && p->tables;
    return wanted ? re_with_other_cases(&p->scratch, p->tables, set, p->unicode) : set;
}

re_set re_class_escape_set(re_parser *p, int letter) {
    static const re_range words[] = {{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}};
    static const re_range spaces[] = {
        {'\t', '\r'},     {' ', ' '},       {0xA0, 0xA0},     {0x1680, 0x1680}, {0x2000, 0x200A},
        {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}};
    re_set set = {0};
    if (letter == 's')
        re_add_set(&p->scratch, &set,
                   (re_set){(re_range *)spaces, sizeof spaces / sizeof *spaces, 0});
    else
        re_add_set(&p->scratch, &set, (re_set){(re_range *)words, letter == 'd' ? 1 : 4, 0});
    return letter == 'w' ? re_cased(p, set) : set;
}

enum {
    WORD_ROOM = 40
};

static void read_word(re_parser *p, char word[WORD_ROOM]) {
    size_t length = 0;
    while (length < WORD_ROOM - 1 && (re_at_digit(p, 36) || re_peek(p, 0) == '_'))
        word[length++] = (char)p->pattern.chars[p->at++];
    word[length] = '\0';
}

static re_set read_property(re_parser *p) {
    char first[WORD_ROOM], second[WORD_ROOM];
    bool opened = re_accept(p, '{');
    read_word(p, first);
    bool named = re_accept(p, '=');
    read_word(p, second);
    re_set set = {0};
    if (!opened || (!named && *second) || !re_accept(p, '}') ||
        !re_property_set(&p->scratch, p->tables, named ? first : NULL, named ? second : first,
                         &set))
        re_reject(p, "Invalid property name");
    return p->flags & JS_UNICODE_SETS ? re_cased(p, set) : set;
}

bool re_read_class_escape(re_parser *p, re_set *set) {
    int letter = re_peek(p, 0), small = letter | 0x20;
    if (!js_is_among((uint32_t)letter, p->unicode ? "dDsSwWpP" : "dDsSwW"))
        return false;
    p->at++;
    *set = small == 'p' ? read_property(p) : re_class_escape_set(p, small);
    if (letter != small)
        *set = re_complement(&p->scratch, *set);
    return true;
}

/* A letter and so many hexadecimal digits. */
static bool read_hex_escape(re_parser *p, int letter, size_t digits, uint32_t *c) {
    int value = re_peek(p, 0) == letter ? js_hex_at(p->pattern, p->at + 1, digits) : -1;
    if (value < 0)
        return false;
    p->at += 1 + digits;
    *c = (uint32_t)value;
    return true;
}

bool re_read_unicode_escape(re_parser *p, bool unicode, uint32_t *c) {
    if (unicode && re_peek(p, 0) == 'u' && re_peek(p, 1) == '{') {
        size_t start = p->at += 2;
        for (*c = 0; re_at_digit(p, 16) && *c <= RE_LAST_CODE_POINT; p->at++)
            *c = *c * 16 + js_digit_value(p->pattern.chars[p->at]);
        if (p->at == start || *c > RE_LAST_CODE_POINT || !re_accept(p, '}'))
            re_reject(p, "Invalid Unicode escape");
        return true;
    }
    if (!read_hex_escape(p, 'u', 4, c))
        return false;
    size_t end = p->at;
    uint32_t trail;
    if (unicode && js_is_lead_surrogate(*c) && re_accept(p, '\\') &&
        read_hex_escape(p, 'u', 4, &trail) && js_is_trail_surrogate(trail))
        *c = js_join_surrogates(*c, trail);
    else
        p->at = end;
    return true;
}

static uint32_t read_octal_escape(re_parser *p) {
    uint32_t c = 0;
    size_t start = p->at;
    while (p->at < start + 3 && c < 32 && re_at_digit(p, 8))
        c = c * 8 + (uint32_t)(p->pattern.chars[p->at++] - '0');
    if (p->unicode && (c || p->at > start + 1 || re_at_digit(p, 10)))
        re_reject(p, "Invalid decimal escape");
    return c;
}

/* If no letter follows the c, the backslash stands for itself. */
static uint32_t read_control_escape(re_parser *p, bool in_class) {
    int letter = re_peek(p, 1);
    bool lenient = in_class && !p->unicode && js_is_among((uint32_t)letter, "0123456789_");
    if (lenient || (unsigned)(letter | 0x20) - 'a' < 26) {
        p->at += 2;
        return (uint32_t)letter % 32;
    }
    if (p->unicode)
        re_reject(p, "Invalid unicode escape");
    return '\\';
}

static bool can_escape_itself(const re_parser *p, uint32_t c, bool in_class) {
    if (!p->unicode)
        return c != 'k' || !p->has_names;
    return js_is_among(c, "^$\\.*+?()[]{}|/") ||
           (in_class && js_is_among(c, p->flags & JS_UNICODE_SETS ? "&-!#%,:;<=>@`~" : "-"));
}

uint32_t re_read_character_escape(re_parser *p, bool in_class) {
    static const char letters[] = "bfnrtv", controls[] = "\b\f\n\r\t\v";
    uint32_t c;
    if (re_peek(p, 0) < 0)
        re_reject(p, "\\ at end of pattern");
    if (re_at_digit(p, 8))
        return read_octal_escape(p);
    if (re_peek(p, 0) == 'c')
        return read_control_escape(p, in_class);
    if (read_hex_escape(p, 'x', 2, &c) || re_read_unicode_escape(p, p->unicode, &c))
        return c;
    c = re_read_character(p, p->unicode);
    if (js_is_among(c, letters))
        return (uint32_t)controls[strchr(letters, (int)c) - letters];
    if (!can_escape_itself(p, c, in_class))
        re_reject(p, c == 'u' ? "Invalid Unicode escape" : "Invalid escape");
    return c;
}

#define NO_CHARACTER UINT32_MAX

/* Adds one member of a class. Returns its character, or NO_CHARACTER for a set such as \d. */
static uint32_t read_class_atom(re_parser *p, re_set *set) {
    if (re_peek(p, 0) < 0)
        re_reject(p, "Unterminated character class");
    re_set members;
    bool escaped = re_accept(p, '\\');
    if (escaped && re_read_class_escape(p, &members)) {
        re_add_set(&p->scratch, set, members);
        return NO_CHARACTER;
    }
    uint32_t c = escaped ? re_read_character_escape(p, true) : re_read_character(p, p->unicode);
    re_add_range(&p->scratch, set, c, c);
    return c;
}

static void add_class_range(re_parser *p, re_set *set, uint32_t low, uint32_t high) {
    if (low == NO_CHARACTER || high == NO_CHARACTER) {
        if (p->unicode)
            re_reject(p, "Invalid character class");
        low = high = '-';
    }
    if (high < low)
        re_reject(p, "Range out of order in character class");
    re_add_range(&p->scratch, set, low, high);
}

static re_set parse_plain_class(re_parser *p) {
    bool negated = re_accept(p, '^');
    re_set set = {0};
    while (!re_accept(p, ']')) {
        uint32_t low = read_class_atom(p, &set);
        if (re_peek(p, 1) != ']' && re_accept(p, '-'))
            add_class_range(p, &set, low, read_class_atom(p, &set));
    }
    re_tidy(&set);
    set = re_cased(p, set);
    return negated ? re_complement(&p->scratch, set) : set;
}

/* With the v flag, classes nest, intersect and subtract, and may hold strings. */

typedef struct class_string {
    re_node *sequence;
    size_t length;
    struct class_string *next;
} class_string;

typedef struct {
    re_set set;
    class_string *strings; /* longest first; those of one character are in the set */
    bool may_have_strings;
} class_set;

static bool at_double(const re_parser *p, int c) {
    return re_peek(p, 0) == c && re_peek(p, 1) == c;
}

static uint32_t read_set_atom(re_parser *p, re_set *set) {
    int c = re_peek(p, 0);
    if (js_is_among((uint32_t)c, "()[]{}/-|"))
        re_reject(p, "Invalid character in character class");
    if (js_is_among((uint32_t)c, "&!#$%*+,.:;<=>?@^`~") && at_double(p, c))
        re_reject(p, "Invalid set operation in character class");
    return read_class_atom(p, set);
}

static bool has_string(const class_set *class, const class_string *string) {
    for (const class_string *other = class->strings; other; other = other->next) {
        const re_node *a = string->sequence->first, *b = other->sequence->first;
        while (a && b && a->set.ranges[0].low == b->set.ranges[0].low)
            a = a->next, b = b->next;
        if (!a && !b)
            return true;
    }
    return false;
}

static void add_string(re_parser *p, class_set *class, class_string string) {
    class_string **place = &class->strings;
    while (*place && (*place)->length > string.length)
        place = &(*place)->next;
    string.next = *place;
    *place = re_allocate(&p->scratch, sizeof string);
    **place = string;
    class->may_have_strings = true;
}

/* After \q{. */
static void read_strings(re_parser *p, class_set *class) {
    do {
        class_string string = {.sequence = re_new_node(p, RE_SEQUENCE)};
        for (; re_peek(p, 0) != '|' && re_peek(p, 0) != '}'; string.length++) {
            uint32_t c = read_set_atom(p, &(re_set){0});
            if (c == NO_CHARACTER)
                re_reject(p, "Invalid escape");
            re_adopt(string.sequence, re_character_node(p, c));
        }
        if (string.length == 1)
            re_add_set(&p->scratch, &class->set, string.sequence->first->set);
        else
            add_string(p, class, string);
    } while (re_accept(p, '|'));
    p->at++;
}

static class_set parse_set_class(re_parser *p);

static class_set parse_operand(re_parser *p, bool *is_range) {
    class_set class = {0};
    if (re_accept(p, '['))
        return parse_set_class(p);
    if (re_peek(p, 0) == '\\' && re_peek(p, 1) == 'q' && re_peek(p, 2) == '{') {
        p->at += 3;
        read_strings(p, &class);
    } else {
        uint32_t low = read_set_atom(p, &class.set);
        if (!at_double(p, '-') && re_accept(p, '-')) {
            add_class_range(p, &class.set, low, read_set_atom(p, &class.set));
            *is_range = true;
        }
    }
    re_tidy(&class.set);
    class.set = re_cased(p, class.set);
    return class;
}

static class_set intersect_or_subtract(re_parser *p, class_set a, class_set b, bool intersect) {
    re_set removed = intersect ? re_complement(&p->scratch, b.set) : b.set;
    class_set result = {.set = re_difference(&p->scratch, a.set, removed)};
    for (const class_string *string = a.strings; string; string = string->next)
        if (has_string(&b, string) == intersect)
            add_string(p, &result, *string);
    result.may_have_strings = a.may_have_strings && (!intersect || b.may_have_strings);
    return result;
}

static class_set parse_set_expression(re_parser *p) {
    bool is_range = false;
    class_set class = parse_operand(p, &is_range);
    int sign = at_double(p, '&') || at_double(p, '-') ? re_peek(p, 0) : 0;
    while (sign && re_peek(p, 0) != ']') {
        if (!at_double(p, sign) || (sign == '&' && re_peek(p, 2) == '&'))
            re_reject(p, "Invalid set operation in character class");
        p->at += 2;
        class = intersect_or_subtract(p, class, parse_operand(p, &is_range), sign == '&');
    }
    if (sign && is_range)
        re_reject(p, "Invalid set operation in character class");
    while (re_peek(p, 0) != ']') {
        class_set more = parse_operand(p, &is_range);
        re_add_set(&p->scratch, &class.set, more.set);
        for (const class_string *string = more.strings; string; string = string->next)
            add_string(p, &class, *string);
        class.may_have_strings |= more.may_have_strings;
    }
    re_tidy(&class.set);
    return class;
}

static class_set parse_set_class(re_parser *p) {
    re_descend(p);
    bool negated = re_accept(p, '^');
    class_set class = re_peek(p, 0) == ']' ? (class_set){0} : parse_set_expression(p);
    p->at++;
    p->depth--;
    if (negated && class.may_have_strings)
        re_reject(p, "Negated character class may contain strings");
    if (negated)
        class.set = re_complement(&p->scratch, class.set);
    return class;
}

re_node *re_parse_class(re_parser *p) {
    if (!(p->flags & JS_UNICODE_SETS))
        return re_set_node(p, parse_plain_class(p));
    class_set class = parse_set_class(p);
    if (!class.strings)
        return re_set_node(p, class.set);
    re_node *choice = re_new_node(p, RE_CHOICE);
    const class_string *string = class.strings;
    for (; string && string->length; string = string->next)
        re_adopt(choice, string->sequence);
    re_adopt(choice, re_set_node(p, class.set));
    return string ? re_adopt(choice, string->sequence) : choice;
}
