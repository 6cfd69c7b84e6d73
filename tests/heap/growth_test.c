/* Heaps that grow, and pinned objects. */
#include "tests/heap/heaps.h"

#include <sys/mman.h>

#define MIB ((size_t)1 << 20)

static gc_heap *growing_heap(const char *spec, const char *rule, size_t ceiling) {
    return configured_heap(spec,
                           (gc_config){.heap_bytes = ceiling, .grow = rule, .repeatable = true});
}

Test(growth, rules_are_checked) {
    const char *const good[] = {"2x", "1.5X", "1000x", "balanced", "Balanced:64M"};
    const char *const bad[] = {"", "2", "1x", "-2x", "2xx", "balance", "balanced:", "balanced:0"};
    for (size_t i = 0; i < sizeof good / sizeof *good; i++)
        cr_expect(gc_check_growth(good[i], NULL, NULL, NULL), "%s", good[i]);
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        cr_expect_not(gc_check_growth(bad[i], NULL, NULL, NULL), "%s", bad[i]);
    gc_error error;
    gc_args args;
    gc_config config = {
        .collector = gc_find_collector("link", &args, NULL), .heap_bytes = MIB, .grow = "2x"};
    cr_assert_null(gc_heap_create(&config, &error));
    cr_assert(strstr(error.message, "'link' cannot grow"), "%s", error.message);
}

Test(growth, a_heap_stays_near_its_live_data_whatever_the_sizes_of_its_objects) {
    const char *const workloads[] = {"validate-input", "fragment:n=50", "base64"};
    EACH_COLLECTOR_WITH(GC_GROWS, spec) {
        for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++) {
            gc_heap *heap = growing_heap(spec, "1.3x", 512 * MIB);
            gc_run run;
            cr_assert_eq(run_named(heap, workloads[i], &run), GC_RUN_DONE, "%s", run.message);
            cr_expect_lt(gc_heap_stats(heap).peak_heap_bytes, 16 * MIB, "%s, %s", spec,
                         workloads[i]);
            gc_heap_destroy(heap);
        }
    }
}

Test(growth, the_ceiling_holds_and_can_be_filled) {
    EACH_COLLECTOR_WITH(GC_GROWS, spec) {
        gc_heap *heap = growing_heap(spec, "2x", 4 * MIB);
        gc_value list = GC_NIL;
        gc_push(heap, &list);
        for (gc_value longer; (longer = gc_cons(heap, GC_NIL, list)) != GC_NIL;)
            list = longer;
        gc_stats stats = gc_heap_stats(heap);
        cr_expect_eq(gc_last_failure(heap), GC_OUT_OF_MEMORY, "%s", spec);
        cr_expect_leq(stats.peak_heap_bytes, 4 * MIB, "%s", spec);
        cr_expect_gt(stats.allocated_bytes, 19 * MIB / 10, "%s", spec);
        gc_heap_destroy(heap);
    }
}

static uint64_t room_in(gc_heap *heap, size_t live_pairs) {
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    grow_list(heap, &list, live_pairs);
    for (uint64_t until = gc_heap_stats(heap).collections + 8;
         gc_heap_stats(heap).collections < until;)
        make_garbage(heap, 1000);
    uint64_t room = gc_heap_stats(heap).space_bytes - 16 * live_pairs;
    close_sound_heap(heap);
    return room;
}

static uint64_t balanced_room(const char *rule, size_t live_pairs) {
    return room_in(growing_heap("compressor", rule, 256 * MIB), live_pairs);
}

/* With its marker held, go marks nearly everything between its pauses. */
Test(growth, balanced_room_counts_mark_assists_as_collecting) {
    gc_heap *assisting = growing_heap("go", "balanced:1M", 256 * MIB);
    gc_untimed_begin(assisting);
    uint64_t pausing = room_in(growing_heap("segregated", "balanced:1M", 256 * MIB), 80000);
    cr_expect_gt(room_in(assisting, 80000), pausing / 2);
}

Test(growth, balanced_room_goes_with_the_square_roots_of_the_live_data_and_the_balance) {
    double room = (double)balanced_room("balanced:1M", 20000);
    cr_expect_float_eq((double)balanced_room("balanced:1M", 80000) / room, 2, 0.3);
    cr_expect_float_eq((double)balanced_room("balanced:4M", 20000) / room, 2, 0.3);
}

Test(pinning, a_collector_that_moves_everything_refuses) {
    gc_heap *heap = verified_heap("cheney", MIB);
    cr_assert_eq(gc_alloc_pinned(heap, 0, 1, 0), GC_NIL);
    assert_failure(heap, GC_MISUSE, "cheney");
    gc_heap_destroy(heap);
}

Test(growth, no_request_fails_far_below_the_ceiling) {
    EACH_COLLECTOR_WITH(GC_GROWS, spec) {
        gc_heap *heap = growing_heap(spec, "2x", 1024 * MIB);
        bool pins = gc_promises(gc_heap_collector(heap), NULL) & GC_PINS;
        gc_value ring[200] = {GC_NIL};
        gc_range range = {.base = ring, .count = 200};
        gc_add_range(heap, &range);
        uint64_t seed = 1;
        for (int i = 0; i < 60000; i++) {
            size_t pick = (seed = seed * 6364136223846793005 + 1442695040888963407) >> 24;
            size_t words = 1 + pick / 600 % (pick % 100 ? 60 : i < 30000 ? 300000 : 60000);
            gc_value buffer = (pins && i >= 30000 && pick % 3 == 0 ? gc_alloc_pinned
                                                                   : gc_alloc)(heap, 0, words, 0);
            cr_assert_neq(buffer, GC_NIL, "%s: %s", spec, gc_failure_message(heap));
            ring[pick / 100 % 200] = buffer;
        }
        gc_heap_destroy(heap);
    }
}

Test(growth, what_waits_to_be_finalized_earns_no_room) {
    EACH_COLLECTOR_WITH(GC_GROWS, spec) {
        gc_heap *heap = growing_heap(spec, "4x", 512 * MIB);
        for (int i = 0; i < 40000; i++) {
            gc_add_finalizer(heap, gc_cons(heap, gc_alloc(heap, 0, 127, 0), GC_NIL));
            while (gc_next_finalized(heap) != GC_NIL)
                continue;
        }
        cr_expect_lt(gc_heap_stats(heap).peak_heap_bytes, 8 * MIB, "%s", spec);
        close_sound_heap(heap);
    }
}

Test(growth, a_heap_shrinks_though_all_new_objects_die_young) {
    EACH_COLLECTOR_WITH(GC_GROWS, spec) {
        gc_heap *heap = growing_heap(spec, "2x", 512 * MIB);
        gc_value list = GC_NIL;
        gc_push(heap, &list);
        grow_list(heap, &list, 100000);
        gc_collect(heap);
        list = GC_NIL;
        for (int i = 0; i < 300000; i++)
            gc_alloc(heap, 0, 127, 0);
        cr_expect_lt(gc_heap_stats(heap).heap_bytes, 2 * MIB, "%s", spec);
        unsigned char resident = 1;
        size_t probe = 2 * MIB + MIB / 2; /* which the space had reached, and has left */
        cr_assert_eq(mincore((char *)heap->arena + probe, 1, &resident), 0);
        cr_expect_not(resident & 1, "%s", spec);
        close_sound_heap(heap);
    }
}

Test(growth, a_long_queue_of_finalizers_makes_collections_rarer) {
    gc_heap *heap = growing_heap("compressor", "2x", 512 * MIB);
    for (int i = 0; i < 40000; i++) {
        gc_add_finalizer(heap, gc_alloc(heap, 0, 7, 0));
        make_garbage(heap, 100);
    }
    cr_expect_lt(gc_heap_stats(heap).collections, 160);
    close_sound_heap(heap);
}

Test(growth, room_in_holes_that_are_too_short_does_not_count) {
    const char *const specs[] = {"immix", "incremental", "sticky"};
    for (size_t s = 0; s < sizeof specs / sizeof *specs; s++) {
        gc_heap *heap = growing_heap(specs[s], "2x", 512 * MIB);
        gc_value list = GC_NIL;
        gc_push(heap, &list);
        for (int i = 0; i < 1000; i++) {
            gc_value kept = gc_alloc(heap, 0, 1024, 0);
            list = gc_cons(heap, kept, list);
            for (size_t j = 0; j < 10; j++)
                gc_alloc(heap, 0, (size_t)512 << j % 4, 0);
        }
        cr_expect_lt(gc_heap_stats(heap).full_collections, 400, "%s", specs[s]);
        cr_expect_lt(gc_heap_stats(heap).peak_heap_bytes, 32 * MIB, "%s", specs[s]);
        close_sound_heap(heap);
    }
}

static uint64_t work_beside_short_holes(const char *spec, size_t count) {
    gc_heap *heap = configured_heap(spec, (gc_config){.heap_bytes = 64 * MIB, .repeatable = true});
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    for (size_t i = 0; i < count; i++) {
        gc_value kept = gc_alloc_pinned(heap, 0, 2, 0);
        list = gc_cons(heap, kept, list);
        gc_alloc_pinned(heap, 0, 2, 0);
    }
    gc_collect(heap);
    uint64_t before = gc_heap_stats(heap).work.swept_words;
    for (size_t i = 0; i < count; i++)
        gc_alloc_pinned(heap, 0, 64, 0);
    uint64_t work = gc_heap_stats(heap).work.swept_words - before;
    close_sound_heap(heap);
    return work;
}

Test(pinning, holes_that_are_too_short_are_not_searched) {
    const char *const specs[] = {"g1:threads=1:region=32K", "zgc:threads=1:page=32K"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++)
        cr_expect_lt(work_beside_short_holes(specs[i], 20000),
                     15 * work_beside_short_holes(specs[i], 2000), "%s", specs[i]);
}
