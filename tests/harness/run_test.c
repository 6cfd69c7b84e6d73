/* gclab run: what is measured, how a heap is sized, and how a run ends. */
#include "harness/store/pauses.h"
#include "tests/harness/plugins.h"

#define RUN(status, ...) only_record(GCLAB(status, "run", __VA_ARGS__, "--json"))
#define SMALL_LIST "list:length=1000:rounds=50"

TestSuite(run, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static int64_t get(const json_t *record, const char *key) {
    return json_get_integer(record, key);
}

Test(run, the_record_has_the_settings_and_the_counts) {
    const json_t *run = RUN(0, SMALL_LIST, "--heap", "128K");
    cr_assert_str_eq(json_get_string(run, "workload"), SMALL_LIST ":next=cdr");
    cr_assert_str_eq(json_get_string(run, "workload_name"), "list");
    cr_assert_str_eq(json_get_string(run, "collector"), "cheney");
    cr_assert_eq(get(run, "heap_bytes"), 131072);
    cr_assert_eq(get(run, "result"), 1000);
    cr_assert_eq(get(run, "allocated_objects"), 51000);
    cr_assert_eq(get(run, "allocated_bytes"), 816000);
    cr_assert_eq(get(run, "live_bytes"), 16000);
    cr_assert_eq(get(run, "retained_bytes"), 16000);
    cr_assert_eq(get(run, "copied_bytes"), 16 * get(run, "traced_objects"));
    cr_assert_eq(get(json_object_get(run, "overhead_bytes"), "reserve"), 65536);
    cr_assert_eq(json_object_get(run, "peak_live_bytes")->type, JSON_NULL);
    assert_contains(GCLAB(0, "run", SMALL_LIST, "--heap", "128K")->output, "51,000 objects");
}

Test(run, every_pause_is_kept_and_the_last_collection_is_not_one) {
    const int64_t counts[] = {0, 1, 10, 257, 2500};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
        const char *workload = format_string("scripted:collections=%lld", (long long)counts[i]);
        const json_t *run = RUN(0, LOAD_SCRIPTED, workload, "--heap", "64K", "--pauses", "p.csv");
        pause_list pauses = {0};
        problem why;
        cr_assert(pauses_read("p.csv", &pauses, &why), "%s", why.message);
        cr_assert_eq((int64_t)pauses.count, counts[i]);
        cr_assert_eq(get(run, "collections"), counts[i]);
        int64_t sum = 0, longest = ABSENT;
        for (size_t k = 0; k < pauses.count; k++) {
            const pause_row *row = &pauses.items[k];
            sum += row->length_ns;
            longest = MAX(longest, row->length_ns);
            cr_assert_leq(row->start_ns + row->length_ns, get(run, "total_ns"));
        }
        cr_assert_eq(get(run, "gc_ns"), sum);
        cr_assert_eq(get(json_object_get(run, "pause_ns"), "max"), longest);
        free(pauses.items);
    }
}

Test(run, the_phases_add_up_to_the_pauses) {
    const json_t *run = RUN(0, SMALL_LIST, "-c", "mark-sweep", "--heap", "128K", "--verify");
    const json_t *phases = json_object_get(run, "phase_ns");
    cr_assert_geq(json_object_size(phases), 2);
    int64_t sum = 0;
    EACH_MEMBER(name, ns, phases)
        sum += json_integer_value(ns);
    cr_assert_eq(sum, get(run, "gc_ns"));
}

Test(run, an_untimed_span_is_off_the_clock) {
    int64_t start = monotonic_ns();
    const json_t *run = RUN(0, LOAD_SCRIPTED, "scripted:nap=300", "--heap", "64K");
    cr_assert_leq(get(run, "total_ns"), monotonic_ns() - start - 300000000);
}

#ifndef GCLAB_SANITIZED
Test(run, neither_pauses_nor_the_final_walk_add_to_the_rss) {
    const json_t *run = RUN(0, LOAD_SCRIPTED, "scripted:collections=300000", "--heap", "1M");
    cr_assert_geq(get(run, "peak_rss_bytes"), 1 << 20);
    cr_assert_leq(get(run, "peak_rss_bytes"), 5 << 20);
    run = RUN(0, "list:length=4000000:rounds=0", "-c", "none", "--heap", "64M");
    cr_assert_leq(get(run, "peak_rss_bytes"), 68 << 20);
}
#endif

Test(run, ballast_is_live_but_neither_allocated_nor_collected_on_the_clock) {
    const json_t *run = RUN(0, LOAD_SCRIPTED, "scripted", "--heap", "1M", "--ballast", "100K");
    cr_assert_eq(get(run, "live_bytes"), 102400);
    cr_assert_eq(get(run, "allocated_bytes"), 16);
    cr_assert_eq(get(run, "collections"), 0);
    cr_assert_eq(get(run, "traced_objects"), 0);
    run = RUN(0, LOAD_SCRIPTED, "scripted:collections=3", "--heap", "3x", "--ballast", "100K");
    cr_assert_eq(get(run, "traced_objects"), 3 * 6400);
    cr_assert_geq(get(run, "heap_bytes"), 3 * 102400);
    RUN(3, LOAD_SCRIPTED, "scripted", "--heap", "64K", "--ballast", "100K");
}

Test(run, the_trigger_and_stress_reach_the_heap) {
    const char *garbage = "scripted:garbage=51200";
    int64_t full = get(RUN(0, LOAD_SCRIPTED, garbage, "--heap", "64K"), "collections");
    const json_t *half = RUN(0, LOAD_SCRIPTED, garbage, "--heap", "64K", "--trigger", "50%");
    cr_assert_eq(json_get_real(half, "trigger"), 0.5);
    cr_assert_leq(llabs(get(half, "collections") - 2 * full), 2);
    const json_t *stressed = RUN(0, LOAD_SCRIPTED, "scripted:spike=100", "--stress", "10");
    cr_assert_eq(get(stressed, "collections"), 10);
}

Test(run, the_peak_is_found_between_two_coarse_samples) {
    const json_t *run =
        RUN(0, LOAD_SCRIPTED, "scripted:garbage=777777:spike=20000", "--heap", "2.5x");
    int64_t peak = get(run, "peak_live_bytes");
    cr_assert(peak <= 320000 && peak >= 320000 * 99 / 100, "%lld", (long long)peak);
    cr_assert_eq(get(run, "heap_bytes"), (peak * 5 / 2 + 7) / 8 * 8);
    cr_assert_eq(get(RUN(0, LOAD_SCRIPTED, "scripted", "--heap", "2x"), "heap_bytes"), 65536);
}

#define BRIEF_PEAK                                                                                 \
    "function churn(n) { var x; for (var i = 0; i < n; i++) x = {a: i, b: [i]}; }\n"               \
    "function spike(n) { var a = []; for (var i = 0; i < n; i++) a.push({v: i}); }\n"              \
    "var keep = []; churn(77777); spike(5000); churn(100000);\n"                                   \
    "for (var i = 0; i < 1000; i++) keep.push({v: i});\n"                                          \
    "churn(100000); console.log(keep.length);\n"

/* compressor wastes nothing but its tables, which take 2 words in 66. fasta revives dead strings.
 */
Test(run, the_peak_is_what_a_perfect_compactor_needs_in_every_command) {
    put_file("brief.js", BRIEF_PEAK);
    const char *const workloads[] = {"brief.js", "fasta:n=3"};
    for (size_t i = 0; i < G_N_ELEMENTS(workloads); i++) {
        int64_t peak = get(RUN(0, workloads[i], "--heap", "3x"), "peak_live_bytes");
        cr_expect_eq(
            get(only_record(GCLAB(0, "profile", workloads[i], "--json")), "peak_live_bytes"), peak);
        const json_t *least =
            only_record(GCLAB(0, "minheap", workloads[i], "-ccompressor", "--json"));
        cr_expect_eq(get(least, "peak_live_bytes"), peak);
        cr_expect_float_eq((double)get(least, "min_heap_bytes") * 64 / 66 / (double)peak, 1, 0.02,
                           "%s", workloads[i]);
    }
}

Test(run, bdwgc_has_one_thread) {
    if (!path_exists(BUILD_DIR "/gclab-bdwgc.so"))
        cr_skip_test("bdwgc was left out of this build");
#define COUNT_THREADS LOAD_SCRIPTED, "scripted:collections=1:answer=threads", "--heap=1M"
    cr_expect_eq(get(RUN(0, COUNT_THREADS, "-cbdwgc"), "result"), 1);
    cr_expect_eq(get(RUN(0, COUNT_THREADS, "-cparallel:threads=3"), "result"), 3);
}

Test(run, with_no_heap_given_one_is_found_and_printed) {
    assert_contains(GCLAB(0, "run", SMALL_LIST)->errors, "no --heap given: using ");
    cr_assert_geq(get(RUN(0, SMALL_LIST, "-c", "none"), "heap_bytes"), 816000);
    RUN(0, "list:length=100000:rounds=1", "-c", "jonkers", "--ballast", "1M");
}

Test(run, running_out_of_memory_or_time_is_status_3) {
    const command_result *tight = GCLAB(3, "run", SMALL_LIST, "--heap", "16K", "--json");
    cr_assert_str_eq(json_get_string(only_record(tight), "outcome"), "out-of-memory");
    cr_assert_eq(json_object_get(only_record(tight), "result")->type, JSON_NULL);
    cr_assert_eq(get(json_object_get(only_record(tight), "failed"), "request_bytes"), 16);
    cr_assert_eq(get(json_object_get(only_record(tight), "failed"), "live_bytes"), 8192);
    assert_contains(tight->errors, "largest free block");
    const json_t *run =
        RUN(3, LOAD_SCRIPTED, "scripted:garbage=9999", "--heap", "64K", "--ballast", "32700");
    cr_assert_str_eq(json_get_string(run, "outcome"), "thrashing");
    run = RUN(3, "gcbench", "--heap", "64M", "--timeout", "1ms");
    cr_assert_str_eq(json_get_string(run, "outcome"), "timeout");
    cr_assert_eq(json_object_get(run, "total_ns")->type, JSON_NULL);
}

Test(run, a_file_is_a_workload_whatever_its_name) {
    const char *name = "it's $(a) \xFF:x=1";
    put_file(name, "a T1 O1 S64 N1 C1\n+ T1 O1\n");
    const json_t *run = RUN(0, name, "--heap", "64K");
    cr_assert_eq(get(run, "result"), 64);
    cr_assert_str_eq(json_get_string(run, "workload"), "it's $(a) \xEF\xBF\xBD:x=1");
    put_file("bad.trace", "a T1 O1 S64 N1 C1\n+ T1 O7\n");
    const command_result *refused = GCLAB(2, "run", "bad.trace", "--json");
    assert_contains(refused->errors, "bad.trace:2");
    cr_assert_str_empty(refused->output);
}

Test(run, what_a_snapshot_cannot_reach_is_counted_but_takes_no_room) {
    put_file("app.heapsnapshot",
             "{\"snapshot\":{\"meta\":{\"node_fields\":[\"type\",\"name\",\"id\",\"self_size\","
             "\"edge_count\"],\"node_types\":[[\"object\"]],\"edge_fields\":[\"type\","
             "\"name_or_index\",\"to_node\"],\"edge_types\":[[\"property\",\"weak\"]]},"
             "\"node_count\":2,\"edge_count\":0},\"nodes\":[0,0,1,16,0,0,0,2,1000000,0],"
             "\"edges\":[],\"strings\":[\"\"]}");
    const json_t *run = RUN(0, "app.heapsnapshot", "--heap", "3x", "--collections", "4");
    cr_assert_eq(get(run, "peak_live_bytes"), 16);
    cr_assert_eq(get(run, "heap_bytes"), 65536);
    cr_assert_eq(get(run, "allocated_objects"), 2);
    const char *warning = "100% of the bytes in app.heapsnapshot are unreachable";
    const command_result *twice = GCLAB(0, "compare", "app.heapsnapshot", "-ccheney", "--runs=2");
    cr_expect_eq(count_occurrences(twice->errors, warning), 1, "%s", twice->errors);
    assert_contains(GCLAB(0, "run", SMALL_LIST, "--ballast", "app.heapsnapshot")->errors, warning);
    cr_assert_eq(get(run, "collections"), 4);
    cr_assert(json_get_bool(run, "tracing_only"));
}

Test(run, a_failed_write_is_status_1_and_the_run_is_still_shown) {
    const json_t *run = RUN(1, SMALL_LIST, "--heap", "128K", "--pauses", "no/such/p.csv");
    cr_assert_eq(get(run, "result"), 1000);
}

Test(run, a_run_past_its_limit_times_out_however_short_it_is) {
    for (int i = 0; i < 5; i++)
        GCLAB(3, "run", "list:length=1:rounds=1", "--heap", "64K", "--timeout", "1us");
}

Test(run, no_output_takes_the_place_of_the_input) {
    const char *trace = "a T1 O1 S64 N1 C1\n";
    put_file("mine", trace);
    GCLAB(2, "run", "mine", "--pauses", "./mine");
    GCLAB(2, "record", "mine", "-o", "mine");
    cr_assert_str_eq(file_contents("mine"), trace);
}

Test(run, a_closed_standard_error_spoils_no_file) {
    PROGRAM(0, "sh", "-c", "\"$0\" run list:length=9:rounds=1 --out out 2>&-", GCLAB_PATH);
    cr_assert_str_empty(file_contents("out/.lock"));
}

Test(run, a_collectors_own_counters_and_phases_between_pauses_are_recorded) {
    const json_t *run = only_record(
        GCLAB(0, "run", "tree:arity=1000:depth=1:rounds=9", "-c", "segregated", "--json"));
    cr_assert_eq(json_get_integer(json_object_get(run, "counters"), "large_objects"), 10);
    run = only_record(GCLAB(0, "run", "queens:n=6", "-c", "segregated", "--heap=32K", "--json"));
    cr_assert_not_null(json_object_get(json_object_get(run, "between_pauses_ns"), "sweep"));
    assert_contains(GCLAB(0, "run", "queens:n=6", "-c", "segregated")->output, "refills ");
}

Test(run, the_overhead_shown_is_a_peak_and_not_all_the_padding_ever_added) {
    const json_t *run = RUN(0, "queens:n=9", "-c", "jonkers", "--heap", "64K");
    const json_t *parts = json_object_get(run, "overhead_bytes");
    int64_t peak = get(run, "peak_overhead_bytes");
    cr_assert_gt(get(parts, "padding"), 1 << 20);
    /* A heap full of pairs, each with a header. */
    int64_t tables = get(parts, "tables"), headers = (65536 - tables) / 3;
    cr_assert_leq(llabs(peak - (headers + tables + get(parts, "outside"))), 24);
    assert_contains(
        GCLAB(0, "compare", "queens:n=9", "-c", "jonkers", "--heap", "64K", "--runs", "1")->output,
        human_size((double)peak));
}
