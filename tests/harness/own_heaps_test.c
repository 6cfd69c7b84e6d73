/* --word, --ballast FILE, and options that do not apply to the input. */
#include "tests/support/command.h"

TestSuite(own_heaps, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define SNAPSHOT (SOURCE_DIR "/tests/traces/zero-counts.heapsnapshot")
#define DUMP (SOURCE_DIR "/tests/fuzz/corpus/dump/good-gzipped")
#define LISP (SOURCE_DIR "/examples/lisp/programs/deriv.lisp")
#define LIST_WORKLOAD "list:length=100:rounds=100"

enum {
    CELLS = 12000,
    CELLS_BYTES = 8 * CELLS
};

/* A list of a 32-bit target's cells, and then as many that die at once. */
static void put_firmware_trace(void) {
    g_autoptr(GString) trace = g_string_new(NULL);
    for (int id = 1; id <= CELLS; id++)
        g_string_append_printf(trace, "a O%d S8 N2\nw P%d #1 O%d\nc C0 F0 O%d\n", id, id, id - 1,
                               id);
    for (int id = CELLS + 1; id <= 4 * CELLS; id++)
        g_string_append_printf(trace, "a O%d S8 N2\n+ O%d\n- O%d\n", id, id, id);
    put_file("cells.trace", trace->str);
}

static int64_t figure(const command_result *result, const char *field) {
    return json_get_integer(only_record(result), field);
}

#define CELLS_IN(command, ...) GCLAB(0, command, "cells.trace", "--word", "4", __VA_ARGS__)

Test(own_heaps, every_size_is_the_targets) {
    put_firmware_trace();
    const command_result *run = CELLS_IN("run", "--heap", "2.5x", "--ballast", "808", "--json");
    cr_expect_eq(figure(run, "word_bytes"), 4);
    cr_expect_eq(figure(run, "allocated_bytes"), 4 * CELLS_BYTES);
    cr_expect_eq(figure(run, "live_bytes"), CELLS_BYTES + 808);
    cr_expect_float_eq((double)figure(run, "heap_bytes"), 2.5 * (CELLS_BYTES + 808), 100);
    cr_expect_eq(figure(run, "copied_bytes"), 8 * figure(run, "traced_objects"));
    cr_expect_leq(figure(run, "peak_used_bytes"), figure(run, "heap_bytes"));
    const command_result *least = CELLS_IN("minheap", "-c", "cheney", "--json");
    cr_expect_float_eq((double)figure(least, "min_heap_bytes"), 2.0 * CELLS_BYTES,
                       0.05 * 2 * CELLS_BYTES);
    const command_result *faults = CELLS_IN("faults", "-c", "cheney", "--heap", "256K", "--json");
    cr_expect_eq(figure(faults, "live_bytes"), CELLS_BYTES);
    cr_expect_float_eq((double)figure(faults, "pages_touched"), 2.0 * CELLS_BYTES / 4096, 4);
    cr_expect_eq(figure(CELLS_IN("record", "-o", "again.trace", "--json"), "live_bytes"),
                 CELLS_BYTES);
    assert_contains(file_contents("again.trace"), " S8 N2\n");
}

Test(own_heaps, a_copier_fits_the_target_and_each_word_has_its_own_table) {
    put_firmware_trace();
#define VERDICT                                                                                    \
    "-c", "cheney", "--heap", "256K", "--runs", "1", "--max-pause", "10s", "--out", "both"
    assert_lacks(CELLS_IN("compare", VERDICT)->output, "out-of-memory");
    assert_contains(GCLAB(0, "compare", "cells.trace", VERDICT)->output, "out-of-memory");
    const command_result *report = GCLAB(0, "report", "both", "--json");
    cr_assert_eq(report->records.count, 2);
    assert_contains(GCLAB(0, "report", "both")->output, "cells.trace, words of 4 bytes");
}

/* The live part of the file, as a run of it alone measures that. */
Test(own_heaps, a_files_live_objects_lie_under_any_workload) {
    const char *const files[] = {SNAPSHOT, DUMP}, *const workloads[] = {LIST_WORKLOAD, LISP};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const command_result *still = GCLAB(0, "run", files[i], "--heap", "64K", "--json");
        const command_result *bare = GCLAB(0, "run", workloads[i], "--heap", "1M", "--json");
        const command_result *both = GCLAB(0, "run", workloads[i], "--heap", "1M", "--ballast",
                                           files[i], "-c", "generational", "--json");
        cr_expect_str_eq(json_get_string(only_record(both), "ballast_file"), files[i]);
        cr_expect_eq(figure(both, "ballast_bytes"), figure(still, "live_bytes"));
        cr_expect_eq(figure(both, "live_objects"),
                     figure(bare, "live_objects") + figure(still, "live_objects"));
        cr_expect_eq(figure(both, "allocated_bytes"), figure(bare, "allocated_bytes"));
        cr_expect_eq(figure(both, "result"), figure(bare, "result"));
        const command_result *recorded = GCLAB(0, "record", workloads[i], "--ballast", files[i],
                                               "-o", "both.trace.gz", "--json");
        cr_expect_eq(figure(recorded, "live_bytes"), figure(both, "live_bytes"));
        cr_expect_eq(figure(GCLAB(0, "run", "both.trace.gz", "--heap", "2M", "--json"), "result"),
                     figure(both, "live_bytes"));
    }
}

Test(own_heaps, every_collector_keeps_a_dump_whole) {
    const command_result *all = GCLAB(0, "compare", LIST_WORKLOAD, "--ballast", DUMP, "--heap",
                                      "256K", "--runs", "1", "--verify", "--json");
    cr_assert_gt(all->records.count, 10);
    for (size_t i = 0; i < all->records.count; i++)
        cr_expect_str_eq(json_get_string(all->records.items[i], "outcome"), "ok");
}

Test(own_heaps, a_changed_ballast_is_measured_afresh) {
    const char *const endings[] = {"", "\n", "\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        const char *contents = format_string("%s%s", file_contents(SNAPSHOT), endings[i]);
        put_file("app.heapsnapshot", contents);
        GCLAB(0, "compare", LIST_WORKLOAD, "--ballast", "app.heapsnapshot", "-c", "cheney",
              "--heap", "64K", "--runs", "1", "--out", "results");
    }
    cr_assert_eq(count_occurrences(file_contents("results/runs.jsonl"), "\n"), 2);
    assert_contains(GCLAB(0, "report", "results")->output, "ballast contents");
}

/* Tables go by the ballast's path, so records that were made under another cannot join one. */
Test(own_heaps, a_ballast_under_another_path_is_measured_afresh) {
    put_file("app.heapsnapshot", file_contents(SNAPSHOT));
#define LEAST_HEAP(ballast, collectors)                                                            \
    GCLAB(0, "minheap", LIST_WORKLOAD, "--ballast", ballast, "-c", collectors, "--out", "results")
    LEAST_HEAP("app.heapsnapshot", "cheney");
    cr_expect_eq(count_occurrences(LEAST_HEAP("./app.heapsnapshot", "cheney,link")->output,
                                   "app.heapsnapshot"),
                 1);
}

Test(own_heaps, jobs_get_both_options) {
    put_file("one.trace", "a O1 S8 N2\n+ O1\n");
    put_file("app.heapsnapshot", file_contents(SNAPSHOT));
    GCLAB(0, "compare", "one.trace", "--word", "4", "--ballast", "app.heapsnapshot", "--emit-jobs",
          "jobs", "--out", "farm");
    assert_contains(file_contents("jobs"), " --ballast=app.heapsnapshot ");
    assert_contains(file_contents("jobs"), " --word=4 ");
}

Test(own_heaps, what_cannot_apply_is_refused_or_warned_of) {
    put_file("one.trace", "a O1 S8 N2\n+ O1\n");
    assert_contains(GCLAB(2, "run", "list", "--word", "4")->errors, "does not apply to list");
    assert_contains(GCLAB(2, "profile", LISP, "--word", "4")->errors, "apply to deriv.lisp");
    assert_contains(GCLAB(2, "run", "one.trace", "--word", "2")->errors, "4 or 8 bytes");
    assert_contains(GCLAB(2, "run", "list", "--ballast", "one.trace")->errors, "neither a V8");
    assert_contains(GCLAB(2, "run", "list", "--ballast", "gone.hprof")->errors, "gone.hprof");
    assert_contains(GCLAB(2, "run", "list", "--ballast", "12Q")->errors, "Nor is there a file");
    const command_result *mixed =
        GCLAB(0, "compare", "one.trace", SNAPSHOT, "-c", "cheney", "--heap", "64K", "--runs", "1",
              "--collections", "3", "--trigger", "50%");
    assert_contains(mixed->errors, "--collections does not apply to one.trace:");
    assert_contains(mixed->errors, "--trigger does not apply to zero-counts.heapsnapshot:");
    assert_contains(mixed->output, "--ballast FILE");
    assert_contains(GCLAB(0, "record", SNAPSHOT, "-o", "out.trace", "--collections", "3")->errors,
                    "holds no collections");
    assert_contains(GCLAB(0, "faults", SNAPSHOT, "-c", "cheney", "--collections", "3")->errors,
                    "without --at");
    assert_lacks(GCLAB(0, "run", SNAPSHOT, "--collections", "3")->errors, "apply");
}
