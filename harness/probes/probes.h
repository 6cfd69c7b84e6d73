/* What can be measured. Each function submits an experiment's jobs, and leaves their records in its
 * `answers`. With a folder, a record is saved as it is made, and one that is there is taken up.
 * False as for run_probe and check_losses, and after a failed write. */
#pragma once

#include "harness/run/experiment.h"

typedef bool probe(experiment *design, problem *why);

probe measure_times;     /* each row in rounds, and its heap map if that is asked for */
probe find_minheaps;     /* a search that the budget ends is saved, and goes on from there */
probe count_faults;      /* of one workload, and its steps if they are asked for */
probe count_cycles;      /* each row's, under callgrind */
probe profile_workloads; /* the collectors play no part */

/* Refuses, before any run, a --fail-above that would have nothing to go by. */
probe check_gate;

/* Writes the run as a GarCoSim trace, whole or not at all. The findings count what it holds. */
bool record_trace(const run_plan *plan, const char *path, execution *ran, problem *why);
