/* How much memory this process may use, under a scheduler or in a container. */
#pragma once

#include "harness/base/base.h"

/* The least of the machine's memory, its control groups' limits and that on address space. */
uint64_t usable_memory(void);

/* Refuses a heap that the control group would kill a run for touching. */
bool check_heap_fits(uint64_t heap_bytes, problem *why);
