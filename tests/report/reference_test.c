/* The collector that ratios are to, in the rounds and in their report. */
#include "harness/results/reference.h"
#include "tests/report/synthetic.h"

TestSuite(reference, .init = enter_temporary_folder, .fini = leave_temporary_folder);

enum {
    MOST_ROWS = 3,
    MOST_ROUNDS = 4
};

/* Each string is a collector's rounds: + finished, x crashed, c was cut off, and 0 traced nothing.
 * The precision is NAN under --runs. */
static size_t reference_after(double precision, size_t named, const char *a, const char *b,
                              const char *c) {
    const char *rounds[MOST_ROWS] = {a, b, c};
    run_record runs[MOST_ROWS][MOST_ROUNDS];
    const run_record *places[MOST_ROWS][MOST_ROUNDS];
    repeats rows[MOST_ROWS];
    for (size_t i = 0; i < MOST_ROWS; i++) {
        rows[i] = (repeats){places[i], strlen(rounds[i]), 0};
        for (size_t n = 0; n < rows[i].count; n++) {
            char mark = rounds[i][n];
            outcome ending = mark == 'x'   ? OUTCOME_CRASHED
                             : mark == 'c' ? OUTCOME_TIMEOUT
                                           : OUTCOME_OK;
            runs[i][n] = (run_record){.head = {.outcome = ending, .variant = ""},
                                      .repetition = (int64_t)n + 1,
                                      .precision = precision,
                                      .cut_off = mark == 'c',
                                      .tracing_only = mark == '0'};
            places[i][n] = &runs[i][n];
        }
    }
    return choose_reference((const repeats *[]){rows, rows + 1, rows + 2}, MOST_ROWS, named);
}

Test(reference, it_is_the_named_one_or_the_first_until_that_drops_out) {
    cr_expect_eq(reference_after(0.03, SIZE_MAX, "", "", ""), 0);
    cr_expect_eq(reference_after(0.03, 2, "", "", ""), 2);
    cr_expect_eq(reference_after(0.03, 2, "++", "++", "++"), 2);
    cr_expect_eq(reference_after(0.03, 2, "++", "++", "+x"), 0);
    cr_expect_eq(reference_after(0.03, 2, "x", "++", "+x"), 1);
    cr_expect_eq(reference_after(0.03, SIZE_MAX, "0", "+c", ""), 2);
    cr_expect_eq(reference_after(0.03, 1, "x", "+x", "0"), SIZE_MAX);
    cr_expect_eq(choose_reference(NULL, 0, SIZE_MAX), SIZE_MAX);
}

Test(reference, under_fixed_runs_a_failure_does_not_end_its_rounds) {
    cr_expect_eq(reference_after(NAN, 1, "+++", "++x", "+++"), 1);
    cr_expect_eq(reference_after(NAN, 1, "+++", "++c", "+++"), 0);
    cr_expect_eq(reference_after(NAN, 1, "+x+", "xxx", "+++"), 2);
    cr_expect_eq(reference_after(NAN, 1, "+x+", "xxx", "++x"), 0);
}

static void save_in_round(const char *collector, int64_t position, int round, int64_t ms) {
    run_record run = ms ? synthetic_run("w", collector, ms * MS)
                        : synthetic_failure("w", collector, OUTCOME_TIMEOUT);
    run.position = run.collector_position = position;
    run.baseline = "frail";
    run.precision = 0.03;
    save_round(run, round);
}

/* b takes three times a's time in the two rounds that the baseline finishes, and then twice. */
static void save_rounds_that_lose_their_baseline(void) {
    for (int round = 1; round <= 12; round++) {
        save_in_round("a", 0, round, 10);
        save_in_round("b", 1, round, round <= 2 ? 30 : 20);
        if (round <= 3)
            save_in_round("frail", 2, round, round <= 2 ? 40 : 0);
    }
}

Test(reference, the_report_follows_the_rounds_when_the_baseline_fails_partway) {
    save_rounds_that_lose_their_baseline();
    const json_t *b = result_for(REPORT(0, "out", "--json"), "w", "b");
    const json_t *stand_in = json_object_get(b, "stand_in");
    cr_expect_str_eq(json_get_string(b, "baseline"), "frail");
    cr_expect(json_is_null(json_object_get(b, "ratio")) && !json_get_bool(b, "paired"));
    cr_expect_str_eq(json_get_string(stand_in, "collector"), "a");
    cr_expect_eq(json_get_real(stand_in, "ratio"), 2);
    cr_expect_eq(json_array_size(json_object_get(stand_in, "ratio_ci95")), 2);
    cr_expect_eq(json_get_real(b, "over_best"), 2);

    const char *printed = REPORT(0, "out")->output;
    assert_contains(printed, "10.0 ms  base 1.00");
    assert_contains(printed, "the baseline, frail, failed partway, so a stands in as the base.");
    assert_lacks(printed, "has no time");
    assert_contains(file_contents("out/index.html"), "Where the baseline failed, the first");
    REPORT(3, "out", "--fail-above=2%");
}

Test(reference, a_baseline_whose_failed_round_was_made_again_keeps_its_place) {
    save_rounds_that_lose_their_baseline();
    save_in_round("frail", 2, 3, 40);
    const json_t *a = result_for(REPORT(0, "out", "--json"), "w", "a");
    cr_expect_eq(json_get_real(a, "ratio"), 0.25);
    cr_expect(json_is_null(json_object_get(a, "stand_in")));
}
