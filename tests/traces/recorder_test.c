/* The standalone recorder. */
#define GC_RECORDER_BUFFER_BYTES GC_RECORDER_LONGEST_LINE

#include "gclab/recorder.h"
#include "harness/base/program.h"
#include "tests/traces/support.h"

TestSuite(recorder, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static int keep(void *written, const char *bytes, size_t count) {
    cr_assert(count <= GC_RECORDER_BUFFER_BYTES && bytes[count - 1] == '\n');
    text_add_bytes(written, bytes, count);
    return 0;
}

static int refuse(void *calls, const char *bytes, size_t count) {
    (void)bytes, (void)count;
    return ++*(int *)calls;
}

#define MOST "18446744073709551615"

Test(recorder, writes_each_operation_in_the_smallest_buffer) {
    text written = {0};
    gc_recorder recorder;
    gc_recorder_init(&recorder, keep, &written);
    gc_record_allocation(&recorder, 0, 1, 24, 2);
    gc_record_add_root(&recorder, 3, 1);
    gc_record_add_root(&recorder, 3, 0);
    gc_record_store(&recorder, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX);
    gc_record_static(&recorder, 0, 5, 10, 0);
    gc_record_remove_root(&recorder, 3, 1);
    cr_assert(gc_recorder_flush(&recorder));
    cr_assert_str_eq(written.chars, "a T0 O1 S24 N2\n+ T3 O1\nw T" MOST " P" MOST " #" MOST
                                    " O" MOST "\nc T0 C5 F10 O0\n- T3 O1\n");
    text_free(&written);
}

Test(recorder, stops_at_the_first_failed_write) {
    int calls = 0;
    gc_recorder recorder;
    gc_recorder_init(&recorder, refuse, &calls);
    for (uint64_t id = 1; id < 10; id++)
        gc_record_add_root(&recorder, 0, id);
    cr_assert_not(gc_recorder_flush(&recorder));
    cr_assert_eq(calls, 1);
}

static void build_example_alone(const char *compiler, const char *language, const char *standard) {
    put_file("recorder.h", file_contents(SOURCE_DIR "/traces/include/gclab/recorder.h"));
    put_file("queue.c", file_contents(SOURCE_DIR "/examples/traces/queue.c"));
    PROGRAM(0, compiler, "-x", language, standard, "-pedantic", "-Wall", "-Wextra", "-Wconversion",
            "-Werror", "queue.c", "-o", "queue");
    put_file("queue.trace", PROGRAM(0, "./queue")->output);
    assert_figures("queue.trace", (gc_config){.stress = 10}, (figures){10000, 100, 100 * 48});
}

Test(recorder, stands_alone_as_c99) {
    build_example_alone(C_COMPILER, "c", "-std=c99");
}

Test(recorder, stands_alone_as_cplusplus) {
    if (!program_is_installed("c++"))
        cr_skip_test("c++ is not installed");
    build_example_alone("c++", "c++", "-std=c++11");
}
