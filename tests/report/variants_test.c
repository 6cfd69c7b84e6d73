/* Runs that must not be pooled, and the gate, on made-up records. */
#include "harness/base/base.h"
#include "tests/report/synthetic.h"

TestSuite(variants, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static run_record run_of_build(const char *build, const char *collector, int64_t total_ns) {
    run_record run = synthetic_run("w", collector, total_ns);
    run.machine.build = intern(build);
    return run;
}

Test(variants, builds_of_gclab_on_one_host_are_rows_named_after_their_folders) {
    save_runs("old/results", run_of_build("1", "immix:block=auto:line=128", 100 * MS), 6);
    save_runs("new/results", run_of_build("2", "immix:block=auto:line=128", 110 * MS), 6);
    const command_result *report = REPORT(0, "old", "new", "--json", "--baseline=immix");
    cr_assert_eq(report->records.count, 2);
    cr_expect_float_eq(
        json_get_real(result_for(report, "w", "immix@new:block=auto:line=128"), "ratio"), 1.1,
        1e-3);
    assert_contains(REPORT(4, "old", "new", "--fail-above=5%")->errors,
                    "immix@new takes 10.0% more time than immix@old");
    REPORT(0, "old", "new", "--fail-above=5%", "--baseline=immix@new");
    const char *from_root = path_absolute("new");
    assert_contains(REPORT(0, "old", from_root)->output, "immix@new");
}

Test(variants, builds_in_one_folder_are_told_apart_by_a_hash) {
    save_runs("out", run_of_build("1", "a", 100 * MS), 2);
    save_runs("out", run_of_build("2", "a", 200 * MS), 2);
    const command_result *report = REPORT(0, "out", "--json");
    cr_assert_eq(report->records.count, 2);
    cr_expect_eq(strlen(json_get_string(report->records.items[1], "collector")),
                 strlen("a@12345678"));
}

Test(variants, a_plug_ins_builds_are_told_apart_in_records_that_do_not_name_its_file) {
    const char *folders[] = {"a", "b"};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        run_record run = synthetic_run("w", "mine", 100 * MS);
        json_set(run.machine.plugins, "mine.so", folders[i]);
        save_runs(folders[i], run, 6);
    }
    cr_expect_eq(json_get_integer(result_for(REPORT(0, "a", "b", "--json"), "w", "mine@b"), "runs"),
                 6);
}

static run_record run_with_pages(bool huge, const char *collector, int64_t total_ns) {
    run_record run = synthetic_run("w", collector, total_ns);
    run.huge_pages = huge;
    run.huge_page_bytes = huge ? 2 * MIB : 0;
    return run;
}

Test(variants, runs_without_the_huge_pages_of_their_fellows_are_kept_apart) {
    save_runs("out", run_with_pages(false, "a", 900 * MS), 2);
    save_runs("out", run_with_pages(true, "a", 100 * MS), 6);
    save_runs("out", run_with_pages(false, "b", 100 * MS), 6);
    const command_result *report = REPORT(0, "out", "--json", "--fail-above=2%");
    cr_expect_eq(json_get_integer(result_for(report, "w", "a"), "runs"), 6);
    cr_expect_eq(json_get_integer(result_for(report, "w", "a@small-pages"), "runs"), 2);
    cr_expect_str_eq(json_get_string(result_for(report, "w", "b"), "baseline"), "a");
    assert_contains(REPORT(0, "out")->output, "the others had: a@small-pages and b.");
}

Test(variants, the_gate_needs_the_whole_interval_on_one_side_of_its_margin) {
    save_runs("out", synthetic_run("w", "a", 100 * MS), 6);
    save_runs("out", synthetic_run("w", "b", 101 * MS), 3);
    save_runs("out", synthetic_run("w", "b", 120 * MS), 4);
    assert_contains(REPORT(3, "out", "--fail-above=2%")->errors, "reaches past the margin");
    REPORT(0, "out", "--fail-above=21%");
    REPORT(4, "out", "--fail-above=0.5%");
}

Test(variants, the_gate_passes_nothing_that_it_cannot_judge) {
    save_runs("out", synthetic_run("w", "a", 100 * MS), 6);
    assert_contains(REPORT(3, "out", "--fail-above=2%")->errors, "nothing to compare");
    save_runs("few", synthetic_run("w", "b", 100 * MS), 2);
    assert_contains(REPORT(3, "out", "few", "--fail-above=2%")->errors, "has no interval");
    save_runs("failed", synthetic_failure("w", "c", OUTCOME_OUT_OF_MEMORY), 1);
    assert_contains(REPORT(4, "out", "failed", "--fail-above=2%")->errors,
                    "c ended as out-of-memory");
    assert_contains(REPORT(3, "failed", "out", "--fail-above=2%")->errors,
                    "the baseline has no time");
}

Test(variants, the_gate_passes_no_table_that_one_folder_lacks) {
    save_runs("old", run_of_build("1", "a", 100 * MS), 6);
    save_runs("new", run_of_build("2", "a", 100 * MS), 6);
    REPORT(0, "old", "new", "--fail-above=2%");
    save_runs("old", synthetic_run("forgotten", "a", 100 * MS), 6);
    assert_contains(REPORT(3, "old", "new", "--fail-above=2%")->errors, "judge forgotten");
}

Test(variants, the_gate_judges_each_collector_against_its_own_old_build) {
    save_runs("old", run_of_build("1", "a", 100 * MS), 6);
    save_runs("old", run_of_build("1", "slow", 200 * MS), 6);
    save_runs("new", run_of_build("2", "a", 100 * MS), 6);
    save_runs("new", run_of_build("2", "slow", 200 * MS), 6);
    REPORT(0, "old", "new", "--fail-above=5%", "--baseline=a");
    save_runs("old", run_of_build("1", "fast", 50 * MS), 6);
    save_runs("new", run_of_build("2", "fast", 75 * MS), 6);
    assert_contains(REPORT(4, "old", "new", "--fail-above=5%", "--baseline=a")->errors,
                    "fast@new takes 50.0% more time than fast@old");
}

Test(variants, the_gate_finds_the_old_build_of_a_plug_in_and_of_a_heap_that_grows) {
    for (int i = 0; i < 4; i++) {
        bool is_new = i / 2, is_mine = i % 2;
        int64_t ns = !is_mine ? 100 * MS : is_new ? 75 * MS : 50 * MS;
        run_record run = run_of_build("1", is_mine ? "mine" : "a", ns);
        run.collector_plugin = is_mine ? "mine.so" : "";
        json_set(run.machine.plugins, "mine.so", is_new ? "22" : "11");
        save_runs(is_new ? "plugged/new" : "plugged/old", run, 6);
        run = run_of_build(is_new ? "2" : "1", is_mine ? "fast" : "a", ns);
        run.grow = "2x";
        save_runs(is_new ? "grown/new" : "grown/old", run, 6);
    }
    assert_contains(REPORT(4, "plugged/old", "plugged/new", "--fail-above=5%")->errors,
                    "mine@new takes 50.0% more time than mine@old");
    assert_contains(REPORT(4, "grown/old", "grown/new", "--fail-above=5%")->errors,
                    "fast@new@2x takes 50.0% more time than fast@old@2x");
}

Test(variants, the_gate_passes_one_build_in_two_folders) {
    save_runs("old", run_of_build("1", "a", 100 * MS), 6);
    save_runs("new", run_of_build("1", "a", 101 * MS), 6);
    assert_contains(REPORT(0, "old", "new", "--fail-above=2%")->errors, "passed");
}

Test(variants, other_cores_or_another_c_library_are_not_pooled) {
    for (int i = 0; i < 4; i++) {
        run_record run = synthetic_run("w", "a", (100 + i) * MS);
        run.machine.cores = i == 1 ? 8 : 4;
        run.cores = i == 2 ? 2 : 4;
        json_set(run.machine.libraries, "libc", i == 3 ? "new" : "old");
        save_runs("out", run, 6);
    }
    const command_result *report = REPORT(0, "out", "--json");
    cr_assert_eq(report->records.count, 4);
    for (size_t i = 0; i < 4; i++)
        cr_expect_eq(json_get_integer(report->records.items[i], "runs"), 6);
}

Test(variants, a_gate_judges_a_build_against_one_that_recorded_less_of_its_machine) {
    save_runs("old", synthetic_run("w", "a", 100 * MS), 6);
    run_record run = synthetic_run("w", "a", 101 * MS);
    run.machine.usable_cores = 4;
    json_set(run.machine.libraries, "libc", "1234");
    save_runs("new", run, 6);
    REPORT(0, "old", "new", "--fail-above=5%");
}
