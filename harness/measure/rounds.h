/* The order of one round. A shared machine changes speed from one moment to the next, so a ratio is
 * taken between runs that were close in time. The order is fresh each round, so that no run always
 * follows the same one. */
#pragma once

#include "harness/base/base.h"

enum {
    RIVALS_IN_A_HEAT = 4
};

typedef struct {
    size_t who;
    int64_t heat; /* from 1 */
} turn;

typedef LIST(turn) turn_list;

typedef struct {
    bool in_heats; /* the reference runs again for every few rivals */
    bool as_given; /* no shuffle */
    uint64_t seed;
} round_style;

/* The first entrant is the reference, with which the rest are compared. Among more than a heat's
 * rivals it runs in the middle. The caller frees the items. */
turn_list plan_round(const size_t *entrants, size_t count, round_style style);
