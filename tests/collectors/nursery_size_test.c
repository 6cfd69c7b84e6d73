/* When generational's nursery grows, and when it must not. In 8 MiB it starts at about 1 MiB. */
#include "tests/collectors/support.h"

#define MIB (1024 * KIB)

TestSuite(nursery_size, .fini = close_heap);

static size_t nursery_now(void) {
    return (size_t)(heap->window_end - heap->arena) * GC_WORD_BYTES;
}

static size_t next_nursery(void) {
    await_pause();
    return nursery_now();
}

/* Each list is live only while it is being made. */
static void make_and_drop_lists(size_t bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        roots[0] = GC_NIL;
        grow_list(roots, bytes / PAIR_BYTES, 1);
    }
    roots[0] = GC_NIL;
}

Test(nursery_size, it_grows_while_structures_die_whole_and_shrinks_once_nothing_survives) {
    const char *const specs[] = {"generational", "generational:barrier=cards"};
    for (size_t i = 0; i < 2; i++) {
        open_heap(specs[i], 8 * MIB);
        size_t least = next_nursery();
        make_and_drop_lists(300 * KIB, 40);
        cr_assert_gt(next_nursery(), 2 * least);
        for (int pause = 0; pause < 10; pause++)
            await_pause();
        cr_assert_eq(next_nursery(), least);
    }
}

Test(nursery_size, it_stays_small_while_a_steady_share_lives_long) {
    open_heap("generational", 8 * MIB);
    size_t least = next_nursery();
    while (stats().collections < 6) {
        grow_list(roots, 1, 1);
        drop_pairs(7);
        if (nursery_now() != least)
            cr_assert_fail("it has changed");
    }
}

/* The old end of each list keeps the rest of it alive, so every minor collection promotes all. */
Test(nursery_size, a_major_collection_that_finds_little_live_makes_it_grow) {
    open_heap("generational", 8 * MIB);
    size_t least = next_nursery();
    roots[0] = gc_cons(heap, GC_NIL, GC_NIL);
    while (stats().full_collections == 0) {
        gc_value next = gc_cons(heap, GC_NIL, GC_NIL);
        gc_set_cdr(heap, roots[0], next);
        roots[0] = next;
    }
    cr_assert_gt(nursery_now(), 3 * least);
}

Test(nursery_size, a_size_that_was_given_is_kept) {
    open_heap("generational:nursery=1M", 8 * MIB);
    make_and_drop_lists(300 * KIB, 40);
    cr_assert_eq(next_nursery(), MIB);
}

Test(nursery_size, a_grown_one_makes_way_for_an_object_that_needs_most_of_the_heap) {
    open_heap("generational", 8 * MIB);
    grow_list(roots + 1, 100, 1);
    make_and_drop_lists(300 * KIB, 40);
    roots[0] = gc_alloc(heap, 0, 7 * MIB / GC_WORD_BYTES, 0);
    cr_assert(gc_is_ref(roots[0]));
}
