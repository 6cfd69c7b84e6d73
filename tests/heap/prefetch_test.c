/* The markers' prefetch queue, which only a large heap of scattered objects brings into use. */
#include "collectors/spaces/mark_region/space.h"
#include "tests/heap/heaps.h"
#include "workloads/numbers.h"

#define HEAP_BYTES ((size_t)10 << 20)

enum {
    OBJECTS = 50000
};

/* Objects of every kind among garbage, linked at random, under one root. */
static void scatter_objects(gc_heap *heap, gc_value *all) {
    uint64_t random = 1;
    *all = gc_alloc(heap, 0, 0, OBJECTS);
    for (size_t i = 0; i < OBJECTS; i++) {
        size_t slots = i % 1000 ? random_below(&random, 4) : 1020 + i / 1000;
        make_garbage(heap, random_below(&random, 20));
        gc_value made =
            slots == 2 ? gc_cons(heap, GC_NIL, GC_NIL) : gc_alloc(heap, 0, i % 3, slots);
        gc_set(heap, *all, i, made);
    }
    for (size_t i = 0; i < OBJECTS; i++)
        for (size_t slot = 0; slot < gc_slot_count(gc_get(*all, i)); slot++)
            gc_set(heap, gc_get(*all, i), slot, gc_get(*all, random_below(&random, OBJECTS)));
    *all = gc_get(*all, 0);
}

Test(prefetch, a_scattered_heap_is_traced_whole_and_once) {
    const char *const collectors[] = {"immix",    "generational", "sticky",     "incremental",
                                      "parallel", "concurrent",   "segregated", "compressor"};
    for (size_t i = 0; i < sizeof collectors / sizeof *collectors; i++) {
        gc_heap *heap = configured_heap(collectors[i], (gc_config){.heap_bytes = HEAP_BYTES});
        gc_value root = GC_NIL;
        gc_push(heap, &root);
        scatter_objects(heap, &root);
        gc_census before = gc_heap_census(heap);
        gc_collect(heap);
        gc_collect(heap);
        uint64_t traced = heap->work.traced_objects;
        gc_collect(heap);
        gc_census after = gc_heap_census(heap);
        cr_assert_eq(heap->work.traced_objects - traced, before.live_objects, "%s", collectors[i]);
        cr_assert_eq(after.live_objects, before.live_objects, "%s", collectors[i]);
        cr_assert_eq(after.retained_bytes, before.live_bytes, "%s", collectors[i]);
        close_sound_heap(heap);
    }
}

Test(prefetch, evacuation_through_the_queue_is_sound) {
    gc_heap *heap = verified_heap("immix", HEAP_BYTES);
    gc_value root = GC_NIL;
    gc_push(heap, &root);
    scatter_objects(heap, &root);
    gc_collect(heap);
    gc_collect(heap);
    cr_assert(heap->work.copied_words > 0 && is_scattered(&((mark_region *)heap->state)->scatter));
    close_sound_heap(heap);
}

Test(prefetch, short_steps_are_not_taken_for_jumps) {
    gc_heap *heap = configured_heap("incremental:step=256", (gc_config){.heap_bytes = HEAP_BYTES});
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    grow_list(heap, &list, 20000);
    while (heap->work.traced_objects < 20000)
        make_garbage(heap, 1);
    cr_assert(heap->work.outrun_cycles == 0 &&
              !is_scattered(&((mark_region *)heap->state)->scatter));
    gc_heap_destroy(heap);
}

Test(prefetch, a_tree_that_lies_in_order_is_not_queued) {
    gc_heap *heap = configured_heap("immix", (gc_config){.heap_bytes = HEAP_BYTES});
    gc_run run;
    cr_assert_eq(run_named(heap, "tree:depth=17:rounds=8", &run), GC_RUN_DONE);
    cr_assert(heap->work.traced_objects > 0 &&
              !is_scattered(&((mark_region *)heap->state)->scatter));
    gc_heap_destroy(heap);
}
