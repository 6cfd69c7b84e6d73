/* Ratios of simulated cycles, within a group of `cache` records. */
#pragma once

#include "harness/results/record_groups.h"

/* The one that is named; with NULL, the one that the latest command named, or else the first.
 * NULL if the group lacks it. */
const any_record *cycles_baseline(const record_group *group, const char *named);

/* NAN unless both finished. `baseline` may be NULL. */
double cycles_ratio(const any_record *record, const any_record *baseline);
