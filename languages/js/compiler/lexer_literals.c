/* The tokens of numbers, strings, templates and regular expressions (12.9). */
#include "languages/js/compiler/scanner.h"
#include "languages/js/text/numerals.h"
#include "languages/js/text/pattern.h"

#include <string.h>

/* CR and CR LF are read as LF. */
static js_char take(js_lexer *lexer) {
    js_char c = lexer->text.chars[lexer->at++];
    if (c == '\r' && peek(lexer, 0) == '\n')
        lexer->at++;
    return c == '\r' ? '\n' : c;
}

static js_atom *finish_atom(js_lexer *lexer) {
    return js_intern(lexer->c, finish_text(lexer));
}

/* Leaves out the separators. Returns whether there were any digits. */
static bool read_digits(js_lexer *lexer, unsigned radix, bool allow_separators) {
    uint32_t start = lexer->at;
    while (js_digit_value(peek(lexer, 0)) < radix) {
        add_char(lexer, take(lexer));
        lexer->at +=
            allow_separators && peek(lexer, 0) == '_' && js_digit_value(peek(lexer, 1)) < radix;
    }
    return lexer->at > start;
}

static void read_fraction_and_exponent(js_lexer *lexer) {
    if (peek(lexer, 0) == '.') {
        add_char(lexer, take(lexer));
        read_digits(lexer, 10, true);
    }
    if ((peek(lexer, 0) | 0x20) != 'e')
        return;
    add_char(lexer, take(lexer));
    if (peek(lexer, 0) == '+' || peek(lexer, 0) == '-')
        add_char(lexer, take(lexer));
    if (!read_digits(lexer, 10, true))
        REJECT(lexer, "an exponent has no digits");
}

static bool at_legacy_octal(const js_lexer *lexer) {
    size_t length = 0;
    while (js_digit_value(peek(lexer, length)) < 8)
        length++;
    return !js_is_digit(peek(lexer, length));
}

void js_read_number(js_lexer *lexer, js_token *token) {
    bool zero = peek(lexer, 0) == '0';
    int letter = zero ? peek(lexer, 1) | 0x20 : 0;
    unsigned radix = letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
    size_t prefix = radix == 10 ? 0 : 2;
    token->has_octal = zero && js_is_digit(peek(lexer, 1));
    if (token->has_octal && at_legacy_octal(lexer))
        radix = 8;
    for (size_t i = 0; i < prefix; i++)
        add_char(lexer, take(lexer));
    if (!read_digits(lexer, radix, prefix || !zero) && prefix)
        REJECT(lexer, "a number has no digits");
    token->kind = peek(lexer, 0) == 'n' && !token->has_octal ? TOKEN_BIGINT : TOKEN_NUMBER;
    if (token->kind == TOKEN_BIGINT)
        lexer->at++;
    else if (radix == 10)
        read_fraction_and_exponent(lexer);
    if (js_at_name_part(lexer))
        REJECT(lexer, "a number runs into a name");

    js_text text = finish_text(lexer);
    if (token->kind == TOKEN_BIGINT)
        token->atom = js_intern(lexer->c, text);
    if (radix == 10)
        js_scan_decimal(text, &token->number);
    else
        js_scan_integer((js_text){text.chars + prefix, text.length - prefix}, radix,
                        &token->number);
}

void js_add_code_point(js_lexer *lexer, uint32_t code) {
    if (code > 0xFFFF)
        add_char(lexer, (js_char)(0xD800 + ((code - 0x10000) >> 10)));
    add_char(lexer, (js_char)(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code));
}

static int32_t read_hex(js_lexer *lexer, uint32_t digits) {
    int32_t code = js_hex_at(lexer->text, lexer->at, digits);
    lexer->at += code < 0 ? 0 : digits;
    return code;
}

int32_t js_read_unicode_escape(js_lexer *lexer) {
    if (peek(lexer, 0) != '{')
        return read_hex(lexer, 4);
    uint32_t code = 0, length = 1;
    for (; js_digit_value(peek(lexer, length)) < 16 && code <= 0x10FFFF; length++)
        code = 16 * code + js_digit_value(peek(lexer, length));
    if (length == 1 || code > 0x10FFFF || peek(lexer, length) != '}')
        return -1;
    lexer->at += length + 1;
    return (int32_t)code;
}

/* After the backslash. Returns whether the escape is well formed. */
static bool read_escape(js_lexer *lexer, js_token *token) {
    static const char letters[] = "bfnrtv", controls[] = "\b\f\n\r\t\v";
    js_char c = take(lexer);
    const char *letter = c && c < 128 ? strchr(letters, c) : NULL;
    int32_t code = c;
    if (js_ends_line(c))
        return true;
    if (js_is_digit(c))
        token->has_octal |= c != '0' || js_is_digit(peek(lexer, 0));
    if (letter) {
        code = (unsigned char)controls[letter - letters];
    } else if (c == 'x' || c == 'u') {
        code = c == 'x' ? read_hex(lexer, 2) : js_read_unicode_escape(lexer);
    } else if (js_digit_value(c) < 8) {
        code -= '0';
        for (int i = 0; i < 2 && code < 32 && js_digit_value(peek(lexer, 0)) < 8; i++)
            code = code * 8 + take(lexer) - '0';
    }
    if (code >= 0)
        js_add_code_point(lexer, (uint32_t)code);
    return code >= 0;
}

void js_read_string(js_lexer *lexer, js_token *token) {
    for (js_char quote = take(lexer), c;;) {
        if (at_end(lexer) || peek(lexer, 0) == '\n' || peek(lexer, 0) == '\r')
            REJECT(lexer, "a string is not closed");
        if ((c = take(lexer)) == quote)
            break;
        if (c != '\\')
            add_char(lexer, c);
        else if (!at_end(lexer) && !read_escape(lexer, token))
            REJECT(lexer, "this escape needs hexadecimal digits");
    }
    token->kind = TOKEN_STRING;
    token->atom = finish_atom(lexer);
}

void js_read_template(js_lexer *lexer, js_token *token) {
    bool is_cooked = true;
    js_char c;
    for (lexer->at = token->start + 1;;) {
        if (at_end(lexer))
            JS_REJECT_AT(lexer->c, token->start, "a template is not closed");
        if ((c = take(lexer)) == '`' || (c == '$' && peek(lexer, 0) == '{'))
            break;
        if (c != '\\')
            add_char(lexer, c);
        else if (!at_end(lexer))
            is_cooked &= read_escape(lexer, token);
    }
    js_atom *cooked = finish_atom(lexer);
    token->kind = TOKEN_TEMPLATE;
    token->atom = is_cooked && !token->has_octal ? cooked : NULL;
    token->has_octal = false;
    token->is_tail = c == '`';
    token->end = lexer->at += !token->is_tail;
}

js_atom *js_raw_template(js_lexer *lexer, const js_token *token) {
    for (lexer->at = token->start + 1; lexer->at < token->end - (token->is_tail ? 1 : 2);)
        add_char(lexer, take(lexer));
    lexer->at = token->end;
    return finish_atom(lexer);
}

js_atom *js_read_regexp(js_lexer *lexer, js_token *slash, unsigned *flags) {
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
    for (; js_at_name_part(lexer); lexer->at++)
        letters.length++;
    slash->end = lexer->at;
    const char *fault = js_parse_flags(letters, flags);
    if (fault || (fault = js_check_pattern(pattern->text, *flags)))
        REJECT(lexer, "Invalid regular expression: /%s/%s: %s", js_spell(lexer->c, pattern->text),
               js_spell(lexer->c, letters), fault);
    return pattern;
}
