#include "tests/support/command.h"

#define MICROBENCH_PATH (BUILD_DIR "/gclab-microbench")
#define MICROBENCH(status, ...)                                                                    \
    PROGRAM(status, MICROBENCH_PATH, "--benchmark_min_time=0.0001", __VA_ARGS__)
#define COMPARE_PY "/usr/share/benchmark/compare.py"

static void set_up(void) {
    enter_temporary_folder();
    const char *errors = PROGRAM(ANY_STATUS, MICROBENCH_PATH, "--help")->errors;
    if (strstr(errors, "left out"))
        cr_skip_test("%s", errors);
}

TestSuite(microbench, .init = set_up, .fini = leave_temporary_folder);

static const char *write_results(void) {
    MICROBENCH(0, "--benchmark_repetitions=2", "--benchmark_out=results.json",
               "--benchmark_filter=/(memcpy|link|generational)/(pair|old-to-young|.*depth:14)");
    return file_contents("results.json");
}

Test(microbench, its_json_is_valid_and_counts_live_bytes) {
    const char *written = write_results();
    problem why;
    json_t *results = json_parse(written, strlen(written), &why);
    cr_assert(results, "%s", why.message);
    const json_t *rows = json_object_get(results, "benchmarks");
    size_t trees = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        if (!g_str_has_prefix(json_get_string(row, "name"), "collect/") ||
            json_object_get(row, "aggregate_name"))
            continue;
        double bytes =
            json_get_real(row, "bytes_per_second") * json_get_real(row, "cpu_time") / 1e6;
        cr_expect_float_eq(bytes, 16383 * 16, 1);
        trees++;
    }
    cr_expect_eq(trees, 3 * 2);
    json_decref(results);
}

Test(microbench, its_json_loads_in_compare_py) {
    if (!path_exists(COMPARE_PY) ||
        PROGRAM(ANY_STATUS, "/usr/bin/python3", "-B", COMPARE_PY, "--help")->status != 0)
        cr_skip_test("compare.py (libbenchmark-tools, python3-scipy) is not installed");
    write_results();
    assert_contains(PROGRAM(0, "/usr/bin/python3", "-B", COMPARE_PY, "filters", "results.json",
                            "collect/memcpy", "collect/link")
                        ->output,
                    "depth:14/parent-first");
}

Test(microbench, every_layout_is_a_whole_tree) {
    const command_result *run = MICROBENCH(0, "--benchmark_filter=/cheney/arity:(.*18|1/|4/|64/)");
    cr_expect_eq(count_occurrences(run->output, "live words"), 9);
}

Test(microbench, a_loaded_collector_appears_and_its_damage_is_an_error) {
    const command_result *run = MICROBENCH(1, "--load", (PLUGIN_DIR "/scribbler.so"),
                                           "--benchmark_filter=collect/scribbler/.*depth:14");
    assert_contains(run->errors, "collect/scribbler/arity:2/depth:14/parent-first failed");
}

Test(microbench, bad_usage_is_status_2) {
    assert_contains(MICROBENCH(2, "--fast")->errors, "--fast");
    MICROBENCH(2, "--benchmark_filter=nothing");
}

Test(microbench, its_help_has_its_own_flags_and_then_the_standard_ones) {
    const char *own = strstr(MICROBENCH(0, "--help")->output, "--load FILE.so");
    cr_assert(own);
    assert_contains(own, "--benchmark_filter");
}
