/* The copiers' orders, and what their stacks cost. */
#include "tests/collectors/support.h"

TestSuite(copying, .fini = close_heap);

static char *spell_positions(gc_value node, char *out) {
    if (node == GC_NIL)
        return out;
    *out++ = "0123456789abcde"[(node - roots[0]) / PAIR_BYTES];
    return spell_positions(gc_cdr(node), spell_positions(gc_car(node), out));
}

/* Where each of a tree's 15 nodes lands, listed parent first and left first. */
static void assert_order(const char *spec, const char *expected) {
    char order[16] = "";
    open_heap(spec, 64 * KIB);
    roots[0] = new_tree(4);
    gc_collect(heap);
    spell_positions(roots[0], order);
    cr_assert_str_eq(order, expected, "%s gives %s, not %s", spec, order, expected);
}

Test(copying, depth_first_copiers_leave_preorder) {
    assert_order("simple-stack", "0123456789abcde");
    assert_order("recursive-copy", "0123456789abcde");
    assert_order("link", "0123456789abcde");
    assert_order("reservation", "0123456789abcde");
}

Test(copying, hierarchical_lies_between_breadth_and_depth_first) {
    assert_order("cheney", "0137849a25bc6de");
    assert_order("hierarchical:page=8K", "0137849a25bc6de");
    assert_order("hierarchical:page=16", "0123456789abcde");
    /* Four nodes a page: 0 to 3 breadth first; node 1's right child then begins page 1. */
    assert_order("hierarchical:page=64", "013de4562789abc");
}

static uint64_t outside_for_list(const char *spec, size_t length, size_t link) {
    open_heap(spec, 1024 * KIB);
    grow_list(roots, length, link);
    gc_collect(heap);
    return stats().outside_bytes;
}

Test(copying, simple_stack_pops_at_the_last_element) {
    cr_assert_eq(outside_for_list("simple-stack", 10000, 1),
                 outside_for_list("simple-stack", 1, 1));
    cr_assert_geq(outside_for_list("simple-stack", 10000, 0), 10000 * 2 * GC_WORD_BYTES);
}

Test(copying, recursive_copy_has_a_frame_for_every_call) {
    for (size_t link = 0; link < 2; link++) {
        uint64_t outside = outside_for_list("recursive-copy", 10000, link);
        cr_assert_geq(outside, 9999 * 2 * GC_WORD_BYTES);
        cr_assert_leq(outside, 9999 * 3 * GC_WORD_BYTES);
    }
}

Test(copying, hierarchical_stacks_one_entry_a_page) {
    size_t pages = 10000 * PAIR_BYTES / 1024;
    uint64_t outside = outside_for_list("hierarchical:page=1K", 10000, 0);
    cr_assert_geq(outside, pages * 2 * GC_WORD_BYTES);
    cr_assert_leq(outside, pages * 3 * GC_WORD_BYTES);
}

Test(copying, recursive_copy_pads_only_objects_with_no_body) {
    open_heap("recursive-copy", 64 * KIB);
    roots[0] = gc_alloc(heap, 0, 0, 0);
    roots[1] = gc_alloc(heap, 0, 0, 1);
    grow_list(roots + 2, 1, 1);
    gc_collect(heap);
    cr_assert_eq(stats().padding_bytes, GC_WORD_BYTES);
    cr_assert_eq(stats().work.copied_words, 6);
    cr_assert_eq(gc_heap_census(heap).retained_bytes, 5 * GC_WORD_BYTES);
}
