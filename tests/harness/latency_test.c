/* Request latency: the queue's arithmetic, and its way from a workload's marks to the record. */
#include "harness/runner/stopwatch.h"
#include "harness/store/rates.h"
#include "tests/support/command.h"

#define SMALL_SERVER "server:requests=5000:entries=500"

TestSuite(latency, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

Test(latency, a_long_request_delays_those_behind_it) {
    run_record run;
    record_init(&run.head, &run_type);
    int64_t times[] = {1, 1, 10, 1, 1};
    add_latencies(&run, 1e9 / 2, 1, 1, times, G_N_ELEMENTS(times));
    cr_assert_arr_eq(times, ((int64_t[]){1, 1, 8, 9, 10}), sizeof times);
    cr_assert(run.requests == 5 && run.service_ns == 14);
    cr_assert(run.latency_ns.p50 == 8 && run.latency_ns.p999 == 10 && run.latency_ns.max == 10);
    record_clear(&run.head);
}

/* The second thread takes the next two, and is still busy with one of them when the last comes. */
Test(latency, a_request_goes_to_the_first_thread_that_is_free) {
    run_record run;
    record_init(&run.head, &run_type);
    int64_t times[] = {20, 1, 5, 1};
    add_latencies(&run, 1e9 / 2, 1, 2, times, G_N_ELEMENTS(times));
    cr_assert_arr_eq(times, ((int64_t[]){1, 4, 5, 20}), sizeof times);
    cr_assert_eq(run.service_ns, 27 / 2);
    record_clear(&run.head);
}

Test(latency, percentiles_are_by_nearest_rank_and_the_curve_stops_with_the_requests) {
    run_record run;
    record_init(&run.head, &run_type);
    int64_t times[2000];
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++)
        times[i] = (int64_t)(i * 7 % 2000 + 1);
    add_latencies(&run, 1, 1, 1, times, G_N_ELEMENTS(times));
    cr_assert(run.latency_ns.p50 == 1000 && run.latency_ns.p99 == 1980);
    cr_assert(run.latency_ns.p999 == 1998 && run.latency_ns.max == 2000);
    const json_t *last = json_array_get(run.latency_curve, json_array_size(run.latency_curve) - 1);
    cr_assert(json_number_value(json_array_get(last, 0)) == 0.9995 &&
              json_integer_value(json_array_get(last, 1)) == 1999);
    record_clear(&run.head);
}

static int64_t longest_latency(const json_t *run) {
    return json_get_integer(json_object_get(run, "latency_ns"), "max");
}

/* If all arrive at once, the last waits for all the others. */
Test(latency, the_rate_decides_the_queue) {
    const json_t *run =
        only_record(GCLAB(0, "run", SMALL_SERVER, "--heap=1M", "--rate=1000000000", "--json"));
    cr_assert_eq(json_get_integer(run, "requests"), 5000);
    cr_assert_eq(longest_latency(run), json_get_integer(run, "service_ns") - 4999);
    cr_assert_leq(json_get_integer(run, "service_ns"), json_get_integer(run, "total_ns"));
    assert_contains(GCLAB(2, "run", SMALL_SERVER, "--rate=0")->errors, "--rate");
}

Test(latency, a_table_has_one_rate_and_another_rate_is_another_table) {
    GCLAB(0, "compare", SMALL_SERVER, "-ccheney,immix", "--heap=1M", "--runs=1", "--out=o");
    GCLAB(0, "compare", SMALL_SERVER, "-ccheney,immix", "--heap=1M", "--runs=1", "--out=o",
          "--rate=5000");
    const command_result *report = GCLAB(0, "report", "o", "--json");
    cr_assert_eq(report->records.count, 4);
    for (size_t i = 0; i < 4; i++)
        cr_assert_eq(json_get_real(report->records.items[i], "request_rate"), i < 2 ? 20000 : 5000);
}

Test(latency, only_a_workload_that_marks_requests_has_any) {
    put_file("a.js", "markRequest(); for (var i = 0; i < 7; i++) { [i]; markRequest(); }");
    put_file("a.lisp", "(mark-request) (cons 1 2) (mark-request) (mark-request)");
    const char *const programs[] = {"a.js", "a.lisp", "list:length=10"};
    const int64_t requests[] = {7, 2, ABSENT};
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        const json_t *run = only_record(GCLAB(0, "run", programs[i], "--heap=1M", "--json"));
        cr_assert_eq(json_get_integer(run, "requests"), requests[i], "%s", programs[i]);
        cr_assert_eq(longest_latency(run) == ABSENT, requests[i] == ABSENT);
    }
}

/* On a target twice as slow, the first request holds up the second. */
Test(latency, a_slowdown_comes_before_the_queue) {
    int64_t times[] = {8, 8};
    run_record run;
    record_init(&run.head, &run_type);
    add_latencies(&run, 1e9 / 10, 2, 1, times, G_N_ELEMENTS(times));
    cr_expect_eq(run.latency_ns.max, 16 + 6);
    cr_expect_eq(run.service_ns, 32);
    record_clear(&run.head);
}

Test(latency, without_a_rate_slow_requests_get_one_that_they_can_bear) {
    const int64_t times[] = {1000000, 9000000, 1000000, 1000000};
    run_record run;
    record_init(&run.head, &run_type);
    add_latencies_at(&run, NULL, 1, 1, times, G_N_ELEMENTS(times));
    cr_expect(run.rate_chosen && run.request_rate == 100 && run.latency_ns.max == 9000000);
    cr_expect_eq(latency_at_rate(&run, 1000).p50, 9000000);
    cr_expect_eq(latency_at_rate(&run, 123).p50, ABSENT);
    record_clear(&run.head);
}

Test(latency, a_sweep_of_rates_takes_no_more_runs) {
    const command_result *shown = GCLAB(0, "compare", SMALL_SERVER, "-ccheney,immix", "--heap=1M",
                                        "--runs=1", "--out=o", "--rate=1000000000,1000..50000");
    assert_contains(shown->output, "1,700/s");
    cr_assert_eq(count_occurrences(file_contents("o/runs.jsonl"), "\n"), 2);
    const json_t *row = GCLAB(0, "report", "o", "--json")->records.items[0];
    const json_t *rates = json_object_get(row, "latency_by_rate");
    cr_assert_eq(json_array_size(rates), 9);
    const json_t *lowest = json_array_get(rates, 0), *highest = json_array_get(rates, 8);
    cr_expect_eq(json_get_real(row, "request_rate"), 1e9);
    cr_expect_eq(longest_latency(highest), json_get_integer(row, "service_ns") - 4999);
    cr_expect_lt(longest_latency(lowest), longest_latency(highest));
    assert_contains(GCLAB(2, "run", SMALL_SERVER, "--rate=1,2")->errors, "one rate");
    assert_contains(GCLAB(2, "compare", SMALL_SERVER, "--rate=9..2")->errors, "smaller to larger");
}
