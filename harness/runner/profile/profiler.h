/* A collector that describes the program which runs on it.
 *
 * Its heap grows as needed. The size that the heap is given limits only the live data. The
 * shape that it reports is that of the collection, forced or not, at which most was live.
 */
#pragma once

#include "gclab/heap.h"
#include "harness/base/base.h"

enum {
    PEAK_PARTS = 64 /* the peak live size is found to within one of these */
};

extern const gc_collector profiler_collector;

/* Before the program starts. What is live now is ballast, and must stay so. */
void profiler_start(gc_heap *heap);

/* With the program's last roots in place. Gives the fields of a profile record, and `has_revived`.
 * That is true if the program read a weak entry or has ephemerons. What it got back counts as alive
 * all along, and an ephemeron's value until a collection, so the peak may then be too high. */
json_t *profiler_finish(gc_heap *heap);
