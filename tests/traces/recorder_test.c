/* The standalone recorder. */
#define GC_RECORDER_BUFFER_BYTES GC_RECORDER_LONGEST_LINE

#include "gclab/recorder.h"
#include "harness/base/base.h"
#include "tests/traces/support.h"

TestSuite(recorder, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static int keep(void *written, const char *bytes, size_t count) {
    cr_assert(count <= GC_RECORDER_BUFFER_BYTES && bytes[count - 1] == '\n');
    g_string_append_len(written, bytes, (gssize)count);
    return 0;
}

static int refuse(void *calls, const char *bytes, size_t count) {
    (void)bytes, (void)count;
    return ++*(int *)calls;
}

#define MOST "18446744073709551615"

Test(recorder, writes_each_operation_in_the_smallest_buffer) {
    g_autoptr(GString) written = g_string_new(NULL);
    gc_recorder recorder;
    gc_recorder_init(&recorder, keep, written);
    gc_record_allocation(&recorder, 0, 1, 24, 2);
    gc_record_add_root(&recorder, 3, 1);
    gc_record_add_root(&recorder, 3, 0);
    gc_record_store(&recorder, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX);
    gc_record_static(&recorder, 0, 5, 10, 0);
    gc_record_remove_root(&recorder, 3, 1);
    cr_assert(gc_recorder_flush(&recorder));
    cr_assert_str_eq(written->str, "a T0 O1 S24 N2\n+ T3 O1\nw T" MOST " P" MOST " #" MOST " O" MOST
                                   "\nc T0 C5 F10 O0\n- T3 O1\n");
}

Test(recorder, writes_numbers_as_printf_does) {
    for (uint64_t i = 0, random = 0, power = 1; i < 2000; i++) {
        uint64_t number =
            i < 40 ? power - (i % 2 == 0) : random_below(&random, UINT64_MAX) >> i % 64;
        power *= i % 2 ? 10 : 1;
        g_autoptr(GString) written = g_string_new(NULL);
        gc_recorder recorder;
        gc_recorder_init(&recorder, keep, written);
        gc_record_add_root(&recorder, number, 1);
        gc_recorder_flush(&recorder);
        char expected[64];
        snprintf(expected, sizeof expected, "+ T%llu O1\n", (unsigned long long)number);
        cr_assert_str_eq(written->str, expected);
    }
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

/* Linked with no library at all, so that any call to one is an undefined reference. */
Test(recorder, calls_no_library_on_a_cortex_m0) {
    if (!program_is_installed("arm-none-eabi-gcc"))
        cr_skip_test("arm-none-eabi-gcc (gcc-arm-none-eabi) is not installed");
    put_file("recorder.h", file_contents(SOURCE_DIR "/traces/include/gclab/recorder.h"));
    put_file("firmware.c",
             "#include \"recorder.h\"\n"
             "bool start(gc_recorder *r, gc_recorder_write *write, const uint64_t *n) {\n"
             "    gc_recorder_init(r, write, NULL);\n"
             "    gc_record_allocation(r, n[0], n[1], n[2], n[3]);\n"
             "    gc_record_allocation(r, 0, 1, 8, 2);\n"
             "    gc_record_add_root(r, n[0], n[1]);\n"
             "    gc_record_store(r, n[0], n[1], n[2], n[3]);\n"
             "    gc_record_store(r, 0, 0, 0, 0);\n"
             "    gc_record_static(r, n[0], n[1], n[2], n[3]);\n"
             "    gc_record_remove_root(r, n[0], n[1]);\n"
             "    return gc_recorder_flush(r);\n"
             "}\n");
    const char *const levels[] = {"-O0", "-Og", "-O1", "-O2", "-O3", "-Os"};
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
        PROGRAM(0, "arm-none-eabi-gcc", "-mcpu=cortex-m0", "-mthumb", levels[i], "-std=c99",
                "-ffreestanding", "-Wall", "-Wextra", "-Wconversion", "-Werror", "-nostdlib",
                "-Wl,--entry=start", "firmware.c", "-o", "firmware");
}
