/* Long-lived data under a workload: a list of pairs, or the live part of a snapshot or a dump. */
#pragma once

#include "harness/measure/conditions.h"
#include "traces/still_heap.h"

struct ballast_file {
    heap_graph graph;
    const char *name; /* its path, in valid UTF-8 */
    const char *hash;
};

/* Reads the file, if the ballast names one, so that every run's process inherits its graph. It
 * needs freeing whatever the result. */
bool read_ballast_file(run_conditions *conditions, problem *why);
void ballast_file_free(ballast_file *file);

uint64_t ballast_live_bytes(const run_conditions *conditions);

/* It must stay where it is until the run ends. */
typedef struct {
    gc_value list;
    int64_t pairs;
    still_heap copy; /* of the file's heap */
} built_ballast;

/* Off the clock. */
void build_ballast(built_ballast *built, const run_conditions *conditions, gc_run *run);

/* Ends the run as wrong if it has changed. */
void check_ballast(const built_ballast *built, gc_run *run);

/* Once for a snapshot or a dump, as ballast or as a workload, if it is over a tenth. */
void warn_of_unreachable(const char *path, double share);
