#include "harness/report/document/escape.h"

static const struct {
    const char *name, *contents;
} templates[] = {
#include "templates.inc"
};

const char *embedded_file(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(templates); i++)
        if (g_str_equal(templates[i].name, name))
            return templates[i].contents;
    exit(fail(STATUS_FAILED, "this build lacks the template %s", name));
}

const char *printable(const char *string) {
    g_autofree char *valid = g_utf8_make_valid(string, -1);
    g_autoptr(GString) result = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar code = g_utf8_get_char(at);
        bool is_unfit = g_unichar_iscntrl(code) || code == 0xfffe || code == 0xffff;
        g_string_append_unichar(result, is_unfit ? 0xfffd : code);
    }
    return intern(result->str);
}

static size_t character_width(const char *at) {
    gunichar code = g_utf8_get_char(at);
    return g_unichar_iszerowidth(code) ? 0 : g_unichar_iswide(code) ? 2 : 1;
}

static size_t width_between(const char *from, const char *to) {
    size_t width = 0;
    for (; from < to; from = g_utf8_next_char(from))
        width += character_width(from);
    return width;
}

size_t display_width(const char *string) {
    return width_between(string, string + strlen(string));
}

const char *abbreviated(const char *string, size_t width) {
    size_t whole = display_width(string), passed = 0;
    if (whole <= width)
        return string;
    const char *head = string;
    for (; passed + character_width(head) <= width / 3; head = g_utf8_next_char(head))
        passed += character_width(head);
    const char *tail = head;
    for (; *tail && whole >= width; tail = g_utf8_next_char(tail))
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
    for (size_t length; *string; string += length) { /* two hyphens would be set as a dash */
        const char *pair = strstr(string, "--");
        length = pair ? (size_t)(pair - string) + 1 : strlen(string);
        g_autofree char *piece = g_strndup(string, length);
        put_replacing(piece, "&%$#_{}~^\\<>|`\"[*", escapes, out);
        fputs(pair ? "{}" : "", out);
    }
}

/* pdfLaTeX stops at a character that it has no font for, so it is given the code points instead.
 * Only the Unicode engines have \Umathcode. */
static void put_latex_unicode(const char *string, FILE *out) {
    if (g_str_equal(string, "\u2026")) {
        fputs("\\dots{}", out);
        return;
    }
    if (g_str_equal(string, "±") || g_str_equal(string, "α")) {
        fputs(g_str_equal(string, "±") ? "$\\pm$" : "$\\alpha$", out);
        return;
    }
    fprintf(out, "{\\ifdefined\\Umathcode{}%s\\else", string);
    for (; *string; string = g_utf8_next_char(string))
        fprintf(out, "[U+%04X]", g_utf8_get_char(string));
    fputs("\\fi}", out);
}

void put_latex(const char *string, FILE *out) {
    for (const char *end = string; *string; string = end) {
        bool is_ascii = g_utf8_get_char(string) < 0x80;
        while (*end && (g_utf8_get_char(end) < 0x80) == is_ascii)
            end = g_utf8_next_char(end);
        g_autofree char *run = g_strndup(string, (size_t)(end - string));
        (is_ascii ? put_latex_ascii : put_latex_unicode)(run, out);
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
        fprintf(out, g_ascii_isalnum(*at) || strchr("/.-_", *at) ? "%c" : "%%%02X", *at);
}
