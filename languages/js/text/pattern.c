/* The syntax is that of 15.10.1, with the leniency that browsers have always had: an unknown escape
 * is its letter, a lone brace is itself, and a reference to no group is an octal escape. */
#include "languages/js/text/pattern.h"

#include "languages/held.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The first two are PCRE2's own. */
enum {
    MAX_NESTING = 200,
    MAX_REPEAT = 65535,
    MAX_LENGTH = 1 << 20
};

#define LINE_ENDS "\\n\\r\\x{2028}\\x{2029}"

typedef struct {
    js_text pattern;
    size_t at;
    unsigned flags, groups;
    js_cases *cases;    /* NULL unless case is ignored */
    js_translation out; /* with no text, it is only measured */
    const char *fault;
} translator;

static void put(translator *t, const char *text) {
    if (t->out.text)
        memcpy(t->out.text + t->out.length, text, strlen(text));
    t->out.length += strlen(text);
}

static void put_number(translator *t, const char *before, unsigned number, const char *after) {
    char text[32];
    snprintf(text, sizeof text, "%s%u%s", before, number, after);
    put(t, text);
}

static void put_char(translator *t, int c) {
    char text[16] = {(char)c};
    if (js_digit_value((js_char)c) >= 36)
        snprintf(text, sizeof text, "\\x{%x}", (unsigned)c);

    put(t, text);
}

/* PCRE2 ignores case only within ASCII. Its rule for the rest would let the Kelvin sign match k,
 * which 15.10.2.8 forbids, so those are written out. */
static void put_other_cases(translator *t, int low, int high) {
    if (!t->cases || high < 128)
        return;
    js_char others[JS_MAX_CASED];
    size_t count = js_other_cases(t->cases, (js_char)low, (js_char)high, others);
    for (size_t i = 0; i < count; i++)
        put_char(t, others[i]);
}

static void put_literal(translator *t, int c) {
    bool as_class = t->cases && c >= 128;
    put(t, as_class ? "[" : "");
    put_char(t, c);
    put_other_cases(t, c, c);
    put(t, as_class ? "]" : "");
}

static int peek(const translator *t, size_t ahead) {
    return t->at + ahead < t->pattern.length ? t->pattern.chars[t->at + ahead] : -1;
}

static bool accept(translator *t, int c) {
    return peek(t, 0) == c && ++t->at;
}

static bool at_digit(const translator *t, unsigned radix) {
    return peek(t, 0) >= 0 && js_digit_value((js_char)peek(t, 0)) < radix;
}

static unsigned read_number(translator *t) {
    unsigned number = 0;
    for (; at_digit(t, 10); t->at++)
        if (number < 100000000)
            number = number * 10 + (unsigned)(peek(t, 0) - '0');
    return number;
}

/* As ranges, since PCRE2's own \s is not ECMAScript's. */
static const char *class_escape(int letter) {
    switch (letter) {
    case 'd':
        return "0-9";
    case 'D':
        return "\\x00-/:-\\x{ffff}";
    case 'w':
        return "0-9A-Z_a-z";
    case 'W':
        return "\\x00-/:-@\\[-\\^`{-\\x{ffff}";
    case 's':
        return "\\t-\\r \\xa0\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}"
               "\\x{3000}\\x{feff}";
    case 'S':
        return "\\x00-\\x08\\x0e-\\x1f!-\\x9f\\xa1-\\x{167f}\\x{1681}-\\x{1fff}\\x{200b}-\\x{2027}"
               "\\x{202a}-\\x{202e}\\x{2030}-\\x{205e}\\x{2060}-\\x{2fff}\\x{3001}-\\x{fefe}"
               "\\x{ff00}-\\x{ffff}";
    default:
        return NULL;
    }
}

/* After a backslash. */
static int character_escape(translator *t) {
    static const char letters[] = "bfnrtv", controls[] = "\b\f\n\r\t\v";
    int c = peek(t, 0), code = 0;
    if (c < 0) {
        t->fault = "it ends in a backslash";
        return 0;
    }
    if (at_digit(t, 8)) {
        for (int i = 0; i < 3 && code < 32 && at_digit(t, 8); i++, t->at++)
            code = code * 8 + peek(t, 0) - '0';
        return code;
    }
    if (c == 'c') {
        int letter = peek(t, 1) | 0x20;
        if (letter < 'a' || letter > 'z')
            return '\\';
        t->at += 2;
        return letter % 32;
    }
    t->at++;
    size_t digits = c == 'x' ? 2 : c == 'u' ? 4 : 0;
    if (digits && (code = js_hex_at(t->pattern, t->at, digits)) >= 0) {
        t->at += digits;
        return code;
    }
    const char *letter = c > 0 && c < 128 ? strchr(letters, c) : NULL;
    return letter ? controls[letter - letters] : c;
}

/* Writes one member of a class. Returns its character, or -1 for a set such as \d. */
static int class_atom(translator *t) {
    const char *set = peek(t, 0) == '\\' ? class_escape(peek(t, 1)) : NULL;
    if (set) {
        t->at += 2;
        put(t, set);
        return -1;
    }
    int c = accept(t, '\\') ? character_escape(t) : t->pattern.chars[t->at++];
    put_char(t, c);
    return c;
}

static void character_class(translator *t) {
    put(t, accept(t, '^') ? "[^" : "[");
    while (!accept(t, ']')) {
        if (peek(t, 0) < 0) {
            t->fault = "a [ is not closed";
            return;
        }
        int low = class_atom(t), high = low;
        if (peek(t, 0) == '-' && peek(t, 1) != ']' && peek(t, 1) >= 0) {
            t->at++;
            bool is_range = low >= 0 && !(peek(t, 0) == '\\' && class_escape(peek(t, 1)));
            put(t, is_range ? "-" : "\\-");
            int last = class_atom(t);
            if (is_range && last < low)
                t->fault = "a range in a class is out of order";
            if (is_range)
                high = last;
            else
                put_other_cases(t, last, last);
        }
        put_other_cases(t, low, high);
    }
    put(t, "]");
}

/* After a backslash, outside a class. Returns whether it can be repeated. */
static bool atom_escape(translator *t) {
    size_t start = t->at;
    int c = peek(t, 0);
    if (c == 'b' || c == 'B') {
        t->at++;
        put(t, c == 'b' ? "\\b" : "\\B");
        return false;
    }
    unsigned group = c == '0' ? 0 : read_number(t);
    if (group && group <= t->groups) {
        put_number(t, "\\g{", group, "}");
        return true;
    }
    t->at = start;
    if (class_escape(c)) {
        t->at++;
        put(t, c & 0x20 ? "[" : "[^"), put(t, class_escape(c | 0x20)), put(t, "]");
    } else {
        put_literal(t, character_escape(t));
    }
    return true;
}

static bool counted_repeat(translator *t) {
    size_t start = t->at;
    if (accept(t, '{') && at_digit(t, 10)) {
        unsigned least = read_number(t), most = least;
        if (accept(t, ','))
            most = at_digit(t, 10) ? read_number(t) : UINT32_MAX;
        if (accept(t, '}')) {
            if (most < least)
                t->fault = "the numbers in {} are out of order";
            else if (least > MAX_REPEAT || (most > MAX_REPEAT && most != UINT32_MAX))
                t->fault = "a count in {} is over the limit of 65,535";
            put_number(t, "{", least, most == UINT32_MAX ? ",}" : ",");
            if (most != UINT32_MAX)
                put_number(t, "", most, "}");
            return true;
        }
    }
    t->at = start;
    return false;
}

static bool repeat(translator *t) {
    char sign[2] = {(char)peek(t, 0)};
    if (accept(t, '*') || accept(t, '+') || accept(t, '?'))
        put(t, sign);
    else if (!counted_repeat(t))
        return false;
    if (accept(t, '?'))
        put(t, "?");
    return true;
}

static void open_group(translator *t) {
    if (!accept(t, '?'))
        put(t, "(");
    else if (accept(t, ':'))
        put(t, "(?:");
    else if (accept(t, '='))
        put(t, "(?=");
    else if (accept(t, '!'))
        put(t, "(?!");
    else if (accept(t, '<'))
        t->fault = "lookbehind and named groups are newer than ECMAScript 5.1";
    else
        t->fault = "(? is followed by none of :, = and !";
}

/* Returns whether it can be repeated. */
static bool term(translator *t, int *depth) {
    js_char c = t->pattern.chars[t->at++];
    bool lines = t->flags & JS_MULTILINE;
    switch (c) {
    case '\\':
        return atom_escape(t);
    case '[':
        character_class(t);
        return true;
    case '.':
        put(t, "[^" LINE_ENDS "]");
        return true;
    case '^':
        put(t, lines ? "(?<![^" LINE_ENDS "])" : "\\A");
        return false;
    case '$':
        put(t, lines ? "(?![^" LINE_ENDS "])" : "\\z");
        return false;
    case '|':
        put(t, "|");
        return false;
    case '(':
        if (++*depth > MAX_NESTING)
            t->fault = "its groups are nested past the limit of 200";
        open_group(t);
        return false;
    case ')':
        if (--*depth < 0)
            t->fault = "a ) closes no group";
        put(t, ")");
        return true;
    default:
        put_literal(t, c);
        return true;
    }
}

static unsigned count_groups(js_text pattern) {
    unsigned groups = 0;
    bool in_class = false;
    for (size_t i = 0; i < pattern.length; i++) {
        js_char c = pattern.chars[i];
        if (c == '\\')
            i++;
        else if (c == '[' || c == ']')
            in_class = c == '[';
        else if (c == '(' && !in_class && i + 1 < pattern.length && pattern.chars[i + 1] != '?')
            groups++;
    }
    return groups;
}

static translator translate(js_text pattern, unsigned flags, js_cases *cases, js_translation out) {
    translator t = {.pattern = pattern,
                    .flags = flags,
                    .groups = count_groups(pattern),
                    .cases = cases,
                    .out = out};
    int depth = 0;
    for (bool repeatable = false; !t.fault && t.at < pattern.length;) {
        if (!repeat(&t))
            repeatable = term(&t, &depth);
        else if (repeatable)
            repeatable = false;
        else
            t.fault = "there is nothing to repeat";
    }
    if (depth > 0 && !t.fault)
        t.fault = "a ( is not closed";
    return t;
}

const char *js_check_pattern(js_text pattern, unsigned flags) {
    if (pattern.length > MAX_LENGTH)
        return "it is over the limit of 1,048,576 characters";
    return translate(pattern, flags, NULL, (js_translation){0}).fault;
}

js_translation js_translate_pattern(js_text pattern, unsigned flags) {
    js_cases known = {.count = 0}, *cases = flags & JS_IGNORE_CASE ? &known : NULL;
    js_translation out = {0};
    out.text = held_alloc(translate(pattern, flags, cases, out).out.length + 1);
    return translate(pattern, flags, cases, out).out;
}

const char *js_parse_flags(js_text text, unsigned *flags) {
    *flags = 0;
    for (size_t i = 0; i < text.length; i++) {
        js_char c = text.chars[i];
        unsigned flag = c == 'g'   ? JS_GLOBAL
                        : c == 'i' ? JS_IGNORE_CASE
                        : c == 'm' ? JS_MULTILINE
                                   : 0;
        if (c == 'u' || c == 'y' || c == 's' || c == 'd' || c == 'v')
            return "flags other than g, i and m are newer than ECMAScript 5.1";
        if (!flag || (*flags & flag))
            return "its flags must be among g, i and m, each at most once";
        *flags |= flag;
    }
    return NULL;
}
