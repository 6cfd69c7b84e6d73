/* The machines that `gclab cache` simulates. None comes from the real one, so that figures repeat
 * elsewhere. */
#pragma once

#include "harness/measure/cache/geometry.h"
#include "harness/store/record_types.h"

typedef struct {
    const char *name;
    cache_geometry i1, d1, ll;
    int64_t d1_miss_cycles, ll_miss_cycles; /* a miss of both levels costs both */
} simulated_machine;

/* NULL names the default. */
bool find_simulated_machine(const char *name, simulated_machine *found, problem *why);

/* One for each instruction, and the machine's costs for the misses. */
int64_t cycles_of(const cache_costs *counts, const simulated_machine *machine);
