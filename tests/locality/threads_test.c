/* What `cache` and `faults` make of a collector's threads. */
#include "harness/probes/probes.h"
#include "tests/support/command.h"

#define OUTSOURCER "--load", (PLUGIN_DIR "/outsourcer.so"), "-c", "outsourcer"
#define SMALL_SPLAY "splay:n=2000:nodes=500", "--heap=3M"

TestSuite(threads, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static int64_t cost(const json_t *record, const char *side, const char *member) {
    return json_get_integer(json_object_get(record, side), member);
}

Test(threads, cache_charges_a_second_thread_to_the_collector) {
    problem why;
    if (!can_simulate_caches(&why))
        cr_skip_test("%s", why.message);
    const int64_t words = 1 << 19;
    const json_t *own = only_record(GCLAB(0, "cache", "list:length=100:rounds=1", "--heap=4M",
                                          "--trigger=0.05%", OUTSOURCER, "--json"));
    cr_assert_eq(json_get_integer(own, "collections"), 1);
    cr_assert_gt(cost(own, "gc", "data_accesses"), words);
    cr_assert_gt(cost(own, "gc", "d1_misses"), words / 8);
    cr_assert_lt(cost(own, "mutator", "data_accesses"), words / 8);

    const command_result *team =
        GCLAB(0, "cache", SMALL_SPLAY, "-cimmix,parallel:threads=3", "--json");
    cr_assert_gt(cost(team->records.items[1], "gc", "instructions"),
                 cost(team->records.items[0], "gc", "instructions"));
    assert_contains(team->errors, "parallel: the counts are summed over its threads");
}

Test(threads, faults_traces_a_team_on_one_thread) {
    const command_result *run = GCLAB(0, "faults", SMALL_SPLAY, "--at=1",
                                      "-cimmix,parallel:threads=3,concurrent", "--json");
    for (size_t i = 1; i < 3; i++)
        cr_assert_float_eq(json_get_real(run->records.items[i], "traced_objects"),
                           json_get_real(run->records.items[0], "traced_objects"), 128);
    assert_contains(run->errors, "concurrent does all its work on one thread here");
}

Test(threads, faults_says_why_it_cannot_trace_other_threads) {
    const command_result *run =
        GCLAB(0, "faults", "tree:depth=4", "--heap=64K", OUTSOURCER, "-c", "link", "--json");
    cr_assert_str_eq(json_get_string(only_record(run), "collector"), "link");
    assert_contains(run->errors, "leaving out outsourcer: its threads' accesses have no order");
}
