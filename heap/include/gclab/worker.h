/* For a collector that has threads of its own.
 *
 * `collect`, the hooks and the listeners run only on the program's thread: if it has several, on
 * the one that stopped the rest. A collector's thread may touch the arena, use its own gc_worker,
 * call the functions of outside.h, and ask for a pause.
 *
 * Declare GC_NEEDS_CORES, or timed runs are kept to one core. They then get all the cores, or as
 * many as an option named `threads` says. Words that threads share need access.h's atomic accesses.
 *
 * Prefer a team to threads of your own, which `gclab faults` cannot trace, and which cannot be held
 * still during untimed work. A parallel `collect` pushes the roots' objects on worker 0's stack,
 * and on no other, and calls gc_finish_work. A concurrent one calls gc_delegate_work instead.
 */
#ifndef GCLAB_WORKER_H
#define GCLAB_WORKER_H

#include "gclab/access.h"
#include "gclab/outside.h"

GC_BEGIN_C

/* One thread's stack and counts, on cache lines of their own. */
typedef struct __attribute__((aligned(128))) gc_worker {
    gc_stack stack;
    gc_work work;
    uint64_t counters[GC_MAX_COUNTERS];
} gc_worker;

/* Once, from `init`: an array of empty workers, metered as outside memory. The heap frees them and
 * their stacks after `destroy`, which must end the threads. A failure handler cannot leave another
 * thread, so from now on the process aborts if the system refuses memory. */
gc_worker *gc_create_workers(gc_heap *heap, size_t count);

/* Moves a worker's counts to the heap's. On the program's thread, while the worker is at rest. */
void gc_gather_counts(gc_heap *heap, gc_worker *worker);

/* From any thread. `collect` is called with GC_REQUESTED at the next allocation that takes the slow
 * path, so a short window gets a prompt answer. It sees all that the caller wrote before. Requests
 * that are waiting count as one. */
void gc_request_pause(gc_heap *heap);

/* A team: the heap starts the threads, and they steal work from each other's stacks. A collector
 * gives only the job. The calls below are made on the program's thread, which is worker 0. */

#define GC_MAX_THREADS 256

/* Takes entries off the worker's stack, which is not empty, and may push others. It returns within
 * some microseconds, since only then can its stack be shared. Entries are the collector's own
 * words, but one tagged GC_TAG_FORWARD is never parted from the one under it. It has 256 KiB of C
 * stack, and counts in worker->work. A team's threads block all signals but those of faults. */
typedef void gc_job(gc_heap *heap, gc_worker *worker);

gc_worker *gc_start_threads(gc_heap *heap, size_t threads, gc_job *job, gc_error *error);

/* Once, from `init`, in place of gc_create_workers. `threads` counts the program's, and GC_AUTO
 * is one for each core that the process may use, within any processor quota. NULL, with the cause,
 * if the system refuses one. The traced build has the program's thread alone, so that its accesses
 * have one order. */
GC_INLINE gc_worker *gc_create_team(gc_heap *heap, int64_t threads, gc_job *job, gc_error *error) {
    return gc_start_threads(heap, GC_IS_TRACED ? 1 : threads > 0 ? (size_t)threads : 0, job, error);
}

/* From `init`, for a team whose delegated work needs no pause to follow it. */
void gc_keep_team_quiet(gc_heap *heap);

/* Works with the others until every stack is empty, and gathers all their counts. A request for a
 * pause that is waiting is dropped. */
void gc_finish_work(gc_heap *heap);

/* Leaves worker 0's stack to the others, who go on after the pause, and ask for another when they
 * have finished. False, with the stack as it was, if the team has no other thread. */
bool gc_delegate_work(gc_heap *heap);

/* The reverse: the others finish the jobs in hand, and all that is left comes back to worker 0's
 * stack. A request for a pause that is waiting is dropped. */
void gc_recall_work(gc_heap *heap);

/* As gc_delegate_work, but for a barrier's buffer, and from any program thread between pauses. */
bool gc_offer_work(gc_heap *heap, gc_stack *entries);

/* The number of workers, counting the program's. */
size_t gc_team_size(const gc_heap *heap);

/* Whether the heap keeps the others still, as it does to walk the objects and for untimed work. */
bool gc_team_is_held(const gc_heap *heap);

/* Whether the others have any work left. */
bool gc_team_is_busy(gc_heap *heap);

GC_END_C
#endif
