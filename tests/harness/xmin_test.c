/* Sizes in multiples of the baseline's least heap, and sweeps of --memory. */
#include "harness/probes/heap_search.h"
#include "tests/harness/plugins.h"

#define SPIKE "scripted:garbage=5000:spike=5000"
#define LIST_OF_PAIRS "list:length=3000:rounds=4"

TestSuite(xmin, .init = enter_folder_without_plots, .fini = leave_temporary_folder);

static int64_t unit_of(const json_t *record) {
    return json_get_integer(json_object_get(record, "xmin"), "bytes");
}

static bool is_ok(const json_t *record) {
    return g_str_equal(json_get_string(record, "outcome"), "ok");
}

Test(xmin, is_the_least_heap_of_the_baseline_and_takes_no_profile) {
    const json_t *exact =
        only_record(GCLAB(0, "minheap", LOAD_SCRIPTED, SPIKE, "-ccheney", "--json"));
    const command_result *runs =
        GCLAB(0, "compare", LOAD_SCRIPTED, SPIKE, "-cmorris,cheney", "--baseline=cheney",
              "--heap=0.98xmin,1xmin,2.5XMIN", "--runs=1", "--json");
    cr_assert_eq(runs->records.count, 6);
    EACH_IN(run, runs->records) {
        double multiple = json_get_real(json_object_get(run, "xmin"), "multiple");
        double unit = (double)unit_of(run);
        cr_expect_float_eq(unit / json_get_real(exact, "min_heap_bytes"), 1, 0.01);
        cr_expect_float_eq(json_get_real(run, "heap_bytes"), multiple * unit, 8);
        cr_expect_eq(is_ok(run), multiple >= 1 ||
                                     g_str_equal(json_get_string(run, "collector_name"), "morris"));
        cr_expect_eq(json_get_integer(run, "peak_live_bytes"), ABSENT);
    }
}

Test(xmin, in_run_is_that_of_its_own_collector) {
    const json_t *copying = only_record(GCLAB(0, "run", LIST_OF_PAIRS, "--heap=1xmin", "--json"));
    const json_t *sliding =
        only_record(GCLAB(0, "run", LIST_OF_PAIRS, "-cmorris", "--heap=1xmin", "--json"));
    cr_expect_gt(unit_of(copying), 3 * unit_of(sliding) / 2);
    assert_contains(GCLAB(2, "run", LIST_OF_PAIRS, "--heap=0xmin")->errors, "2.5xmin");
    assert_contains(GCLAB(2, "compare", LIST_OF_PAIRS, "--heap=1x..6xmin")->errors, "one kind");
}

static json_t *saved_search(void) {
    json_t *record = json_loads(file_contents("o/xmin.jsonl"), 0, NULL);
    cr_assert(record, "there should be one search");
    return record;
}

static void replace_search(json_t *record) {
    g_autofree char *line = json_dumps(record, JSON_COMPACT);
    put_file("o/xmin.jsonl", format_string("%s\n", line));
}

static int64_t unit_in_folder(const char *flag) {
    return unit_of(
        only_record(GCLAB(0, "run", LIST_OF_PAIRS, "--heap=2xmin", "--out=o", flag, "--json")));
}

Test(xmin, is_taken_from_the_folder_but_never_from_half_a_search) {
    int64_t least = unit_in_folder("--rate=5");
    g_autoptr(json_t) record = saved_search();
    json_set(record, "min_heap_bytes", least + 800);
    replace_search(record);
    cr_expect_eq(unit_in_folder("--timeout=20s"), least + 800);

    json_t *tried = json_object_get(record, "tried");
    while (json_array_size(tried) > 1)
        json_array_remove(tried, 1);
    json_set(record, "min_heap_bytes", (int64_t)json_number_at(json_array_get(tried, 0), 0));
    json_object_set_new(record, "unfinished", json_true());
    replace_search(record);
    assert_lacks(GCLAB(0, "report", "o")->output, "least memory");
    cr_expect_eq(unit_in_folder("--timeout=20s"), least);
    assert_contains(GCLAB(0, "report", "o")->output, "least memory");
}

Test(xmin, an_answer_that_depends_on_timing_must_finish_again) {
    g_autofree heap_try *tries = NULL;
    heap_search search = {.floor = 8000, .ceiling = 1 << 20, .finishes = 3};
    for (uint64_t bytes; (bytes = next_heap_to_try(&search));)
        LIST_PUSH(search.tries, (heap_try){bytes, bytes >= 10000 ? TRY_FINISHED : TRY_TOO_SMALL});
    tries = search.tries.items;
    uint64_t least = heap_search_findings(&search).smallest;
    size_t finishes = 0;
    for (size_t i = 0; i < search.tries.count; i++)
        finishes += tries[i].bytes == least;
    cr_expect(least >= 10000 && least <= 10100);
    cr_expect_eq(finishes, 3);
    cr_expect_leq(search.tries.count, 11);
}

Test(xmin, a_baseline_that_cannot_run_the_program_ends_the_command) {
    put_file("a.js", "for (;;) throw new Error('no');");
    assert_lacks(GCLAB(2, "compare", "a.js", "-ccheney,immix", "--heap=2xmin")->errors, "1xmin of");
}

Test(xmin, of_memory_is_one_that_the_baseline_just_fits) {
    put_file("a.js", "var a = []; for (var i = 0; i < 3000; i++) a.push([i]); print(a.length);");
    GCLAB(0, "compare", "a.js", "-cmark-sweep,cheney", "--memory=1xmin,3xmin", "--runs=1",
          "--out=o");
    const command_result *report = GCLAB(0, "report", "o", "--json");
    cr_assert_eq(report->records.count, 4);
    const json_t *tight = report->records.items[0];
    cr_expect_eq(json_get_integer(tight, "memory_bytes"), unit_of(tight));
    cr_expect_lt(json_get_integer(tight, "heap_bytes"), unit_of(tight));
    for (size_t i = 0; i < 4; i++)
        cr_expect_eq(json_get_bool(report->records.items[i], "fits"), i != 1, "row %zu", i);
    cr_expect(!path_exists("o/trials.jsonl"));
}

Test(xmin, of_memory_does_not_multiply_what_the_runtime_holds) {
    put_file("a.js", "var a = []; for (var i = 0; i < 3000; i++) a.push([i]); print(a.length);");
    const json_t *run = only_record(GCLAB(0, "run", "a.js", "--memory=3xmin", "--json"));
    int64_t runtime = json_get_integer(run, "runtime_bytes");
    cr_assert_gt(runtime, 1000);
    cr_expect_float_eq(json_get_real(run, "memory_bytes"),
                       (double)(runtime + 3 * (unit_of(run) - runtime)), 8);
}

Test(xmin, jobs_each_have_one_workload_and_merge_to_the_same_sizes) {
#define COMMAND                                                                                    \
    "compare", LIST_OF_PAIRS, "tree:depth=9:rounds=4", "-cmorris,cheney", "--heap=1xmin,3xmin",    \
        "--runs=1"
    GCLAB(0, COMMAND, "--out=farm", "--emit-jobs=jobs");
    cr_assert_eq(count_occurrences(file_contents("jobs"), "\n"), 2);
    PROGRAM(0, "sh", "jobs");
    GCLAB(0, COMMAND, "--out=here");
    const command_result *farm = GCLAB(0, "report", "farm", "--json"),
                         *here = GCLAB(0, "report", "here", "--json");
    cr_assert(farm->records.count == 8 && here->records.count == 8);
    for (size_t i = 0; i < 8; i++) {
        const json_t *a = farm->records.items[i], *b = here->records.items[i];
        cr_expect(json_equal(json_object_get(a, "xmin"), json_object_get(b, "xmin")));
        cr_expect_eq(json_is_null(json_object_get(a, "geomean")), i % 4 == 1);
        cr_expect_eq(json_is_null(json_object_get(b, "geomean")), i % 4 == 1);
    }
}
