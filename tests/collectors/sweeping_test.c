/* crowbar's claims, on malloc-sweep and refcount. */
#include "tests/collectors/support.h"

TestSuite(sweeping, .fini = close_heap);

Test(sweeping, a_collection_follows_each_256k_of_growth) {
    size_t pairs = 256 * KIB / PAIR_BYTES + 1;
    open_heap("malloc-sweep", 16384 * KIB);
    grow_list(roots, pairs, 1);
    for (uint64_t collections = 0; collections < 3; collections++) {
        cr_assert_eq(stats().collections, collections);
        drop_pairs(1);
        cr_assert_eq(stats().collections, collections + 1);
        drop_pairs(pairs - 1);
    }
}

Test(sweeping, a_threshold_of_nothing_collects_before_every_allocation) {
    open_heap("malloc-sweep:threshold=0", 64 * KIB);
    drop_pairs(10);
    cr_assert_eq(stats().collections, 9);
}

static size_t pairs_that_fit(const char *spec) {
    size_t count = 0;
    open_heap(spec, 64 * KIB);
    gc_on_failure(heap, NULL, NULL);
    for (gc_value pair; (pair = gc_cons(heap, GC_NIL, roots[0])) != GC_NIL; count++)
        roots[0] = pair;
    cr_assert_eq(gc_last_failure(heap), GC_OUT_OF_MEMORY);
    return count;
}

/* Two slots, a header, two links and malloc's size word; refcount's count rounds that up to 8. */
Test(sweeping, the_heap_size_covers_links_and_malloc) {
    cr_assert_eq(pairs_that_fit("malloc-sweep"), 64 * KIB / 48);
    cr_assert_eq(pairs_that_fit("refcount"), 64 * KIB / 64);
}

Test(sweeping, marking_a_list_needs_a_stack_unless_it_reverses_pointers) {
    for (size_t link = 0; link < 2; link++) {
        open_heap("malloc-sweep:mark=stack", 1024 * KIB);
        grow_list(roots, 5000, link);
        gc_collect(heap);
        cr_assert_geq(stats().outside_bytes, 4999 * 2 * GC_WORD_BYTES);

        open_heap("malloc-sweep:mark=reversal", 1024 * KIB);
        grow_list(roots, 5000, link);
        gc_collect(heap);
        cr_assert_eq(stats().outside_bytes, 0);
        cr_assert_eq(stats().work.traced_objects, 5000);
    }
}

/* A pair that refers to itself, and to `payload`. */
static void drop_cycle(gc_value payload) {
    gc_value pair = gc_cons(heap, payload, GC_NIL);
    gc_set_cdr(heap, pair, pair);
}

static uint64_t retained_after_cycles(const char *spec) {
    open_heap(spec, 64 * KIB);
    for (int i = 0; i < 100; i++)
        drop_cycle(gc_cons(heap, GC_NIL, GC_NIL));
    roots[0] = new_tree(6);
    roots[0] = GC_NIL;
    gc_collect(heap);
    return gc_heap_census(heap).retained_bytes;
}

Test(sweeping, counting_leaks_cycles_and_what_they_hold) {
    cr_assert_eq(retained_after_cycles("refcount"), 200 * (PAIR_BYTES + GC_WORD_BYTES));
    cr_assert_eq(retained_after_cycles("refcount:backup=on"), 0);
    cr_assert_eq(retained_after_cycles("malloc-sweep"), 0);
}

Test(sweeping, the_backup_trace_runs_only_for_cycles) {
    open_heap("refcount:backup=on", 64 * KIB);
    drop_pairs(10000);
    cr_assert_gt(stats().collections, 0);
    cr_assert_eq(stats().full_collections, 0);
    for (int i = 0; i < 10000; i++)
        drop_cycle(GC_NIL);
    cr_assert_gt(stats().full_collections, 0);
}

Test(sweeping, the_backup_trace_takes_back_a_dead_cycles_counts) {
    open_heap("refcount:backup=on", 64 * KIB);
    grow_list(roots, 100, 1);
    drop_cycle(roots[0]);
    gc_collect(heap);
    roots[0] = GC_NIL;
    while (stats().collections == 1)
        drop_pairs(1);
    cr_assert_eq(stats().full_collections, 1);
    cr_assert_eq(gc_heap_census(heap).retained_bytes, PAIR_BYTES + GC_WORD_BYTES);
}

Test(sweeping, counting_never_visits_what_is_alive) {
    open_heap("refcount", 1024 * KIB);
    grow_list(roots, 5000, 1);
    drop_pairs(10);
    gc_collect(heap);
    cr_assert_eq(stats().work.traced_objects, 10);
}
