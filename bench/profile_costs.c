/* What a profile costs beside the workload's own time, and how that grows. */
#include "bench/sections.h"

/* The whole command against the timed part of a run. */
static void against_own_time(const char *workload, const char *heap, timed_by own_clock) {
    race r = {0};
    size_t profile = race_enter(&r, WALL_CLOCK, "gclab profile %s --json", workload);
    size_t own =
        race_enter(&r, own_clock, "gclab run %s -c generational --heap %s --json", workload, heap);
    race_run(&r, 5);
    at_most(30, race_ratio(&r, profile, MEASURE_TIME, own, MEASURE_TIME),
            "Profiling `%s` over running it", workload);
    race_free(&r);
}

/* A larger heap leaves the caches, so the workload's own time may grow more than tenfold too. */
static void at_ten_times(const char *small, const char *large) {
    race r = {0};
    size_t first = race_enter(&r, WALL_CLOCK, "gclab profile %s --json", small);
    size_t second = race_enter(&r, WALL_CLOCK, "gclab profile %s --json", large);
    size_t own_first = race_enter(&r, ITS_RECORD, "gclab run %s --json", small);
    size_t own_second = race_enter(&r, ITS_RECORD, "gclab run %s --json", large);
    race_run(&r, 5);
    at_most(12, race_ratio(&r, second, MEASURE_TIME, first, MEASURE_TIME),
            "Profiling `%s` over `%s`", large, small);
    for_reference(race_ratio(&r, own_second, MEASURE_TIME, own_first, MEASURE_TIME),
                  "The same without profiling");
    race_free(&r);
}

void bench_profiles(void) {
    static const char *const workloads[] = {
        "gcbench", "splay",       "tree",    "list",           "graph",      "queens",
        "prolog",  "binary-tree", "3d-cube", "js-binary-tree", "js-3d-cube", "js-fasta"};
    for (size_t i = 0; i < G_N_ELEMENTS(workloads); i++)
        against_own_time(workloads[i], "4x", ITS_RECORD);
    write_array_trace("short.trace", 10000, 90000);
    write_array_trace("long.trace", 100000, 900000);
    against_own_time("long.trace", "40M", WALL_CLOCK); /* both must read it */
    at_ten_times("short.trace", "long.trace");
    at_ten_times("list:length=100000:rounds=20", "list:length=1000000:rounds=20");
    at_ten_times("splay:n=8000:nodes=800", "splay:n=80000:nodes=8000");
}
