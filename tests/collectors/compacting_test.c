/* CESP's two compactors, and Ogawa's regions. */
#include "tests/collectors/support.h"

TestSuite(compacting, .fini = close_heap);

/* 1000 live pairs, a dead one, and 10 more that the first of all refers to. */
static uint64_t words_copied(const char *spec) {
    open_heap(spec, 64 * KIB);
    grow_list(roots, 1, 1);
    roots[1] = roots[0];
    grow_list(roots, 999, 1);
    drop_pairs(1);
    grow_list(roots + 2, 10, 1);
    gc_set_car(heap, roots[1], roots[2]);
    gc_value below = roots[0], above = roots[2];
    gc_collect(heap);
    cr_assert_eq(roots[0], below);
    cr_assert_lt(roots[2], above);
    return stats().work.copied_words;
}

Test(compacting, the_dense_prefix_is_left_out) {
    cr_assert_eq(words_copied("morris"), 10 * 2);
    cr_assert_eq(words_copied("morris:dense-prefix=off"), 1010 * 2);
    cr_assert_eq(words_copied("jonkers"), 10 * 3);
    cr_assert_eq(words_copied("jonkers:dense-prefix=off"), 1010 * 3);
    cr_assert_eq(words_copied("region"), 10 * 2);
    cr_assert_eq(words_copied("region:dense-prefix=off"), 1010 * 2);
}

Test(compacting, the_table_is_three_bits_a_word_and_only_jonkers_pads_pairs) {
    const char *const specs[] = {"morris", "region", "jonkers"};
    for (size_t i = 0; i < 3; i++) {
        open_heap(specs[i], 67 * KIB);
        drop_pairs(10);
        cr_assert_eq(stats().table_bytes, 3 * KIB);
        cr_assert_eq(stats().space_bytes, 64 * KIB);
        cr_assert_eq(stats().padding_bytes, i == 2 ? 10 * GC_WORD_BYTES : 0);
    }
}

/* Allocates garbage up to the next collection, and gives the objects that it traced. */
static uint64_t next_collection(void) {
    gc_stats before = stats();
    while (stats().collections == before.collections)
        drop_pairs(1);
    return stats().work.traced_objects - before.work.traced_objects;
}

Test(compacting, region_collects_after_every_n_cells) {
    open_heap("region:work-area=100", 64 * KIB);
    drop_pairs(1001);
    cr_assert_eq(stats().collections, 10);
}

Test(compacting, a_new_work_area_takes_effect_before_the_heap_is_full) {
    open_heap("region", 1024 * KIB);
    drop_pairs(5000);
    cr_assert_eq(stats().collections, 0);
    cr_assert(gc_heap_set_option(heap, "work-area", 1000));
    drop_pairs(300);
    cr_assert_eq(stats().collections, 1);
    cr_assert(gc_heap_set_option(heap, "work-area", 0));
    drop_pairs(20000);
    cr_assert_eq(stats().collections, 1);
}

Test(compacting, an_object_may_be_larger_than_the_work_area) {
    open_heap("region:work-area=10", 64 * KIB);
    for (int i = 0; i < 20; i++)
        roots[0] = gc_alloc(heap, 0, 0, 3000);
    cr_assert_eq(gc_heap_census(heap).live_bytes, 3001 * GC_WORD_BYTES);
}

Test(compacting, partial_collections_do_not_trace_the_ballast) {
    for (size_t ballast = 500; ballast <= 5000; ballast *= 10) {
        open_heap("region:work-area=1000", 1024 * KIB);
        grow_list(roots, ballast, 1);
        gc_collect(heap);
        for (int i = 0; i < 5; i++) {
            grow_list(roots, 7, 1);
            cr_assert_eq(next_collection(), 7);
        }
    }
}

enum {
    IN_R1 = 100,
    IN_R2 = 10,
    IN_R3 = 1
};

/* roots[0] to roots[2] each hold a list in one region. */
static void fill_three_regions(void) {
    open_heap("region:work-area=200", 64 * KIB);
    grow_list(roots, IN_R1, 1);
    gc_collect(heap);
    grow_list(roots + 1, IN_R2, 1);
    cr_assert_eq(next_collection(), IN_R2);
    grow_list(roots + 2, IN_R3, 1);
}

static uint64_t traced_after_store(size_t from_region, size_t to_region) {
    fill_three_regions();
    gc_set_car(heap, roots[from_region - 1], roots[to_region - 1]);
    return next_collection();
}

Test(compacting, only_a_store_from_old_to_young_degenerates) {
    cr_assert_eq(traced_after_store(3, 1), IN_R3);
    cr_assert_eq(traced_after_store(2, 1), IN_R3);
    cr_assert_eq(traced_after_store(2, 2), IN_R3);
    cr_assert_eq(traced_after_store(1, 1), IN_R3);
    cr_assert_eq(traced_after_store(2, 3), IN_R2 + IN_R3);
    cr_assert_eq(traced_after_store(1, 3), IN_R1 + IN_R2 + IN_R3);
}

Test(compacting, a_store_from_r1_to_r2_merges_them) {
    cr_assert_eq(traced_after_store(1, 2), IN_R3);
    grow_list(roots + 3, 1, 1);
    gc_set_car(heap, roots[1], roots[3]);
    cr_assert_eq(next_collection(), IN_R1 + IN_R2 + IN_R3 + 1);
}

Test(compacting, garbage_in_r2_is_reclaimed_without_a_whole_collection) {
    fill_three_regions();
    for (int i = 0; i < 100; i++) {
        roots[1] = GC_NIL;
        grow_list(roots + 1, 150, 1);
        cr_assert_leq(next_collection(), 150 + IN_R3);
    }
    cr_assert_eq(stats().full_collections, 1);
}

Test(compacting, garbage_in_r1_waits_for_the_last_resort) {
    open_heap("region:work-area=200", 64 * KIB);
    grow_list(roots, 3000, 1);
    gc_collect(heap);
    uint64_t whole = stats().full_collections;
    roots[0] = GC_NIL;
    drop_pairs(10000);
    cr_assert_eq(stats().full_collections, whole);
    grow_list(roots, 3000, 1);
    cr_assert_gt(stats().full_collections, whole);
}

Test(compacting, collections_stay_partial_with_fewer_free_cells_than_n) {
    open_heap("region:work-area=1000", 67 * KIB);
    grow_list(roots, 64 * KIB / PAIR_BYTES - 300, 1);
    gc_collect(heap);
    for (int i = 0; i < 200; i++) {
        roots[1] = GC_NIL;
        grow_list(roots + 1, 5, 1);
        cr_assert_eq(next_collection(), 5);
    }
}
