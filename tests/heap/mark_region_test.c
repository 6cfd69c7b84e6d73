/* What immix, generational and incremental each promise beyond the conformance suite. */
#include "collectors/spaces/mark_region/space.h"
#include "tests/heap/heaps.h"

#define KIB ((size_t)1024)

/* Leaves a pair alive in every line of nine tenths of the heap. */
static void riddle(gc_heap *heap, gc_value *survivors, size_t heap_bytes) {
    for (size_t i = 0; i < heap_bytes * 9 / 10 / 128; i++) {
        grow_list(heap, survivors, 1);
        make_garbage(heap, 7);
    }
}

Test(mark_region, evacuation_makes_room_that_marking_alone_cannot) {
    const char *specs[] = {"immix", "immix:block=4K:line=256", "generational", "incremental"};
    for (size_t i = 0; i < 4; i++) {
        gc_heap *heap = verified_heap(specs[i], 1024 * KIB);
        gc_value survivors = GC_NIL;
        gc_push(heap, &survivors);
        riddle(heap, &survivors, 1024 * KIB);
        bool moves = !(gc_heap_collector(heap)->promises & GC_NEVER_MOVES);
        cr_assert_eq(gc_alloc(heap, 0, 600 * KIB / 8, 0) != GC_NIL, moves, "%s: %s", specs[i],
                     gc_failure_message(heap));
        cr_assert_eq(gc_heap_stats(heap).work.copied_words > 0, moves);
        gc_heap_destroy(heap);
    }
}

static void count_traces(void *traces, gc_heap *heap, const gc_event *event) {
    (void)heap;
    *(int *)traces += event->kind == GC_EVENT_PHASE && strcmp(event->phase, "sweep") == 0;
}

Test(mark_region, with_the_papers_single_trace_such_a_request_fails) {
    for (int one = 0; one < 2; one++) {
        gc_heap *heap = verified_heap(one ? "immix:traces=one" : "immix", 1024 * KIB);
        gc_value survivors = GC_NIL;
        gc_push(heap, &survivors);
        riddle(heap, &survivors, 1024 * KIB);
        int traces = 0;
        gc_listener listener = {.hear = count_traces, .context = &traces};
        gc_add_listener(heap, &listener);
        cr_assert_eq(gc_alloc(heap, 0, 600 * KIB / 8, 0) == GC_NIL, one);
        cr_assert_eq(gc_heap_stats(heap).pauses, 1);
        cr_assert_eq(traces == 1, one);
        gc_heap_destroy(heap);
    }
}

Test(mark_region, the_headroom_is_not_spent_on_blocks_that_are_already_packed) {
    for (size_t kib = 200; kib <= 300; kib += 20) {
        gc_heap *heap = gc_heap_open("immix", kib * KIB, NULL);
        gc_run run;
        cr_assert_eq(run_named(heap, "arrays:n=100", &run), GC_RUN_DONE, "%s", run.message);
        close_sound_heap(heap);
    }
}

Test(mark_region, waste_in_live_lines_is_reported_and_not_retained) {
    gc_heap *heap = verified_heap("immix", 1024 * KIB);
    gc_value survivors = GC_NIL;
    gc_push(heap, &survivors);
    riddle(heap, &survivors, 128 * KIB);
    gc_collect(heap);
    gc_census census = gc_heap_census(heap);
    cr_assert_eq(census.retained_bytes, census.live_bytes);
    cr_assert_eq(gc_heap_stats(heap).fragmentation_bytes, 7 * census.live_bytes);
    close_sound_heap(heap);
}

Test(mark_region, gcbench_fits_in_little_more_than_its_live_data) {
    const char *specs[] = {"immix", "generational"};
    for (size_t i = 0; i < 2; i++) {
        gc_heap *heap = gc_heap_open(specs[i], 16 * KIB * KIB * 13 / 10, NULL);
        gc_run run;
        cr_assert_eq(run_named(heap, "gcbench", &run), GC_RUN_DONE, "%s", run.message);
        cr_assert_eq(gc_heap_stats(heap).allocated_objects, 15333862 + 1);
        close_sound_heap(heap);
    }
}

Test(nursery, a_minor_collection_traces_no_old_object) {
    gc_heap *heap = verified_heap("generational:nursery=16K", 1024 * KIB);
    gc_value old = GC_NIL;
    gc_push(heap, &old);
    grow_list(heap, &old, 5000);
    gc_collect(heap);
    gc_stats before = gc_heap_stats(heap);
    gc_value young = gc_cons(heap, gc_fixnum(7), GC_NIL);
    gc_set_car(heap, old, young);
    make_garbage(heap, 10000);
    gc_stats after = gc_heap_stats(heap);
    cr_assert_eq(after.collections - before.collections, 9);
    cr_assert_eq(after.full_collections, before.full_collections);
    cr_assert_eq(after.work.traced_objects - before.work.traced_objects, 1);
    cr_assert_eq(gc_car(gc_car(old)), gc_fixnum(7));
    close_sound_heap(heap);
}

Test(nursery, a_promotion_with_no_room_loses_nothing_and_a_full_collection_follows) {
    gc_heap *heap = verified_heap("generational:nursery=64K", 256 * KIB);
    gc_value dead = gc_alloc(heap, 0, 160 * KIB / 8, 0), list = GC_NIL;
    gc_push(heap, &list);
    cr_assert_neq(dead, GC_NIL);
    grow_list(heap, &list, 64 * KIB / 16 + 1); /* all survive, and under half can be promoted */
    gc_stats stats = gc_heap_stats(heap);
    cr_assert(stats.pauses == 1 && stats.full_collections == 1);
    for (int64_t i = 64 * KIB / 16; i >= 0; i--, list = gc_cdr(list))
        cr_assert_eq(gc_car(list), gc_fixnum(i));
    make_garbage(heap, 64 * KIB / 16);
    stats = gc_heap_stats(heap);
    cr_assert(stats.collections == 2 && stats.full_collections == 1, "the nursery is back");
    close_sound_heap(heap);
}

Test(nursery, endless_stores_cannot_grow_the_remembered_set_without_bound) {
    gc_heap *heap = verified_heap("generational", 256 * KIB);
    gc_value old = gc_alloc(heap, 0, 0, 2);
    gc_push(heap, &old);
    gc_collect(heap);
    gc_value young = gc_cons(heap, gc_fixnum(7), GC_NIL);
    for (int i = 0; i < 1000000; i++)
        gc_set(heap, old, 0, i % 2 ? GC_NIL : young);
    gc_set(heap, old, 1, young);
    make_garbage(heap, 10000);
    cr_assert_eq(gc_car(gc_get(old, 1)), gc_fixnum(7));
    cr_assert_lt(gc_heap_stats(heap).outside_bytes, 32 * KIB);
    close_sound_heap(heap);
}

static uint64_t longest_step(size_t cells, bool as_array) {
    gc_heap *heap = gc_heap_open("incremental", 72 * cells, NULL);
    gc_value live = as_array ? gc_alloc(heap, 0, 0, cells) : GC_NIL;
    gc_push(heap, &live);
    if (!as_array)
        grow_list(heap, &live, cells);
    for (size_t i = 0; as_array && i < cells; i++) {
        gc_value cell = gc_cons(heap, GC_NIL, GC_NIL);
        gc_set(heap, live, i, cell);
    }
    make_garbage(heap, 10 * cells);
    gc_stats stats = gc_heap_stats(heap);
    cr_assert(stats.collections >= 2 && stats.work.outrun_cycles == 0);
    close_sound_heap(heap);
    return stats.max_pause_words;
}

Test(incremental, the_longest_step_does_not_grow_with_the_live_data) {
    cr_assert_leq(longest_step(300000, false), 2 * longest_step(30000, false));
    cr_assert_leq(longest_step(300000, true), 2 * longest_step(30000, true));
}

/* Scanning the wide objects marks nothing new, and must be charged all the same. */
Test(incremental, a_step_that_finds_nothing_new_is_bounded_too) {
    gc_heap *heap =
        configured_heap("incremental:step=256", (gc_config){.heap_bytes = 4096 * KIB, .stress = 1});
    gc_value wide[2000] = {GC_NIL};
    gc_add_range(heap, &(gc_range){.base = wide, .count = 2000});
    for (int i = 0; i < 2000; i++)
        wide[i] = gc_alloc(heap, 0, 0, 60);
    gc_collect(heap);
    const mark_region *space = heap->state;
    size_t deepest = 0;
    for (uint64_t cycles = gc_heap_stats(heap).collections;
         gc_heap_stats(heap).collections == cycles;) {
        size_t before = (size_t)(space->grey.top - space->grey.base);
        make_garbage(heap, 1);
        cr_assert_leq(before, (size_t)(space->grey.top - space->grey.base) + 256 / 60 + 1);
        deepest = larger(deepest, before);
    }
    cr_assert_eq(deepest, 2000);
    close_sound_heap(heap);
}

Test(incremental, an_outrun_cycle_finishes_in_one_pause_and_is_counted) {
    gc_heap *heap = verified_heap("incremental:step=1", 64 * KIB);
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    grow_list(heap, &list, 2000);
    make_garbage(heap, 10000);
    gc_stats stats = gc_heap_stats(heap);
    cr_assert(stats.work.outrun_cycles > 0 && stats.work.outrun_cycles <= stats.collections);
    cr_assert_gt(stats.max_pause_words, 2000);
    close_sound_heap(heap);
}

Test(mark_region, random_graphs_survive_every_line_size_nursery_and_step) {
    const char *specs[] = {"immix:line=16",
                           "immix:block=512:line=512",
                           "generational:nursery=1K",
                           "generational:nursery=1G",
                           "incremental:step=8",
                           "incremental:step=100000",
                           "immix:traces=one",
                           "sticky",
                           "generational:barrier=cards:nursery=1K",
                           "generational:barrier=cards:nursery=1G"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        gc_heap *heap = configured_heap(
            specs[i], (gc_config){.heap_bytes = 256 * KIB, .verify = true, .stress = 211});
        gc_run run;
        cr_assert_eq(run_named(heap, "graph:seed=5:steps=30000:objects=200", &run), GC_RUN_DONE,
                     "%s: %s", specs[i], run.message);
        close_sound_heap(heap);
    }
}
