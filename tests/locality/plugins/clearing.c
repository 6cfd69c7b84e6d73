/* A workload of known cost: it fills one mebibyte once on the clock, and four times off it. */
#include <string.h>

#include "gclab/plugin.h"
#include "gclab/workload.h"

static char bytes[5][1 << 20];
static void *(*volatile fill)(void *, int, size_t) = memset;

static void run_clearing(gc_run *run) {
    gc_untimed_begin(run->heap);
    for (size_t i = 1; i < 5; i++)
        fill(bytes[i], 1, sizeof bytes[i]);
    gc_untimed_end(run->heap);
    fill(bytes[0], 1, sizeof bytes[0]);
    gc_run_done(run, 1);
}

GC_WORKLOAD(clearing) = {.name = "clearing", .summary = "One large memset", .run = run_clearing};
GC_EXPORT_WORKLOAD(clearing);
