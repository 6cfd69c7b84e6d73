/* A workload that holds a value across an allocation without rooting it. */
#include "gclab/plugin.h"
#include "gclab/workload.h"

static void run_forgetful(gc_run *run) {
    gc_heap *heap = run->heap;
    gc_value holder = GC_NIL;
    gc_push(heap, &holder);
    gc_value unrooted = gc_alloc(heap, 0, 0, 40);
    gc_set(heap, unrooted, 0, gc_fixnum(42));
    holder = gc_alloc(heap, 0, 0, 2);
    gc_set(heap, holder, 1, unrooted);
    gc_cons(heap, GC_NIL, GC_NIL);
    gc_run_done(run, gc_fixnum_value(gc_get(gc_get(holder, 1), 0)));
}

GC_WORKLOAD(forgetful) = {
    .name = "forgetful",
    .summary = "Forgets to root one value",
    .run = run_forgetful,
};
GC_EXPORT_WORKLOAD(forgetful);
