/* Which collector a table's ratios are to, for timed runs and simulated cycles alike. */
#pragma once

#include "harness/base/base.h"

typedef struct {
    const char *collector;
    int64_t position; /* on the command line that ran it, or ABSENT */
    bool may_be_default;
} baseline_candidate;

/* The index of the one that answers best to `named`, or `count` if none does. With no name, it is
 * the one that came first on its command line, which is not the first in the records if its runs
 * were left to a later command. */
size_t choose_baseline(const baseline_candidate *candidates, size_t count, const char *named);
