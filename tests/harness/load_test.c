/* --load: what a plug-in can add, and what it cannot break. */
#include <unistd.h>

#include "tests/harness/plugins.h"

#define TINY "list:length=10:rounds=1", "--heap", "64K"

TestSuite(load, .init = enter_temporary_folder, .fini = leave_temporary_folder);

Test(load, a_plug_in_is_listed_run_and_hashed) {
    PROGRAM(0, "cp", UNRULY_PATH, "mine.so");
    const command_result *list = GCLAB(0, "list", "--load", "mine.so", LOAD_SCRIPTED, "--json");
    cr_assert_str_eq(json_get_string(record_with(list, "name", "unruly"), "kind"), "collector");
    cr_assert_str_eq(json_get_string(record_with(list, "name", "scripted"), "kind"), "workload");
    const json_t *run = only_record(
        GCLAB(0, "run", TINY, "-c", "unruly", "--load", "mine.so", "--load=./mine.so", "--json"));
    const json_t *plugins = json_object_get(json_object_get(run, "machine"), "plugins");
    cr_assert_eq(strlen(json_get_string(plugins, "mine.so")), 16);
}

Test(load, a_crash_or_a_hang_is_an_outcome_and_the_others_go_on) {
    const command_result *runs =
        GCLAB(1, "compare", TINY, LOAD_UNRULY, "-c", "unruly:act=crash/hang/exit,cheney", "--runs",
              "1", "--timeout", "1s", "--json");
    const char *expected[][3] = {{"unruly:act=crash", "crashed", "signal 6"},
                                 {"unruly:act=hang", "timeout", "1.00 s"},
                                 {"unruly:act=exit", "crashed", "status 0"},
                                 {"cheney", "ok", ""}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        const json_t *run = record_with(runs, "collector", expected[i][0]);
        cr_assert_str_eq(json_get_string(run, "outcome"), expected[i][1]);
        assert_contains(json_get_string(run, "message"), expected[i][2]);
    }
    GCLAB(1, "run", TINY, LOAD_UNRULY, "-c", "unruly:act=crash");
}

Test(load, its_prints_stay_out_of_the_json_and_its_names_are_its_own) {
    setenv("UNRULY_GREETS", "1", true);
    const command_result *run =
        GCLAB(0, "run", TINY, LOAD_UNRULY, "-c", "unruly:act=chatter", "--json");
    only_record(run);
    assert_contains(run->errors, "the plug-in's own note");
}

Test(load, its_options_are_resolved_where_a_crash_is_only_an_error) {
    setenv("SCRIPTED_RESOLVES", "1", true);
    const json_t *run = only_record(GCLAB(0, "run", "scripted", LOAD_SCRIPTED, "--json"));
    assert_contains(json_get_string(run, "workload"), "collections=3");
    setenv("SCRIPTED_ABORTS", "1", true);
    assert_contains(GCLAB(1, "run", "scripted", LOAD_SCRIPTED)->errors, "`resolve` failed");
}

Test(load, the_command_exports_no_name_that_a_plug_in_might_use) {
    const char *symbols = PROGRAM(0, "nm", "-D", "--defined-only", GCLAB_PATH)->output;
    assert_contains(symbols, " gc_collect\n");
    assert_lacks(symbols, " js_");
    assert_lacks(symbols, " graph_");
}

Test(load, a_file_that_will_not_do_is_refused_with_the_cause) {
    assert_contains(GCLAB(2, "list", "--load", (PLUGIN_DIR "/future.so"))->errors,
                    "built for interface version 999");
    assert_contains(GCLAB(2, "list", "--load", "gone.so")->errors, "gone.so: No such file");
    put_file("text.so", "not a library");
    assert_contains(GCLAB(2, "list", "--load", "text.so")->errors, "cannot load text.so");
    PROGRAM(0, "cp", UNRULY_PATH, "twin.so");
    assert_contains(GCLAB(2, "list", LOAD_UNRULY, "--load", "twin.so")->errors,
                    "already a collector named 'unruly'");
    cr_assert_eq(truncate("twin.so", 2000), 0);
    assert_contains(GCLAB(2, "list", "--load", "twin.so")->errors, "cannot load twin.so");
}

Test(load, one_built_for_the_first_interface_is_told_to_be_rebuilt) {
    const char *errors = GCLAB(2, "list", "--load", (PLUGIN_DIR "/past.so"))->errors;
    assert_contains(errors, "built for interface version 1,");
    assert_contains(errors, "rebuild it");
}

Test(load, it_replaces_a_built_in_of_its_name) {
    const command_result *list = GCLAB(0, "list", "--load", (PLUGIN_DIR "/namesake.so"), "--json");
    cr_assert_str_eq(json_get_string(record_with(list, "name", "baker"), "summary"),
                     "A user's own");
    cr_assert_eq(count_occurrences(list->output, "\"name\":\"baker\""), 1);
    assert_contains(list->errors, "'baker' takes the place of the built-in");
    /* This one never collects, so it cannot be what sizes the heap. */
    const command_result *run = GCLAB(0, "run", "list:length=5000:rounds=2000", "-clink",
                                      "--heap=3x", "--load", (PLUGIN_DIR "/impostor.so"));
    assert_contains(run->errors, "'cheney' takes the place of the built-in");
    assert_contains(run->output, "for a peak of ");
}

Test(load, a_workload_with_no_load_barrier_meets_no_collector_that_needs_one) {
    const char *output =
        GCLAB(0, "compare", "scripted", LOAD_SCRIPTED, "--heap=1M", "--runs=1", "--json")->output;
    assert_contains(output, "\"collector_name\":\"sticky\"");
    assert_lacks(output, "baker");
    assert_contains(GCLAB(0, "compare", "scripted", LOAD_SCRIPTED, "--heap=1M", "--runs=1")->errors,
                    "leaving out baker");
    assert_contains(GCLAB(2, "run", "scripted", LOAD_SCRIPTED, "-c", "baker")->errors,
                    "'baker' needs a load barrier, and workload 'scripted' has none");
    assert_contains(GCLAB(0, "compare", TINY, "--runs=1", "--json")->output,
                    "\"collector_name\":\"baker\"");
}

Test(load, asking_for_an_absent_bdwgc_says_what_to_install) {
    PROGRAM(0, "cp", GCLAB_PATH, RUNNER_PATH, ".");
    assert_contains(PROGRAM(2, "./gclab", "run", "list", "-c", "bdwgc")->errors, "libgc-dev");
    assert_contains(PROGRAM(2, "./gclab", "check", "-c", "Boehm")->errors, "libgc-dev");
    PROGRAM(0, "./gclab", "run", "list:length=10", "-c", "cheney,-bdwgc");
}

Test(load, a_group_says_that_bdwgc_is_absent) {
    PROGRAM(0, "cp", GCLAB_PATH, RUNNER_PATH, ".");
#define ERRORS(...)                                                                                \
    PROGRAM(0, "./gclab", "compare", "list:length=10:rounds=1", "--heap=1M", "--runs=1",           \
            __VA_ARGS__)                                                                           \
        ->errors
    assert_contains(ERRORS("-c", "all,-modern"), "libgc-dev");
    assert_contains(ERRORS("-c", "-modern"), "libgc-dev");
    assert_lacks(ERRORS("-c", "all,-modern,-bdwgc"), "libgc-dev");
    assert_lacks(ERRORS("-c", "papers"), "libgc-dev");
    assert_lacks(PROGRAM(0, "./gclab", "run", "list:length=10")->errors, "libgc-dev");
#undef ERRORS
}

Test(load, the_bundled_plug_in_is_found_where_it_is_installed) {
    PROGRAM(0, "mkdir", "-p", "a [b]*/bin", "a [b]*/lib/some-arch/gclab");
    PROGRAM(0, "cp", GCLAB_PATH, "a [b]*/bin/gclab");
    const command_result *without = PROGRAM(0, "a [b]*/bin/gclab", "list");
    assert_lacks(without->output, "unruly");
    cr_assert_str_empty(without->errors);
    PROGRAM(0, "cp", UNRULY_PATH, "a [b]*/lib/some-arch/gclab/gclab-bdwgc.so");
    assert_contains(PROGRAM(0, "a [b]*/bin/gclab", "list")->output, "unruly");
}

Test(load, a_plug_ins_label_leaves_out_its_defaults) {
    const char *printed = GCLAB(0, "compare", TINY, LOAD_UNRULY, "-c", "cheney,unruly:act=behave",
                                "--heap", "1M", "--runs", "1")
                              ->output;
    assert_contains(printed, "\nunruly ");
    assert_lacks(printed, "act=");
}
