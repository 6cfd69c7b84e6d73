/* Immix: mark-region with opportunistic evacuation (Blackburn and McKinley, PLDI 2008).
 *
 * The mutator bumps through holes of free lines (spaces/mark_region/holes.h). A collection marks in
 * place and frees whole lines (scan.h, space.h). When the heap is fragmented, the same trace also
 * moves objects out of the sparsest blocks, for as long as there is room (defragment.h), and a
 * little headroom is kept back so that there always is some.
 */
#include "collectors/spaces/mark_region/defragment.h"
#include "collectors/spaces/mark_region/survey.h"

enum {
    BLOCK,
    LINE,
    TRACES
};

enum {
    SEVERAL,
    ONE
};

static const gc_option options[] = {
    {.name = "block",
     .summary = "the unit of evacuation; auto is 32K, or less in a heap under 1M",
     .kind = GC_OPTION_SIZE,
     .fallback = GC_AUTO,
     .min = SMALLEST_BLOCK_BYTES,
     .max = 1 << 24,
     .unit = "bytes",
     .power_of_two = true},
    {.name = "line",
     .summary = "the unit of reclamation",
     .kind = GC_OPTION_SIZE,
     .fallback = DEFAULT_LINE_BYTES,
     .min = 16,
     .max = SMALLEST_BLOCK_BYTES,
     .unit = "bytes",
     .power_of_two = true},
    {.name = "traces",
     .summary = "trace repeatedly in a pause until the request fits, or once as in the paper",
     .kind = GC_OPTION_CHOICE,
     .choices = "several|one",
     .added_later = true},
    {0}};

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    const int64_t *args = heap->args.values;
    mark_region *space = heap->state;
    mr_init(space, heap, heap->arena, heap->arena_words,
            args[BLOCK] == GC_AUTO ? default_block_bytes(heap) : (size_t)args[BLOCK],
            (size_t)args[LINE]);
    space->headroom = space->lines / HEADROOM_SHARE;
    mr_resize(space, 0);
    return true;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    return allocate_in_window(heap->state, heap, words, window_lines(heap->state, heap));
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    if (heap->args.values[TRACES] == SEVERAL) {
        mr_collect(heap->state, words, reason == GC_REFUSED);
        return GC_PAUSE_FULL;
    }
    mr_collect_once(heap->state, words, reason == GC_REFUSED);
    return GC_PAUSE_FULL;
}

GC_COLLECTOR(immix) = {
    .name = "immix",
    .summary = "Mark-region with opportunistic evacuation",
    .citation = "Blackburn and McKinley, PLDI 2008",
    .options = options,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_PINS | GC_GROWS | GC_SHARED,
    .state_size = sizeof(mark_region),
    .init = init,
    .destroy = mr_heap_destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
};
