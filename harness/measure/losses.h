/* A run that the machine or gclab itself cost is no result. Nothing of it is saved, the other runs
 * go on, and the command then fails, so that it is run again. */
#pragma once

#include "harness/measure/execute.h"

/* Call it when measuring the plan was false. If that was such a loss, warns of it and counts it.
 * Otherwise false, and the command must stop. */
bool survive_loss(const run_plan *plan, const problem *why, size_t *losses);

/* False, with `lost_a_run`, if there were any. */
bool check_losses(size_t losses, problem *why);
