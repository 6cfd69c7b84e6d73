/* The tables for collectors with threads, and for workloads that mark requests. */
#include "tests/report/synthetic.h"

TestSuite(threads, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void save_with_cpu(const char *collector, int64_t total_ns, int64_t cpu_ns) {
    run_record run = synthetic_run("w", collector, total_ns);
    run.cpu_ns = cpu_ns;
    save_runs("out", run, 6);
}

static const char *csv_heading(void) {
    const char *csv = file_contents("out/tables/summary.csv");
    return text_before(csv, "\n");
}

Test(threads, processor_time_is_shown_only_where_it_differs) {
    save_with_cpu("recursive-copy", 100 * MS, 101 * MS);
    assert_lacks(REPORT(0, "out")->output, "CPU");
    const char *before = csv_heading();
    save_with_cpu("threaded", 80 * MS, 150 * MS);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "80.0 ms  150 ms");
    assert_contains(printed, "CPU: processor time");
    expect_within_100_columns(printed);
    assert_contains(file_contents("out/index.html"), "<b>80.0 ms</b></td><td>150 ms");
    const char *after = csv_heading();
    cr_expect_str_eq(after, before);
}

static void save_with_cores(const char *collector, int64_t cores) {
    run_record run = synthetic_run("w", collector, MS);
    run.cores = cores;
    save_runs("out", run, 1);
}

Test(threads, a_note_gives_the_cores_and_runs_with_other_cores_are_kept_apart) {
    save_with_cores("cheney", 1);
    assert_lacks(REPORT(0, "out")->output, "Cores");
    save_with_cores("concurrent", 1);
    save_with_cores("mine", 4);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "Cores: 1 for concurrent and 4 for mine.");
    assert_lacks(printed, "-core");
    save_with_cores("concurrent", 2);
    printed = REPORT(0, "out")->output;
    assert_contains(printed, "\nconcurrent@1-core ");
    const command_result *report = REPORT(0, "out", "--json");
    cr_expect_eq(json_get_integer(result_for(report, "w", "concurrent@1-core"), "runs"), 1);
    cr_expect_eq(json_get_integer(result_for(report, "w", "concurrent@2-core"), "runs"), 1);
}

/* 1,000 requests. */
static void save_server(const char *collector, double rate, int64_t service_ns) {
    run_record run = synthetic_run("w", collector, service_ns);
    run.requests = 1000;
    run.request_rate = rate;
    run.service_ns = service_ns;
    run.latency_ns = (latency_summary){1000, 20000, service_ns / 100, service_ns / 50};
    save_runs("out", run, 6);
}

Test(threads, latency_comes_with_its_rate_and_any_overload) {
    save_runs("plain", synthetic_run("w", "a", MS), 1);
    assert_lacks(REPORT(0, "plain")->output, "Latency");
    cr_expect(!path_exists("plain/tables/latency.csv"));

    save_server("quick", 5000, 100 * MS);
    assert_lacks(REPORT(0, "out")->output, "--rate");
    save_server("slow", 5000, 300 * MS);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "at 5,000 requests a second\n"
                             "collector   load      p50      p99    p99.9      max\n"
                             "quick      50.0%  1.00 us  20.0 us  1.00 ms  2.00 ms\n"
                             "slow        150%  1.00 us  20.0 us  3.00 ms  6.00 ms\n");
    const char *page = file_contents("out/index.html");
    assert_contains(page, "slow could not keep up");
    assert_contains(page, "1 MiB, slow: too slow for this rate");
    assert_contains(page, "give a lower --rate");

    const command_result *report = REPORT(0, "out", "--json");
    const json_t *slow = result_for(report, "w", "slow");
    cr_expect_eq(json_get_integer(json_object_get(slow, "latency_ns"), "p999"), 3 * MS);
    cr_expect_eq(json_get_real(slow, "request_rate"), 5000);
    cr_expect(json_get_bool(slow, "overloaded"));
    cr_expect(!json_get_bool(result_for(report, "w", "quick"), "overloaded"));
}

Test(threads, each_rate_has_a_table_and_a_workload_without_requests_has_none) {
    save_server("a", 5000, 100 * MS);
    save_server("a", 2000, 100 * MS);
    run_record unmarked = synthetic_run("x", "a", MS);
    unmarked.request_rate = 2000;
    save_runs("out", unmarked, 1);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "Latency: w, rate 5000, heap 1 MiB");
    assert_contains(printed, "Latency: w, rate 2000, heap 1 MiB");
    assert_lacks(printed, "Latency: x");
}

Test(threads, a_percentile_of_too_few_is_only_for_scripts) {
    for (int64_t count = 99; count <= 100; count++) {
        run_record run = synthetic_run("w", count == 99 ? "few" : "enough", 100 * MS);
        run.pause_ns = (pause_summary){count, 1000, 2000, 2000, 7000 + 1000 * (count % 2), 9000};
        run.requests = 999;
        run.request_rate = 5000;
        run.service_ns = 100 * MS;
        run.latency_ns = (latency_summary){1000, 20000, 30000, 40000};
        save_runs("out", run, 1);
    }
    assert_contains(REPORT(0, "out")->output, "20.0 us      -  40.0 us");
    assert_contains(file_contents("out/tables/pauses.md"), "| 2.00 us | - | 9.00 us |");
    assert_contains(file_contents("out/tables/pauses.md"), "| 2.00 us | 7.00 us | 9.00 us |");
    assert_contains(file_contents("out/tables/pauses.csv"), ",2000,8000,9000,");
    const json_t *few = result_for(REPORT(0, "out", "--json"), "w", "few");
    cr_expect_eq(json_get_integer(json_object_get(few, "pause_ns"), "p99"), 8000);

    const char *printed = GCLAB(0, "run", "tree:depth=8:rounds=20", "--heap", "64K")->output;
    assert_contains(printed, "median");
    assert_lacks(printed, "p99");
}

Test(threads, a_rate_without_requests_is_warned_of_and_in_no_title) {
    static const char unused[] = "--rate had no effect";
    assert_contains(GCLAB(0, "run", "list:length=10", "--rate", "500")->errors, unused);
    assert_lacks(GCLAB(0, "run", "list:length=10")->errors, unused);
    assert_lacks(GCLAB(0, "run", "server:requests=10:entries=10", "--rate", "500")->errors, unused);
    const command_result *compared =
        GCLAB(0, "compare", "list:length=10", "-c", "cheney", "--runs", "1", "--rate", "500");
    assert_contains(compared->errors, unused);
    assert_lacks(compared->output, "rate 500");
}
