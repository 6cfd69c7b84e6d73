/* A collector that frees nothing, and reads its arena in each pause on a thread of its own. */
#include "gclab/collector.h"
#include "gclab/plugin.h"

#include <pthread.h>

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    return true;
}

static void *read_arena(void *context) {
    gc_heap *heap = context;
    volatile gc_word sum = 0;
    for (size_t i = 0; i < heap->arena_words; i++)
        sum += gc_read(heap, heap->arena + i);
    (void)sum;
    return NULL;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    pthread_t thread;
    if (pthread_create(&thread, NULL, read_arena, heap) == 0)
        pthread_join(thread, NULL);
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

GC_COLLECTOR(outsourcer) = {.name = "outsourcer",
                            .summary = "Works on a second thread",
                            .init = init,
                            .collect = collect,
                            .usage = usage};
GC_EXPORT_COLLECTOR(outsourcer);
