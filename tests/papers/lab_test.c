/* A sixth paper, conducted in this process. One of its collectors is not in the build. */
#include "harness/papers/lab/lab.h"
#include "harness/papers/lab/lab_data.h"
#include "tests/support/command.h"

TestSuite(lab, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const claim claims[] = {{"cheney", "Objects", UNIT_COUNT, EQUALS(30)},
                               {"absent", "Objects", UNIT_COUNT, EQUALS(30)},
                               {"none", "Objects", UNIT_COUNT, EQUALS(30)},
                               {"wrong", "Objects", UNIT_COUNT, EQUALS(31)},
                               {0}};

static double objects(lab *self, const char *workload, const char *collector) {
    const experiment *runs =
        lab_count(self, "compare %s -c cheney,absent,none --heap 64K", workload);
    return value_of(find_series(self, runs, NULL, collector, 0), MEASURE_ALLOCATED_OBJECTS);
}

static void conduct(lab *self) {
    judge_count(self, objects(self, "list:length=10:rounds=2", "cheney"), "cheney");
    judge_count(self, objects(self, "list:length=10:rounds=2", "absent"), "absent");
    judge_count(self, objects(self, "list:length=10:rounds=1000", "none"), "none");
    if (judge_count(self, objects(self, "list:length=10:rounds=2", "cheney"), "wrong"))
        lab_explain(self, "One too few.");
}

Test(lab, what_cannot_be_measured_says_why_and_spoils_nothing_else) {
    static const study studies[] = {{"Lists", "Ten cells.", claims, conduct, .names = "cheney"},
                                    {0}};
    static const paper sixth = {"sixth", "a test", "Unpublished.", studies, .runs = 0};
    settings chosen = default_settings();
    lab self;
    problem why;
    cr_assert(lab_open(&self, &chosen, &why));
    const finding *found = lab_conduct(&self, &sixth, studies)->findings.items;
    cr_assert_eq(found[0].verdict, VERDICT_EXACT);
    cr_assert_str_eq(found[1].explanation, "Not measured: this build leaves out absent.");
    cr_assert_str_eq(found[2].explanation, "Not measured: list under none ended as out-of-memory.");
    cr_assert(found[3].was_measured && found[3].verdict == VERDICT_DIFFERS);

    cr_assert(write_results(&self, self.out, &why) && write_claims(&self, self.out, &why));
    const char *results = file_contents("gclab-results/RESULTS.md");
    assert_contains(results, "| sixth | Lists | not measured |");
    assert_contains(results, "Not measured: this build leaves out absent.");
    const char *page = file_contents("gclab-results/CLAIMS.md");
    assert_contains(page, "1 is exact, 0 hold and 1 differs; 2 could not be measured");
    assert_contains(page, "wrong: One too few.");
    assert_contains(page, "gclab compare list:length=10:rounds=2 -c cheney,none --heap 64K");
    lab_close(&self);
}

/* The second run met a machine at half speed. */
Test(lab, scaling_to_one_mutator_time_takes_out_the_speed_of_the_machine) {
    const run_record runs[] = {
        {.head = {.type = &run_type}, .collections = 2, .total_ns = 110, .gc_ns = 10},
        {.head = {.type = &run_type}, .collections = 2, .total_ns = 220, .gc_ns = 20}};
    series both = {NULL, (const run_record *[]){runs, runs + 1}, 2, .mutator_ns = 50};
    cr_assert_eq(value_in_run(both, 0, MEASURE_TIME), 55);
    cr_assert_eq(value_in_run(both, 1, MEASURE_TIME), 55);
    cr_assert_eq(value_in_run(both, 1, MEASURE_COLLECTIONS), 2);
    both.mutator_ns = 0;
    cr_assert_eq(value_in_run(both, 1, MEASURE_TIME), 220);
}
