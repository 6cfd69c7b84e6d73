#include <math.h>

#include "harness/probes/probes.h"
#include "tests/support/browser.h"
#include "tests/support/command.h"

TestSuite(cache, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define SMALL_RUN "cache", "list:length=4096:rounds=8", "--heap", "384K", "--json"

static void need_valgrind(void) {
    problem why;
    if (!can_simulate_caches(&why))
        cr_skip_test("%s", why.message);
}

static double cost(const json_t *record, const char *side, const char *member) {
    return json_get_real(json_object_get(record, side), member);
}

Test(cache, splits_the_costs_and_leaves_a_cachegrind_file) {
    need_valgrind();
    const command_result *run = GCLAB(0, SMALL_RUN, "-c", "cheney,link", "--out", "100% out");
    const json_t *cheney = run->records.items[0], *link = run->records.items[1];
    /* The two allocate alike, and ICOT counts 8 accesses for each of at least 4,096 cells. */
    cr_expect_eq(cost(cheney, "mutator", "instructions"), cost(link, "mutator", "instructions"));
    cr_expect_neq(cost(cheney, "gc", "instructions"), cost(link, "gc", "instructions"));
    cr_expect_gt(json_get_real(cheney, "collections"), 0);
    cr_expect_gt(cost(cheney, "gc", "data_accesses"),
                 json_get_real(cheney, "collections") * 4096 * 4);

    const char *file = path_join("100% out", json_get_string(cheney, "cachegrind_file"));
    const command_result *annotated = PROGRAM(0, "cg_annotate", "--auto=no", file);
    double total = cost(cheney, "gc", "instructions") + cost(cheney, "mutator", "instructions");
    assert_contains(annotated->output, human_count((int64_t)total));
    assert_contains(annotated->output, "cheney.c");
    cr_expect_str_empty(annotated->errors);
}

Test(cache, a_cache_that_holds_the_heap_misses_each_line_once) {
    need_valgrind();
    const json_t *record = only_record(GCLAB(0, SMALL_RUN, "-c", "link", "--d1", "1048576,16,64"));
    cr_expect_str_eq(json_get_string(record, "d1"), "1M,16,64");
    double misses = cost(record, "gc", "d1_misses") + cost(record, "mutator", "d1_misses");
    cr_expect(fabs(misses - 384.0 * 1024 / 64) < 100, "%g", misses);
}

/* A list of 3,000 pairs, and garbage enough to have it copied. */
static double misses_of_copying(int word_bytes, const char *heap, const char *d1) {
    g_autoptr(GString) trace = g_string_new(NULL);
    for (int id = 1; id <= 9000; id++)
        g_string_append_printf(trace, "a O%d S%d N2\nw P%d #1 O%d\nc C0 F%d O%d\n", id,
                               2 * word_bytes, id, id <= 3000 ? id - 1 : 0, id > 3000, id);
    put_file("elsewhere/cells.trace", trace->str);
    put_file("app.heapsnapshot",
             file_contents(SOURCE_DIR "/tests/traces/zero-counts.heapsnapshot"));
    const command_result *run =
        GCLAB(0, "cache", "elsewhere/cells.trace", "-c", "cheney", "--heap", heap, "--d1", d1,
              "--word", word_bytes == 4 ? "4" : "8", "--ballast", "app.heapsnapshot", "--json");
    return cost(only_record(run), "gc", "d1_misses");
}

Test(cache, a_32_bit_targets_line_holds_twice_the_words) {
    need_valgrind();
    double narrow = misses_of_copying(4, "96K", "8K,8,64"),
           wide = misses_of_copying(8, "192K", "16K,8,128");
    cr_expect(narrow > 500 && fabs(narrow / wide - 1) < 0.05, "%g and %g", narrow, wide);
}

Test(cache, leaves_out_untimed_work_and_does_not_count_memset_by_the_byte) {
    need_valgrind();
    const json_t *record = only_record(GCLAB(0, "cache", "clearing", "-c", "none", "--heap", "64K",
                                             "--load", (PLUGIN_DIR "/clearing.so"), "--json"));
    cr_expect_eq(cost(record, "gc", "instructions"), 0);
    cr_expect_lt(cost(record, "mutator", "instructions"), (1 << 20) / 4.0);
    cr_expect(fabs(cost(record, "mutator", "d1_misses") - (1 << 20) / 64.0) < 200);
}

Test(cache, a_stripped_executable_still_splits_the_costs) {
    need_valgrind();
    skip_without("strip");
    PROGRAM(0, "strip", "-o", "stripped", GCLAB_PATH);
    PROGRAM(0, "strip", "-o", "gclab-runner", RUNNER_PATH);
    const json_t *record = only_record(PROGRAM(0, "./stripped", SMALL_RUN, "-c", "cheney"));
    cr_expect_gt(cost(record, "gc", "instructions"), 4096);
}

Test(cache, a_run_that_does_not_finish_has_no_counts) {
    need_valgrind();
    const json_t *record = only_record(GCLAB(3, SMALL_RUN, "-c", "none"));
    cr_expect_str_eq(json_get_string(record, "outcome"), "out-of-memory");
    cr_expect(isnan(cost(record, "mutator", "instructions")));
}

Test(cache, without_valgrind_it_says_how_to_install_it) {
    assert_contains(PROGRAM(2, "env", "PATH=/nowhere", GCLAB_PATH, "cache", "tree")->errors,
                    "apt install valgrind");
}

Test(cache, refuses_a_geometry_that_valgrind_would) {
    static const char *const wrong[] = {"",         "32K",      "32K,8,64,1", "32K,0,64",
                                        "32K,8,48", "32K,8,16", "24K,8,64",   "64,1,64",
                                        "2G,8,64",  "x,8,64"};
    cache_geometry geometry;
    problem why;
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++)
        cr_expect(!parse_geometry(wrong[i], &geometry, &why), "%s", wrong[i]);
    cr_assert(parse_geometry("48K,12,64", &geometry, &why));
    cr_expect_str_eq(geometry_text(geometry), "48K,12,64");
    assert_contains(GCLAB(2, "cache", "tree", "--ll", "3M,16,64")->errors, "--ll 3M,16,64: ");
}

#define PROFILE                                                                                    \
    "events: Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw\n"                                             \
    "fl=a.c\nfn=main\n1 10 2\ncfn=pause\ncalls=3 7\n2 25 1 4\nfi=a.h\n9 1\n"                       \
    "fl=b.c\nfn=pause\n7 5 1\ncfn=copy\ncalls=3 20\n8 20 0 4\nfn=copy\n20 20 0 4\n"

Test(cache, a_call_is_counted_within_its_function_and_once_in_all) {
    g_autoptr(GString) cachegrind = g_string_new(NULL);
    callgrind_profile profile = {.cachegrind = cachegrind};
    problem why;
    cr_assert(read_callgrind(PROFILE "totals: 36 3 4\n", "pause", &profile, &why));
    cr_expect_eq(profile.total[INSTRUCTIONS], 36);
    cr_expect_eq(profile.within[INSTRUCTIONS], 25);
    cr_expect_eq(profile.within[WRITES], 4);
    assert_contains(profile.cachegrind->str, "fl=a.h\nfn=main\n9 1 0 0 0 0 0 0 0 0\n");

    cr_expect(!read_callgrind(PROFILE, "pause", &profile, &why));
    assert_contains(why.message, "cut short");
}

Test(cache, in_process_reports_a_programs_error) {
    put_file("t.lisp", "(car 1)");
    assert_contains(GCLAB(2, "cache", "t.lisp", "-ccheney", "--heap=1M", "--in-process")->errors,
                    "t.lisp");
}

Test(cache, a_workload_with_threads_is_refused) {
    need_valgrind();
    assert_contains(GCLAB(2, "cache", "server:threads=2", "--heap", "32M")->errors,
                    "all but the first would count as the collector's");
}
