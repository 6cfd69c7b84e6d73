/* Blanks, comments, names and punctuators. */
#include "languages/js/compiler/scanner.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* In the order of their tokens and js_words. The last few are all WORD_RESERVED. */
static const char words[][11] = {
    "break",     "case",   "catch",  "class",  "const",      "continue",  "debugger", "default",
    "delete",    "do",     "else",   "export", "extends",    "false",     "finally",  "for",
    "function",  "if",     "import", "in",     "instanceof", "new",       "null",     "return",
    "super",     "switch", "this",   "throw",  "true",       "try",       "typeof",   "var",
    "void",      "while",  "with",   "enum",   "arguments",  "as",        "assert",   "async",
    "await",     "eval",   "from",   "get",    "meta",       "of",        "set",      "target",
    "undefined", "let",    "static", "yield",  "implements", "interface", "package",  "private",
    "protected", "public"};

/* Longest first. */
static const struct {
    char text[4];
    int kind;
} punctuators[] = {{">>>", TOKEN_SHIFT_UNSIGNED},
                   {"===", TOKEN_STRICTLY_EQUAL},
                   {"!==", TOKEN_STRICTLY_NOT_EQUAL},
                   {"...", TOKEN_ELLIPSIS},
                   {"<<", TOKEN_SHIFT_LEFT},
                   {">>", TOKEN_SHIFT_RIGHT},
                   {"<=", TOKEN_LESS_OR_EQUAL},
                   {">=", TOKEN_GREATER_OR_EQUAL},
                   {"==", TOKEN_EQUAL},
                   {"!=", TOKEN_NOT_EQUAL},
                   {"=>", TOKEN_ARROW},
                   {"++", TOKEN_INCREMENT},
                   {"--", TOKEN_DECREMENT},
                   {"**", TOKEN_EXPONENT},
                   {"&&", TOKEN_AND},
                   {"||", TOKEN_OR},
                   {"??", TOKEN_COALESCE},
                   {"?.", TOKEN_OPTIONAL}};

static bool looking_at(const js_lexer *lexer, const char *text) {
    for (size_t i = 0; text[i]; i++)
        if (peek(lexer, i) != (js_char)text[i])
            return false;
    return true;
}

static void skip_line(js_lexer *lexer) {
    while (!at_end(lexer) && !js_ends_line(peek(lexer, 0)))
        lexer->at++;
}

static void skip_block_comment(js_lexer *lexer, js_token *token) {
    uint32_t start = lexer->at;
    for (lexer->at += 2; peek(lexer, 0) != '*' || peek(lexer, 1) != '/'; lexer->at++) {
        if (at_end(lexer))
            JS_REJECT_AT(lexer->c, start, "a comment is not closed");
        token->after_newline |= js_ends_line(peek(lexer, 0));
    }
    lexer->at += 2;
}

/* B.1.1 */
static bool at_html_comment(const js_lexer *lexer, bool starts_line) {
    return lexer->c->source->kind != JS_MODULE &&
           (looking_at(lexer, "<!--") || (starts_line && looking_at(lexer, "-->")));
}

static void skip_blanks(js_lexer *lexer, js_token *token) {
    for (bool is_first = !lexer->at;;) {
        js_char c = peek(lexer, 0);
        if (c == ' ') {
            lexer->at++;
        } else if (c == '/' && peek(lexer, 1) == '*') {
            skip_block_comment(lexer, token);
        } else if (c == '/' ? peek(lexer, 1) == '/'
                            : (c == '<' || c == '-') &&
                                  at_html_comment(lexer, is_first || token->after_newline)) {
            skip_line(lexer);
        } else if ((c < ' ' || c > '~') && js_is_space(c)) {
            token->after_newline |= js_ends_line(c);
            lexer->at++;
        } else {
            return;
        }
    }
}

static uint32_t peek_code_point(const js_lexer *lexer) {
    return js_code_point_at(lexer->text, lexer->at);
}

static bool is_ascii_name_part(js_char c) {
    return js_digit_value(c) < 36 || c == '_' || c == '$';
}

bool js_at_name_part(const js_lexer *lexer) {
    js_char c = peek(lexer, 0);
    return c < 128 ? is_ascii_name_part(c) || c == '\\'
                   : js_continues_identifier(peek_code_point(lexer));
}

static bool at_name_start(const js_lexer *lexer) {
    js_char c = peek(lexer, 0);
    return c < 128 ? js_at_name_part(lexer) && !js_is_digit(c)
                   : js_starts_identifier(peek_code_point(lexer));
}

static uint32_t read_name_escape(js_lexer *lexer, bool is_first) {
    if (peek(lexer, 1) != 'u')
        REJECT(lexer, "unexpected '\\'");
    lexer->at += 2;
    int32_t code = js_read_unicode_escape(lexer);
    if (code < 0)
        REJECT(lexer, "this escape needs 4 hexadecimal digits, or a code point in braces");
    if (!(is_first ? js_starts_identifier((uint32_t)code)
                   : js_continues_identifier((uint32_t)code)))
        REJECT(lexer, "\\u%04X cannot stand here in a name", (unsigned)code);
    return (uint32_t)code;
}

/* From the token's start, so that a private name keeps its #. Returns whether it has an escape. */
static bool read_name_text(js_lexer *lexer, js_token *token) {
    uint32_t first = lexer->at;
    while (is_ascii_name_part(peek(lexer, 0)))
        lexer->at++;
    js_text text = {lexer->text.chars + token->start, lexer->at - token->start};
    bool is_escaped = false;
    if (js_at_name_part(lexer)) {
        for (size_t i = 0; i < text.length; i++)
            add_char(lexer, text.chars[i]);
        while (js_at_name_part(lexer)) {
            uint32_t code = peek_code_point(lexer);
            is_escaped |= code == '\\';
            if (code == '\\')
                code = read_name_escape(lexer, lexer->at == first);
            else
                lexer->at += code > 0xFFFF ? 2 : 1;
            js_add_code_point(lexer, code);
        }
        text = finish_text(lexer);
    }
    token->atom = js_intern(lexer->c, text);
    return is_escaped;
}

static int word_of(js_text text) {
    for (int i = 0; i < (int)COUNT(words); i++)
        if (text.chars[0] == words[i][0] && js_text_is(text, words[i]))
            return TOKEN_BREAK + i < WORD_RESERVED ? TOKEN_BREAK + i : WORD_RESERVED;
    return TOKEN_NAME;
}

static void read_name(js_lexer *lexer, js_token *token) {
    bool is_escaped = read_name_text(lexer, token);
    if (!token->atom->word)
        token->atom->word = word_of(token->atom->text);
    int word = token->atom->word;
    token->kind = word > TOKEN_RESERVED || word == TOKEN_NAME ? TOKEN_NAME
                  : is_escaped                                ? TOKEN_RESERVED
                                                              : word;
    token->word = is_escaped ? TOKEN_NAME : word;
}

static void read_private_name(js_lexer *lexer, js_token *token) {
    lexer->at++;
    if (!at_name_start(lexer))
        REJECT(lexer, "unexpected '#'");
    read_name_text(lexer, token);
    token->kind = TOKEN_PRIVATE_NAME;
}

static bool has_compound_form(int kind) {
    return kind < TOKEN_END ? strchr("+-*/%&|^", kind) != NULL
                            : kind >= TOKEN_AND && kind <= TOKEN_SHIFT_UNSIGNED;
}

static void read_punctuator(js_lexer *lexer, js_token *token) {
    js_char c = peek(lexer, 0);
    if (!c || c >= 128 || !strchr("().,;={}[]:!&|?+-<>*/%^~", c))
        REJECT(lexer, c > ' ' && c < 127 ? "unexpected '%c'" : "unexpected character U+%04X", c);
    uint32_t length = 1;
    bool before_fraction = c == '?' && peek(lexer, 1) == '.' && js_is_digit(peek(lexer, 2));
    token->kind = c;
    for (size_t i = 0; i < COUNT(punctuators) && length == 1 && !before_fraction; i++)
        if (c == punctuators[i].text[0] && looking_at(lexer, punctuators[i].text))
            token->kind = punctuators[i].kind, length = (uint32_t)strlen(punctuators[i].text);
    lexer->at += length;
    if (peek(lexer, 0) == '=' && has_compound_form(token->kind)) {
        lexer->at++;
        token->binary = token->kind;
        token->kind = TOKEN_COMPOUND_ASSIGNMENT;
    }
}

void js_next_token(js_lexer *lexer, js_token *token) {
    *token = (js_token){0};
    skip_blanks(lexer, token);
    token->start = lexer->at;
    js_char c = peek(lexer, 0);
    if (at_end(lexer))
        token->kind = TOKEN_END;
    else if (at_name_start(lexer))
        read_name(lexer, token);
    else if (js_is_digit(c) || (c == '.' && js_is_digit(peek(lexer, 1))))
        js_read_number(lexer, token);
    else if (c == '"' || c == '\'')
        js_read_string(lexer, token);
    else if (c == '`')
        js_read_template(lexer, token);
    else if (c == '#')
        read_private_name(lexer, token);
    else
        read_punctuator(lexer, token);
    token->end = lexer->at;
}

js_lexer js_new_lexer(js_compilation *c) {
    js_lexer lexer = {.c = c, .text = c->source->text};
    lexer.at += peek(&lexer, 0) == 0xFEFF;
    if (looking_at(&lexer, "#!"))
        skip_line(&lexer);
    return lexer;
}
