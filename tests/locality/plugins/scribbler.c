/* A broken collector: it frees nothing, and overwrites the last word allocated. */
#include "gclab/collector.h"
#include "gclab/plugin.h"

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    return true;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    if (heap->cursor > heap->arena)
        gc_write(heap, heap->cursor - 1, gc_fixnum(-1));
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

GC_COLLECTOR(scribbler) = {.name = "scribbler",
                           .summary = "Damages the heap",
                           .init = init,
                           .collect = collect,
                           .usage = usage};
GC_EXPORT_COLLECTOR(scribbler);
