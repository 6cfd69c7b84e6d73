/* A run's instructions, cache misses and cycles, split between collector and mutator. */
#pragma once

#include "harness/measure/cache/valgrind.h"
#include "harness/measure/experiment.h"

/* A record for each workload, heap and collector. With a folder, saves each as it ends, and takes
 * up those already there. False as for `execute_under_callgrind`, and after a failed write. */
bool count_cycles(const experiment *design, const simulated_machine *machine, record_list *found,
                  problem *why);
