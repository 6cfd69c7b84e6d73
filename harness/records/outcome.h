/* How a run ended. */
#pragma once

#include "harness/base/base.h"

typedef enum {
    OUTCOME_OK,
    OUTCOME_OUT_OF_MEMORY,
    OUTCOME_THRASHING,
    OUTCOME_TIMEOUT,
    OUTCOME_WRONG,
    OUTCOME_CRASHED
} outcome;

const char *outcome_name(outcome ending);
bool outcome_named(const char *name, outcome *ending);

/* `wrong` and `crashed` are faults in some code; the others are findings about the collector. */
bool outcome_is_fault(outcome ending);

/* Whether a larger heap might have let the run finish. */
bool outcome_wants_memory(outcome ending);

/* The exit status of a command that makes one run. */
int outcome_status(outcome ending);
