/* Keeping timed runs on one core. The cores of a shared machine change speed independently, so two
 * runs can be compared closely only if they had the same one. */
#pragma once

#include "harness/base/base.h"

/* Keeps this process, and those that it starts, to that many of the cores that it can use. The
 * first is the same on every call, and is returned; -1 if the system refuses. */
int keep_to_cores(size_t count);

int cores_kept(void);

/* Moves this thread there, and leaves it free to move on. So the program in a run with several
 * cores starts where the runs that it is compared with stay. */
void go_to_first_core(void);

/* Gives back all that it was allowed. */
void release_cores(void);
