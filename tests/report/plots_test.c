/* What the plots of a comparison draw, as their data files and scripts say. */
#include <math.h>

#include "harness/report/document/plot_data.h"
#include "harness/store/store.h"
#include "tests/report/synthetic.h"
#include "tests/support/browser.h"

TestSuite(plots, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const char *plot_file(const char *name) {
    const char *path = path_join("out/plots", name);
    const char *contents = file_contents(path);
    return contents;
}

static run_record run_in(double multiple, const char *workload, const char *collector, int64_t ms) {
    run_record run = synthetic_run(workload, collector, ms * MS);
    run.heap_multiple = multiple;
    run.peak_live_bytes = MIB;
    run.heap_bytes = (int64_t)(multiple * (double)MIB);
    return run;
}

/* The machine halves its speed after six rounds, when b is settled and the larger heap is done. */
Test(plots, times_follow_the_ratios_within_rounds) {
    for (int round = 1; round <= 13; round++) {
        save_round(run_in(2, "w", "a", round <= 6 ? 10 : 20), round);
        if (round > 6)
            continue;
        save_round(run_in(2, "w", "b", 15), round);
        save_round(run_in(4, "w", "a", 5), round);
        save_round(run_in(4, "w", "b", 6), round);
    }
    REPORT(0, "out");
    const char *data = plot_file("time-w.dat");
    assert_contains(data, "a.\n2 20000000 20000000 20000000\n4 10000000 ");
    assert_contains(data, "b.\n2 30000000 30000000 30000000\n4 12000000 ");
}

Test(plots, means_and_overheads_are_drawn_against_ticks_at_the_heaps) {
    static const double multiples[] = {6, 1.5, 1.53125};
    for (size_t h = 0; h < G_N_ELEMENTS(multiples); h++) {
        save_runs("out", run_in(multiples[h], "v", "a", 90), 1);
        save_runs("out", run_in(multiples[h], "v", "b", h ? 180 : 90), 1);
        save_runs("out", run_in(multiples[h], "w", "a", 90), 1);
        save_runs("out", run_in(multiples[h], "w", "b", h ? 720 : 90), 1);
    }
    REPORT(0, "out");
    assert_contains(plot_file("geometric-mean-against-heap-size-2-workloads.dat"),
                    "b.\n1.5 4 4 4\n1.53125 4 4 4\n6 1 ");
    assert_contains(plot_file("lower-bound-overhead-v.dat"), "b.\n1.5 1.22222222222 ");
    assert_contains(plot_file("mean-lower-bound-overhead-2-workloads.dat"),
                    "b.\n1.5 3.44444444444 ");
    assert_contains(plot_file("time-w.gp"), "set xtics (\"1.5x\" 1.5, \"\" 1.53125, \"6x\" 6)");
}

/* 1,000 minor pauses of 1 to 1,000 ns, of which one is interrupted in each run, and two major ones.
 */
static void save_generations(int round) {
    pause_list pauses = {0};
    for (int64_t i = 1; i <= 1000; i++)
        LIST_PUSH(pauses, (pause_row){10000 * i, i == round ? 9000 : i, 0, "partial", 500 + i, i});
    LIST_PUSH(pauses, (pause_row){20 * MS, 3 * MS, 0, "full", 7000, 3000});
    LIST_PUSH(pauses, (pause_row){30 * MS, 2 * MS, 0, "full", 8000, 4000});
    run_record run = synthetic_run("w", "a", 40 * MS);
    run.heap_bytes = round; /* which names its file */
    give_pauses(&run, "out", &pauses);
    run.heap_bytes = MIB;
    save_round(run, round);
    free(pauses.items);
}

Test(plots, minor_and_major_pauses_have_curves_that_end_where_the_pauses_do) {
    for (int round = 1; round <= 3; round++)
        save_generations(round);
    REPORT(0, "out");
    const char *data = plot_file("pause-percentiles-w-heap-1-mib.dat");
    assert_contains(data, "a, major.\n1 2000000\n2 3000000\n\n\n# Series: a, minor.\n1 1\n");
    cr_expect(g_str_has_suffix(data, "\n500 999\n1000 1000\n"), "%s", data);
    cr_expect_lt(count_occurrences(data, "\n"), 150);
    assert_contains(plot_file("pause-percentiles-w-heap-1-mib.gp"), "\"99.9%%\" 1000)");
}

Test(plots, a_pause_of_an_unknown_kind_is_not_taken_for_a_major_one) {
    pause_row rows[] = {{0, 5, 0, "full", 0, 0}, {10, 7, 0, "Partial", 0, 0}};
    run_record run = synthetic_run("w", "a", MS);
    give_pauses(&run, "out", &(pause_list){rows, 2, 2});
    save_runs("out", run, 1);
    REPORT(0, "out");
    assert_contains(plot_file("pause-percentiles-w-heap-1-mib.dat"),
                    "a, major.\n1 5\n\n\n# Series: a, other.\n1 7\n");
}

Test(plots, memory_in_use_keeps_its_extremes_and_needs_its_columns) {
    save_generations(1);
    REPORT(0, "out");
    const char *data = plot_file("memory-in-use-w-heap-1-mib.dat");
    assert_contains(data,
                    "\n0.25 1500\n0.250025 1000\n0.5 7000\n0.575 3000\n0.75 8000\n0.8 4000\n");
    cr_expect_lt(count_occurrences(data, "\n"), 100);

    remove_tree("out");
    run_record run = synthetic_run("w", "a", 40 * MS);
    give_pauses(&run, "out", &(pause_list){&(pause_row){.length_ns = 5}, 1, 1});
    save_runs("out", run, 1);
    put_file("out/a-1048576.csv", "start_ns,length_ns,words,kind\n0,5,0,full\n");
    REPORT(0, "out");
    assert_contains(plot_file("pause-percentiles-w-heap-1-mib.dat"), "a.\n1 5\n");
    cr_expect(!path_exists("out/plots/memory-in-use-w-heap-1-mib.dat"));
    put_file("out/a-1048576.csv",
             "start_ns,length_ns,words,kind,used_before_bytes,used_after_bytes\n0,5,0,full,9\n");
    assert_contains(REPORT(0, "out")->errors, "a-1048576.csv:2: expected the bytes in use");
}

Test(plots, a_real_run_keeps_the_heap_in_use_around_each_pause) {
    GCLAB(0, "run", "list:length=1000:rounds=50", "-c", "cheney", "--heap", "128K", "--pauses",
          "p.csv");
    pause_list pauses = {0};
    problem why;
    cr_assert(pauses_read("p.csv", &pauses, &why) && pauses.count > 0);
    for (const pause_row *row = pauses.items; row < pauses.items + pauses.count; row++) {
        cr_expect_eq(row->used_before_bytes, 128 << 10);
        cr_expect_geq(row->used_after_bytes, (64 << 10) + 16000);
        cr_expect_leq(row->used_after_bytes, (64 << 10) + 32000);
    }
    free(pauses.items);
}

static void save_server(const char *curve, int round) {
    problem why;
    run_record run = synthetic_run("w", "a", 40 * MS);
    json_decref(run.latency_curve);
    run.latency_curve = json_parse(curve, strlen(curve), &why);
    run.requests = 100;
    run.request_rate = 25000;
    save_round(run, round);
}

Test(plots, latency_is_the_median_at_each_share) {
    save_server("[[0, 10], [0.5, 20], [0.99, 900]]", 1);
    save_server("[[0, 30], [0.5, 40], [0.99, 700]]", 2);
    save_server("[[0, 20], [0.5, 90], [0.99, 800], [1, 999]]", 3);
    REPORT(0, "out");
    const char *data = plot_file("request-latency-w-rate-25000-heap-1-mib.dat");
    assert_contains(data, "Request latency: 25,000 a second, w");
    cr_expect(g_str_has_suffix(data, "a.\n1 20\n2 40\n100 800\n"), "%s", data);
}

Test(plots, a_malformed_latency_curve_is_refused) {
    static const char *const curves[] = {"7",
                                         "{\"a\": [0, 1]}",
                                         "[0.5]",
                                         "[[0.5]]",
                                         "[[0.5, \"1\"]]",
                                         "[[0.9, 1], [0.5, 2]]",
                                         "[[0.5, 2], [0.9, 1]]",
                                         "[[99, 1]]",
                                         "[[-1, 1]]"};
    for (size_t i = 0; i < G_N_ELEMENTS(curves); i++) {
        remove_tree("out");
        save_server(curves[i], 1);
        assert_contains(REPORT(2, "out")->errors, "\"latency_curve\"");
    }
}

static void save_breakdown(const char *name) {
    run_record run = synthetic_run("w", "a", 40 * MS);
    json_set(run.phase_ns, "mark", 3 * MS);
    json_set(run.phase_ns, name, json_of_integer(MS));
    json_set(run.between_pauses_ns, "sweep", 2 * MS);
    json_set(run.counters, name, json_of_integer(1200));
    json_set(run.counters, "never", json_of_integer(0));
    save_runs("out", run, 1);
}

Test(plots, phases_are_stacked_and_counters_have_a_row_each) {
    save_breakdown("own");
    REPORT(0, "out");
    const char *phases = plot_file("gc-time-by-phase-w-heap-1-mib.dat");
    assert_contains(phases, "mark.\n1 0 3000000 ");
    assert_contains(phases, "own.\n1 3000000 4000000 ");
    assert_contains(phases, "sweep, between pauses.\n1 4000000 6000000 ");
    assert_contains(plot_file("counters-w-heap-1-mib.dat"),
                    "# Row 1: a, own.\n# Row 2: a, never.\n# Series: a.\n1 0 1200 NaN NaN\n2 0 0 ");
}

Test(plots, a_logarithmic_axis_has_no_bar_and_sets_zero_apart) {
    save_breakdown("own");
    REPORT(0, "out");
    const char *script = plot_file("counters-w-heap-1-mib.gp");
    assert_contains(script, "set logscale x");
    assert_lacks(script, "boxxyerror");
    double zero = strtod(strstr(script, "x_zero = ") + strlen("x_zero = "), NULL);
    const char *band = strstr(script, "from graph 0, 0 to first "),
               *tick = strstr(script, "\"0\" ");
    cr_assert(band && tick);
    double start = strtod(band + strlen("from graph 0, 0 to first "), NULL);
    cr_expect(0 < zero && zero < start && start < 1200);
    cr_expect_float_eq(strtod(tick + strlen("\"0\" "), NULL), zero, 1e-3);
}

Test(plots, a_logarithmic_axis_of_one_decade_has_ticks_to_read_it_by) {
    scale axis = {.least = 40, .greatest = 400, .least_positive = 40};
    scale_settle(&axis, (plot_axis){"", UNIT_NUMBER, true}, 9);
    static const double expected[] = {50, 70, 100, 150, 200, 300};
    cr_assert_eq(axis.ticks.count, G_N_ELEMENTS(expected));
    for (size_t i = 0; i < axis.ticks.count; i++) {
        cr_expect_float_eq(axis.ticks.items[i].at, expected[i], 1e-9);
    }
    free(axis.ticks.items);
}

Test(plots, a_phases_or_a_counters_name_stays_text) {
    skip_without("gnuplot");
    save_breakdown("'`touch ran`\n<script>");
    assert_lacks(GCLAB(0, "report", "out")->errors, "gnuplot");
    assert_contains(plot_file("counters-w-heap-1-mib.svg"), "`touch ran`");
    assert_contains(plot_file("gc-time-by-phase-w-heap-1-mib.svg"), "`touch ran`");
    cr_expect_eq(count_occurrences(file_contents("out/index.html"), "<script"), 1, "its own");
    cr_expect(!path_exists("out/plots/ran"));
}

Test(plots, cycles_are_drawn_once_against_all_their_heaps) {
    problem why;
    cr_assert(make_folders("out", &why));
    for (int64_t heaps = 1; heaps <= 3; heaps++) {
        cache_record *record = record_create(&cache_type);
        record->workload = "w", record->collector = "a";
        record->simulated_machine = DEFAULT_SIMULATED_MACHINE;
        record->heap_bytes = 1024 * heaps;
        record->gc = record->mutator = (cache_costs){.cycles = 60 / heaps};
        cr_assert(record_save(&record->head, "out", &why), "%s", why.message);
        record_free(&record->head);
    }
    REPORT(0, "out");
    assert_contains(plot_file("cycles-against-heap-size-w-d1-ll-modern.dat"),
                    "a.\n1024 120 120 120\n2048 60 60 60\n3072 40 ");
    cr_expect(!path_exists("out/plots/cycles-against-heap-size-w-d1-ll-modern-2.dat"));
}

static double colour_distance(series_style a, series_style b) {
    long one = strtol(a.colour + 1, NULL, 16), other = strtol(b.colour + 1, NULL, 16);
    double squares = 0;
    for (int shift = 0; shift < 24; shift += 8)
        squares += pow((double)((one >> shift & 255) - (other >> shift & 255)), 2);
    return sqrt(squares);
}

Test(plots, the_first_plug_ins_stand_apart_from_every_built_in_collector) {
    static const char *const labels[] = {"two-space", "mine", "parallel", "concurrent"};
    palette styles = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        series_style style = collector_style(&styles, labels[i]);
        size_t alike = 0, near = 0;
        for (size_t n = 0;
             n == 0 || !g_str_equal(numbered_style(n).marker, numbered_style(0).marker); n++) {
            alike += g_str_equal(style.marker, numbered_style(n).marker);
            near += colour_distance(style, numbered_style(n)) < 70;
        }
        cr_expect(alike == (i >= 2) && near == (i >= 2), "%s: %zu, %zu", labels[i], alike, near);
    }
}

Test(plots, the_caption_of_time_owns_up_to_a_stand_in) {
    skip_without("gnuplot");
    save_at_multiple("w", "a", 3, 10 * MS);
    save_at_multiple("w", "b", 3, 20 * MS);
    GCLAB(0, "report", "out");
    assert_lacks(file_contents("out/index.html"), "finished is the base");
    save_at_multiple("w", "a", 2, 0);
    save_at_multiple("w", "b", 2, 30 * MS);
    GCLAB(0, "report", "out");
    assert_contains(file_contents("out/index.html"), "finished is the base");
}

/* The baseline needs 3x for w, `never` finishes nothing, and v's times are twice w's. */
Test(plots, a_failure_costs_only_its_own_collector_a_mean) {
    static const char *const names[] = {"copier", "never", "sweeper", "slider"};
    static const int64_t ms[][2] = {{0, 100}, {0, 0}, {400, 200}, {600, 400}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        for (int h = 0; h < 2; h++) {
            save_at_multiple("v", names[i], h + 2, 2 * (i ? ms[i][h] : 100) * MS);
            save_at_multiple("w", names[i], h + 2, ms[i][h] * MS);
        }
    assert_contains(REPORT(0, "out")->output, "over 2 of 2 workloads\n"
                                              "collector      2x      3x\n"
                                              "copier          -  * 1.00\n"
                                              "never           -       -\n"
                                              "sweeper    * 1.00    2.00\n"
                                              "slider       1.50    4.00\n");
    const char *data = plot_file("geometric-mean-against-heap-size-2-workloads.dat");
    const char *tightest = strstr(data, "slider.\n2 ");
    cr_assert(tightest, "%s", data);
    cr_expect_float_eq(strtod(tightest + strlen("slider.\n2 "), NULL), 6, 1e-3);
    assert_contains(plot_file("geometric-mean-against-heap-size-2-workloads.gp"), "copier at 3x");
    cr_expect(path_exists("out/plots/geometric-mean-2-workloads-heap-3x.dat"));
    cr_expect(!path_exists("out/plots/geometric-mean-2-workloads-heap-2x.dat"));

    /* A script's ratios are to the baseline, so it has none at 2x. */
    assert_contains(file_contents("out/tables/geometric-means.md"), "| slider | 1.50 |");
    assert_contains(file_contents("out/tables/geometric-means.csv"), "heap 2x,slider,,,\n");
    const json_t *mean =
        json_object_get(result_for(REPORT(0, "out", "--json"), "w", "slider"), "geomean");
    cr_expect_eq(json_object_get(mean, "ratio")->type, JSON_NULL);
    cr_expect_str_eq(json_get_string(json_object_get(mean, "stand_in"), "collector"), "sweeper");
    cr_expect_float_eq(json_get_real(json_object_get(mean, "stand_in"), "ratio"), 1.5, 1e-3);
}
