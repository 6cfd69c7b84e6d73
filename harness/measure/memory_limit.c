#include "harness/measure/memory_limit.h"

#include <sys/resource.h>

#include "heap/control_group.h"

static uint64_t own_limit(void) {
    static uint64_t bytes;
    if (!bytes)
        bytes = gc_memory_limit("");
    return bytes;
}

static uint64_t physical_memory(void) {
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
}

uint64_t usable_memory(void) {
    struct rlimit address_space = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &address_space);
    return MIN(physical_memory(), MIN(own_limit(), address_space.rlim_cur));
}

/* The heap itself refuses to be larger than the machine. */
bool check_heap_fits(uint64_t heap_bytes, problem *why) {
    return heap_bytes < own_limit() || heap_bytes > physical_memory() ||
           bad_input(why, "a heap of %s cannot fit: this job's control group may use %s of memory",
                     human_size((double)heap_bytes), human_size((double)own_limit()));
}
