/* Records all that a mutator does on a gclab heap as a GarCoSim trace, under any collector.
 *
 * Replay makes the same allocations, of the same sizes, and ends with the same live objects. A weak
 * entry must be made with gc_weak_store: it is recorded as a root until its object is found dead or
 * the recording ends.
 *
 * So are the keys and values of ephemerons, and objects with finalizers. Pins are not recorded. A
 * program with R roots has them checked about every R / 256 allocations, so a dropped root may be
 * noticed that late.
 */
#ifndef GCLAB_RECORDING_H
#define GCLAB_RECORDING_H

#include "gclab/heap.h"

GC_BEGIN_C

typedef struct gc_recording gc_recording;

/* Call it before the heap's first allocation. `write` is given whole lines, and returns 0 if it
 * took them all. NULL if there is no memory. */
gc_recording *gc_recording_start(gc_heap *heap,
                                 int (*write)(void *context, const char *bytes, size_t count),
                                 void *context);

/* Writes the roots as they now stand, and stops. False, with the cause, if the trace is incomplete.
 */
bool gc_recording_end(gc_recording *recording, gc_error *error);

/* Call it before the heap is destroyed, and after any gc_unwind to a mark taken while recording. */
void gc_recording_free(gc_recording *recording);

GC_END_C
#endif
