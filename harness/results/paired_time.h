/* Times that agree with the ratios. Two medians may come from different spells of the machine, so
 * only one median is taken, and every other time is that, scaled by ratios within rounds. */
#pragma once

#include "harness/results/contest.h"

/* The time of the contest's baseline, or of a stand-in if that has none, times the entry's ratio to
 * it. The interval is the ratio's, unless no other entry has a time. `anchor` is the contest that
 * gives the one median: `k` itself, or one of the same workload in another heap. */
estimate paired_time(const contest *k, const entry *e, const contest *anchor);
