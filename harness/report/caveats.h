/* What a reader must know before trusting a row of a comparison. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/contest.h"

#define BALLAST_ADVICE                                                                             \
    "For pauses and a verdict, put it under a workload: gclab compare splay --ballast FILE"

/* `has_ratios` is false for a grid, which has no base and no column of collections. */
void add_caveats(table *t, const contest_list *contests, bool has_ratios);

/* Explains the names that analysis/variants.h gives. */
void add_builds_note(table *t);
