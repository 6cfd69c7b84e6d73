/* A run of a workload under the profiler. */
#pragma once

#include "harness/measure/execute.h"

/* With room for as much live data as this machine allows. */
run_plan profiling_plan(const chosen_workload *workload, run_conditions conditions);

/* As `execute`, for such a plan. The findings are the fields of a profile record. */
bool execute_profiler(const run_plan *plan, execution *ran, problem *why);
