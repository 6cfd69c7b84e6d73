/* Timing comparisons in rounds. A shared machine changes speed from one moment to the next, so a
 * ratio is taken between runs that were close in time. The order is fresh each round, so that no
 * run always follows the same one. */
#pragma once

#include "harness/run/experiment.h"

enum {
    RIVALS_IN_A_PART = 4
};

typedef struct {
    size_t who;
    int64_t part; /* of the round, from 1. Records call it `heat` */
} turn;

typedef LIST(turn) turn_list;

typedef struct {
    bool in_parts; /* the reference runs again for every few rivals */
    bool as_given; /* no shuffle */
    uint64_t seed;
} round_style;

/* The first entrant is the reference, with which the rest are compared. Among more than a part's
 * rivals it runs in the middle. */
turn_list plan_round(const size_t *entrants, size_t count, round_style style);

/* How well a ratio is known: from how many rounds, and the wider side of its interval as a share.
 */
typedef struct {
    size_t rounds;
    double width;
} ratio_precision;

/* Of the time relative to `reference`, or with NULL, of the time itself. */
ratio_precision precision_of(const repeats *runs, const repeats *reference);

/* Whether the rounds of that ratio may stop. */
bool is_precise(ratio_precision known, double precision);

/* The record that each of a row's runs starts from. */
run_record *planned_run_of_row(const experiment *design, size_t index);

/* Times experiments that have been laid out, a round of each at a time, by the first one's
 * settings. Takes up the runs that the folder holds. Each gets its rows' `runs` and its `answers`,
 * even if this is false, as after Ctrl-C or a failed write. */
bool run_rounds(experiment *const *designs, size_t count, int64_t start_ns, problem *why);
