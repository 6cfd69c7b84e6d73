/* A program with the mistake that crowbar warns of. It is no workload: `gclab list` leaves it out.
 */
#pragma once

#include "harness/base/base.h"

#include "gclab/workload.h"

enum {
    FORGETFUL_STEPS = 1000,
    OBJECTS_PER_STEP = 2
};

/* Each step holds one new object while it allocates another. Only the second roots it. */
extern const gc_workload forgetful_program, mended_program;
