/* A plug-in whose first collection never ends well. */
#include <gclab/collector.h>
#include <gclab/plugin.h>

#include <stdlib.h>

static const gc_option options[] = {
    {.name = "by", .kind = GC_OPTION_CHOICE, .choices = "crashing|hanging"}, {0}};

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    return true;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    if (heap->args.values[0] == 0)
        abort();
    for (;;)
        continue;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

GC_COLLECTOR(faulty) = {
    .name = "faulty",
    .summary = "Crashes or hangs",
    .options = options,
    .init = init,
    .collect = collect,
    .usage = usage,
};
GC_EXPORT_COLLECTOR(faulty);
