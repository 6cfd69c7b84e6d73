/* Tables in each format, and the numbers in them. */
#include <math.h>

#include "harness/report/document/escape.h"
#include "harness/report/document/table.h"
#include "tests/support/command.h"

static void expect_written(table *t, table_format format, const char *expected) {
    char *written;
    size_t length;
    FILE *out = open_memstream(&written, &length);
    table_write(t, format, out);
    fclose(out);
    cr_expect_str_eq(written, expected);
    free(written);
    table_free(t);
}

static table *sample(const char *name) {
    table *t = table_new();
    table_csv_column(t, "group");
    table_text_column(t, "name");
    table_number_column(t, "time", UNIT_NS);
    table_number_column(t, "count", UNIT_COUNT);
    table_group(t, "G");
    table_text(t, "g");
    table_text(t, "%s", name);
    table_number(t, 1234567);
    table_number(t, NAN);
    table_text(t, "g");
    table_text(t, "b");
    table_span(t, "timeout");
    return t;
}

Test(table, japanese_is_two_columns_wide) {
    expect_written(sample("\u65e5\u672c\u8a9e"), TABLE_TERMINAL,
                   "G\n"
                   "name       time  count\n"
                   "\u65e5\u672c\u8a9e  1.23 ms      -\n"
                   "b       timeout\n");
}

Test(table, a_long_name_has_its_own_line) {
    const char *name = format_string("%090d", 0);
    const char *expected = format_string("G\nname     time  count\n%s\n      1.23 ms      -\n"
                                         "b     timeout\n",
                                         name);
    expect_written(sample(name), TABLE_TERMINAL, expected);
}

Test(table, csv_has_exact_numbers_and_no_formulas) {
    expect_written(sample(" =1+\"2\",3"), TABLE_CSV,
                   "group,name,time (ns),count,note\n"
                   "g,\"' =1+\"\"2\"\",3\",1234567,,\n"
                   "g,b,,,timeout\n");
}

Test(table, markdown_keeps_text_as_text) {
    expect_written(sample("a|`b`_<i>\n"), TABLE_MARKDOWN,
                   "| name | time | count |\n| --- | ---: | ---: |\n| **G** | | |\n"
                   "| a\\|\\`b\\`\\_&lt;i&gt;\uFFFD | 1.23 ms | - |\n| b | timeout | |\n");
}

Test(table, latex_gives_pdflatex_only_ascii) {
    char *written;
    size_t length;
    FILE *out = open_memstream(&written, &length);
    put_latex("±1 α 日本_", out);
    fclose(out);
    cr_expect_str_eq(
        written, "$\\pm$1 $\\alpha$ {\\ifdefined\\Umathcode{}日本\\else[U+65E5][U+672C]\\fi}\\_");
    free(written);
}

Test(table, latex_keeps_text_as_text) {
    expect_written(
        sample("[5%_\\x&$"), TABLE_LATEX,
        "\\begingroup\\fontsize{8}{10}\\selectfont\n\\setlength\\tabcolsep{6pt}\n"
        "\\noindent\\begin{tabular}{@{}lrr@{}}\n\\hline\nname & time & count \\\\\n\\hline\n"
        "\\multicolumn{3}{@{}l@{}}{\\emph{G}} \\\\\n"
        "{[}5\\%\\_\\textbackslash{}x\\&\\$ & 1.23 ms & - \\\\\n"
        "b & \\multicolumn{2}{l@{}}{timeout} \\\\\n"
        "\\hline\n\\end{tabular}\\par\\medskip\n\\endgroup\n");
}

Test(table, abbreviation_keeps_characters_whole) {
    const char *shown = abbreviated("\u65e5\u672c\u8a9e\u306e\u540d\u524d.trace", 12);
    cr_expect_str_eq(shown, "\u65e5\u672c\u2026.trace");
}

Test(table, quantities) {
    cr_expect_str_eq(quantity(UNIT_NUMBER, 0.012345), "0.0123");
    cr_expect_str_eq(quantity(UNIT_NUMBER, 9.9996), "10.0");
    cr_expect_str_eq(quantity(UNIT_SHARE, 0.043), "4.3%");
    cr_expect_str_eq(quantity(UNIT_SHARE, 1.106), "111%");
    cr_expect_str_eq(round_quantity(UNIT_NS, 1e7), "10 ms");
    cr_expect_str_eq(round_quantity(UNIT_BYTES, 1536), "1.5 KiB");
}
