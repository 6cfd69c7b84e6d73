/* gclab check on every collector that comes with gclab. */
#include <sched.h>

#include "gclab/gclab.h"
#include "tests/support/command.h"

TestSuite(conformance, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const json_t *case_of(const command_result *check, const char *collector, const char *name) {
    for (size_t i = 0; i < check->records.count; i++) {
        const json_t *record = check->records.items[i];
        if (g_str_equal(json_get_string(record, "collector_name"), collector) &&
            g_str_equal(json_get_string(record, "case"), name))
            return record;
    }
    cr_assert_fail("%s has no record for %s", collector, name);
    return NULL;
}

static const char *outcome_of(const command_result *check, const char *collector,
                              const char *name) {
    return json_get_string(case_of(check, collector, name), "outcome");
}

Test(conformance, every_collector_passes) {
    const command_result *check = GCLAB(0, "check", "--json");
    for (const gc_collector *const *each = gc_all_collectors; *each; each++) {
        if (!(*each)->collect)
            continue;
        const json_t *record = case_of(check, (*each)->name, "many-collections");
        cr_assert_str_eq(json_get_string(record, "outcome"), "ok");
        cr_assert_gt(json_get_integer(record, "collections"), 70000);
    }
    const char *const icot[] = {"link", "reservation"};
    for (size_t i = 0; i < G_N_ELEMENTS(icot); i++) {
        cr_assert_eq(json_get_integer(case_of(check, icot[i], "exactly-full"), "free_bytes"), 0);
        cr_assert_str_eq(outcome_of(check, icot[i], "depth-first"), "ok");
    }
    cr_assert_str_eq(outcome_of(check, "cheney", "depth-first"), "skipped");
}

/* Only the last cases vary options by themselves. */
Test(conformance, every_option_passes) {
    const char *collectors =
        "none,reservation:order=forward,hierarchical:page=64,malloc-sweep:mark=reversal,"
        "refcount:backup=on,morris:dense-prefix=off,region:work-area=200:dense-prefix=off,"
        "immix:block=4K:line=32:traces=one,generational:barrier=cards:nursery=1K,"
        "incremental:step=64,baker:step=64";
    const command_result *check = GCLAB(0, "check", "--seed", "2", "-c", collectors);
    assert_contains(check->output, "seed 2");
    cr_assert_eq(count_occurrences(check->output, " ok "), 11, "%s", check->output);
}

Test(conformance, threads_may_outnumber_the_cores) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    cr_assert_eq(sched_setaffinity(0, sizeof one, &one), 0);
    const command_result *check =
        GCLAB(0, "check", "--timeout=60s", "-c", "parallel:threads=9,concurrent");
    cr_assert_eq(count_occurrences(check->output, " ok "), 2, "%s", check->output);
}

Test(conformance, skipped_cases_are_named_with_the_reason) {
    const char *output = GCLAB(0, "check", "-c", "none")->output;
    assert_contains(output, "skips weak-table, ephemerons, ephemeron-chain, finalizers, pinning, "
                            "growth: it never collects\n");
    assert_contains(output, "skips depth-first: its record does not promise this\n");
    assert_contains(output, "skips reuse, recovery, many-collections: it never collects\n");
}

Test(conformance, options_vary_unless_given_and_idle_counters_are_named) {
    const command_result *check = GCLAB(0, "check", "-c", "generational", "--json");
    const json_t *counters = json_object_get(case_of(check, "generational", "seasons"), "counters");
    cr_assert_gt(json_get_integer(counters, "remembered_slots"), 0);
    cr_assert_gt(json_get_integer(counters, "dirty_cards"), 0);
    assert_contains(GCLAB(0, "check", "-c", "generational:barrier=slots")->output,
                    "\n    dirty_cards stayed at zero");
}

/* Only `seasons` reaches a regional collector's mixed collections with old weak entries. */
Test(conformance, seasons_trusts_a_claim_that_only_young_objects_move) {
    const char *script = "sed 's/.trace = trace/.young_only = true/; s/ | GC_TRACES_FOR_HOOKS//' "
                         "\"$0/examples/two_space.c\" >lax.c && "
                         "cc -shared -fPIC -I\"$0/heap/include\" lax.c -o lax.so";
    PROGRAM(0, "sh", "-c", script, SOURCE_DIR);
    const command_result *check =
        GCLAB(1, "check", "--load", "./lax.so", "-c", "two-space", "--trial", "seasons:3");
    assert_contains(check->output, "path: weak ");
}

Test(conformance, an_unknown_collector_is_bad_usage) {
    assert_contains(GCLAB(2, "check", "-c", "chenny")->errors, "cheney");
}
