/* One timed run, from its plan to its record. */
#pragma once

#include "harness/measure/execute.h"
#include "harness/store/pauses.h"

/* A record that holds the plan's settings and this machine, and no measurement yet. */
run_record planned_run(const run_plan *plan);

/* Runs the plan in a child, and fills in a record from planned_run. `pauses` must be empty, and
 * needs freeing. False as for `execute`. */
bool measure_run(const run_plan *plan, run_record *run, pause_list *pauses, problem *why);

/* Keeps this process to the cores that the plan needs, until release_cores, and notes the first. */
void keep_run_to_cores(const run_plan *plan, run_record *run);
