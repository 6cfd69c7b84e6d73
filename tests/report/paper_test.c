/* The figures and the table that go into a paper. */
#include "harness/report/document/sheet.h"
#include "tests/report/synthetic.h"
#include "tests/support/browser.h"

TestSuite(paper, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* `copier` needs 3x for w, and `slow` thrashes in the tightest heap. */
static void save_evaluation(void) {
    static const char *const names[] = {"base", "copier", "slow"};
    static const int64_t ms[][3] = {{200, 100, 90}, {0, 80, 60}, {90000, 150, 120}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        for (int h = 0; h < 3; h++) {
            save_at_multiple("v", names[i], h + 2, (ms[i][h] ? 2 * ms[i][h] : 300) * MS);
            save_at_multiple("w", names[i], h + 2, ms[i][h] * MS);
        }
}

Test(paper, the_main_table_has_the_means_relative_to_one_base) {
    save_evaluation();
    REPORT(0, "out");
    const char *shown = file_contents("out/tables/main.md");
    assert_contains(shown, "| base | **2.00** | 1.00 | 0.900 |");
    assert_contains(shown, "| copier | fails | **0.800** | **0.600** |");
    assert_contains(shown, "| 30.0 ms |");
    assert_contains(file_contents("out/gclab-report.tex"),
                    "2 workloads, relative to base with heap 3x");
}

Test(paper, a_panel_shows_failures_and_an_outlier_does_not_set_its_scale) {
    save_evaluation();
    REPORT(0, "out");
    const char *data = file_contents("out/plots/time-by-workload.dat");
    assert_contains(data, "copier, in w.\n2 NaN NaN NaN\n3 1.333");
    assert_contains(data, "slow, in w.\n2 1499.9");
    static const char *const scripts[] = {"out/plots/time-by-workload.gp", "out/plots/overview.gp"};
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++) {
        const char *script = file_contents(scripts[i]);
        assert_contains(script, "off the scale");
        assert_contains(script, i ? "fails on some workload" : "out-of-memory");
        for (const char *at = script; (at = strstr(at, "set yrange [")); at++)
            cr_expect_lt(strtod(strchr(at, ':') + 1, NULL), 5, "%.50s", at);
    }
}

Test(paper, a_pdf_has_no_heading) {
    save_evaluation();
    REPORT(0, "out");
    const char *script = file_contents("out/plots/time-w.gp"), *pdf = strstr(script, "pdfcairo");
    cr_assert(pdf && strstr(script, "set label heading") < pdf);
    assert_contains(pdf, "unset label");
    assert_lacks(pdf, "heading");
}

static sheet sheet_with(size_t collectors, const char *options) {
    g_autoptr(plot) figure = plot_new(PLOT_LINES, "", (plot_axis){0}, (plot_axis){0});
    for (size_t i = 0; i < collectors; i++) {
        plot_collector(figure, format_string("collector%zu%s", i, options));
        plot_point(figure, 1, 1);
    }
    return sheet_lay_out(figure, true);
}

Test(paper, a_figure_takes_two_columns_only_if_its_key_needs_them) {
    g_auto(sheet) narrow = sheet_with(12, ""), wide = sheet_with(12, ":barrier=inline:pause=2ms");
    cr_expect(narrow.width <= 3.3 * 96 && wide.width > 6.5 * 96 && wide.width <= 7 * 96);
    cr_expect_gt(narrow.graphs.items->width, 0.8 * narrow.width);
    EACH(entry, narrow.key) {
        cr_expect_lt(entry->y, narrow.graphs.items->top);
        cr_expect_leq(entry->x + KEY_SAMPLE * narrow.em + text_width(entry->name, narrow.em),
                      narrow.width);
    }
}

Test(paper, collectors_borrow_shapes_that_no_other_has) {
    static const char *const labels[] = {"g1",     "zgc",    "lxr",      "go",
                                         "mine",   "sticky", "parallel", "concurrent",
                                         "cheney", "link",   "immix",    "generational"};
    palette styles = {0};
    g_autofree string_list shapes = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        reserve_shape(&styles, labels[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        series_style own =
            with_plain_shape(&styles, labels[i], collector_style(&styles, labels[i]));
        cr_expect(g_ascii_isdigit(*own.marker) && add_once(&shapes, intern(own.marker)), "%s",
                  labels[i]);
    }
}

Test(paper, a_users_file_of_the_documents_name_is_kept_and_an_edited_one_is_moved) {
    save_evaluation();
    put_file("out/gclab-report.tex", "mine");
    assert_contains(REPORT(2, "out")->errors, "gclab did not write out/gclab-report.tex");
    cr_assert_eq(unlink("out/gclab-report.tex"), 0);
    REPORT(0, "out");
    put_file("out/gclab-report.tex", "edited");
    cr_assert_eq(unlink("out/.gclab-files"), 0);
    REPORT(0, "out");
    cr_expect_str_eq(file_contents("out/replaced-1/gclab-report.tex"), "edited");
}
