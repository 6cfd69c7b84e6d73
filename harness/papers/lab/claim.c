#include "harness/papers/lab/claim.h"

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

static bool is_in_range(const rule *by, double value) {
    return value >= least_accepted(by) && value <= most_accepted(by);
}

static bool is_on_published_side(const rule *by, estimate ratio) {
    return by->least > 1 ? ratio.low > 1 : by->most < 1 && ratio.high < 1;
}

static bool satisfies(const rule *by, estimate measured) {
    switch (by->kind) {
    case RULE_COUNT:
    case RULE_NEAR:
        return is_in_range(by, measured.value);
    case RULE_RATIO:
        return is_in_range(by, measured.value) && is_on_published_side(by, measured);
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

/* Whether every value in the interval would get the same verdict. */
static bool is_settled(const rule *by, estimate measured) {
    bool spans_range = by->kind <= RULE_RATIO && measured.low < least_accepted(by) &&
                       measured.high > most_accepted(by);
    return estimate_has_interval(measured) && !spans_range &&
           satisfies(by, counted(measured.low)) == satisfies(by, counted(measured.high));
}

verdict judge_number(const rule *by, estimate measured, bool timed) {
    if (!isfinite(measured.value))
        return VERDICT_DIFFERS;
    if (timed && !is_settled(by, measured))
        return VERDICT_INCONCLUSIVE;
    if (!satisfies(by, measured))
        return VERDICT_DIFFERS;
    bool equal = by->kind == RULE_COUNT && !timed && measured.value == by->least;
    return equal ? VERDICT_EXACT : VERDICT_HOLDS;
}

bool goes_the_published_way(const claim *of, estimate measured) {
    if (of->rule.kind != RULE_NEAR && of->rule.kind != RULE_RATIO)
        return false;
    return of->unit == UNIT_NUMBER ? is_on_published_side(&of->rule, measured)
                                   : measured.value * of->rule.least > 0;
}

const char *how_it_differs(const claim *of, estimate measured) {
    const rule *by = &of->rule;
    bool is_ordering = by->kind > RULE_RATIO;
    if (!estimate_has_interval(measured) || of->unit != UNIT_NUMBER ||
        (is_ordering ? by->least != 1 : by->least == 1))
        return NULL;
    if (stats_is_tie(measured))
        return "tie";
    return !is_ordering && is_on_published_side(by, measured) ? SAME_DIRECTION : NULL;
}

const char *verdict_name(verdict given) {
    static const char *const names[] = {[VERDICT_EXACT] = "exact",
                                        [VERDICT_HOLDS] = "holds",
                                        [VERDICT_DIFFERS] = "differs",
                                        [VERDICT_INCONCLUSIVE] = "inconclusive"};
    return names[given];
}

bool is_one_number(const rule *by) {
    return by->kind <= RULE_RATIO && by->least == by->most;
}

static const char *describe_range(quantity_unit unit, double least, double most) {
    if (least == most)
        return round_quantity(unit, least);
    return format_string("%s to %s", round_quantity(unit, least), round_quantity(unit, most));
}

const char *describe_published(const claim *of) {
    static const char *const bounds[] = {
        [RULE_BELOW] = "below", [RULE_ABOVE] = "above", [RULE_AT_LEAST] = "at least"};
    const rule *by = &of->rule;
    if (by->kind == RULE_WORDS)
        return by->words;
    if (by->kind <= RULE_RATIO)
        return describe_range(of->unit, by->least, by->most);
    return format_string("%s %s", bounds[by->kind], round_quantity(of->unit, by->least));
}

const char *describe_rule(const claim *of) {
    const rule *by = &of->rule;
    if (by->kind == RULE_WORDS || (by->kind == RULE_COUNT && by->tolerance == 1))
        return "the same";
    if (by->kind > RULE_RATIO)
        return describe_published(of);
    return describe_range(of->unit, least_accepted(by), most_accepted(by));
}

const char *describe_estimate(quantity_unit unit, estimate measured) {
    if (!estimate_has_interval(measured) || measured.low == measured.high)
        return quantity(unit, measured.value);
    return format_string("%s (%s to %s)", quantity(unit, measured.value),
                         quantity(unit, measured.low), quantity(unit, measured.high));
}

void agreement_add(agreement *sum, const claim *of, verdict given, estimate measured) {
    bool is_of_size_only = goes_the_published_way(of, measured);
    if (given == VERDICT_INCONCLUSIVE && is_of_size_only)
        sum->maybe_other_size++;
    else if (given == VERDICT_INCONCLUSIVE)
        sum->maybe_otherwise++;
    else if (given != VERDICT_DIFFERS)
        sum->holding++;
    else if (is_of_size_only)
        sum->other_size++;
    else
        sum->otherwise++;
}

static study_verdict judge_settled(agreement sum, bool calibrated) {
    if (sum.unmeasured)
        return STUDY_UNMEASURED;
    if (sum.otherwise)
        return sum.holding + sum.other_size ? STUDY_IN_PART : STUDY_NOT_REPRODUCED;
    if (sum.other_size)
        return STUDY_SAME_SHAPE;
    if (!sum.holding)
        return STUDY_NO_VALUES;
    return calibrated ? STUDY_CALIBRATED : STUDY_REPRODUCED;
}

study_verdict worst_verdict(agreement sum, bool calibrated) {
    sum.other_size += sum.maybe_other_size;
    sum.otherwise += sum.maybe_otherwise;
    return judge_settled(sum, calibrated);
}

study_verdict judge_study(agreement sum, bool calibrated) {
    study_verdict worst = worst_verdict(sum, calibrated);
    sum.holding += sum.maybe_other_size + sum.maybe_otherwise;
    return judge_settled(sum, calibrated) == worst ? worst : STUDY_INCONCLUSIVE;
}

const char *study_verdict_name(study_verdict given) {
    static const char *const names[] = {
        [STUDY_REPRODUCED] = "reproduced",   [STUDY_SAME_SHAPE] = "same shape",
        [STUDY_IN_PART] = "in part",         [STUDY_NOT_REPRODUCED] = "not reproduced",
        [STUDY_CALIBRATED] = "calibrated",   [STUDY_NO_VALUES] = "no published values",
        [STUDY_UNMEASURED] = "not measured", [STUDY_INCONCLUSIVE] = "inconclusive"};
    return names[given];
}
