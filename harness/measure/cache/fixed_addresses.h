/* Which lines of a cache collide depends on addresses, and those of the stack and of malloc's
 * blocks depend on the size of the environment, of the command line and of every path. Valgrind
 * randomises nothing, so taking those out makes its counts repeat exactly. */
#pragma once

#include "harness/base/base.h"

/* Calls the function with both the stack and malloc's next block at round addresses. */
void call_at_fixed_addresses(void (*function)(void *context), void *context);
