#include "harness/measure/cache/machines.h"

static const simulated_machine machines[] = {
    /* Round figures, fitted to no processor. */
    {DEFAULT_SIMULATED_MACHINE, {32 << 10, 8, 64}, {32 << 10, 8, 64}, {8 << 20, 16, 64}, 10, 100},
    /* ICOT's machine has one cache of 64 KB, doubled here as our words are twice as wide. The paper
     * gives only the size: the mapping, the line and the cost are assumptions. */
    {"sparcstation1", {32 << 10, 8, 64}, {128 << 10, 1, 32}, {128 << 10, 1, 32}, 12, 0},
};

bool find_simulated_machine(const char *name, simulated_machine *found, problem *why) {
    g_autofree string_list valid = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        if (!name || same_name(name, machines[i].name)) {
            *found = machines[i];
            return true;
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++)
        LIST_PUSH(valid, machines[i].name);
    return refuse_name(why, "machine", name, &valid);
}

int64_t cycles_of(const cache_costs *counts, const simulated_machine *machine) {
    return counts->instructions + machine->d1_miss_cycles * counts->d1_misses +
           machine->ll_miss_cycles * counts->ll_misses;
}
