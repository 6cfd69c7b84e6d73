/* gclab minheap, and its search against sizes whose answers are known. */
#include "harness/probes/heap_search.h"
#include "tests/harness/plugins.h"

TestSuite(minheap, .init = enter_temporary_folder, .fini = leave_temporary_folder);

typedef struct {
    uint64_t least, hole_from, hole_to;
    size_t tries;
} model;

static heap_findings search_model(model *sizes, uint64_t floor, uint64_t ceiling) {
    heap_search search = {floor, .ceiling = ceiling};
    for (uint64_t bytes; (bytes = next_heap_to_try(&search)); sizes->tries++) {
        bool in_hole = bytes >= sizes->hole_from && bytes < sizes->hole_to;
        LIST_PUSH(
            search.tries,
            (heap_try){bytes, bytes >= sizes->least && !in_hole ? TRY_FINISHED : TRY_TOO_SMALL});
    }
    heap_findings found = heap_search_findings(&search);
    free(search.tries.items);
    return found;
}

Test(minheap, the_search_ends_within_a_percent_in_few_tries) {
    for (uint64_t seed = 0; seed < 1000; seed++) {
        uint64_t floor = hash_number(1, seed) % (UINT64_C(1) << (seed % 34));
        model sizes = {.least = floor + 1 + hash_number(2, seed) % (4 * floor + 1)};
        heap_findings found = search_model(&sizes, floor, UINT64_C(1) << 40);
        cr_assert_geq(found.smallest, sizes.least);
        cr_assert_leq(found.smallest, sizes.least + sizes.least / 100 + 8);
        cr_assert(found.hole == 0 && found.safe == found.smallest);
        cr_assert_leq(sizes.tries, 13 + 22 + 15); /* to bisect, to look near, and to look below */
    }
}

Test(minheap, the_search_sees_a_hole_and_stops_at_the_ceiling) {
    model holed = {.least = 100000, .hole_from = 113000, .hole_to = 125000};
    heap_findings found = search_model(&holed, 100000, 1 << 20);
    cr_assert(found.hole >= holed.hole_from && found.hole < holed.hole_to);
    cr_assert_geq(found.safe, holed.hole_to);
    model vast = {.least = 1 << 21};
    cr_assert_eq(search_model(&vast, 1000, 1 << 20).smallest, 0);
}

Test(minheap, the_answer_finishes_and_a_percent_less_does_not) {
    const char *tree = "tree:depth=10:rounds=2";
    const command_result *found = GCLAB(0, "minheap", tree, "-c", "cheney,morris,none", "--json");
    cr_assert_eq(found->records.count, 3);
    for (size_t i = 0; i < found->records.count; i++) {
        const json_t *record = found->records.items[i];
        long long bytes = json_get_integer(record, "min_heap_bytes");
        cr_assert_geq(bytes, json_get_integer(record, "peak_live_bytes"));
        const char *enough = format_string("%lld", bytes),
                   *less = format_string("%lld", bytes * 99 / 100);
        GCLAB(0, "run", tree, "-c", json_get_string(record, "collector"), "--heap", enough);
        GCLAB(3, "run", tree, "-c", json_get_string(record, "collector"), "--heap", less);
    }
}

Test(minheap, a_hole_and_a_crash_are_told) {
    const char *list = "list:length=1000:rounds=0";
    assert_contains(GCLAB(0, "minheap", list, LOAD_UNRULY, "-c", "unruly:act=shun")->output,
                    "hole");
    const command_result *found =
        GCLAB(1, "minheap", list, LOAD_UNRULY, "-c", "unruly:act=crash/behave", "--json");
    cr_assert_eq(json_object_get(record_with(found, "outcome", "crashed"), "min_heap_bytes")->type,
                 JSON_NULL);
    cr_assert_leq(json_get_integer(record_with(found, "outcome", "ok"), "min_heap_bytes"), 16160);
}

Test(minheap, a_folder_is_resumed) {
    GCLAB(0, "minheap", "list:length=100:rounds=1", "-c", "cheney", "--out", "out");
    const command_result *again =
        GCLAB(0, "minheap", "list:length=100:rounds=1", "-c", "cheney,link", "--out=out", "--json");
    cr_assert_eq(again->records.count, 2);
    cr_assert_eq(count_occurrences(file_contents("out/minheap.jsonl"), "\n"), 2);
}

Test(minheap, the_search_finds_sizes_that_finish_below_a_wide_hole) {
    model island = {.least = 260000, .hole_from = 280000, .hole_to = 390000};
    heap_findings found = search_model(&island, 100000, 1 << 30);
    cr_expect(found.smallest >= 260000 && found.smallest < 263000);
    cr_expect(found.hole > 387000 && found.safe >= 390000 && found.safe < 393000);
    cr_expect_gt(found.mixed_failures, found.mixed / 2);
}

/* As where early reset frees what the peak counts. */
Test(minheap, the_search_goes_on_below_the_peak_live_size) {
    heap_findings found = search_model(&(model){.least = 23000}, 100000, 1 << 30);
    cr_expect(found.smallest >= 23000 && found.smallest < 23200);
    cr_expect(found.too_small < 23000 && found.too_small > 22800);
}

Test(minheap, first_fit_is_shown_not_to_be_monotonic) {
    const json_t *found = only_record(
        GCLAB(0, "minheap", "arrays:n=100", "-c", "mark-sweep", "--budget", "1h", "--json"));
    cr_expect_leq(json_get_integer(found, "min_heap_bytes"), 386880 * 102 / 100);
    cr_expect_geq(json_get_integer(found, "hole_bytes"), 558224);
    assert_contains(json_get_string(found, "message"), "a larger heap is not always enough");
}

Test(minheap, a_search_that_the_budget_ends_says_so_and_resumes) {
#define SEARCH "minheap", "list:length=1000:rounds=2", "-c", "cheney", "--out", "out"
    const json_t *begun = only_record(GCLAB(0, SEARCH, "--budget", "1ns", "--json"));
    cr_expect(json_get_bool(begun, "unfinished"));
    cr_expect_eq(json_get_integer(begun, "tries"), 6);
    assert_contains(GCLAB(0, "report", "out")->output, "at most");
    const json_t *ended = only_record(GCLAB(0, SEARCH, "--budget", "1h", "--json"));
    cr_expect(!json_get_bool(ended, "unfinished"));
    cr_expect_leq(json_get_integer(ended, "min_heap_bytes"),
                  json_get_integer(ended, "too_small_bytes") * 1006 / 1000);
    cr_expect_eq(count_occurrences(GCLAB(0, "report", "out")->output, "cheney"), 1);
}

/* Each run takes longer than the half second that a try is otherwise given. */
Test(minheap, a_resumed_search_still_waits_for_a_slow_workload) {
#define SLOW                                                                                       \
    "minheap", "scripted:spike=1000:nap=550", LOAD_SCRIPTED, "-c", "cheney", "--out=out", "--json"
    const json_t *begun = only_record(GCLAB(0, SLOW, "--budget=1ns"));
    const json_t *later = only_record(GCLAB(0, SLOW, "--budget=1ns"));
    cr_expect(json_get_bool(begun, "unfinished"));
    cr_expect_lt(json_get_integer(later, "min_heap_bytes"),
                 json_get_integer(begun, "min_heap_bytes"));
}
