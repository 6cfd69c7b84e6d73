/* Means over multiples of the least heap and of memory, and one rate for a workload's runs. */
#include "harness/store/rates.h"
#include "harness/store/store.h"
#include "tests/report/synthetic.h"

TestSuite(sizes, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* It ran out of memory if `total_ns` is 0. */
static void save_at(const char *workload, const char *collector, xmin_summary xmin,
                    int64_t total_ns) {
    run_record run = total_ns ? synthetic_run(workload, collector, total_ns)
                              : synthetic_failure(workload, collector, OUTCOME_OUT_OF_MEMORY);
    run.xmin = xmin;
    run.heap_bytes = (int64_t)(xmin.multiple * (double)xmin.bytes);
    save_runs("out", run, total_ns ? 6 : 1);
}

static void save_pair(const char *workload, xmin_summary xmin, int64_t rival_ns) {
    save_at(workload, "immix", xmin, 100 * MS);
    save_at(workload, "cheney", xmin, rival_ns);
}

static void expect_mean(const command_result *report, size_t row, double ratio) {
    const json_t *mean = json_object_get(report->records.items[row], "geomean");
    cr_expect_eq(json_is_null(mean), isnan(ratio) != 0, "row %zu", row);
    if (isnan(ratio))
        return;
    cr_expect_float_eq(json_get_real(mean, "ratio"), ratio, 0.01, "row %zu", row);
    cr_expect_eq(json_get_integer(mean, "workloads"), 2, "row %zu", row);
}

Test(sizes, a_failure_at_one_multiple_costs_only_that_collector_that_mean) {
    save_pair("a", (xmin_summary){1, MIB, "immix"}, 50 * MS);
    save_pair("b", (xmin_summary){1, 7 * MIB, "immix"}, 0);
    expect_mean(REPORT(0, "out", "--json"), 0, 1);
    save_pair("a", (xmin_summary){2, MIB, "immix"}, 200 * MS);
    save_pair("b", (xmin_summary){2, 7 * MIB, "immix"}, 800 * MS);
    const command_result *report = REPORT(0, "out", "--json");
    const double means[] = {1, NAN, 1, 4};
    for (size_t i = 0; i < 8; i++)
        expect_mean(report, i, means[i % 4]);
    assert_contains(REPORT(0, "out")->output, "cheney at 1xmin (out-of-memory on b)");
}

/* Even where the heaps are equal. */
Test(sizes, multiples_of_different_least_heaps_are_never_pooled) {
    const xmin_summary units[] = {{2, MIB, "immix"}, {2, MIB, "cheney"}, {2, 2 * MIB, "immix"}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        save_pair("a", units[i], (int64_t)(i + 2) * 100 * MS);
        save_pair("b", units[i], (int64_t)(i + 2) * 100 * MS);
    }
    const command_result *report = REPORT(0, "out", "--json");
    cr_assert_eq(report->records.count, 12);
    size_t counts[5] = {0};
    for (size_t i = 1; i < 12; i += 2) {
        double ratio = json_get_real(report->records.items[i], "ratio");
        expect_mean(report, i, ratio);
        counts[lround(ratio)]++;
    }
    cr_expect(counts[2] == 2 && counts[3] == 2 && counts[4] == 2);
}

Test(sizes, a_collector_that_finishes_over_its_memory_has_no_mean) {
    for (int i = 0; i < 4; i++) {
        run_record run = synthetic_run(i / 2 ? "b" : "a", i % 2 ? "cheney" : "immix", 100 * MS);
        run.xmin = (xmin_summary){1, 2 * MIB, "immix"};
        run.memory_bytes = 2 * MIB;
        run.overhead_bytes.outside = i == 3 ? 2 * MIB : 0;
        save_runs("out", run, 6);
    }
    const command_result *report = REPORT(0, "out", "--json");
    expect_mean(report, 0, 1);
    expect_mean(report, 1, NAN);
}

Test(sizes, a_collector_over_its_memory_is_not_the_fastest) {
    for (int i = 0; i < 4; i++) {
        run_record run = synthetic_run("a", i % 2 ? "cheney" : "immix", i % 2 ? 50 * MS : 100 * MS);
        run.memory_bytes = (2 + i / 2) * MIB;
        run.overhead_bytes.outside = i % 2 ? 3 * MIB : 0;
        save_runs("out", run, 6);
    }
    const char *shown = REPORT(0, "out")->output;
    assert_contains(shown, "! 0.500");
    assert_lacks(shown, "*!");
}

/* `base` thrashes at 1xmin, and `idle` does not collect `a` at 4xmin. */
static void save_evaluation(size_t workloads) {
    for (size_t i = 0; i < 6 * workloads; i++) {
        int multiple = 1 << i % 3;
        bool is_base = i % 6 < 3;
        run_record run =
            synthetic_run(format_string("%c", (int)('a' + i / 6)), is_base ? "base" : "idle",
                          is_base && multiple == 1 ? 500 * MS : 100 * MS);
        run.xmin = (xmin_summary){multiple, MIB, "base"};
        run.heap_bytes = multiple * MIB;
        if (i == 5)
            run.collections = run.pause_ns.count = run.gc_ns = 0;
        run.requests = 50;
        run.request_rate = 20000;
        run.service_ns = MS;
        run.latency_ns = (latency_summary){MS, 7 * MS, 7 * MS, 7 * MS};
        save_runs("out", run, 6);
    }
}

Test(sizes, a_paper_is_based_on_twice_the_least_heap_and_says_what_was_not_measured) {
    save_evaluation(2);
    assert_contains(strstr(REPORT(0, "out")->output, "Geometric mean"), "? 1.00");
    const char *paper = file_contents("out/gclab-report.tex");
    assert_contains(paper, "relative to base with heap 2xmin");
    assert_contains(paper, "In 1 of the 12 cases, the heap was never collected");
    assert_contains(paper, "Latency is the longest request latency");
}

Test(sizes, the_terminal_shows_only_the_means_of_many_workloads) {
    save_evaluation(7);
    const char *shown = REPORT(0, "out")->output;
    cr_assert(g_str_has_prefix(shown, "Geometric mean over 7 of 7"), "%s", shown);
    assert_lacks(shown, "best time");
}

/* At each rate, its longest latency is that many microseconds. */
static void save_serving(const char *collector, int64_t heap_bytes, int64_t request_ns) {
    run_record run = synthetic_run("a", collector, 100 * request_ns);
    run.heap_bytes = heap_bytes;
    run.requests = 100;
    run.service_ns = 100 * request_ns;
    run.rate_chosen = true;
    g_autofree rate_list ladder = rate_ladder((double)request_ns);
    EACH(rate, ladder) {
        run.request_rate = *rate;
        run.latency_ns = (latency_summary){1, 2, 3, (int64_t)(1000 * *rate)};
        keep_latency_at_rate(&run);
    }
    move_to_rate(&run, comfortable_rate((double)request_ns));
    save_runs("out", run, 6);
}

Test(sizes, one_rate_suits_the_fastest_row_and_decides_no_verdict) {
    save_serving("immix", MIB, 30 * MS);
    save_serving("cheney", MIB, 2 * MS);
    save_serving("immix", 2 * MIB, 2 * MS);
    save_serving("cheney", 2 * MIB, MS);
    const command_result *report = REPORT(0, "out", "--max-latency=1s", "--json");
    cr_assert_eq(report->records.count, 4);
    EACH_IN(row, report->records) {
        cr_expect_eq(json_get_real(row, "request_rate"), 200);
        cr_expect_eq(json_get_real(json_object_get(row, "latency_ns"), "max"), 200000);
        cr_expect(json_is_null(json_object_get(row, "fits")));
        assert_contains(json_get_string(row, "why_not"), "--rate");
    }
    assert_contains(REPORT(0, "out")->output, "at 200 requests a second");
}

Test(sizes, cycles_have_a_geometric_mean_where_every_workload_finished) {
    const char *const collectors[] = {"immix", "cheney", "morris"};
    const int64_t cycles[][3] = {{100, 200, 100}, {1000, 8000, 0}};
    for (size_t i = 0; i < 6; i++) {
        cache_record *counts = record_create(&cache_type);
        counts->workload = counts->workload_name = i / 3 ? "b" : "a";
        counts->collector = counts->collector_name = collectors[i % 3];
        counts->heap_bytes = (int64_t)(1 + i / 3) * MIB;
        counts->xmin = (xmin_summary){2, counts->heap_bytes / 2, "immix"};
        counts->outcome = cycles[i / 3][i % 3] ? OUTCOME_OK : OUTCOME_OUT_OF_MEMORY;
        counts->gc = (cache_costs){0};
        counts->mutator = (cache_costs){.cycles = cycles[i / 3][i % 3]};
        cr_assert(make_folders("out", &(problem){0}) &&
                  record_save(&counts->head, "out", &(problem){0}));
        record_free(&counts->head);
    }
    const command_result *report = REPORT(0, "out", "--json");
    cr_expect_float_eq(json_get_real(result_for(report, "a", "cheney"), "geomean"), 4, 1e-9);
    cr_expect(json_is_null(json_object_get(result_for(report, "a", "morris"), "geomean")));
    assert_contains(REPORT(0, "out")->output, "over 2 workloads, heap 2xmin of immix");
}
