/* One published number or statement, and the rule by which a measurement is judged against it. */
#pragma once

#include "harness/results/statistics.h"

typedef enum {
    RULE_COUNT,    /* equal is exact; otherwise as RULE_NEAR */
    RULE_NEAR,     /* the value is in the accepted range */
    RULE_RATIO,    /* the same, and its whole interval is on the published side of 1 */
    RULE_BELOW,    /* the whole interval is under the bound */
    RULE_ABOVE,    /* the whole interval is over the bound */
    RULE_AT_LEAST, /* or at it */
    RULE_WORDS     /* the outcome, put in words, is the published one */
} rule_kind;

typedef struct {
    rule_kind kind;
    double least, most; /* what was published: one number, a range, or a bound */
    double tolerance;   /* a factor by which the accepted range is wider each way */
    const char *words;
} rule;

// clang-format off
#define EQUALS(count)                    {RULE_COUNT, count, count, 1, NULL}
#define COUNT_NEAR(count, factor)        {RULE_COUNT, count, count, factor, NULL}
#define NEAR(number, factor)             {RULE_NEAR, number, number, factor, NULL}
#define RATIO(ratio, factor)             {RULE_RATIO, ratio, ratio, factor, NULL}
#define RATIOS(least, most, factor)      {RULE_RATIO, least, most, factor, NULL}
#define BELOW(bound)                     {RULE_BELOW, bound, bound, 1, NULL}
#define ABOVE(bound)                     {RULE_ABOVE, bound, bound, 1, NULL}
#define AT_LEAST(bound)                  {RULE_AT_LEAST, bound, bound, 1, NULL}
#define SAYS(words)                      {RULE_WORDS, 0, 0, 1, words}
// clang-format on

/* A list of claims ends with a row of zeros. */
typedef struct {
    const char *id; /* within its paper, as in table1/cheney. Scripts rely on it: never change it */
    const char *about;
    quantity_unit unit;
    rule rule;
} claim;

typedef enum {
    VERDICT_EXACT,
    VERDICT_HOLDS,
    VERDICT_DIFFERS,
    VERDICT_INCONCLUSIVE /* a time whose interval allows either answer, or that has none */
} verdict;

/* A figure that is the same on every run, and so is its own interval. */
estimate counted(double value);

/* A value that is not known differs. */
verdict judge_number(const rule *by, estimate measured, bool timed);

/* Whether a claim that differs does so in size only: a ratio is on the published side of 1, with
 * its whole interval, or a rough magnitude has the published sign. A count, an ordering and an
 * outcome are simply right or wrong. */
bool goes_the_published_way(const claim *of, estimate measured);

#define SAME_DIRECTION "same direction"

/* For a timed claim that differs: "tie", SAME_DIRECTION, or NULL. */
const char *how_it_differs(const claim *of, estimate measured);

const char *verdict_name(verdict given);

/* Whether what was published is one number, which is then `least`. */
bool is_one_number(const rule *by);

const char *describe_published(const claim *of);
const char *describe_rule(const claim *of);
const char *describe_estimate(quantity_unit unit, estimate measured);

/* How a whole table or figure stands, by the claims in it. */

typedef enum {
    STUDY_REPRODUCED, /* every claim holds */
    STUDY_SAME_SHAPE, /* every effect goes the published way, but some are of another size */
    STUDY_IN_PART,    /* some effects go the published way, and some do not */
    STUDY_NOT_REPRODUCED,
    STUDY_INCONCLUSIVE, /* which of those it is depends on claims that are inconclusive */
    STUDY_CALIBRATED,   /* every claim holds, on a model that was built so that they would */
    STUDY_NO_VALUES,
    STUDY_UNMEASURED,
    STUDY_VERDICTS
} study_verdict;

typedef struct {
    size_t holding, other_size, otherwise, unmeasured;
    size_t maybe_other_size, maybe_otherwise; /* inconclusive, by the worst that each allows */
} agreement;

void agreement_add(agreement *sum, const claim *of, verdict given, estimate measured);
study_verdict judge_study(agreement sum, bool calibrated);

/* The verdict if every inconclusive claim turned out as badly as its interval allows. */
study_verdict worst_verdict(agreement sum, bool calibrated);
const char *study_verdict_name(study_verdict given);
