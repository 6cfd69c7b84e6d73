/* The rules, given measurements that meet them and measurements that do not. */
#include "harness/papers/lab/claim.h"
#include "harness/papers/lab/lab.h"
#include "harness/papers/lab/lab_data.h"
#include "tests/support/command.h"

static verdict of_count(rule by, double count) {
    return judge_number(&by, counted(count), false);
}

static verdict of_time(rule by, double low, double median, double high) {
    return judge_number(&by, (estimate){median, low, high}, true);
}

Test(rules, only_an_equal_count_is_exact) {
    cr_assert_eq(of_count((rule)EQUALS(3585), 3585), VERDICT_EXACT);
    cr_assert_eq(of_count((rule)EQUALS(3585), 3584), VERDICT_DIFFERS);
    cr_assert_eq(of_count((rule)EQUALS(0), 0), VERDICT_EXACT);
    cr_assert_eq(of_count((rule)COUNT_NEAR(8, 1.01), 7.99), VERDICT_HOLDS);
    cr_assert_eq(of_count((rule)COUNT_NEAR(9.5, 1.01), 10), VERDICT_DIFFERS);
    cr_assert_eq(of_count((rule)NEAR(18000, 1.05), 18000), VERDICT_HOLDS);
    cr_assert_eq(of_time((rule)EQUALS(2), 2, 2, 2), VERDICT_HOLDS);
}

Test(rules, an_ordering_needs_the_whole_interval) {
    cr_assert_eq(of_time((rule)BELOW(1), 0.8, 0.9, 0.99), VERDICT_HOLDS);
    cr_assert_eq(of_time((rule)BELOW(1), 0.8, 0.9, 1.01), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time((rule)BELOW(1), NAN, 0.1, NAN), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time((rule)ABOVE(1), 1.01, 1.1, 1.2), VERDICT_HOLDS);
    cr_assert_eq(of_time((rule)ABOVE(1), 1, 1.1, 1.2), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time((rule)ABOVE(1), 0.8, 0.9, 1), VERDICT_DIFFERS);
    cr_assert_eq(of_count((rule)AT_LEAST(2), 2), VERDICT_HOLDS);
    cr_assert_eq(of_count((rule)AT_LEAST(2), 1.99), VERDICT_DIFFERS);
}

Test(rules, a_ratio_needs_its_size_and_its_direction) {
    const rule faster = RATIO(1.31, 1.5);
    cr_assert_eq(of_time(faster, 1.1, 1.2, 1.3), VERDICT_HOLDS);
    cr_assert_eq(of_time(faster, 0.99, 1.31, 1.4), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time(faster, 0.9, 0.92, 0.95), VERDICT_DIFFERS);
    cr_assert_eq(of_time(faster, 2.1, 2.2, 2.3), VERDICT_DIFFERS);
    cr_assert_eq(of_time((rule)RATIOS(0.13, 0.19, 1.5), 0.24, 0.25, 0.26), VERDICT_HOLDS);
}

Test(rules, a_wide_interval_does_not_earn_a_verdict) {
    const rule by = RATIO(1.5, 1.1);
    cr_assert_eq(of_time(by, 1.3, 3.9, 9), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time(by, 1.45, 1.5, 1.7), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time(by, NAN, 1.5, NAN), VERDICT_INCONCLUSIVE);
    cr_assert_eq(of_time(by, 1.45, 1.5, 1.55), VERDICT_HOLDS);
    cr_assert_eq(of_time(by, 3, 3.9, 9), VERDICT_DIFFERS);
}

Test(rules, a_difference_is_named) {
    const claim slower = {"id", "about", UNIT_NUMBER, RATIO(1.5, 1.1)};
    cr_assert_str_eq(how_it_differs(&slower, (estimate){1.1, 0.9, 1.2}), "tie");
    cr_assert_str_eq(how_it_differs(&slower, (estimate){3, 2.9, 3.1}), "same direction");
    cr_assert_null(how_it_differs(&slower, (estimate){0.5, 0.4, 0.6}));
}

Test(rules, a_quotient_is_less_certain_than_either_part) {
    estimate both = quotient((estimate){8, 4, 16}, (estimate){2, 1, 4});
    cr_assert_float_eq(both.value, 4, 1e-9);
    cr_assert_float_eq(both.high, 4 * pow(2, sqrt(2)), 1e-9);
    cr_assert_float_eq(both.low, 4 / pow(2, sqrt(2)), 1e-9);
}

/* A study of two claims: a ratio of 1.5, and an ordering. */
static study_verdict of_study(estimate ratio, estimate ordering, bool calibrated) {
    const claim sized = {"a", "", UNIT_NUMBER, RATIO(1.5, 1.1)},
                ordered = {"b", "", UNIT_NUMBER, BELOW(1)};
    agreement sum = {0};
    agreement_add(&sum, &sized, judge_number(&sized.rule, ratio, true), ratio);
    agreement_add(&sum, &ordered, judge_number(&ordered.rule, ordering, true), ordering);
    return judge_study(sum, calibrated);
}

Test(rules, a_study_is_reproduced_only_if_every_claim_holds) {
    const estimate tie = {1.2, 0.9, 1.3};
    cr_assert_eq(of_study(counted(1.5), counted(0.5), false), STUDY_REPRODUCED);
    cr_assert_eq(of_study(counted(3), counted(0.5), false), STUDY_SAME_SHAPE);
    cr_assert_eq(of_study(tie, counted(0.5), false), STUDY_IN_PART);
    cr_assert_eq(of_study(counted(1.5), counted(1.01), false), STUDY_IN_PART);
    cr_assert_eq(of_study(counted(0.5), counted(2), false), STUDY_NOT_REPRODUCED);
    cr_assert_eq(of_study(counted(1.5), counted(0.5), true), STUDY_CALIBRATED);
    cr_assert_eq(of_study(counted(3), counted(0.5), true), STUDY_SAME_SHAPE);
    const estimate either = {1, 0.9, 1.1};
    cr_assert_eq(of_study(counted(1.5), either, false), STUDY_INCONCLUSIVE);
    cr_assert_eq(of_study(counted(0.5), either, false), STUDY_INCONCLUSIVE);
    cr_assert_eq(of_study((estimate){1.5, 1.2, 1.6}, counted(2), false), STUDY_IN_PART);
    cr_assert_eq(judge_study((agreement){.holding = 9, .unmeasured = 1}, false), STUDY_UNMEASURED);
}

Test(rules, a_wrong_count_has_no_shape) {
    const claim frames = {"id", "", UNIT_COUNT, EQUALS(3585)},
                accesses = {"id", "", UNIT_NUMBER, COUNT_NEAR(8, 1.01)};
    cr_assert_not(goes_the_published_way(&frames, counted(1)));
    cr_assert_not(goes_the_published_way(&accesses, counted(20)));
}

Test(rules, a_study_that_hangs_on_an_inconclusive_claim_is_inconclusive) {
    const claim sized = {"a", "", UNIT_NUMBER, RATIO(13, 1.5)};
    const study part = {.claims = &sized};
    finding found = {
        &sized, {9, 7, 11}, .timed = true, .was_measured = true, .verdict = VERDICT_INCONCLUSIVE};
    const study_result result = {
        .study = &part, .whole = true, .findings = {.items = &found, .count = 1}};
    const char *close = describe_verdict_on(&result);
    found.verdict = VERDICT_HOLDS;
    const char *settled = describe_verdict_on(&result);
    cr_assert_str_eq(close, "inconclusive, at least same shape");
    cr_assert_str_eq(settled, "reproduced");
}

Test(rules, a_saving_that_is_a_loss_goes_the_other_way) {
    const claim saving = {"id", "", UNIT_BYTES, NEAR(4096, 2)};
    cr_assert(goes_the_published_way(&saving, counted(100)));
    cr_assert_not(goes_the_published_way(&saving, counted(-100)));
}

static size_t count_selected(const char *name, void (*check)(const paper *, const claim *)) {
    g_autofree string_list names = {0};
    if (name)
        LIST_PUSH(names, intern(name));
    size_t count = 0;
    for (const paper *const *source = papers; *source; source++)
        for (const study *part = (*source)->studies; part->title; part++)
            EACH_CLAIM(part, row) {
                count += is_selected(&names, *source, row->id);
                if (check)
                    check(*source, row);
            }
    return count;
}

static void assert_selected_alone(const paper *source, const claim *row) {
    const char *id = format_string("%s/%s", source->name, row->id);
    cr_assert_eq(count_selected(id, NULL), 1, "%s", id);
}

static void assert_can_differ(const paper *source, const claim *row) {
    const rule *by = &row->rule;
    double wrong = by->kind > RULE_BELOW ? by->least - 1 : 3 * by->most + 1;
    cr_assert_eq(of_count(*by, wrong), VERDICT_DIFFERS, "%s/%s", source->name, row->id);
    cr_assert_eq(of_count(*by, NAN), VERDICT_DIFFERS);
    if (is_one_number(by))
        cr_assert_neq(of_count(*by, by->least), VERDICT_DIFFERS, "%s/%s", source->name, row->id);
}

Test(claims, each_has_an_id_that_selects_it_alone) {
    cr_assert_eq(count_selected(NULL, assert_selected_alone), 213);
}

Test(claims, each_differs_on_a_wrong_measurement) {
    count_selected(NULL, assert_can_differ);
}

Test(claims, a_prefix_is_whole_components) {
    cr_assert_eq(count_selected("icot/table1", NULL), 3);
    cr_assert_eq(count_selected("icot/table1/", NULL), 3);
    cr_assert_eq(count_selected("icot/table", NULL), 0);
    cr_assert_eq(count_selected("icot/table1/cheney/more", NULL), 0);
    cr_assert_eq(count_selected("ogawa/table2/time/200", NULL), 1);
    cr_assert_eq(count_selected("/", NULL), 0);
    cr_assert_eq(count_selected("", NULL), 0);
}

Test(claims, the_command_under_a_study_selects_all_of_it) {
    for (const paper *const *source = papers; *source; source++) {
        for (const study *part = (*source)->studies; part->title; part++) {
            g_autofree string_list own = {0}, names = {0};
            own = split_string(part->names, ' ');
            for (size_t i = 0; i < own.count; i++)
                LIST_PUSH(names, format_string("%s/%s", (*source)->name, own.items[i]));
            problem why;
            cr_assert(check_selection(&names, &why), "%s", part->title);
            EACH_CLAIM(part, row)
                cr_assert(is_selected(&names, *source, row->id), "%s", row->id);
        }
    }
}
