/* The report's LaTeX document and its tables, through pdflatex. */
#include <glob.h>

#include "harness/report/document/table.h"
#include "tests/report/synthetic.h"
#include "tests/support/browser.h"

TestSuite(latex, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* What pdflatex says. Any error fails the test. */
static const char *pdflatex(const char *folder, const char *file) {
    return PROGRAM(0, "env", "-C", folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error",
                   "-draftmode", "-no-shell-escape", file)
        ->output;
}

static void expect_whole_document(void) {
    const char *said = pdflatex("out", "gclab-report.tex");
    assert_lacks(said, "Overfull");
    assert_lacks(said, "Float too large");
    const char *document = file_contents("out/gclab-report.tex");
    cr_expect_eq(count_occurrences(document, "\\includegraphics"), count_files("out/plots/*.gp"));
    assert_contains(document, "\\input{tables/main.tex}");
    cr_expect_eq(count_occurrences(file_contents("out/tables/main.tex"), "\\begin{tabular}"), 1);
}

/* In a plain article. The main table may be as wide as two columns, so it is left out. */
static const char *compile(const char *pattern) {
    glob_t files;
    cr_assert_eq(glob(pattern, 0, NULL, &files), 0);
    g_autoptr(GString) document = g_string_new(NULL);
    g_string_append(document, "\\documentclass{article}\n\\begin{document}\n");
    for (size_t i = 0; i < files.gl_pathc; i++)
        if (!g_str_has_suffix(files.gl_pathv[i], "/main.tex"))
            g_string_append_printf(document, "\\input{%s}\n", files.gl_pathv[i]);
    g_string_append(document, "\\end{document}\n");
    put_file("paper.tex", document->str);
    globfree(&files);
    return pdflatex(".", "paper.tex");
}

Test(latex, a_table_that_is_too_long_or_too_wide_is_caught) {
    skip_without("pdflatex");
    g_autoptr(GString) broken = g_string_new(NULL);
    g_string_append(broken, "\\begin{tabular}{l}\n");
    for (int row = 0; row < 128; row++)
        g_string_append(broken, "row \\\\\n");
    g_string_append_printf(broken, "%0100d\n\\end{tabular}\n", 0);
    put_file("broken.tex", broken->str);
    const char *said = compile("broken.tex");
    assert_contains(said, "Overfull \\vbox");
    assert_contains(said, "Overfull \\hbox");
}

Test(latex, a_long_sweep_with_awkward_names_fits) {
    skip_without("gnuplot");
    skip_without("pdflatex");
    static const char *const workloads[] = {
        AWKWARD_NAME, "/a/long/path/with/no/space/at/which/to/break/that/goes/on/and/on/for/more/"
                      "than/a/line/of/the/page/WWWWMMMM.trace"};
    static const char *const collectors[] = {"recursive-copy", "mark-sweep",
                                             "a-plug-in:with=several:options=spelled:out=1",
                                             AWKWARD_NAME};
    for (size_t w = 0; w < G_N_ELEMENTS(workloads); w++)
        for (int64_t heap = 2; heap < 18; heap++)
            for (size_t i = 0; i < G_N_ELEMENTS(collectors); i++)
                save_at_multiple(workloads[w], collectors[i], (double)heap,
                                 heap == 2 && i == 0 ? 0 : (int64_t)(i + 1) * 987 * MS / heap);
    GCLAB(0, "report", "out", "--max-pause", "10ms");
    expect_whole_document();
    cr_expect_gt(count_occurrences(file_contents("out/tables/summary.tex"), "\\begin{tabular}"), 3);
    assert_lacks(compile("out/tables/*.tex"), "Overfull");
}

Test(latex, every_kind_of_table_fits) {
    skip_without("pdflatex");
    put_file("profile/profile.jsonl",
             GCLAB(0, "profile", "list:length=300:rounds=2", "--json")->output);
    REPORT(0, (SOURCE_DIR "/tests/release/0.1/results"), "profile", "--out", "out");
    cr_expect(path_exists("out/tables/profile-shape.tex") && path_exists("out/tables/minheap.tex"));
    assert_lacks(compile("out/tables/*.tex"), "Overfull");
}

Test(latex, every_kind_of_plot_is_in_the_document) {
    skip_without("gnuplot");
    skip_without("pdflatex");
    GCLAB(0, "report", (SOURCE_DIR "/tests/release/0.2/results"), "--out", "out");
    expect_whole_document();
}

Test(latex, a_document_with_a_figure_that_is_too_wide_is_caught) {
    skip_without("pdflatex");
    save_at_multiple("w", "a", 2, MS);
    REPORT(0, "out");
    assert_lacks(pdflatex("out", "gclab-report.tex"), "Overfull");
    put_file("out/tables/main.tex", "\\rule{7.1in}{1pt}\n");
    assert_contains(pdflatex("out", "gclab-report.tex"), "Overfull \\hbox");
}

Test(latex, cutting_a_table_loses_no_cell_and_repeats_its_group) {
    table *t = table_new();
    table_text_column(t, "name");
    for (int c = 0; c < 20; c++)
        table_number_column(t, "time", UNIT_NS);
    table_group(t, "G");
    for (int r = 0; r < 60; r++) {
        table_text(t, "row");
        for (int c = 0; c < 20; c++)
            table_number(t, 1234);
    }
    FILE *out = fopen("cut.tex", "we");
    table_write(t, TABLE_LATEX, out);
    fclose(out);
    table_free(t);
    const char *cut = file_contents("cut.tex");
    cr_expect_eq(count_occurrences(cut, "1.23 us"), 1200);
    cr_expect_eq(count_occurrences(cut, "\nrow & "), 120);
    cr_expect_eq(count_occurrences(cut, "\\emph{G}"), 4);
}
