#include "languages/js/compiler/lexer.h"

#include "languages/js/text/numerals.h"
#include "languages/js/text/pattern.h"

#include <string.h>

#define REJECT(lexer, ...) js_reject((lexer)->c, JS_BAD_SYNTAX, (lexer)->line, __VA_ARGS__)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* In the order of their tokens. The rest are all TOKEN_RESERVED. */
static const char *const keywords[] = {
    "break",  "case",    "catch",   "continue", "debugger", "default", "delete", "do",
    "else",   "false",   "finally", "for",      "function", "if",      "in",     "instanceof",
    "new",    "null",    "return",  "switch",   "this",     "throw",   "true",   "try",
    "typeof", "var",     "void",    "while",    "with",     "class",   "const",  "enum",
    "export", "extends", "import",  "super"};

/* Longest first. */
static const struct {
    const char *text;
    int kind;
} punctuators[] = {{">>>", TOKEN_SHIFT_UNSIGNED},
                   {"===", TOKEN_STRICTLY_EQUAL},
                   {"!==", TOKEN_STRICTLY_NOT_EQUAL},
                   {"<<", TOKEN_SHIFT_LEFT},
                   {">>", TOKEN_SHIFT_RIGHT},
                   {"<=", TOKEN_LESS_OR_EQUAL},
                   {">=", TOKEN_GREATER_OR_EQUAL},
                   {"==", TOKEN_EQUAL},
                   {"!=", TOKEN_NOT_EQUAL},
                   {"++", TOKEN_INCREMENT},
                   {"--", TOKEN_DECREMENT},
                   {"&&", TOKEN_AND},
                   {"||", TOKEN_OR}};

static const struct {
    const char *text, *what;
} newer_punctuators[] = {
    {"=>", "an arrow function"},   {"`", "a template string"},    {"...", "spread syntax (...)"},
    {"**", "the ** operator"},     {"??", "the ?? operator"},     {"?.", "optional chaining (?.)"},
    {"||=", "logical assignment"}, {"&&=", "logical assignment"}, {"#", "a private name"}};

void js_reject_newer(js_compilation *c, uint32_t line, const char *what) {
    js_reject(c, JS_BAD_SYNTAX, line,
              "%s is newer than ECMAScript 5.1. Transpile the program first: see docs/programs.md",
              what);
}

/* 0 at the end. */
static js_char peek(const js_lexer *lexer, size_t ahead) {
    return lexer->at + ahead < lexer->text.length ? lexer->text.chars[lexer->at + ahead] : 0;
}

static bool at_end(const js_lexer *lexer) {
    return lexer->at >= lexer->text.length;
}

static bool looking_at(const js_lexer *lexer, const char *text) {
    for (size_t i = 0; text[i]; i++)
        if (peek(lexer, i) != (js_char)text[i])
            return false;
    return true;
}

static js_text rest(const js_lexer *lexer) {
    return (js_text){lexer->text.chars + lexer->at, lexer->text.length - lexer->at};
}

/* CR LF is one line's end. */
static js_char take(js_lexer *lexer) {
    js_char c = lexer->text.chars[lexer->at++];
    if (c == '\r' && peek(lexer, 0) == '\n')
        lexer->at++;
    lexer->line += js_ends_line(c);
    return c;
}

static void skip_line(js_lexer *lexer) {
    while (!at_end(lexer) && !js_ends_line(peek(lexer, 0)))
        lexer->at++;
}

static void skip_block_comment(js_lexer *lexer) {
    uint32_t line = lexer->line;
    for (lexer->at += 2; !looking_at(lexer, "*/"); take(lexer))
        if (at_end(lexer))
            js_reject(lexer->c, JS_BAD_SYNTAX, line, "a comment is not closed");
    lexer->at += 2;
}

static void skip_blanks(js_lexer *lexer) {
    while (!at_end(lexer)) {
        if (js_is_space(peek(lexer, 0)))
            take(lexer);
        else if (looking_at(lexer, "//"))
            skip_line(lexer);
        else if (looking_at(lexer, "/*"))
            skip_block_comment(lexer);
        else
            return;
    }
}

static void add_char(js_lexer *lexer, js_char c) {
    *JS_APPEND(lexer->c, &lexer->chars, js_char) = c;
}

static js_atom *finish_atom(js_lexer *lexer) {
    js_text text = {lexer->chars.items, lexer->chars.count};
    lexer->chars.count = 0;
    return js_intern(lexer->c, text);
}

static js_char read_hex_escape(js_lexer *lexer, size_t digits) {
    int code = js_hex_at(lexer->text, lexer->at, digits);
    if (code < 0 && digits == 4 && peek(lexer, 0) == '{')
        js_reject_newer(lexer->c, lexer->line, "an escape of the form \\u{...}");
    if (code < 0)
        REJECT(lexer, "this escape needs %zu hexadecimal digits", digits);
    lexer->at += digits;
    return (js_char)code;
}

static int keyword_of(js_text text) {
    for (size_t i = 0; i < COUNT(keywords); i++)
        if (js_text_is(text, keywords[i]))
            return i < TOKEN_RESERVED - TOKEN_BREAK ? TOKEN_BREAK + (int)i : TOKEN_RESERVED;
    return TOKEN_NAME;
}

static void read_name(js_lexer *lexer, js_token *token) {
    while (js_continues_identifier(peek(lexer, 0)) || looking_at(lexer, "\\u")) {
        js_char c = take(lexer);
        if (c == '\\') {
            lexer->at++;
            c = read_hex_escape(lexer, 4);
            if (!(lexer->chars.count ? js_continues_identifier(c) : js_starts_identifier(c)))
                REJECT(lexer, "\\u%04X cannot stand here in a name", c);
        }
        add_char(lexer, c);
    }
    token->atom = finish_atom(lexer);
    if (!token->atom->keyword)
        token->atom->keyword = keyword_of(token->atom->text);
    token->kind = token->atom->keyword;
}

static void read_number(js_lexer *lexer, js_token *token) {
    bool zero = peek(lexer, 0) == '0';
    int second = peek(lexer, 1) | 0x20;
    token->kind = TOKEN_NUMBER;
    token->has_octal = zero && js_is_digit(peek(lexer, 1));
    size_t octal = token->has_octal ? js_scan_integer(rest(lexer), 8, &token->number) : 0;
    if (zero && second == 'x' && js_digit_value(peek(lexer, 2)) < 16) {
        lexer->at += 2;
        lexer->at += js_scan_integer(rest(lexer), 16, &token->number);
    } else if (zero && (second == 'b' || second == 'o')) {
        js_reject_newer(lexer->c, lexer->line, "a number that starts with 0b or 0o");
    } else if (octal && !js_is_digit(peek(lexer, octal))) {
        lexer->at += octal;
    } else {
        lexer->at += js_scan_decimal(rest(lexer), &token->number);
    }
    js_char next = peek(lexer, 0);
    if (next == 'n' || next == '_')
        js_reject_newer(lexer->c, lexer->line, next == 'n' ? "a BigInt" : "a _ in a number");
    if (js_continues_identifier(next) || next == '\\')
        REJECT(lexer, "a number runs into a name");
}

static void read_escape(js_lexer *lexer, js_token *token) {
    static const char letters[] = "bfnrtv", controls[] = "\b\f\n\r\t\v";
    js_char c = take(lexer);
    const char *letter = c && c < 128 ? strchr(letters, c) : NULL;
    if (js_ends_line(c))
        return;
    if (js_is_digit(c))
        token->has_octal |= c != '0' || js_is_digit(peek(lexer, 0));
    if (letter) {
        c = (js_char)controls[letter - letters];
    } else if (c == 'x' || c == 'u') {
        c = read_hex_escape(lexer, c == 'x' ? 2 : 4);
    } else if (js_digit_value(c) < 8) {
        c = (js_char)(c - '0');
        for (int i = 0; i < 2 && c < 32 && js_digit_value(peek(lexer, 0)) < 8; i++)
            c = (js_char)(c * 8 + take(lexer) - '0');
    }
    add_char(lexer, c);
}

static void read_string(js_lexer *lexer, js_token *token) {
    for (js_char quote = take(lexer), c;;) {
        if (at_end(lexer) || js_ends_line(peek(lexer, 0)))
            REJECT(lexer, "a string is not closed");
        if ((c = take(lexer)) == quote)
            break;
        if (c != '\\')
            add_char(lexer, c);
        else if (!at_end(lexer))
            read_escape(lexer, token);
    }
    token->kind = TOKEN_STRING;
    token->atom = finish_atom(lexer);
}

static bool has_compound_form(int kind) {
    return kind < TOKEN_END ? strchr("+-*/%&|^", kind) != NULL
                            : kind >= TOKEN_SHIFT_LEFT && kind <= TOKEN_SHIFT_UNSIGNED;
}

static void read_punctuator(js_lexer *lexer, js_token *token) {
    js_char c = peek(lexer, 0);
    bool before_fraction = c == '?' && peek(lexer, 1) == '.' && js_is_digit(peek(lexer, 2));
    for (size_t i = 0; i < COUNT(newer_punctuators) && !before_fraction; i++)
        if (looking_at(lexer, newer_punctuators[i].text))
            js_reject_newer(lexer->c, lexer->line, newer_punctuators[i].what);
    if (!c || c >= 128 || !strchr("{}()[].;,<>+-*/%&|^!~?:=", c))
        REJECT(lexer, c > ' ' && c < 127 ? "unexpected '%c'" : "unexpected character U+%04X", c);
    size_t length = 1;
    token->kind = c;
    for (size_t i = 0; i < COUNT(punctuators) && length == 1; i++)
        if (looking_at(lexer, punctuators[i].text))
            token->kind = punctuators[i].kind, length = strlen(punctuators[i].text);
    lexer->at += length;
    if (peek(lexer, 0) == '=' && has_compound_form(token->kind)) {
        lexer->at++;
        token->binary = token->kind;
        token->kind = TOKEN_COMPOUND_ASSIGNMENT;
    }
}

js_token js_next_token(js_lexer *lexer) {
    uint32_t line = lexer->line;
    skip_blanks(lexer);
    js_token token = {
        .line = lexer->line, .start = (uint32_t)lexer->at, .after_newline = lexer->line != line};
    js_char c = peek(lexer, 0);
    if (at_end(lexer))
        token.kind = TOKEN_END;
    else if (js_starts_identifier(c) || looking_at(lexer, "\\u"))
        read_name(lexer, &token);
    else if (js_is_digit(c) || (c == '.' && js_is_digit(peek(lexer, 1))))
        read_number(lexer, &token);
    else if (c == '"' || c == '\'')
        read_string(lexer, &token);
    else
        read_punctuator(lexer, &token);
    token.end = (uint32_t)lexer->at;
    return token;
}

js_atom *js_read_regexp(js_lexer *lexer, const js_token *slash, unsigned *flags) {
    bool in_class = false, escaped = false;
    for (lexer->at = slash->start + 1; escaped || in_class || peek(lexer, 0) != '/';) {
        if (at_end(lexer) || js_ends_line(peek(lexer, 0)))
            REJECT(lexer, "a regular expression is not closed");
        js_char c = take(lexer);
        if (!escaped && (c == '[' || c == ']'))
            in_class = c == '[';
        escaped = !escaped && c == '\\';
        add_char(lexer, c);
    }
    js_atom *pattern = finish_atom(lexer);
    js_text letters = {lexer->text.chars + ++lexer->at, 0};
    for (; js_continues_identifier(peek(lexer, 0)); lexer->at++)
        letters.length++;
    const char *fault = js_parse_flags(letters, flags);
    if (fault || (fault = js_check_pattern(pattern->text)))
        REJECT(lexer, "bad regular expression /%s/: %s", js_spell(lexer->c, pattern->text), fault);
    return pattern;
}

js_lexer js_new_lexer(js_compilation *c) {
    js_lexer lexer = {.c = c, .text = c->source->text, .line = 1};
    lexer.at += peek(&lexer, 0) == 0xFEFF;
    if (looking_at(&lexer, "#!"))
        skip_line(&lexer);
    return lexer;
}
