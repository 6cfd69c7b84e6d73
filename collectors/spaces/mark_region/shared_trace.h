/* Marking a mark-region space with a team of threads (gclab/worker.h). It is scan.h's marker, on
 * each worker's own stack, with atomic updates of the bitmap: whoever marks an object scans it.
 * Nothing is evacuated.
 */
#ifndef COLLECTORS_SPACES_MARK_REGION_SHARED_TRACE_H
#define COLLECTORS_SPACES_MARK_REGION_SHARED_TRACE_H

#include "collectors/spaces/mark_region/trace.h"

/* Some microseconds of marking. */
#define JOB_WORDS 2048

GC_INLINE mr_marking mr_begin_shared(const mark_region *space, const gc_worker *worker) {
    return (mr_marking){space->heap, space->base, space->marks, worker->stack, .shared = true};
}

GC_INLINE void mr_end_shared(gc_worker *worker, const mr_marking *m) {
    worker->stack = m->grey;
    worker->work.traced_objects += m->objects;
    worker->work.traced_words += m->words;
}

/* Gives the words that it marked. */
static inline size_t mr_scan_shared(const mark_region *space, gc_worker *worker, size_t budget) {
    mr_marking m = mr_begin_shared(space, worker);
    mr_scan_through_queue(NULL, &m, false, budget);
    mr_end_shared(worker, &m);
    return m.words;
}

/* Ends a marking that began when heap->work.traced_words was `traced_before`. */
static inline void mr_finish_shared(mark_region *space, uint64_t traced_before) {
    gc_finish_work(space->heap);
    space->marked_words += space->heap->work.traced_words - traced_before;
}

#endif
