/* The readers of traces seed their hash tables from getrandom. Reading is not counted, but passes
 * through the simulated caches, so there the seeds must be the same every time. */
#pragma once

#include "harness/base/base.h"

/* From now on, getrandom gives zeros to this executable's own code. */
void fix_random_seeds(void);
