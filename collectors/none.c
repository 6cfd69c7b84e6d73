/* No collection: one window over the whole heap. What is left is the mutator's own cost. */
#include "gclab/collector.h"

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    return true;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    visit(context, heap->arena, (size_t)(heap->cursor - heap->arena), GC_EXTENT_USED);
    visit(context, heap->cursor, gc_window_words(heap), GC_EXTENT_FREE);
}

GC_COLLECTOR(none) = {
    .name = "none",
    .summary = "Bump allocation that never collects: the mutator's own cost",
    .citation = "",
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_NOTHING_OUTSIDE,
    .init = init,
    .usage = usage,
    .extents = extents,
};
