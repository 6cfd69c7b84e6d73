/* JavaScript's weak collections. They lie apart from js/, since not every collector can run them.
 */
#include "tests/support/command.h"

#define FOLDER SOURCE_DIR "/tests/languages/"
#define COLLECTORS "cheney,mark-sweep,generational,incremental,concurrent,lxr,baker"

TestSuite(weak, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static void put_checked_program(const char *path) {
    g_autofree char *text =
        g_strconcat(file_contents(FOLDER "check.js"), file_contents(path), "finish();\n", NULL);
    put_file("a.js", text);
}

Test(weak, entries_survive_stress) {
    put_checked_program(FOLDER "weak/collections.js");
    g_auto(GStrv) collectors = g_strsplit(COLLECTORS ",none", ",", 0);
    for (char **collector = collectors; *collector; collector++)
        assert_contains(
            GCLAB(0, "exec", "a.js", "-c", *collector, "--heap", "1M", "--stress", "1", "--verify")
                ->output,
            "checks passed");
}

Test(weak, dead_entries_are_freed_and_allocation_is_alike) {
    put_checked_program(FOLDER "weak/freeing.js");
    const command_result *compared =
        GCLAB(0, "compare", "a.js", "-c", COLLECTORS, "--heap", "2M,3M", "--runs", "1", "--json");
    cr_assert_eq(compared->records.count, 14);
    for (size_t i = 0; i < compared->records.count; i++) {
        const json_t *run = compared->records.items[i];
        cr_assert_str_eq(json_get_string(run, "outcome"), "ok", "under %s: %s",
                         json_get_string(run, "collector"), json_get_string(run, "message"));
        cr_assert_eq(json_get_integer(run, "allocated_bytes"),
                     json_get_integer(compared->records.items[0], "allocated_bytes"));
    }
}

Test(weak, a_target_is_gone_before_its_callback_runs) {
    const char *path = FOLDER "weak/observing.js";
    g_auto(GStrv) collectors = g_strsplit(COLLECTORS, ",", 0);
    for (char **collector = collectors; *collector; collector++)
        cr_assert_str_eq(GCLAB(0, "exec", path, "-c", *collector, "--heap", "2M")->output,
                         "dropped undefined true\n", "under %s", *collector);
}

Test(weak, a_collector_without_ephemerons_ends_the_run_at_the_first_entry) {
    put_file("a.js", "const map = new WeakMap();\n"
                     "print(map.has(map));\n"
                     "try { map.set(map, 1); } catch { print('caught'); }");
    const command_result *run = GCLAB(3, "exec", "a.js", "-c", "refcount");
    cr_assert_str_eq(run->output, "false\n");
    assert_contains(run->errors, "collector 'refcount' has no ephemerons");
    run = GCLAB(0, "compare", "a.js", "-c", "refcount,cheney", "--heap", "1M", "--runs", "1");
    assert_contains(run->output, "unsupported");
    assert_contains(run->output, "has no ephemerons");
    assert_contains(GCLAB(0, "minheap", "a.js", "-c", "refcount,cheney")->output, "unsupported");
}

Test(weak, a_collector_that_cannot_run_a_program_costs_the_others_no_mean) {
    static const char churn[] = "for (var i = 0, kept; i < 100000; i++) kept = [i]; print(i);";
    put_file("plain.js", churn);
    put_file("weak.js", format_string("new WeakSet([{}]); %s", churn));
    const char *report = GCLAB(0, "compare", "plain.js", "weak.js", "-c", "cheney,refcount,morris",
                               "--heap", "512K,1M", "--runs", "1")
                             ->output;
    assert_contains(report, "Geometric mean over 2 of 2 workloads");
    cr_assert_null(strstr(report, "refcount did not finish"), "%s", report);
}

Test(weak, a_key_does_not_keep_the_text_from_which_it_was_cut) {
    put_file("a.js", "const set = new Set();\n"
                     "for (let i = 0; i < 300; i++)\n"
                     "    set.add((i + 'x'.repeat(20000)).slice(0, 100));\n"
                     "print(set.size);");
    cr_assert_str_eq(GCLAB(0, "exec", "a.js", "-c", "cheney", "--heap", "2M")->output, "300\n");
}
