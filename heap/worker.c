/* What a collector's own threads need of the heap. */
#include "heap/internal.h"

#include <stdlib.h>

gc_worker *gc_create_workers(gc_heap *heap, size_t count) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(!h->workers && count > 0);
    size_t bytes = count * sizeof(gc_worker);
    gc_worker *workers = gc_alloc_lines(bytes);
    if (!workers)
        gc_system_out_of_memory(h, bytes);
    gc_outside_note(heap, 0, bytes);
    h->worker_count = count;
    return h->workers = workers;
}

void gc_free_workers(whole_heap *h) {
    for (size_t i = 0; i < h->worker_count; i++)
        gc_stack_free(&h->heap, &h->workers[i].stack);
    free(h->workers);
}

void gc_move_counts(gc_work *work, uint64_t *counters, gc_work *to_work, uint64_t *to_counters) {
    to_work->traced_objects += work->traced_objects;
    to_work->traced_words += work->traced_words;
    to_work->copied_words += work->copied_words;
    to_work->swept_words += work->swept_words;
    to_work->padding_words += work->padding_words;
    to_work->outrun_cycles += work->outrun_cycles;
    *work = (gc_work){0};
    for (size_t i = 0; i < GC_MAX_COUNTERS; i++) {
        to_counters[i] += counters[i];
        counters[i] = 0;
    }
}

void gc_gather_counts(gc_heap *heap, gc_worker *worker) {
    gc_move_counts(&worker->work, worker->counters, &heap->work, heap->counters);
}

void gc_request_pause(gc_heap *heap) {
    atomic_store_explicit(&whole(heap)->pause_requested, true, memory_order_release);
}
