/* gclab compare: the order of runs, the sizes of heaps, and agreement. */
#include "tests/harness/plugins.h"

#define SMALL_LIST "list:length=1000:rounds=20"

TestSuite(compare, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* The collectors' initials, in the order of their runs. */
static const char *order_for_seed(const char *seed) {
    const command_result *runs = GCLAB(0, "compare", SMALL_LIST, "-c", "cheney,link,mark-sweep",
                                       "--heap", "128K", "--runs", "10", "--seed", seed, "--json");
    g_autoptr(GString) order = g_string_new(NULL);
    for (size_t i = 0; i < runs->records.count; i++) {
        cr_assert_eq(json_get_integer(runs->records.items[i], "repetition"), (int64_t)i / 3 + 1);
        g_string_append_c(order, *json_get_string(runs->records.items[i], "collector"));
    }
    return intern(order->str);
}

Test(compare, each_of_ten_rounds_runs_every_cell_in_a_seeded_order) {
    const char *order = order_for_seed("7"), *again = order_for_seed("7"),
               *other = order_for_seed("8");
    cr_assert_eq(strlen(order), 30);
    bool varies = false;
    for (const char *round = order; *round; round += 3) {
        cr_assert(round[0] != round[1] && round[1] != round[2] && round[0] != round[2]);
        varies |= strncmp(round, order, 3) != 0;
    }
    cr_assert(varies);
    cr_assert_str_eq(order, again);
    cr_assert_str_neq(order, other);
}

Test(compare, by_default_every_collector_but_none_finishes_in_one_heap) {
    const command_result *runs = GCLAB(0, "compare", SMALL_LIST, "--runs", "1", "--json");
    cr_assert_geq(runs->records.count, 10);
    for (size_t i = 0; i < runs->records.count; i++) {
        const json_t *run = runs->records.items[i];
        cr_assert_str_neq(json_get_string(run, "collector"), "none");
        cr_assert_str_eq(json_get_string(run, "outcome"), "ok");
        cr_assert_eq(json_get_integer(run, "heap_bytes"),
                     json_get_integer(runs->records.items[0], "heap_bytes"));
    }
}

Test(compare, the_default_heap_is_collected_and_a_leak_is_a_finding) {
#define LEAKY LOAD_SCRIPTED, "scripted:garbage=100000"
    const command_result *runs =
        GCLAB(0, "compare", LEAKY, "-c", "cheney,refcount", "--runs", "1", "--json");
    cr_expect_gt(json_get_integer(record_with(runs, "collector_name", "cheney"), "collections"), 5);
    cr_expect_str_eq(json_get_string(record_with(runs, "collector_name", "refcount"), "outcome"),
                     "out-of-memory");
    assert_contains(GCLAB(0, "compare", LEAKY, "-c", "cheney,refcount", "--runs", "1")->output,
                    "refcount: it leaks");
    GCLAB(0, "run", LEAKY, "-c", "refcount"); /* alone, it gets the room that it needs */
}

Test(compare, sweeps_cross_and_failures_are_findings) {
    const command_result *runs = GCLAB(0, "compare", "list:length=5000/6000:rounds=1", "-c",
                                       "reservation:order=reverse/forward,reservation", "--heap",
                                       "1x..6x", "--runs=1", "--json");
    cr_assert_eq(runs->records.count, 2 * 2 * 8);
    for (size_t i = 0; i < runs->records.count; i++) {
        const json_t *run = runs->records.items[i];
        double multiple = json_get_real(run, "heap_multiple");
        cr_assert_float_eq((double)json_get_integer(run, "heap_bytes"),
                           multiple * (double)json_get_integer(run, "peak_live_bytes"), 8);
        cr_assert_str_eq(json_get_string(run, "outcome"), multiple < 2 ? "out-of-memory" : "ok");
    }
}

Test(compare, results_that_disagree_are_wrong) {
    const command_result *runs = GCLAB(1, "compare", LOAD_SCRIPTED, "scripted:answer=fickle", "-c",
                                       "cheney,link", "--heap", "64K", "--runs", "2", "--json");
    cr_assert_eq(count_occurrences(runs->output, "\"outcome\":\"wrong\""), 2);
    assert_contains(runs->errors, "the results disagree");
}

Test(compare, a_loaded_collector_never_sets_the_result_that_others_must_match) {
    const char *seeds[] = {"1", "2", "3", "4"};
    for (size_t i = 0; i < G_N_ELEMENTS(seeds); i++) {
        const command_result *runs =
            GCLAB(1, "compare", LOAD_SCRIPTED, LOAD_UNRULY, "scripted:answer=fickle", "-c",
                  "unruly,cheney", "--heap", "64K", "--runs", "1", "--seed", seeds[i], "--json");
        cr_assert_str_eq(json_get_string(record_with(runs, "outcome", "wrong"), "collector_name"),
                         "unruly");
    }
}

Test(compare, warns_of_a_collector_that_never_collected) {
    const char *errors =
        GCLAB(0, "compare", SMALL_LIST, "-c", "cheney,link", "--heap", "128K,8M", "--runs=1")
            ->errors;
    cr_assert_eq(count_occurrences(errors, "never collected"), 1);
    assert_contains(errors, "cheney, link never collected on " SMALL_LIST ":next=cdr in 8 MiB");
}

Test(compare, the_baseline_must_be_among_the_collectors) {
    assert_contains(GCLAB(2, "compare", SMALL_LIST, "-c", "link", "--baseline", "cheney")->errors,
                    "add it to -c");
    const command_result *runs =
        GCLAB(0, "compare", SMALL_LIST, "-c", "link,reservation:order=forward", "--baseline",
              "reservation", "--heap", "128K", "--runs", "1", "--json");
    cr_assert_str_eq(json_get_string(runs->records.items[0], "baseline"),
                     "reservation:order=forward");
}

Test(compare, an_experiment_past_the_limit_is_refused_at_once) {
    assert_contains(GCLAB(2, "compare", "tree", "--runs", "9223372036854775807")->errors,
                    "at most 200,000");
}

Test(compare, a_minus_leaves_a_collector_out) {
    const command_result *runs = GCLAB(0, "compare", "list:length=9:rounds=1", "--heap", "64K",
                                       "--runs", "1", "-c", "-malloc-sweep,-link", "--json");
    record_with(runs, "collector_name", "cheney");
    assert_lacks(runs->output, "\"collector_name\":\"link\"");
    assert_lacks(runs->output, "\"collector_name\":\"malloc-sweep\"");
    assert_contains(GCLAB(2, "compare", "list", "-c", "link,-link")->errors, "leaves no collector");
}
