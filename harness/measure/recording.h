/* A workload's run, written as a GarCoSim trace. */
#pragma once

#include "harness/measure/execute.h"

/* The file is replaced whole or not at all. Returns the counts of what it holds, as an object to
 * free, or NULL with the cause. */
json_t *record_trace(const run_plan *plan, const char *path, problem *why);
