/* Several program threads on one heap, under a collector that promises GC_SHARED.
 *
 * A `gc_heap *` is one thread's handle. It has its own allocation window, roots, weak hooks and
 * failure handler. A collection waits until every other thread is at a safepoint, or is blocked.
 * The safepoints are the allocations, gc_collect, the walks of the heap, gc_heap_set_option, and
 * the calls below. Any of them may move or free whatever is not rooted.
 *
 * Finer rules:
 * - Only one thread may use a handle at a time. To pass one on, call gc_blocking_begin on the old
 *   thread, and gc_blocking_end on the new.
 * - Roots that threads share belong with a handle that outlasts them.
 * - A lock needs no gc_blocking_begin if no thread reaches a safepoint while holding it.
 * - To use one shared heap is to wait, as far as any other is concerned, so block on those
 *   meanwhile.
 * - Only the thread that was refused hears that memory has run out. A failure that breaks the heap
 *   reaches every thread, at an allocation.
 * - Any thread may take any object from gc_next_finalized. Ephemerons and finalizers take the
 *   heap's lock.
 * - Listeners and weak hooks are called one at a time, on any of the threads, and must return. A
 *   listener may walk the heap only at the start or end of a pause, or at an alarm.
 */
#ifndef GCLAB_THREADS_H
#define GCLAB_THREADS_H

#include "gclab/heap.h"

GC_BEGIN_C

/* False, with the reason, for a collector that serves only one thread. `args` may be NULL. */
bool gc_check_threads(const gc_collector *collector, const gc_args *args, gc_error *error);

/* Called by a new thread, with any handle. Gives the thread its own, with no failure handler. It
 * may wait for the others to reach a safepoint. NULL under a collector that does not promise
 * GC_SHARED, in a heap that is being recorded, or if the system has no memory. */
gc_heap *gc_attach_thread(gc_heap *heap);

/* Before the thread ends. It drops the thread's root stack. Its ranges and weak hooks must have
 * been removed. The handle that gc_heap_create gave cannot be detached. A thread that ends without
 * this call, and is not blocked, is detached as it ends. */
void gc_detach_thread(gc_heap *heap);

/* For a long loop that does not allocate. */
void gc_safepoint(gc_heap *heap);

/* Around I/O, locks and joins. In between, the thread delays no collection, and must leave alone
 * its handle, its roots, and all objects but the raw words of pinned ones. These do not nest. */
void gc_blocking_begin(gc_heap *heap);
void gc_blocking_end(gc_heap *heap);

/* 0 for the handle that gc_heap_create gave. A new thread gets the lowest number not in use. */
size_t gc_thread_number(const gc_heap *heap);

GC_END_C
#endif
