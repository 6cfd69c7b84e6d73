/* How much memory this process may use, under a scheduler or in a container. */
#pragma once

#include <stdint.h>

#include "harness/base/message.h"

/* The least limit of its control groups and of those above them, in version 1 or 2. UINT64_MAX if
 * there is none. `root` is put before every path, and is "" outside tests. */
uint64_t control_group_limit(const char *root);

/* The least of that, the machine's memory and the limit on address space. */
uint64_t usable_memory(void);

/* Refuses a heap that the control group would kill a run for touching. */
bool check_heap_fits(uint64_t heap_bytes, problem *why);
