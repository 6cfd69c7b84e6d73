/* Immix: mark-region with opportunistic evacuation (Blackburn and McKinley, PLDI 2008).
 *
 * Its parts are in spaces/mark_region/: holes.h allocates, scan.h marks, space.h sweeps, and
 * defragment.h evacuates. A little headroom is kept back, so that there is always room to copy
 * into.
 *
 * Departures, beyond those in docs/collectors/modern.md:
 * - No spare line follows a marked one, since lines are marked exactly.
 * - Holes are used in order of address, and not recyclable blocks first.
 * - Overflow allocation takes any hole that is long enough, as a small heap may have no free block.
 * - Blocks are chosen for evacuation by their live words, and not by their number of holes. The
 *   thresholds, in mr_plan_evacuation, are our own.
 */
#include "collectors/spaces/mark_region/defragment.h"
#include "collectors/spaces/mark_region/survey.h"

static const char idea[] =
    "The heap is cut into blocks, and those into lines. The program allocates by bumping a pointer "
    "through holes, which are runs of free lines. A collection marks objects in place, in a "
    "bitmap, and then frees each line that has no mark. So the sweep never reads an object, but "
    "garbage that shares a line with a live object stays. When that has left the heap fragmented, "
    "the sparsest blocks become candidates, and the same trace copies their objects out for as "
    "long as there is room.";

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
    GC_NOTE_IDEA(heap, idea);
    if (GC_IS_TRACED)
        mr_note_tables(heap->state);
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
