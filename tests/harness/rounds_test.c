/* How compare spends its runs: cores, heats, precision, the budget and cutting off. */
#include "harness/run/experiment.h"
#include <unistd.h>

#include "tests/harness/plugins.h"

#define SMALL_LIST "list:length=1000:rounds=20"
#define IN_128K "compare", SMALL_LIST, "--heap", "128K"

TestSuite(rounds, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static size_t runs_of(const command_result *runs, const char *collector) {
    size_t count = 0;
    for (size_t i = 0; i < runs->records.count; i++)
        count += g_str_equal(json_get_string(runs->records.items[i], "collector_name"), collector);
    return count;
}

Test(rounds, every_rival_runs_once_and_within_two_turns_of_the_reference) {
    size_t entrants[40];
    for (size_t i = 0; i < G_N_ELEMENTS(entrants); i++)
        entrants[i] = i;
    for (size_t count = 6; count <= G_N_ELEMENTS(entrants); count++) {
        turn_list turns =
            plan_round(entrants, count, (round_style){.in_parts = true, .seed = count});
        size_t seen[G_N_ELEMENTS(entrants)] = {0};
        for (size_t i = 0; i < turns.count; i++) {
            bool is_near = false;
            for (size_t k = i < 2 ? 0 : i - 2; k <= i + 2 && k < turns.count; k++)
                is_near |= turns.items[k].who == 0 && turns.items[k].part == turns.items[i].part;
            cr_assert(is_near, "turn %zu of %zu entrants", i, count);
            seen[turns.items[i].who]++;
        }
        for (size_t i = 1; i < count; i++)
            cr_assert_eq(seen[i], 1);
        cr_assert_eq(seen[0], (count + 2) / 4);
        free(turns.items);
    }
}

Test(rounds, all_runs_are_kept_to_one_core) {
    const command_result *runs = GCLAB(0, "compare", LOAD_SCRIPTED, "scripted:answer=cores", "-c",
                                       "cheney,link", "--heap", "64K", "--runs", "3", "--json");
    for (size_t i = 0; i < runs->records.count; i++) {
        cr_expect_eq(json_get_integer(runs->records.items[i], "result"), 1);
        cr_expect_geq(json_get_integer(runs->records.items[i], "core"), 0);
        cr_expect_eq(json_get_integer(runs->records.items[i], "core"),
                     json_get_integer(runs->records.items[0], "core"));
    }
}

Test(rounds, a_loose_precision_ends_them_at_ten_and_a_finished_folder_needs_no_more) {
#define LOOSE                                                                                      \
    IN_128K, "-c", "cheney,link", "--precision", "100%", "--budget", "1h", "--out", "o", "--json"
    const command_result *runs = GCLAB(0, LOOSE);
    cr_expect_geq(runs_of(runs, "link"), 10);
    cr_expect_eq(runs_of(runs, "cheney"), runs_of(runs, "link"));
    assert_contains(runs->errors, "the precision was reached");
    cr_expect_eq(GCLAB(0, LOOSE)->records.count, runs->records.count);

    /* A newcomer gets rounds of its own with the baseline, and the settled one gets none. */
    const command_result *more = GCLAB(0, LOOSE, "-c", "morris");
    cr_expect_eq(runs_of(more, "link"), runs_of(runs, "link"));
    cr_expect_eq(runs_of(more, "cheney"), runs_of(runs, "cheney") + runs_of(more, "morris"));
    cr_expect(json_get_bool(
        record_with(GCLAB(0, "report", "o", "--json"), "collector_name", "morris"), "paired"));
}

Test(rounds, a_spent_budget_ends_them_at_six_and_warns_of_the_precision_missed) {
    const command_result *runs = GCLAB(0, IN_128K, "-c", "cheney,link,none", "--precision",
                                       "0.0001%", "--budget", "1ns", "--json");
    cr_expect_eq(runs_of(runs, "link"), 6);
    cr_expect_eq(runs_of(runs, "none"), 1); /* which runs out of memory */
    assert_contains(runs->errors, "the budget of 1 ns was spent after 6 rounds");
    assert_contains(runs->errors, "too noisy");
    cr_expect_eq(GCLAB(0, IN_128K, "-c", "papers", "--runs", "7", "--budget", "1ns", "--json")
                     ->records.count,
                 7 * 12);
}

Test(rounds, runs_added_later_are_not_paired_and_the_table_says_so) {
    GCLAB(0, IN_128K, "-c", "cheney", "--runs", "6", "--out", "o");
    assert_contains(GCLAB(0, IN_128K, "-c", "cheney,link", "--runs", "6", "--out", "o")->output,
                    "not interleaved");
    cr_expect(!json_get_bool(
        record_with(GCLAB(0, "report", "o", "--json"), "collector_name", "link"), "paired"));
}

Test(rounds, a_run_that_sleeps_has_little_processor_time_and_is_warned_of) {
    const command_result *runs = GCLAB(0, "compare", LOAD_UNRULY, "list:length=9:rounds=1", "-c",
                                       "unruly:act=doze", "--heap", "64K", "--runs", "1", "--json");
    cr_expect_gt(json_get_integer(only_record(runs), "cpu_ns"), 0);
    cr_expect_lt(json_get_integer(only_record(runs), "cpu_ns"),
                 json_get_integer(only_record(runs), "total_ns") - 15000000);
    assert_contains(runs->errors, "1 of 1 runs were off the processor");
}

Test(rounds, a_hanging_collector_is_cut_off_unless_it_is_named) {
#define TINY LOAD_UNRULY, "list:length=9:rounds=1", "--out", "o"
    setenv("UNRULY_HANGS", "1", true);
    const char *table = GCLAB(0, "compare", TINY, "--heap", "64K", "--runs", "2")->output;
    assert_contains(table, "cut off: over 20 times slower than");
    assert_contains(table, "name it in -c");
    cr_expect_eq(count_occurrences(file_contents("o/runs.jsonl"), "\"cut_off\":true"), 1);
    assert_contains(GCLAB(0, "minheap", TINY, "-c", "-papers", "--budget", "1ns")->output,
                    "cut off");

    unsetenv("UNRULY_HANGS");
    GCLAB(0, "compare", TINY, "--heap", "64K", "--runs", "2", "-c", "unruly");
    const json_t *waited =
        record_with(GCLAB(0, "report", "o", "--json"), "collector_name", "unruly");
    cr_expect_str_eq(json_get_string(waited, "outcome"), "ok");
}

Test(rounds, memory_gives_each_collector_the_largest_heap_that_fits) {
    const char *chain = "tree:arity=80:depth=2:rounds=30";
    const command_result *runs = GCLAB(0, "compare", chain, "-c", "cheney,mark-sweep", "--memory",
                                       "512K", "--runs", "1", "--out", "o", "--json");
    cr_expect_eq(json_get_integer(record_with(runs, "collector_name", "cheney"), "heap_bytes"),
                 512 << 10);
    const json_t *stacked = record_with(runs, "collector_name", "mark-sweep");
    int64_t outside = json_get_integer(json_object_get(stacked, "overhead_bytes"), "outside");
    cr_expect_gt(outside, 0);
    cr_expect_eq(json_get_integer(stacked, "heap_bytes") + outside, 512 << 10);
    cr_expect_eq(json_get_integer(stacked, "memory_bytes"), 512 << 10);
    const command_result *report = GCLAB(0, "report", "o");
    assert_contains(report->output, "cheney and mark-sweep fit");
    assert_contains(report->output, "yes   --heap 512K");
    assert_contains(GCLAB(2, "run", chain, "--memory", "1M", "--heap", "1M")->errors, "give one");
}

/* With no collection, what lies outside is only the team, and is the same in every run. */
Test(rounds, memory_leaves_a_margin_only_for_threads) {
    const int64_t memory = 1600 << 10;
    const command_result *runs =
        GCLAB(0, "compare", "list:length=10:rounds=1", "-c", "parallel:threads=1/3,concurrent",
              "--memory=1600K", "--runs=1", "--json");
    cr_assert_eq(runs->records.count, 3);
    for (size_t i = 0; i < runs->records.count; i++) {
        const json_t *run = runs->records.items[i];
        int64_t outside = json_get_integer(json_object_get(run, "overhead_bytes"), "outside");
        bool is_serial = g_str_equal(json_get_string(run, "collector"), "parallel:threads=1");
        cr_expect_eq(memory - json_get_integer(run, "heap_bytes"),
                     is_serial ? outside : 2 * outside + memory / 200);
    }
}

Test(rounds, one_stall_cuts_no_collector_off) {
    setenv("UNRULY_STALLS", "stall", true);
    for (size_t has_finished = 0; has_finished < 2; has_finished++) {
        put_file("stall", "");
        const char *table =
            GCLAB(0, "compare", TINY, "--heap=64K", "--runs", has_finished ? "2" : "1")->output;
        cr_expect_neq(access("stall", F_OK), 0);
        assert_lacks(table, "cut off");
        assert_lacks(table, "timeout");
    }
}

Test(rounds, under_memory_the_baseline_is_the_first_that_fits) {
    GCLAB(0, "compare", "list:length=2000:rounds=3", "-c", "cheney,morris,compressor",
          "--memory=80K", "--runs=1", "--out=o");
    const command_result *report = GCLAB(0, "report", "o", "--json");
    cr_expect_str_eq(json_get_string(record_with(report, "collector_name", "cheney"), "outcome"),
                     "out-of-memory");
    const json_t *rival = record_with(report, "collector_name", "compressor");
    assert_contains(json_get_string(rival, "baseline"), "morris");
    cr_expect_gt(json_get_real(rival, "ratio"), 0);
}

Test(rounds, no_precision_is_claimed_where_nothing_finished) {
    assert_lacks(
        GCLAB(0, "compare", "list:length=9000", "-c", "cheney,morris", "--heap=64K")->errors,
        "precision");
}

Test(rounds, a_coarser_precision_leaves_saved_runs_as_they_were) {
#define PAIR "compare", "list:length=9:rounds=1", "-c", "cheney,link", "--heap=64K", "--out=o"
    GCLAB(0, PAIR, "--precision=60%");
    assert_lacks(GCLAB(0, PAIR, "--precision=90%", "--json")->output, "\"precision\":0.9");
}

Test(rounds, a_verdict_on_a_tree_too_large_to_survey_blames_the_live_data) {
    assert_contains(
        GCLAB(0, "compare", "tree:depth=40", "-c", "cheney", "--memory=64K", "--runs=1")->output,
        "live data: at least 16.0 TiB");
}

Test(rounds, the_default_heap_does_not_grow_until_nothing_collects) {
    const command_result *runs =
        GCLAB(0, "compare", "graph", "-c", "-papers", "--runs=1", "--json");
    cr_expect_gt(json_get_integer(record_with(runs, "collector_name", "compressor"), "collections"),
                 1);
}

/* The folder is cut back to two rounds, and the baseline made to fail in the second. */
Test(rounds, when_the_baseline_fails_partway_the_rounds_and_the_report_take_one_stand_in) {
#define THREE IN_128K, "-ccheney,link,morris", "--precision=0.0001%", "--budget=1ns", "--out=o"
    GCLAB(0, THREE);
    PROGRAM(0, "sed", "-i", "-e", "/\"repetition\":[3-9]/d", "-e",
            "/\"collector\":\"cheney\".*\"repetition\":2,/s/\"ok\"/\"out-of-memory\"/",
            "o/runs.jsonl");
    cr_expect_eq(runs_of(GCLAB(0, THREE, "--json"), "cheney"), 2);
    const json_t *row = record_with(GCLAB(0, "report", "o", "--json"), "collector_name", "morris");
    const json_t *stand_in = json_object_get(row, "stand_in");
    cr_expect_eq(json_get_integer(row, "runs"), 6);
    cr_expect_str_eq(json_get_string(stand_in, "collector"), "link");
    cr_expect_eq(json_array_size(json_object_get(stand_in, "ratio_ci95")), 2);
}
