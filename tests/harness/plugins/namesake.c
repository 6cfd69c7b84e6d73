/* A collector with the name, and the symbol, of a built-in one. */
#include "gclab/collector.h"
#include "gclab/plugin.h"

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    return true;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

#ifndef NAME
#define NAME "baker"
#endif

GC_COLLECTOR(baker) = {.name = NAME, .summary = "A user's own", .init = init, .usage = usage};
GC_EXPORT_COLLECTOR(baker);
