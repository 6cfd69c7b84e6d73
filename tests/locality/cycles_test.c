/* `gclab cache` as a clock: its cycles, their repeatability, and its gate. */
#include "harness/probes/probes.h"
#include "tests/support/command.h"

#define SHORT_LIST "list:length=100:rounds=1", "--heap=64K", "--trigger=1%"
#define DAWDLER PLUGIN_DIR "/dawdler.so"
#define SLOWER PLUGIN_DIR "/slower.so"

static void enter_with_valgrind(void) {
    enter_folder_without_plots();
    problem why;
    if (!can_simulate_caches(&why))
        cr_skip_test("%s", why.message);
}

TestSuite(cycles, .init = enter_with_valgrind, .fini = leave_temporary_folder);

static int64_t cost(const json_t *record, const char *side, const char *member) {
    return json_get_integer(json_object_get(record, side), member);
}

Test(cycles, follow_the_stated_formula_of_each_machine) {
    static const struct {
        const char *name, *d1;
        int64_t d1_miss, ll_miss;
    } machines[] = {{"modern", "32K,8,64", 10, 100}, {"sparcstation1", "128K,1,32", 12, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        const json_t *record =
            only_record(GCLAB(0, "cache", "list:length=1000:rounds=8", "--heap=96K", "-ccheney",
                              "--machine", machines[i].name, "--json"));
        cr_expect_str_eq(json_get_string(record, "d1"), machines[i].d1);
        cr_expect_str_not_empty(json_get_string(record, "valgrind"));
        for (int s = 0; s < 2; s++) {
            const char *side = s ? "gc" : "mutator";
            cr_expect_gt(cost(record, side, "ll_misses"), 0);
            cr_expect_eq(cost(record, side, "cycles"),
                         cost(record, side, "instructions") +
                             machines[i].d1_miss * cost(record, side, "d1_misses") +
                             machines[i].ll_miss * cost(record, side, "ll_misses"));
        }
    }
    assert_contains(GCLAB(2, "cache", "tree", "--machine", "vax")->errors, "sparcstation1");
}

Test(cycles, repeat_exactly_whatever_the_environment_and_the_paths) {
    const char *far = "a much longer path/than the first one/tree.trace";
    put_file(far, file_contents(SOURCE_DIR "/tests/release/0.1/tree.trace"));
    put_file("tree.trace", file_contents(far));
#define CROWDED "--heap=256K", "-cmalloc-sweep:threshold=32K", "--d1=2K,1,32", "--json"
    const command_result *first = GCLAB(0, "cache", "tree:depth=8:rounds=8", "tree.trace", CROWDED);
    const char *padding = format_string("%5003d", 0);
    setenv("PADDING", padding, true);
    const command_result *second = GCLAB(0, "cache", "tree:depth=8:rounds=8", far, CROWDED);
    cr_assert_eq(second->records.count, 2);
    for (size_t i = 0; i < 2; i++) {
        const json_t *a = first->records.items[i], *b = second->records.items[i];
        cr_expect_eq(cost(a, "gc", "cycles"), cost(b, "gc", "cycles"));
        cr_expect_eq(cost(a, "mutator", "cycles"), cost(b, "mutator", "cycles"));
    }
}

Test(cycles, a_bad_file_is_named_by_the_path_that_was_given) {
    put_file("far/bad.trace", "nonsense\n");
    assert_contains(GCLAB(2, "cache", "far/bad.trace", "-ccheney", "--heap=64K")->errors,
                    "error: far/bad.trace:1:");
}

Test(cycles, the_gate_catches_a_build_5_percent_slower_and_passes_an_unchanged_one) {
    PROGRAM(0, "cp", (DAWDLER), "unchanged.so");
    assert_contains(GCLAB(0, "cache", SHORT_LIST, ("--load=old=" DAWDLER),
                          "--load=same=unchanged.so", "--fail-above=0%", "--out=o")
                        ->errors,
                    "passed");
    const command_result *caught = GCLAB(4, "cache", SHORT_LIST, ("--load=old=" DAWDLER),
                                         ("--load=new=" SLOWER), "--fail-above=2%", "--out=o");
    assert_contains(caught->errors, "more cycles than dawdler@old");
    assert_contains(caught->errors, "1 of 2 simulations were already");

    const command_result *report = GCLAB(0, "report", "o", "--json", "--fail-above=6%");
    cr_expect_eq(json_get_real(record_with(report, "collector", "dawdler@same"), "ratio"), 1);
    cr_expect_float_eq(json_get_real(record_with(report, "collector", "dawdler@new"), "ratio"),
                       1.05, 0.003);
    GCLAB(0, "report", "o", "--baseline=dawdler@new", "--fail-above=0%");
}

Test(cycles, a_baseline_that_was_lost_and_made_again_is_still_the_baseline) {
#define OLD_AND_SLOWER                                                                             \
    "cache", SHORT_LIST, ("--load=old=" DAWDLER), ("--load=new=" SLOWER), "--out=o"
    put_file("bin/valgrind", "#!/bin/sh\ncase $* in *dawdler@old*) kill -9 $$ ;; esac\n"
                             "PATH=${PATH#*:} exec valgrind \"$@\"\n");
    PROGRAM(0, "chmod", "+x", "bin/valgrind");
    assert_contains(GCLAB(1, OLD_AND_SLOWER)->errors, "1 run was lost");
    PROGRAM(0, "rm", "bin/valgrind");
    assert_contains(GCLAB(0, OLD_AND_SLOWER)->errors, "1 of 2 simulations were already");
    assert_contains(GCLAB(4, "report", "o", "--fail-above=2%")->errors,
                    "more cycles than dawdler@old");
}

Test(cycles, the_gate_fails_one_folder_alone_and_passes_the_same_build_in_two) {
    GCLAB(0, "cache", SHORT_LIST, "-cnone", "--out=old");
    assert_contains(GCLAB(3, "report", "old", "--fail-above=0%")->errors, "nothing to compare");
    PROGRAM(0, "cp", "-r", "old", "new");
    assert_contains(GCLAB(0, "report", "old", "new", "--fail-above=0%")->errors, "passed");
}

Test(cycles, those_of_unlike_machines_have_no_ratio_and_are_not_judged) {
    const char *const changes[][2] = {{"s/\"cpu\": *\"/&other /", "kinds of processor"},
                                      {"s/\"libc\": *\"/&0/", "system libraries"},
                                      {"s/\"valgrind\": *\"/&0/", "versions of valgrind"}};
    GCLAB(0, "cache", SHORT_LIST, ("--load=old=" DAWDLER), ("--load=new=" SLOWER), "--out=o");
    GCLAB(4, "report", "o", "--fail-above=2%");
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        const char *edit = format_string("/\"collector\": *\"dawdler@new/%s", changes[i][0]);
        put_file("moved/cache.jsonl", PROGRAM(0, "sed", edit, "o/cache.jsonl")->output);
        const command_result *report = GCLAB(3, "report", "moved", "--fail-above=2%", "--json");
        assert_contains(report->errors, changes[i][1]);
        cr_expect(json_is_null(
            json_object_get(record_with(report, "collector_name", "dawdler@new"), "ratio")));
    }
}

Test(cycles, the_gate_judges_each_collector_against_its_own_old_build) {
    GCLAB(0, "cache", SHORT_LIST, ("--load=" DAWDLER), "-cdawdler,cheney", "--out=old");
    const char *rebuild = "s/\"build\": *\"/&0/",
               *slow_down = "/name\": *\"cheney/s/\"cycles\": */&1/2";
    put_file("same/cache.jsonl", PROGRAM(0, "sed", rebuild, "old/cache.jsonl")->output);
    GCLAB(0, "report", "old", "same", "--fail-above=2%", "--baseline=cheney");
    put_file("new/cache.jsonl", PROGRAM(0, "sed", slow_down, "same/cache.jsonl")->output);
    assert_contains(GCLAB(4, "report", "old", "new", "--fail-above=2%")->errors,
                    "more cycles than cheney@old");
}

Test(cycles, a_rebuilt_plug_in_replaces_no_record_of_the_old_build) {
    const char *builds[] = {DAWDLER, SLOWER};
    for (size_t i = 0; i < G_N_ELEMENTS(builds); i++) {
        PROGRAM(0, "cp", builds[i], "mine.so");
        GCLAB(0, "cache", SHORT_LIST, "--load=mine.so", "-cdawdler", "--out=o");
    }
    const command_result *report = GCLAB(0, "report", "o", "--json");
    cr_assert_eq(report->records.count, 2);
    cr_expect_gt(json_get_real(report->records.items[1], "ratio"), 1.04);
    cr_expect_str_neq(json_get_string(report->records.items[0], "cachegrind_file"),
                      json_get_string(report->records.items[1], "cachegrind_file"));
}

Test(cycles, sweeps_and_heaps_are_plotted_and_resumed_with_their_failures) {
#define SWEEP "cache", "list:length=300/600:rounds=8", "--heap=32K,128K", "-cnone", "--out=o"
    GCLAB(0, SWEEP);
    const char *saved = file_contents("o/cache.jsonl");
    cr_assert_eq(count_occurrences(saved, "\n"), 4);
    assert_contains(saved, "out-of-memory");
    assert_contains(GCLAB(0, SWEEP)->errors, "4 of 4 simulations");
    cr_assert_str_eq(file_contents("o/cache.jsonl"), saved);
    const char *plots = PROGRAM(0, "ls", "o/plots")->output;
    assert_contains(plots, "cycles-against-heap-size");
    assert_contains(plots, "cycles-against-length");
}
