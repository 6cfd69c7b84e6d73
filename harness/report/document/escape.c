#include "harness/report/document/escape.h"

#include <ctype.h>
#include <locale.h>
#include <wchar.h>

size_t character_length(const char *at) {
    unsigned char lead = (unsigned char)*at;
    return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

static wchar_t character_at(const char *at) {
    size_t length = character_length(at);
    wchar_t code = length == 1 ? *at & 0x7f : *at & (0xff >> (length + 1));
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (at[i] & 0x3f);
    return code;
}

const char *printable(const char *string) {
    g_autoptr(GString) valid = g_string_new(NULL), result = g_string_new(NULL);
    g_string_append(valid, valid_utf8(string));
    for (const char *at = valid->str; *at; at += character_length(at)) {
        wchar_t code = character_at(at);
        if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0xfffe || code == 0xffff)
            g_string_append(result, "\uFFFD");
        else
            g_string_append_len(result, at, (gssize)character_length(at));
    }
    return g_intern_string(result->str);
}

/* Asks the C library in a UTF-8 locale of its own, whatever the user's is. */
static size_t character_width(const char *at) {
    static locale_t unicode;
    if (character_length(at) == 1)
        return 1;
    if (!unicode)
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(unicode);
    int width = wcwidth(character_at(at));
    uselocale(before);
    return width < 0 ? 1 : (size_t)width;
}

static size_t width_between(const char *from, const char *to) {
    size_t width = 0;
    for (; from < to; from += character_length(from))
        width += character_width(from);
    return width;
}

size_t display_width(const char *string) {
    return width_between(string, string + strlen(string));
}

const char *abbreviated(const char *string, size_t width) {
    size_t whole = display_width(string), passed = 0;
    if (whole <= width)
        return g_intern_string(string);
    const char *head = string;
    for (; passed + character_width(head) <= width / 3; head += character_length(head))
        passed += character_width(head);
    const char *tail = head;
    for (; *tail && whole >= width; tail += character_length(tail))
        whole -= character_width(tail);
    return format_string("%.*s\u2026%s", (int)(head - string), string, tail);
}

void put_wrapped(const char *string, size_t indent, size_t width, FILE *out) {
    size_t column = indent;
    for (const char *word = string; *word;) {
        const char *end = strchrnul(word + 1, ' ');
        if (column > indent && column + width_between(word, end) > width) {
            fprintf(out, "\n%*s", (int)indent, "");
            column = indent;
            word += *word == ' ';
        }
        fwrite(word, 1, (size_t)(end - word), out);
        column += width_between(word, end);
        word = end;
    }
    fputc('\n', out);
}

/* Writes the string with replacements[i] for each special[i]. */
static void put_replacing(const char *string, const char *special, const char *const *replacements,
                          FILE *out) {
    for (; *string; string++) {
        const char *found = strchr(special, *string);
        if (found)
            fputs(replacements[found - special], out);
        else
            fputc(*string, out);
    }
}

void put_html(const char *string, FILE *out) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    put_replacing(string, "&<>\"'", entities, out);
}

void put_markdown(const char *string, FILE *out) {
    static const char *const escapes[] = {"&amp;", "&lt;", "&gt;", "\\\\", "\\`", "\\*", "\\_",
                                          "\\[",   "\\]",  "\\|",  "\\$",  "\\~", "\\#"};
    put_replacing(string, "&<>\\`*_[]|$~#", escapes, out);
}

/* A bracket or a star would be an argument of the last row's \\. */
static void put_latex_ascii(const char *string, FILE *out) {
    // clang-format off
    static const char *const escapes[] = {
        "\\&", "\\%", "\\$", "\\#", "\\_", "\\{", "\\}", "$\\sim$",
        "\\textasciicircum{}", "\\textbackslash{}", "\\textless{}", "\\textgreater{}", "\\textbar{}",
        "\\textasciigrave{}", "\\texttt{\\char34}", "{[}", "{*}"};
    // clang-format on
    put_replacing(string, "&%$#_{}~^\\<>|`\"[*", escapes, out);
}

/* pdfLaTeX stops at a character that it has no font for, so it is given the code points instead.
 * Only the Unicode engines have \Umathcode. */
static void put_latex_unicode(const char *string, FILE *out) {
    if (g_str_equal(string, "±") || g_str_equal(string, "α")) {
        fputs(g_str_equal(string, "±") ? "$\\pm$" : "$\\alpha$", out);
        return;
    }
    fprintf(out, "{\\ifdefined\\Umathcode{}%s\\else", string);
    for (; *string; string += character_length(string))
        fprintf(out, "[U+%04X]", (unsigned)character_at(string));
    fputs("\\fi}", out);
}

void put_latex(const char *string, FILE *out) {
    while (*string) {
        bool ascii = character_length(string) == 1;
        size_t length = 0;
        while (string[length] && (character_length(string + length) == 1) == ascii)
            length++;
        const char *run = first_bytes(string, length);
        (ascii ? put_latex_ascii : put_latex_unicode)(run, out);
        string += length;
    }
}

void put_between(const char *before, void (*put)(const char *, FILE *), const char *string,
                 const char *after, FILE *out) {
    fputs(before, out);
    put(string, out);
    fputs(after, out);
}

/* A spreadsheet runs a field that opens like a formula, quoted or not, unless an apostrophe leads.
 */
void put_csv(const char *string, FILE *out) {
    static const char *const doubled[] = {"\"\""};
    const char *quote = strpbrk(string, "\",;") ? "\"" : "";
    char first = string[strspn(string, " ")];
    fputs(quote, out);
    if (first && strchr("=+-@", first))
        fputc('\'', out);
    put_replacing(string, "\"", doubled, out);
    fputs(quote, out);
}

/* gnuplot runs a backtick within double quotes, and misreads a quote that opens single ones. It
 * copies '>' into SVG as it is, where XML forbids "]]>": a zero-width space keeps those apart. */
void put_gnuplot(const char *string, FILE *out) {
    static const char *const escapes[] = {"\\\\", "\\\"", "\\140", "\\100", "]\u200B"};
    fputc('"', out);
    put_replacing(string, strstr(string, "]]>") ? "\\\"`@]" : "\\\"`@", escapes, out);
    fputc('"', out);
}

void put_url(const char *path, FILE *out) {
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        fprintf(out, isalnum(*at) || strchr("/.-_", *at) ? "%c" : "%%%02X", *at);
}
