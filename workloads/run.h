/* The private part of a gc_run. Each of a workload's threads has one. */
#ifndef WORKLOADS_RUN_H
#define WORKLOADS_RUN_H

#include "gclab/workload.h"

#include <pthread.h>
#include <setjmp.h>

typedef struct block {
    struct block *next, *previous;
} block;

/* What gc_run_alloc has given to any of them. */
typedef struct run_memory {
    pthread_mutex_t lock;
    block ring;
} run_memory;

struct gc_run_private {
    jmp_buf end;
    gc_root_mark roots;
    gc_ending ending;
    run_memory *memory;
    const gc_workload *workload;
    struct crew *crew; /* within gc_run_threads */
};

/* Calls `body`, which may end the run from any depth, and gives the ending. If it returns instead,
 * that is GC_RUN_DONE. Either way, its roots are dropped. */
gc_ending gc_run_to_end(gc_run *run, void (*body)(gc_run *run, const void *context),
                        const void *context);

/* Makes a failure of the heap end the run. */
void gc_run_catch_failures(gc_run *run);

#endif
