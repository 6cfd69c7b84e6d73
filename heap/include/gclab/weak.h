/* The weak hook: after the strong roots are traced, and before any memory is reused, the mutator
 * asks what is alive and drops the rest. A hook neither allocates nor uses a barrier.
 *
 * A hook can also keep objects alive. It names a range in `traces`, and calls gc_weak_trace on
 * every slot. Before each call, it can ask gc_weak_is_alive whether anything else has reached the
 * object. Unless it is `loads_weakly`, a collector that works in cycles lets it find such an object
 * dead only in a full collection. Under refcount and bdwgc it never does.
 */
#ifndef GCLAB_WEAK_H
#define GCLAB_WEAK_H

#include "gclab/roots.h"

GC_BEGIN_C

typedef struct gc_weak gc_weak;

typedef struct gc_weak_hook {
    const char *name; /* of its phase in a pause */
    void (*sweep)(void *context, gc_weak *weak);
    void *context;
    /* If set, `sweep` passes every slot of this range to gc_weak_trace, and runs before the hooks
     * that trace nothing. A collector without GC_TRACES_FOR_HOOKS takes the range as roots. */
    gc_range *traces;
    bool untimed;              /* bookkeeping, to be left out of the pause */
    struct gc_weak_hook *next; /* the heap's */
    /* The program reads the slots of `traces` only with gc_weak_load. Otherwise it could hide an
     * object from a cycle that runs beside it, so such a cycle must begin from the range too. */
    bool loads_weakly;
} gc_weak_hook;

void gc_add_weak_hook(gc_heap *heap, gc_weak_hook *hook);
void gc_remove_weak_hook(gc_heap *heap, gc_weak_hook *hook);

/* For a value as it was before this collection. Immediates, and objects outside a partial
 * collection, count as alive. An object that is not alive is still intact: a hook may read it,
 * and may write immediates straight into its slots. With a load barrier, gc_peek finds it. */
bool gc_weak_is_alive(gc_weak *weak, gc_value value);

/* False if the slot's object is dead, and the hook must then forget it. Otherwise the collector
 * updates the slot by the end of the pause: until then the hook must not move or read it.
 * The slot lies outside the heap, and is handed over once. */
bool gc_weak_keep(gc_weak *weak, gc_value *slot);

/* Makes alive all that a slot of the hook's `traces` reaches. The slot is then as if kept. */
void gc_weak_trace(gc_weak *weak, gc_value *slot);

/* True if only objects allocated since the hooks last ran can die or move this time, so that a
 * hook may skip its older entries. */
bool gc_weak_young_only(const gc_weak *weak);

gc_value gc_revive(gc_heap *heap, gc_value value);
void gc_announce_weak(gc_heap *heap, gc_value *slot, gc_value value);

/* Every new weak entry is written through here, so that a recording can hold it. */
GC_INLINE void gc_weak_store(gc_heap *heap, gc_value *slot, gc_value value) {
    if (GC_UNLIKELY(heap->barrier.bytes == SIZE_MAX))
        gc_announce_weak(heap, slot, value);
    *slot = value;
}

/* Every weak entry that the mutator will use is read through here, so that an incremental cycle
 * cannot lose a revived object, nor give one that it has moved. */
GC_INLINE gc_value gc_weak_load(gc_heap *heap, const gc_value *slot) {
    return GC_UNLIKELY(heap->revives) ? gc_revive(heap, *slot) : *slot;
}

GC_END_C
#endif
