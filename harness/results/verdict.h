/* The verdict under --max-pause or --memory: which collectors fit this memory and this pause. */
#pragma once

#include "harness/results/contest.h"

/* Sets each entry's `runs_over_limit`, and its `why_not` if it does not fit. */
void judge_contest(contest *k);

/* With any slowdown. It is a median, since any one long pause may be the machine's doing. */
double longest_pause(const contest *k, const entry *e);

/* It fits, yet most of its runs had some pause over the limit. */
bool fits_only_by_its_median(const entry *e);

/* The cyclic garbage that the run held when it ended, or 0. */
double leaked_by(const run_record *run);
