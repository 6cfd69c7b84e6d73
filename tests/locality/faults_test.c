/* `gclab faults` against ICOT TR-907's figures, and against the same sums at other sizes. */
#include <math.h>

#include "harness/probes/probes.h"
#include "tests/support/command.h"

TestSuite(faults, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define COPIERS "cheney,link,reservation"

static int64_t count(const command_result *run, const char *collector, const char *member) {
    return json_get_integer(record_with(run, "collector_name", collector), member);
}

Test(faults, gives_table_1) {
    const command_result *run =
        GCLAB(0, "faults", "tree:arity=2:depth=20", "-c", COPIERS, "--frames", "2048", "--json");
    static const struct {
        const char *name;
        int64_t frames, walk;
    } table[] = {{"cheney", 3585, 2047}, {"link", 1026, 1}, {"reservation", 2050, 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
        cr_expect_eq(count(run, table[i].name, "objects"), (1 << 20) - 1);
        cr_expect_eq(count(run, table[i].name, "pages_touched"), 4096);
        cr_expect_eq(count(run, table[i].name, "frames_needed"), table[i].frames);
        cr_expect_eq(count(run, table[i].name, "walk_frames_needed"), table[i].walk);
    }
    const json_t *cheney = record_with(run, "collector_name", "cheney");
    cr_expect_eq(json_get_integer(json_object_get(cheney, "extra_faults"), "2048"), 17986);
}

/* With P pages to a space, the paper's figures are 7P/4 + 1, P/2 + 2, P + 2 and P - 1. They
 * hold while a page is large beside the tree's depth. */
Test(faults, table_1_scales_with_depth_and_page_size) {
    static const struct {
        const char *tree, *page_words;
        int64_t pages;
    } cases[] = {{"tree:depth=16", "1024", 128},
                 {"tree:depth=15", "256", 256},
                 {"tree:depth=17", "8192", 32}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const command_result *run = GCLAB(0, "faults", cases[i].tree, "-c", COPIERS, "--json",
                                          "--page-words", cases[i].page_words);
        int64_t pages = cases[i].pages;
        cr_expect_eq(count(run, "reservation", "pages_touched"), 2 * pages);
        cr_expect_eq(count(run, "cheney", "frames_needed"), 7 * pages / 4 + 1);
        cr_expect_eq(count(run, "link", "frames_needed"), pages / 2 + 2);
        cr_expect_eq(count(run, "reservation", "frames_needed"), pages + 2);
        cr_expect_eq(count(run, "cheney", "walk_frames_needed"), pages - 1);
    }
}

Test(faults, halves_begin_a_page_whatever_its_size) {
    const int64_t words = 341 * 5;
    static const char *const sizes[] = {"1", "7", "100", "341", "1000", "5000"};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        const command_result *run = GCLAB(0, "faults", "tree:arity=4:depth=5", "-c", COPIERS,
                                          "--json", "--page-words", sizes[i]);
        int64_t page = strtoll(sizes[i], NULL, 10), pages = (words + page - 1) / page;
        cr_expect_eq(count(run, "cheney", "heap_bytes"), 2 * pages * page * 8);
        cr_expect_eq(count(run, "cheney", "pages_touched"), 2 * pages);
        cr_expect_eq(count(run, "reservation", "pages_touched"), 2 * pages);
    }
}

/* The root is not in the heap, which saves a few accesses in all. */
static void expect_per_node(const command_result *run, size_t record, double formula) {
    const json_t *counts = run->records.items[record];
    double expected = formula * json_get_real(counts, "objects");
    cr_expect(fabs(json_get_real(counts, "accesses") - expected) <= 8, "%s on %s: %g, not %g",
              json_get_string(counts, "collector"), json_get_string(counts, "workload"),
              json_get_real(counts, "accesses"), expected);
}

Test(faults, accesses_follow_the_formulas) {
    static const struct {
        const char *tree;
        double n;
    } trees[] = {
        {"tree:arity=3:depth=7", 3}, {"tree:arity=8:depth=4", 8}, {"tree:arity=33:depth=3", 33}};
    for (size_t i = 0; i < G_N_ELEMENTS(trees); i++) {
        const command_result *run = GCLAB(0, "faults", trees[i].tree, "-c", COPIERS, "--json");
        double n = trees[i].n;
        expect_per_node(run, 0, 3 * n + 5);
        expect_per_node(run, 1, 2 * n + 7 + 2 * (n - 1) / n);
        expect_per_node(run, 2, 2 * n + 3 + 7 * (n - 1) / n);
    }
    const command_result *pairs = GCLAB(0, "faults", "tree:depth=11", "-c", COPIERS, "--json");
    const command_result *list =
        GCLAB(0, "faults", "list:length=999", "-c", (COPIERS ":order=reverse/forward"), "--json");
    static const double in_a_tree[] = {8, 9.5, 8.5}, in_a_list[] = {8, 9, 12, 5};
    for (size_t i = 0; i < G_N_ELEMENTS(in_a_tree); i++)
        expect_per_node(pairs, i, in_a_tree[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(in_a_list); i++)
        expect_per_node(list, i, in_a_list[i]);
}

Test(faults, the_thinned_curve_is_exact_at_its_points_and_keeps_its_cliffs) {
    workload_list workloads = {0};
    collector_list collectors = {0};
    problem why;
    cr_assert(add_workloads("tree:depth=13", &workloads, &why));
    cr_assert(add_collectors("cheney", &collectors, &why));
    json_t *question = json_pack("{si si}", "page_words", 16, "at", 0);
    json_t *frames = json_set(question, "frames", json_array());
    for (int64_t i = 1; i <= 2000; i++)
        json_append(frames, i);
    run_plan plan = {workloads.items, collectors.items, 256 << 10, DEFAULT_CONDITIONS};
    job one = {&faults_type, .plan = plan};
    cr_assert(measure_by_probe(&one, "faults", question, &why));
    faults_record *record = (faults_record *)one.record;
    faults_record counts = *record;

    const json_t *curve = counts.curve;
    cr_expect_lt(json_array_size(curve), 400);
    int64_t last_frames = 0, last_faults = 0;
    for (size_t i = 0; i < json_array_size(curve); i++) {
        const json_t *point = json_array_get(curve, i);
        cr_assert_gt(json_integer_value(json_array_get(point, 0)), last_frames);
        cr_assert_eq(
            json_integer_value(json_array_get(point, 1)),
            extra_faults_at(&counts, (uint64_t)json_integer_value(json_array_get(point, 0))));
        if (json_integer_value(json_array_get(point, 0)) > last_frames + 1)
            cr_expect_lt((double)last_faults + 1,
                         1.2 * (json_number_value(json_array_get(point, 1)) + 1));
        last_frames = json_integer_value(json_array_get(point, 0));
        last_faults = json_integer_value(json_array_get(point, 1));
    }
    cr_expect_eq(last_frames, counts.frames_needed);
    cr_expect_eq(last_faults, 0);
    cr_expect_gt(extra_faults_at(&counts, (uint64_t)counts.frames_needed - 1), 0);
    record_free(&record->head);
    free(workloads.items);
    free(collectors.items);
}

Test(faults, every_collector_is_traced_or_left_out_with_the_reason) {
    const command_result *run = GCLAB(0, "faults", "tree:arity=3:depth=6", "--json");
    cr_expect_geq(run->records.count, 13);
    for (size_t i = 0; i < run->records.count; i++) {
        cr_expect_eq(json_get_integer(run->records.items[i], "objects"), 364);
        cr_expect_gt(json_get_integer(run->records.items[i], "loads"), 364 * 3);
    }
    assert_contains(run->errors, "leaving out malloc-sweep: it gets its memory elsewhere");
    assert_contains(GCLAB(2, "faults", "tree", "-c", "none")->errors, "it never collects");
    assert_contains(
        GCLAB(2, "faults", "tree", "--load", (PLUGIN_DIR "/untraced.so"), "-c", "scribbler")
            ->errors,
        "no traced build");
}

Test(faults, a_collection_that_damages_the_tree_is_wrong) {
    const command_result *run = GCLAB(1, "faults", "tree:depth=4", "--json", "--load",
                                      (PLUGIN_DIR "/scribbler.so"), "-c", "scribbler,link");
    const json_t *broken = record_with(run, "collector", "scribbler");
    cr_expect_str_eq(json_get_string(broken, "outcome"), "wrong");
    cr_expect_eq(json_object_get(broken, "accesses")->type, JSON_NULL);
    cr_expect_eq(count(run, "link", "objects"), 15);
}

Test(faults, other_workloads_are_traced_at_their_end) {
    const char *graph = "graph:steps=3000:objects=200";
    const json_t *run = only_record(GCLAB(0, "run", graph, "--heap", "4M", "--json"));
    const json_t *traced = only_record(GCLAB(0, "faults", graph, "-c", "morris", "--json"));
    cr_expect_str_eq(json_get_string(traced, "moment"), "end");
    cr_expect_eq(json_get_integer(traced, "objects"), json_get_integer(run, "live_objects"));
    cr_expect_eq(json_get_integer(traced, "live_bytes"), json_get_integer(run, "live_bytes"));
}

/* A half holds 2,048 cells. The ballast's own collection is not one of the run's. */
Test(faults, at_counts_collections_as_a_run_does) {
#define LIST_IN_64K "list:length=600:rounds=3", "-c", "cheney", "--heap", "64K", "--json"
    cr_assert_eq(count(GCLAB(0, "run", LIST_IN_64K, "--ballast", "160"), "cheney", "collections"),
                 1);
    const command_result *first = GCLAB(0, "faults", LIST_IN_64K, "--ballast", "160", "--at", "1");
    cr_expect_eq(count(first, "cheney", "objects"), 2048 - 2 * 600);
    assert_contains(GCLAB(2, "faults", LIST_IN_64K, "--ballast", "160", "--at", "2")->errors,
                    "only 1 collection in a heap of 64K");
}

Test(faults, says_what_it_cannot_do) {
    assert_contains(GCLAB(3, "faults", "tree:depth=12", "-c", "link", "--heap", "16K")->output,
                    "out-of-memory");
    assert_contains(GCLAB(2, "faults", "tree", "--page-words", "99999999999")->errors, "at most");
}

Test(faults, out_keeps_the_records_and_the_table) {
    const command_result *run =
        GCLAB(0, "faults", "tree:depth=14", "-c", COPIERS, "--frames", "8", "--out", "out");
    assert_contains(run->output, "faults at 8");
    assert_contains(run->output, "131,063");
    cr_expect_eq(count_occurrences(file_contents("out/faults.jsonl"), "\n"), 3);
    assert_contains(file_contents("out/index.html"), "131,063");
}

Test(faults, a_rerun_takes_up_the_folder_and_measures_only_what_is_new) {
    GCLAB(0, "faults", "tree:depth=4", "-c", "cheney", "--out", "o");
    cr_expect_eq(GCLAB(0, "faults", "tree:depth=4", "-c", "cheney,link", "--out", "o", "--json")
                     ->records.count,
                 2);
    cr_expect_eq(count_occurrences(file_contents("o/faults.jsonl"), "\n"), 2);
    GCLAB(0, "faults", "tree:depth=4", "-c", "link", "--frames", "3", "--out", "o");
    cr_expect_eq(count_occurrences(file_contents("o/faults.jsonl"), "\n"), 3);
}

Test(faults, too_many_sizes_of_memory_are_refused) {
    g_autoptr(GString) sizes = g_string_new("--frames=10000");
    for (int i = 1; i <= 5000; i++)
        g_string_append_printf(sizes, ",%d", 10000 + i);
    assert_contains(GCLAB(2, "faults", "tree:depth=3", sizes->str)->errors, "at most 5000");
}
