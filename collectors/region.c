/* Ogawa's closed regions (Pseudo real-time garbage collection, 2.2 to 2.4, whose steps are cited).
 *
 *   | R1: survived a whole collection | R2: survived a partial one | R3: work area | R4: free |
 *
 * When R4 runs short, the next collection includes R2, and then R1. Departures:
 * - Objects may have any size, and not only that of a cons cell. One that is larger than the work
 *   area gets a work area of its own.
 * - The paper does not say how cells are reclaimed. Here Morris's compaction moves them to R2, and
 *   by default leaves the dense prefix in place.
 * - Step 3 takes n cells from R4, or here half of what the last full collection left free if that
 *   is less. As printed, it makes every collection full once fewer than n cells are free, but the
 *   paper's Table 1 shows short pauses there.
 * - Step 4-2 includes R1 when a collection that included R2 leaves R4 short. The paper waits until
 *   R2 is empty, which would hardly ever happen.
 * - Step 5 restarts the procedure when R4 is empty. Here a full collection follows in a second
 *   pause if the request still does not fit.
 */
#include "collectors/spaces/sliding/morris_passes.h"
#include "heap/extremes.h"

static const char idea[] =
    "The heap is four regions: R1 has survived a whole collection, R2 a partial one, R3 is the "
    "work area, and R4 is free. A region is closed: nothing in it, or below it, refers to anything "
    "above. So marking may stop at the foot of R3, and a pause costs what the work area holds, "
    "however full the heap is. If the program stores a reference that would open a region, a "
    "barrier merges that region into the one above. The option work-area says how large R3 may "
    "grow. Compaction is by Morris's two passes, which keep order, and so closure. " THREADING_IDEA;

/* The work area is handed out in slices of this many words, so that a new size soon has effect. */
#define SLICE 512

enum {
    WORK_AREA,
    DENSE_PREFIX
};

static const gc_option options[] = {
    {.name = "work-area",
     .summary = "allocation between collections; 0 is all the free space",
     .max = (int64_t)1 << 40,
     .unit = "cells",
     .adjustable = true},
    {DENSE_PREFIX_FIELDS, .added_later = true},
    {0}};

typedef struct region {
    sliding space;
    gc_word *r1_end, *r2_end;
    gc_word *fresh;        /* what lies above was allocated since the last collection */
    size_t free_when_full; /* the words that the last whole collection left in R4 */
} region;

/* The paper's n, in words. */
static size_t work_area(const gc_heap *heap) {
    size_t cells = (size_t)heap->args.values[WORK_AREA];
    return cells ? cells * GC_PAIR_WORDS : heap->arena_words;
}

static void set_regions(gc_heap *heap, gc_word *r1_end, gc_word *r2_end) {
    region *state = heap->state;
    state->r1_end = r1_end;
    state->r2_end = r2_end;
    GC_INVARIANT(heap->arena <= r1_end && r1_end <= r2_end && r2_end <= heap->cursor);
    /* Only a reference that leads above the lowest region can open one. */
    gc_word *above = r1_end > heap->arena ? r1_end : r2_end;
    gc_set_filtered_barrier(heap, heap->arena, (size_t)(r2_end - heap->arena) * GC_WORD_BYTES,
                            above, (size_t)(state->space.table - above) * GC_WORD_BYTES);
}

static void resume(gc_heap *heap) {
    ((region *)heap->state)->fresh = heap->cursor;
    gc_open_window(heap, heap->cursor, heap->cursor);
}

static bool init(gc_heap *heap, gc_error *error) {
    sliding_heap_init(heap, error);
    set_regions(heap, heap->arena, heap->arena);
    resume(heap);
    return true;
}

/* An object larger than the work area has one to itself. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    region *state = heap->state;
    gc_word *object = heap->cursor;
    size_t used = (size_t)(object - state->fresh), n = work_area(heap);
    if (used == 0 && words > n)
        n = words;
    size_t room = smaller(n > used ? n - used : 0, (size_t)(state->space.table - object));
    if (words > room)
        return NULL;
    gc_open_window(heap, object + words, object + smaller(room, words + SLICE));
    return object;
}

/* [2.4] Degeneration. Only slots in R1 and R2 come here. */
static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object;
    region *state = heap->state;
    if (!gc_is_ref(value))
        return;
    gc_word *r1_end = slot < state->r1_end ? heap->arena : state->r1_end;
    if (gc_address(value) >= state->r2_end) /* (1), (2-2) */
        set_regions(heap, r1_end, r1_end);
    else if (slot < state->r1_end && gc_address(value) >= state->r1_end) /* (2-1) */
        set_regions(heap, r1_end, state->r2_end);
}

/* [3] Whether R4 has enough. It cannot be asked for n cells where even a whole collection leaves
 * fewer, or every collection would be a whole one. */
static bool has_room(gc_heap *heap) {
    const region *state = heap->state;
    return gc_window_words(heap) >= smaller(work_area(heap), state->free_when_full / 2);
}

GC_INLINE void note_regions(gc_heap *heap, const region *state) {
    GC_NOTE_SPACE(heap, "R1: survived a whole collection", heap->arena,
                  state->r1_end - heap->arena);
    GC_NOTE_SPACE(heap, "R2: survived a partial collection", state->r1_end,
                  state->r2_end - state->r1_end);
    GC_NOTE_SPACE(heap, "R3: the work area", state->r2_end, heap->cursor - state->r2_end);
}

/* [2.3] If the request that waits does not fit even then, the heap asks for GC_FULL [5], and after
 * that fails [2-1]. */
static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)words;
    region *state = heap->state;
    gc_word *floor = reason == GC_FULL ? heap->arena : state->r2_end;
    bool whole = floor == heap->arena, took_r2 = floor == state->r1_end && floor < state->fresh;
    GC_NOTE_IDEA(heap, idea);
    note_regions(heap, state);
    GC_NOTE(heap,
            whole ? "[1] This is a whole collection, so the work area is taken to begin at the "
                    "foot of the heap."
                  : "[1] Collect only the work area, which begins at {address}. Nothing below it "
                    "refers into it, so the roots alone say what is live there.",
            floor);
    sliding_collect(&state->space, floor, !whole && floor == state->fresh,
                    heap->args.values[DENSE_PREFIX] == 0, morris_compact);
    if (whole) {
        GC_NOTE(heap, "[2-2] The whole heap was collected, so all the survivors become R1.");
        state->free_when_full = gc_window_words(heap);
        set_regions(heap, heap->cursor, heap->cursor);
    } else if (has_room(heap)) {
        GC_NOTE(heap, "[3] R4 has room for another work area. The survivors join R2, which the "
                      "next collection will skip.");
        set_regions(heap, state->r1_end, heap->cursor);
    } else if (!took_r2) {
        GC_NOTE(heap,
                "[4-1] R4 is running short, so R2 joins the work area, to be collected next time.");
        set_regions(heap, state->r1_end, state->r1_end);
    } else {
        GC_NOTE(heap, "[4-2] R4 is short even after collecting R2, so the next collection will be "
                      "a whole one.");
        set_regions(heap, heap->arena, heap->arena);
    }
    resume(heap);
    return whole ? GC_PAUSE_FULL : GC_PAUSE_PARTIAL;
}

GC_COLLECTOR(region) = {
    .name = "region",
    .summary = "Mark-compact of a work area alone, above regions that refer to nothing in it",
    .citation = "Ogawa, Pseudo real-time garbage collection, Tsuda College",
    .options = options,
    .promises = SLIDING_PROMISES,
    .state_size = sizeof(region),
    .init = init,
    .destroy = sliding_heap_destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = barrier,
    .usage = sliding_heap_usage,
    .extents = sliding_heap_extents,
};
