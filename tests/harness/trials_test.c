/* Verdicts on real runs: the trials, and all that --memory counts. A limit of seconds is one that
 * every pause is within, and a stall is a known amount of processor time. */
#include "tests/support/command.h"

#define AWKWARD "--load", (SOURCE_DIR "/tests/harness/plugins/awkward.c"), "-cawkward"
#define LIST_OF_32K "list:length=2000:rounds=40"

TestSuite(trials, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

#define VERDICT(...)                                                                               \
    (GCLAB(0, "compare", "--runs=1", "--out=o", __VA_ARGS__), GCLAB(0, "report", "o", "--json"))

static void skip_without_javascript(void) {
    put_file("empty.js", "");
    if (GCLAB(ANY_STATUS, "exec", "empty.js")->status)
        cr_skip_test("this build has no JavaScript");
}

Test(trials, a_collector_that_made_no_full_collection_is_made_to) {
#define ROOMY                                                                                      \
    LIST_OF_32K, "--ballast=1M", "--heap=32M", "-cgenerational,sticky,incremental,baker,none"
    GCLAB(0, "compare", ROOMY, "--runs=1", "--out=o");
    const command_result *report = GCLAB(0, "report", "o", "--max-pause=60s", "--json");
    EACH_IN(row, report->records)
        cr_expect_eq(json_is_null(json_object_get(row, "fits")),
                     !g_str_equal(json_get_string(row, "collector"), "none"));
    GCLAB(0, "compare", ROOMY, "--runs=1", "--out=o", "--max-pause=60s");
    GCLAB(0, "compare", ROOMY, "--runs=1", "--out=o", "--max-pause=60s");
    cr_expect_eq(count_occurrences(file_contents("o/trials.jsonl"), "\n"), 5);
    report = GCLAB(0, "report", "o", "--max-pause=60s", "--json");
    EACH_IN(row, report->records)
        cr_expect(json_get_bool(row, "fits"), "%s", json_get_string(row, "why_not"));
    report = GCLAB(0, "report", "o", "--max-pause=1ns", "--json");
    assert_contains(
        json_get_string(record_with(report, "collector_name", "incremental"), "why_not"),
        "at the peak");
}

Test(trials, the_collection_comes_where_it_is_asked_for) {
    const json_t *answer =
        only_record(PROGRAM(0, "sh", "-c",
                            ("\"$0\" --probe=trial --workload=list:length=1000:rounds=1 "
                             "--heap=1048576 --question='{\"collect_at\":[8000]}'"),
                            RUNNER_PATH, "--json"));
    const json_t *findings = json_object_get(answer, "findings");
    cr_expect_eq(json_get_integer(findings, "traced_objects"), 500);
    cr_expect_eq(json_array_size(json_object_get(findings, "whole_pauses")), 1);
}

/* A stand-in for the runners shows what each trial is asked. */
Test(trials, it_aims_at_the_most_objects_the_most_bytes_and_the_busiest_request) {
    skip_without_javascript();
    put_file(
        "a.js",
        "for (var i = 0, a = null; i < 20000; i++) a = {n: a};"
        "for (i = 0; i < 20000; i++) t = {x: i};"
        "for (a = null, i = 0; i < 20000; i++) t = {x: i};"
        "for (i = 0; i < 50; i++) { markRequest(); t = new Array(i == 40 ? 100 : 2).join('ab'); }"
        "markRequest(); console.log(new Array(1500000).join('x').length);");
    PROGRAM(0, "cp", GCLAB_PATH, ".");
    put_file("gclab-runner", format_string("#!/bin/sh\necho \"$@\" >>asked\nexec %s \"$@\"\n",
                                           shell_word(RUNNER_PATH)));
    PROGRAM(0, "chmod", "+x", "gclab-runner");
    PROGRAM(0, "./gclab", "compare", "a.js", "-cimmix", "--heap=64M", "--runs=1",
            "--max-latency=60s");
    const char *key = "\"collect_at\":[",
               *asked = strstr(file_contents("asked"), key) + strlen(key);
    char *rest;
    int64_t objects_at = strtoll(asked, &rest, 10), bytes_at = strtoll(rest + 1, NULL, 10);
    int64_t request_at = strtoll(g_strrstr(asked, key) + strlen(key), NULL, 10);
    cr_expect(objects_at > 400000 && objects_at < request_at * 3 / 4, "%s", asked);
    cr_expect(request_at > 1200000 && bytes_at > request_at + 1500000, "%s", asked);
}

Test(trials, a_stall_that_the_collector_does_not_announce_is_seen) {
    setenv("CFLAGS", "-DSTALL_NS=20000000", true);
    const json_t *row =
        only_record(VERDICT("list:length=10:rounds=1", AWKWARD, "--heap=1M", "--max-pause=19ms"));
    cr_expect(json_is_false(json_object_get(row, "fits")));
    assert_contains(json_get_string(row, "why_not"), "stall");
}

Test(trials, a_long_copy_in_the_load_barrier_is_a_pause) {
    skip_without_javascript();
    put_file("a.js", "var d = {t: []}, s = 0;"
                     "for (var i = 0; i < 20000; i++) d.t.push(i);"
                     "for (i = 0; i < 3000; i++) d = {next: d};"
                     "for (i = 0; i < 600; i++) {"
                     "  for (var j = 0; j < 100; j++) junk = {x: j};"
                     "  s += (function (e) { while (e.next) e = e.next; return e.t[i]; })(d);"
                     "} console.log(s);");
    const json_t *run = only_record(
        GCLAB(0, "run", "a.js", "-cbaker:step=64", "--heap=3M", "--pauses=p.csv", "--json"));
    assert_contains(file_contents("p.csv"), ",stall,");
    cr_expect_geq(json_get_integer(run, "max_pause_words"), 20000);
}

Test(trials, memory_searches_past_a_hole) {
    setenv("CFLAGS", "-DHOLE_ABOVE=500000", true);
    const json_t *row = only_record(VERDICT(LIST_OF_32K, AWKWARD, "--memory=512K"));
    cr_expect(json_get_bool(row, "fits"), "%s", json_get_string(row, "why_not"));
    cr_expect(json_get_integer(row, "heap_bytes") <= 500000 &&
              json_get_integer(row, "heap_bytes") > 480000);
}

Test(trials, a_heap_that_depends_on_timing_has_a_margin) {
    int64_t least[2];
    for (int varies = 0; varies < 2; varies++) {
        setenv("CFLAGS", varies ? "-DNEEDS=GC_NEEDS_CLOCK" : "", true);
        least[varies] = json_get_integer(
            only_record(GCLAB(0, "minheap", "list:length=2000:rounds=1", AWKWARD, "--json")),
            "min_heap_bytes");
    }
    cr_expect_float_eq((double)least[0] / (double)least[1], 0.95, 0.01);
    const json_t *row = only_record(VERDICT("list:length=2000:rounds=1", AWKWARD, "--memory",
                                            exact_size((uint64_t)least[0] * 103 / 100)));
    assert_contains(json_get_string(row, "why_not"), "no margin");
}

static int64_t runtime_bytes(const char *file, const char *source) {
    put_file(file, source);
    return json_get_integer(only_record(GCLAB(0, "run", file, "--heap=32M", "--json")),
                            "runtime_bytes");
}

Test(trials, memory_counts_code_stacks_and_matching) {
    skip_without_javascript();
    cr_expect_lt(runtime_bytes("a.js", "console.log(1)"), 32 << 10);
    cr_expect_gt(
        runtime_bytes("a.js",
                      "for (var i = 0, r = []; i < 2000; i++) r.push(new Function('return ' + i))"),
        2000 * 200);
    cr_expect_gt(runtime_bytes("a.js", "(function f(n) { return n && 1 + f(n - 1); })(9000)"),
                 9000 * 48);
    cr_expect_gt(
        runtime_bytes("a.js",
                      "(function f(n) { return n && [0].map(function () { f(n - 1); }); })(500)"),
        500 * 300);
    cr_expect_gt(
        runtime_bytes("a.lisp", "(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 9000)"),
        9000 * 8);
    cr_expect_gt(
        runtime_bytes("a.js", "console.log(/^(?:ab?|b.|.)*$/.test(new Array(30000).join('ab.')))"),
        1 << 20);
    const json_t *row = only_record(VERDICT("a.js", "-cimmix", "--memory=1M"));
    assert_contains(json_get_string(row, "why_not"), "the runtime holds");
}

Test(trials, latency_is_the_targets) {
#define SERVER "server:requests=300:entries=100", "-ccheney", "--heap=1M", "--rate=1"
    cr_expect(json_get_bool(only_record(VERDICT(SERVER, "--max-latency=60s")), "fits"));
    const json_t *row = only_record(VERDICT(SERVER, "--max-latency=1ms", "--slowdown=100000"));
    cr_expect(json_is_false(json_object_get(row, "fits")));
    cr_expect_eq(count_occurrences(file_contents("o/runs.jsonl"), "\"latency_slowdown\":100000"),
                 1);
}
