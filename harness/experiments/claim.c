#include "harness/experiments/claim.h"

#include "harness/base/alloc.h"

estimate counted(double value) {
    return (estimate){value, value, value};
}

static double least_accepted(const rule *by) {
    double least = by->least / by->tolerance;
    return by->kind == RULE_RATIO && by->least > 1 ? fmax(least, 1) : least;
}

static double most_accepted(const rule *by) {
    double most = by->most * by->tolerance;
    return by->kind == RULE_RATIO && by->most < 1 ? fmin(most, 1) : most;
}

static bool reaches(const rule *by, estimate measured) {
    if (!estimate_has_interval(measured))
        measured = counted(measured.value);
    return measured.high >= least_accepted(by) && measured.low <= most_accepted(by);
}

static bool satisfies(const rule *by, estimate measured) {
    switch (by->kind) {
    case RULE_COUNT:
    case RULE_NEAR:
        return reaches(by, measured);
    case RULE_RATIO:
        return reaches(by, measured) && (by->least > 1 ? measured.low > 1 : measured.high < 1);
    case RULE_BELOW:
        return measured.high < by->least;
    case RULE_ABOVE:
        return measured.low > by->least;
    case RULE_AT_LEAST:
        return measured.low >= by->least;
    default:
        return false;
    }
}

verdict judge_number(const rule *by, estimate measured, bool timed) {
    if (!isfinite(measured.value) || !satisfies(by, measured))
        return VERDICT_DIFFERS;
    bool equal = by->kind == RULE_COUNT && !timed && measured.value == by->least;
    return equal ? VERDICT_EXACT : VERDICT_HOLDS;
}

bool is_settled(const rule *by, estimate measured) {
    bool whole = satisfies(by, measured);
    return estimate_has_interval(measured) && satisfies(by, counted(measured.low)) == whole &&
           satisfies(by, counted(measured.high)) == whole &&
           (whole || by->kind != RULE_RATIO || !reaches(by, measured));
}

const char *verdict_name(verdict given) {
    static const char *const names[] = {
        [VERDICT_EXACT] = "exact", [VERDICT_HOLDS] = "holds", [VERDICT_DIFFERS] = "differs"};
    return names[given];
}

bool is_one_number(const rule *by) {
    return by->kind <= RULE_RATIO && by->least == by->most;
}

static char *describe_range(quantity_unit unit, double least, double most) {
    if (least == most)
        return copy_string(round_quantity(unit, least).chars);
    return format_string("%s to %s", round_quantity(unit, least).chars,
                         round_quantity(unit, most).chars);
}

char *describe_published(const claim *of) {
    static const char *const bounds[] = {
        [RULE_BELOW] = "below", [RULE_ABOVE] = "above", [RULE_AT_LEAST] = "at least"};
    const rule *by = &of->rule;
    if (by->kind == RULE_WORDS)
        return copy_string(by->words);
    if (by->kind <= RULE_RATIO)
        return describe_range(of->unit, by->least, by->most);
    return format_string("%s %s", bounds[by->kind], round_quantity(of->unit, by->least).chars);
}

char *describe_rule(const claim *of) {
    const rule *by = &of->rule;
    if (by->kind == RULE_WORDS || (by->kind == RULE_COUNT && by->tolerance == 1))
        return copy_string("the same");
    if (by->kind > RULE_RATIO)
        return describe_published(of);
    return describe_range(of->unit, least_accepted(by), most_accepted(by));
}

char *describe_estimate(quantity_unit unit, estimate measured) {
    if (!estimate_has_interval(measured) || measured.low == measured.high)
        return copy_string(quantity(unit, measured.value).chars);
    return format_string("%s (%s to %s)", quantity(unit, measured.value).chars,
                         quantity(unit, measured.low).chars, quantity(unit, measured.high).chars);
}
