/* Ephemerons (Hayes, OOPSLA 1997) and finalizers, which mean the same under every collector that
 * promises GC_TRACES_FOR_HOOKS. Under any other, making one is GC_MISUSE.
 *
 * An ephemeron keeps its entry while its key waits to be finalized, so a finalizer can still look
 * the key up. The queue has no defined order. A collector that works on part of the heap, or in
 * steps, may need a later collection to find a key dead. gc_collect finds them all.
 *
 * Each ephemeron or finalizer takes about 36 bytes outside the heap, and a heap can have 2^30. A
 * collection of the whole heap visits them all in one pause, in linear time however they are
 * chained. Even under an incremental collector, that pause also traces all that only a newly queued
 * object reaches, or only a chain of over four ephemerons.
 */
#ifndef GCLAB_EPHEMERON_H
#define GCLAB_EPHEMERON_H

#include "gclab/heap.h"
#include "gclab/object.h"

GC_BEGIN_C

/* An ephemeron is an object of this type. Its one raw word is the heap's. */
#define GC_EPHEMERON_TYPE GC_MAX_TYPE

/* False, with the reason, for a collector that has neither. `args` may be NULL. */
bool gc_check_ephemerons(const gc_collector *collector, const gc_args *args, gc_error *error);

/* An object that holds `value` for as long as something else holds `key`. Then both read as nil.
 * With a nil value it is a weak reference. A key that is no reference never dies. The two need no
 * roots for the length of this call. */
gc_value gc_ephemeron(gc_heap *heap, gc_value key, gc_value value);

/* These never collect. */
gc_value gc_ephemeron_key(gc_heap *heap, gc_value ephemeron);
gc_value gc_ephemeron_value(gc_heap *heap, gc_value ephemeron);

/* Once found dead, the object and all that it reaches are kept, and it is queued once, however
 * often it was added. The queue holds it as a root would. Nil ends the queue. Neither collects. */
void gc_add_finalizer(gc_heap *heap, gc_value object);
gc_value gc_next_finalized(gc_heap *heap);

GC_END_C
#endif
