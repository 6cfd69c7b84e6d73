/* The yardstick's account of its memory, and its way with a heap of a few blocks. */
#include "tests/support/command.h"

#include <unistd.h>

static void enter_if_built(void) {
    enter_temporary_folder();
    if (access(BUILD_DIR "/gclab-bdwgc.so", R_OK) != 0)
        cr_skip_test("bdwgc was left out of this build");
}

TestSuite(bdwgc, .init = enter_if_built, .fini = leave_temporary_folder);

Test(bdwgc, a_tiny_heap_takes_more_sizes_than_it_has_blocks) {
    GCLAB(0, "run", "graph:objects=60:steps=5000", "-c", "bdwgc", "--heap", "48K", "--verify");
}

Test(bdwgc, the_end_of_a_large_objects_last_block_is_fragmentation) {
    put_file("a.trace", "a O1 S5000 N0\n+ O1\na O2 S8 N0\n");
    const json_t *run = only_record(
        GCLAB(0, "run", "a.trace", "-c", "bdwgc", "--heap", "1M", "--stress", "1", "--json"));
    cr_assert_eq(json_get_integer(json_object_get(run, "overhead_bytes"), "fragmentation"),
                 8192 - 5008);
}

Test(bdwgc, free_space_in_other_sizes_is_not_called_one_block) {
    put_file("a.trace", "a O1 S8 N0\n+ O1\na O2 S5008 N0\n");
    assert_contains(GCLAB(3, "run", "a.trace", "-c", "bdwgc", "--heap", "8K")->errors,
                    "the largest free block is at most 5000 bytes");
}
