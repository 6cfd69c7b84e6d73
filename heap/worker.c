/* What a collector's own threads need of the heap. */
#include "heap/internal.h"

#include <stdlib.h>

gc_worker *gc_create_workers(gc_heap *heap, size_t count) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(!h->workers && count > 0);
    size_t bytes = count * sizeof(gc_worker);
    gc_worker *workers = aligned_alloc(_Alignof(gc_worker), bytes);
    if (!workers)
        gc_system_out_of_memory(h, bytes);
    gc_outside_note(heap, 0, bytes);
    h->worker_count = count;
    return h->workers = memset(workers, 0, bytes);
}

void gc_free_workers(whole_heap *h) {
    for (size_t i = 0; i < h->worker_count; i++)
        gc_stack_free(&h->heap, &h->workers[i].stack);
    free(h->workers);
}

void gc_move_counts(gc_worker *from, gc_work *work, uint64_t *counters) {
    work->traced_objects += from->work.traced_objects;
    work->traced_words += from->work.traced_words;
    work->copied_words += from->work.copied_words;
    work->swept_words += from->work.swept_words;
    work->padding_words += from->work.padding_words;
    work->outrun_cycles += from->work.outrun_cycles;
    for (size_t i = 0; i < GC_MAX_COUNTERS; i++)
        counters[i] += from->counters[i];
    *from = (gc_worker){.stack = from->stack};
}

void gc_gather_counts(gc_heap *heap, gc_worker *worker) {
    gc_move_counts(worker, &heap->work, heap->counters);
}

void gc_request_pause(gc_heap *heap) {
    atomic_store_explicit(&whole(heap)->pause_requested, true, memory_order_release);
}
