/* The page and its plots, through real gnuplot and, where it is installed, Chromium. */
#include <math.h>
#include <unistd.h>

#include "harness/report/document/page.h"
#include "harness/report/document/plot_data.h"
#include "tests/report/synthetic.h"
#include "tests/support/browser.h"

TestSuite(page, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void expect_all_drawn(void) {
    size_t scripts = count_files("out/plots/*.gp");
    cr_expect_gt(scripts, 0);
    cr_expect_eq(count_files("out/plots/*.svg"), scripts);
    cr_expect_eq(count_files("out/plots/*.pdf"), scripts);
    cr_expect_eq(count_occurrences(file_contents("out/index.html"), "<svg"), scripts);
}

/* Two collectors in two heaps, one of which is too small for the copier. */
static void save_sweep(const char *workload) {
    pause_row rows[] = {{MS, MS, 0, "full", 0, 0}, {5 * MS, 2 * MS, 0, "full", 0, 0}};
    static const char *const collectors[] = {"cheney", "mark-sweep"};
    save_runs("out", synthetic_failure(workload, "cheney", OUTCOME_OUT_OF_MEMORY), 1);
    for (size_t i = 0; i < 3; i++) {
        run_record run = synthetic_run(workload, collectors[i > 0], (20 + (int64_t)i) * MS);
        run.heap_bytes = i == 2 ? MIB : 2 * MIB;
        run.command = intern(AWKWARD_NAME);
        give_pauses(&run, "out", &(pause_list){rows, 2, 2});
        save_runs("out", run, 6);
    }
}

Test(page, a_failure_is_marked_and_not_drawn_as_zero) {
    skip_without("gnuplot");
    save_sweep("w");
    GCLAB(0, "report", "out");
    expect_all_drawn();
    assert_contains(file_contents("out/plots/time-w.dat"), "1048576 NaN NaN NaN\n");
    assert_contains(file_contents("out/plots/time-w.svg"), "cheney: out-of-memory");

    cr_assert(chdir("out/plots") == 0 && unlink("time-w.svg") == 0);
    PROGRAM(0, "gnuplot", "time-w.gp");
    cr_expect(path_exists("time-w.svg"));
    cr_assert(chdir("../..") == 0);
}

Test(page, a_name_stays_text) {
    skip_without("gnuplot");
    save_sweep(AWKWARD_NAME);
    save_runs("out", synthetic_run("'\n\xff\x1b[2J", AWKWARD_NAME, MS), 1);
    assert_lacks(GCLAB(0, "report", "out")->output, "\x1b");
    expect_all_drawn();
    cr_expect(!path_exists("ran") && !path_exists("out/plots/ran"));
    cr_expect_eq(count_occurrences(file_contents("out/index.html"), "<script"), 1, "its own");
    assert_contains(file_contents("out/plots/time-a-b-touch-ran-touch-ran-script-s-x.svg"),
                    "Time: ='a \"b\" `touch ran` $(touch ran) &lt;script>");
    assert_lacks(file_contents("out/tables/summary.csv"), "\n\"=");
}

Test(page, chromium_shows_every_plot_and_no_markup_from_a_name) {
    skip_without("gnuplot");
    skip_without("chromium");
    save_sweep(AWKWARD_NAME);
    GCLAB(0, "report", "out");
    const char *shown = page_after_script(
        "out/index.html",
        "document.title = [[...document.querySelectorAll('svg')].filter("
        "s => s.getBBox().width > 500 && s.querySelector('text')).length + ' drawn',"
        "document.scripts.length - 1 + ' scripts',"
        "document.querySelectorAll('[src], link').length + ' fetched',"
        "document.querySelector('h2').textContent].join()");
    const char *expected = format_string("<title>%zu drawn,1 scripts,0 fetched,The answer</title>",
                                         count_files("out/plots/*.gp"));
    cr_expect(strstr(shown, expected), "%.300s", shown);
    cr_expect(strstr(shown, "$(touch ran) &lt;script&gt;]]&gt;_%s @x|{\\ \u65e5\u672c\u8a9e</h2>"));
}

Test(page, without_gnuplot_the_tables_still_come) {
    save_sweep("w");
    GCLAB(0, "report", "out"); /* whose pictures would not show the next report's data */
    assert_contains(REPORT(0, "out")->errors, "gnuplot is not installed");
    assert_contains(file_contents("out/index.html"), "gnuplot is not installed");
    cr_expect_eq(count_files("out/tables/summary.*"), 3);
    cr_expect_eq(count_files("out/plots/*.svg"), 0);
}

Test(page, a_failed_write_is_an_error) {
    save_sweep("w");
    put_file("out/tables", "in the way");
    assert_contains(REPORT(1, "out")->errors, "out/tables");
}

static plot *plot_of_value(plot_kind kind, double value) {
    plot_axis axis = {"n", UNIT_NS, true};
    plot *figure = plot_new(kind, "odd", axis, axis);
    plot_collector(figure, "a-plug-in");
    if (kind == PLOT_BARS || kind == PLOT_STRIPS)
        plot_row(figure, "row");
    if (kind == PLOT_BARS)
        plot_bar(figure, 0, value);
    else if (kind == PLOT_STRIPS)
        plot_strip(figure, (double[]){1}, 1, value);
    else
        plot_point(figure, value, value);
    if (value == 0 && kind <= PLOT_DOTS) { /* so that the axes stay logarithmic */
        plot_collector(figure, "cheney");
        plot_point(figure, 1, 1);
        plot_collector(figure, "empty");
    }
    return figure;
}

Test(page, no_data_make_gnuplot_fail) {
    skip_without("gnuplot");
    static const double values[] = {0, 1, -1, NAN, 1e300};
    page *p = page_new("odd");
    for (plot_kind kind = PLOT_LINES; kind <= PLOT_STRIPS; kind++) {
        page_plot(p, NULL, plot_new(kind, "", (plot_axis){0}, (plot_axis){0}), "");
        for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
            page_plot(p, NULL, plot_of_value(kind, values[i]), "");
    }
    problem why;
    cr_assert(page_write(p, "out", "odd.md", &why), "%s", why.message);
    page_free(p);
    expect_all_drawn();
    assert_contains(file_contents("out/odd.md"), "![odd](plots/odd-2.svg)");
}

Test(page, many_pauses_are_thinned_but_for_the_longest) {
    pause_list pauses = {0};
    for (int64_t i = 0; i < 50000; i++)
        LIST_PUSH(pauses, (pause_row){1000 * i, i == 31415 ? 987 : 100 + i % 7, 0, "step", 0, 0});
    run_record run = synthetic_run("w", "a", 50 * MS);
    give_pauses(&run, "out", &pauses);
    free(pauses.items);
    save_runs("out", run, 1);
    REPORT(0, "out");
    const char *data = file_contents("out/plots/pause-timeline-w-heap-1-mib.dat");
    assert_contains(data, "\n0.6283 987\n");
    cr_expect_lt(count_occurrences(data, "\n"), 300);
}

Test(page, sweeps_are_plotted_against_their_parameter) {
    save_runs("out", synthetic_run("t:n=8:d=1", "r:area=1K", 8 * MS), 1);
    save_runs("out", synthetic_run("t:n=2:d=1", "r:area=1K", 2 * MS), 1);
    save_runs("out", synthetic_run("t:n=2:d=1", "r:area=200", 3 * MS), 1);
    REPORT(0, "out");
    assert_contains(file_contents("out/plots/time-against-n-t-d-1-heap-1-mib.dat"),
                    "2 2000000 2000000 2000000\n8 8000000 ");
    assert_contains(file_contents("out/plots/time-against-area-r-t-n-2-d-1-heap-1-mib.dat"),
                    "200 3000000 3000000 3000000\n1024 2000000 ");
}

Test(page, no_two_collectors_share_a_marker) {
    enum {
        BUILT_IN = 17,
        ALL = BUILT_IN + PALETTE_GUESTS
    };
    series_style styles[ALL];
    palette letters = {0};
    for (size_t i = 0; i < ALL; i++) {
        const char *label = format_string("region:work-area=%zu", i);
        styles[i] = i < BUILT_IN ? numbered_style(i) : collector_style(&letters, label);
        for (size_t j = 0; j < i; j++)
            cr_assert_str_neq(styles[i].marker, styles[j].marker);
        if (i >= BUILT_IN)
            cr_assert(g_str_equal(collector_style(&letters, label).marker, styles[i].marker));
    }
}

#define RECORD(type, collector, fields)                                                            \
    "{\"format\":1,\"record\":\"" type "\",\"workload\":\"w\",\"collector\":\"" collector "\","    \
    "\"outcome\":\"ok\",\"heap_bytes\":128,\"from_the_future\":[]," fields "}\n"
#define PICTURE(live, garbage, free)                                                               \
    "{\"live\":" live ",\"garbage\":" garbage ",\"free\":" free                                    \
    ",\"waste\":[0,0],\"reserve\":[0,0],\"tables\":[0,0]}"

Test(page, the_other_kinds_of_record_appear) {
    skip_without("gnuplot");
    put_file("out/minheap.jsonl",
             RECORD("minheap", "a", "\"min_heap_bytes\":4096,\"hole_bytes\":5120"));
    put_file("out/faults.jsonl", RECORD("faults", "a",
                                        "\"page_words\":8,\"curve\":[[1,77],[9,0]],"
                                        "\"address_map\":{\"points\":[[5,3.5,1]]}"));
    put_file("out/cache.jsonl",
             RECORD("cache", "a", "\"gc\":{\"d1_misses\":30},\"mutator\":{\"d1_misses\":12}"));
    put_file("out/heap_maps.jsonl",
             RECORD("heap_map", "a",
                    "\"collection\":1,\"cell_bytes\":64,\"before\":" PICTURE(
                        "[32,32]", "[32,32]", "[0,0]") ",\"after\":" PICTURE("[64,0]", "[0,0]",
                                                                             "[0,64]")));
    assert_contains(GCLAB(0, "report", "out")->output, "there is a hole");
    expect_all_drawn();
    assert_contains(file_contents("out/plots/minimum-heap-w.dat"), "\n1 0 4096 ");
    assert_contains(file_contents("out/plots/page-faults-w-pages-of-8-words.dat"), "1 77\n9 0\n");
    assert_contains(file_contents("out/plots/d1-misses-w-heap-128-b-d1-ll.dat"), "\n1 12 42 ");
    assert_contains(file_contents("out/plots/heap-map-w-heap-128-b-collection-1.dat"),
                    "live.\n0 1.42\n0 1\n128 1\n128 1.42\n\n0 2.42\n0 1.58\n64 1.58\n64 2.42\n");
}

Test(page, every_heap_map_can_be_reached) {
    enum {
        MAPS = 14
    };
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int i = 0; i < MAPS; i++) /* sizes that a title rounds to the same */
        g_string_append_printf(
            lines,
            "{\"format\":1,\"record\":\"heap_map\",\"workload\":\"w\",\"collector\":\"a\","
            "\"outcome\":\"ok\",\"heap_bytes\":%d,\"collection\":1,\"cell_bytes\":64,\"before\":%s,"
            "\"after\":%s}\n",
            (1 << 20) + 8 * i, PICTURE("[32,32]", "[32,32]", "[0,0]"),
            PICTURE("[64,0]", "[0,0]", "[0,64]"));
    put_file("out/heap_maps.jsonl", lines->str);
    skip_without("gnuplot");
    GCLAB(0, "report", "out");
    cr_expect_eq(count_files("out/plots/heap-map-*.svg"), MAPS);
    cr_expect_eq(count_occurrences(file_contents("out/index.html"), ">SVG</a>"), MAPS);
    cr_expect_eq(count_occurrences(file_contents("out/index.html"), "<svg"), 12);
}

/* Both have one pause, of nearly one length, so one marker lies on the other. */
Test(page, a_pause_over_the_limit_is_named_above_the_plot) {
    for (int64_t i = 0; i < 4; i++) {
        pause_row only = {MS, i % 2 ? MS + 1000 : MS - 1000, 0, "full", 0, 0};
        run_record run = synthetic_run("w", i % 2 ? "over" : "under", 20 * MS);
        run.heap_bytes = (1 + i / 2) * MIB;
        give_pauses(&run, "out", &(pause_list){&only, 1, 1});
        save_runs("out", run, 6);
    }
    REPORT(0, "out", "--max-pause", "1ms");
    static const char *const plots[] = {"pause-percentiles-w-heap-1-mib", "longest-pause-w"};
    for (size_t i = 0; i < G_N_ELEMENTS(plots); i++) {
        const char *script = file_contents(format_string("out/plots/%s.gp", plots[i]));
        assert_contains(script, "\"over\".': '.\"over the limit\"");
        cr_expect_eq(count_occurrences(script, "over the limit"), 2, "in the SVG and in the PDF");
    }
}
