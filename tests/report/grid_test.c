/* The grid and its sentences, and what stands in for a baseline that failed. */
#include "tests/report/synthetic.h"

TestSuite(grid, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* Each run's one pause is a tenth of its time. */
static void save_three_heaps(void) {
    static const char *const names[] = {"copier", "sweeper", "twin"};
    static const int64_t ms[][3] = {{0, 10, 10}, {40, 30, 20}, {80, 10, 15}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        for (size_t h = 0; h < 3; h++)
            save_at_multiple("w", names[i], (double)h + 2, ms[i][h] * MS);
}

Test(grid, a_sweep_prints_one_grid_and_three_sentences) {
    save_three_heaps();
    put_file("out/trials.jsonl",
             "{\"format\":1,\"record\":\"trial\",\"workload\":\"w\",\"collector\":\"any\","
             "\"outcome\":\"ok\",\"kind\":\"pauses\",\"whole_pause_ns\":1}\n");
    const char *printed = REPORT(0, "out", "--max-pause", "2.5ms")->output;
    assert_contains(printed,
                    "w\n"
                    "collector       2x       3x       4x\n"
                    "copier         OOM   * 1.00   * 1.00\n"
                    "sweeper    *! 1.00   ! 3.00     2.00\n"
                    "twin        ! 2.00   * 1.00     1.50\n"
                    "best time  40.0 ms  10.0 ms  10.0 ms\n\n"
                    "copier is fastest, or too close to call, from 3x to 4x, and sweeper at 2x.\n"
                    "copier, sweeper and twin fit the 2.5 ms pause limit at some size, and copier "
                    "does in as little as 3\nMiB (3x).\n"
                    "copier did not finish at 2x; sweeper takes 3.00 times as long as the best at "
                    "3x.\n\n");
    cr_expect_eq(count_occurrences(printed, "\ncollector "), 1);
    assert_contains(printed, "OOM: out-of-memory");
    assert_contains(
        REPORT(0, "out", "--max-pause", "1us")->output,
        "No collector fits the 1 us pause limit, and copier pauses least, for 1.00 ms.");
    assert_contains(REPORT(0, "out")->output,
                    "The longest pause at 3x runs from 1.00 ms (copier) to 3.00 ms (sweeper).");
}

Test(grid, its_files_name_the_workload_and_keep_the_failures) {
    save_at_multiple("queens", "copier", 2, 0);
    save_at_multiple("queens", "copier", 3, 10 * MS);
    REPORT(0, "out");
    assert_contains(file_contents("out/tables/grid-of-queens.csv"),
                    "collector,2x,3x,workload,note\ncopier,,1,queens,2x: out-of-memory\n");
    assert_contains(file_contents("out/tables/grid-of-queens.md"),
                    "| **queens** | | |\n| copier | OOM |");
    assert_contains(file_contents("out/tables/grid-of-queens.tex"),
                    "\\emph{queens}} \\\\\ncopier & OOM &");
}

Test(grid, a_wrong_result_and_a_winner_that_never_collected_are_told) {
    save_three_heaps();
    run_record idle = synthetic_run("w", "idler", MS);
    idle.collections = idle.pause_ns.count = 0;
    save_runs("out", idle, 6);
    save_runs("out", synthetic_failure("w", "buggy", OUTCOME_WRONG), 1);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "buggy crashed or went wrong at 1 MiB");
    assert_contains(printed, "*? 1.00");
    assert_contains(printed, "?: it never");
}

Test(grid, many_heaps_are_printed_in_bands) {
    for (int multiple = 2; multiple <= 30; multiple++)
        save_at_multiple("w", "a-long-name-for-a-collector", multiple, multiple * MS);
    const char *printed = REPORT(0, "out")->output;
    expect_within_100_columns(printed);
    cr_expect_eq(count_occurrences(printed, "* 1.00"), 29);
    assert_contains(printed, "30.0 ms\n");
}

Test(grid, one_that_finished_stands_in_for_the_baseline) {
    save_at_multiple("w", "copier", 2, 0);
    save_at_multiple("w", "sweeper", 2, 400 * MS);
    save_at_multiple("w", "other", 2, 100 * MS);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "400 ms  base 1.00");
    assert_contains(printed, "100 ms       0.25");
    assert_contains(printed, "stands in");

    /* A script is never given a ratio to the stand-in as if it were to the baseline. */
    const json_t *other = result_for(REPORT(0, "out", "--json"), "w", "other");
    cr_expect_str_eq(json_get_string(other, "baseline"), "copier");
    cr_expect_eq(json_object_get(other, "ratio")->type, JSON_NULL);
    cr_expect_str_eq(json_get_string(json_object_get(other, "stand_in"), "collector"), "sweeper");
    cr_expect_float_eq(json_get_real(json_object_get(other, "stand_in"), "ratio"), 0.25, 1e-3);
    cr_expect(json_get_bool(other, "leads") && json_get_real(other, "over_best") == 1);
    assert_contains(file_contents("out/tables/summary.csv"), ",,,0.0999");
    assert_contains(file_contents("out/tables/summary.csv"), ",sweeper,0.2500");
    REPORT(3, "out", "--fail-above=2%");
}

Test(grid, a_tie_is_only_ever_with_the_base) {
    save_runs("out", synthetic_run("w", "base", 200 * MS), 6);
    save_runs("out", synthetic_run("w", "a", 100 * MS), 6);
    save_runs("out", synthetic_run("w", "b", 100 * MS), 6);
    const char *printed = REPORT(0, "out", "--max-pause", "1s")->output;
    assert_contains(file_contents("out/index.html"), "a and b are fastest, too close to call");
    assert_contains(printed, "runs cannot tell it from the base");
    assert_lacks(printed, "tie ");
    assert_lacks(file_contents("out/index.html"), "tie ");
}

/* Two of its six runs are the quickest of all, so its interval holds 1. */
Test(grid, noise_does_not_put_a_much_slower_collector_in_the_lead) {
    for (int multiple = 2; multiple <= 3; multiple++) {
        save_at_multiple("w", "quick", multiple, 10 * MS);
        for (int64_t round = 0; round < 6; round++) {
            run_record run = synthetic_run("w", "noisy", (round < 2 ? 8 : 30) * MS + round);
            run.heap_multiple = multiple;
            run.peak_live_bytes = MIB;
            run.heap_bytes = multiple * MIB;
            save_runs("out", run, 1);
        }
    }
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "noisy       ~ 3.00   ~ 3.00\n");
    assert_contains(printed,
                    "quick looks fastest at every size (the times are too noisy to be sure).");
    assert_contains(printed, "~: it looks much slower");
    assert_contains(file_contents("out/tables/grid-of-w.tex"), "$\\sim$ 3.00");
    cr_expect(!json_get_bool(result_for(REPORT(0, "out", "--json"), "w", "noisy"), "leads"));
}

Test(grid, a_heap_that_had_no_limit_does_not_make_a_collector_fit) {
    save_at_multiple("w", "failed", 2, 0);
    run_record run = synthetic_run("w", "quick", 10 * MS);
    run.heap_bytes = 4 * MIB;
    run.pause_limit_ns = 5 * MS;
    save_runs("out", run, 6);
    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "\nquick fits the 5 ms pause limit, in as little as 4 MiB.\n");
    assert_contains(printed, "-: it was not run");
}
