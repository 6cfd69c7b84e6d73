/* gclab profile, on traces whose answers are known by construction. */
#include "tests/support/command.h"

#include <math.h>

TestSuite(profile, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* Objects of 64 bytes, each dropped once 1,024 more have been allocated. */
static void put_queue(const char *path, int objects) {
    g_autoptr(GString) trace = g_string_new(NULL);
    for (int id = 1; id <= objects; id++) {
        g_string_append_printf(trace, "a T0 O%d S64 N1\n+ T0 O%d\n", id, id);
        if (id > 1024)
            g_string_append_printf(trace, "- T0 O%d\n", id - 1024);
    }
    put_file(path, trace->str);
}

static void assert_json(const json_t *record, const char *field, const char *expected) {
    g_autoptr(GString) found = g_string_new(NULL);
    json_write(json_object_get(record, field), found);
    cr_expect_str_eq(found->str, expected, "%s is %s, not %s", field, found->str, expected);
}

Test(profile, a_queue_survives_as_its_length_over_the_nursery) {
    put_queue("queue.trace", 70000);
    const json_t *p = only_record(GCLAB(0, "profile", "queue.trace", "--json"));
    cr_assert_str_eq(json_get_string(p, "record"), "profile");
    const json_t *survival = json_object_get(p, "survival"),
                 *curve = json_object_get(p, "live_curve");
    cr_expect_eq(json_get_real(survival, "65536"), 1);
    cr_expect_eq(json_get_real(survival, "262144"), 1.0 / 4);
    cr_expect_eq(json_get_real(survival, "1048576"), 1.0 / 16);
    cr_expect_eq(json_get_real(survival, "4194304"), 1.0 / 64);
    cr_expect(isnan(json_get_real(survival, "8388608")));
    assert_json(p, "sizes", "[[64,70000,4480000]]");
    assert_json(p, "lifetimes", "[[65536,68976,4414464]]");
    assert_json(p, "pointer_stores", "0");
    assert_json(p, "live_bytes", "65536");
    for (size_t i = 0; i < json_array_size(curve); i++) {
        const json_t *point = json_array_get(curve, i);
        cr_assert_eq(json_integer_value(json_array_get(point, 1)),
                     MIN(json_integer_value(json_array_get(point, 0)), 65536));
    }
    const char *table = GCLAB(0, "profile", "queue.trace")->output;
    assert_contains(table, "6.2");
    assert_contains(table, "generations have little to trace");
    p = only_record(GCLAB(0, "profile", "queue.trace", "--word", "4", "--json"));
    cr_expect_eq(json_get_real(json_object_get(p, "survival"), "262144"), 1.0 / 4);
    assert_json(p, "sizes", "[[64,70000,4480000]]");
}

/* 1 holds 2 and 3, which share 4. 5 is held by 1 until a store puts 3 in its place. */
Test(profile, counts_stores_and_takes_the_shape) {
    put_file("diamond.trace", "a O1 S24 N2\n+ O1\na O5 S8 N0\nw P1 #1 O5\na O2 S16 N1\nw P1 #0 O2\n"
                              "a O3 S16 N1\nw P1 #1 O3\na O4 S1000 N0\nw P2 #0 O4\nw P3 #0 O4\n");
    const json_t *p = only_record(GCLAB(0, "profile", "diamond.trace", "--json"));
    assert_json(p, "pointer_stores", "5");
    assert_json(p, "overwrites", "1");
    assert_json(p, "sizes", "[[8,1,8],[16,2,32],[24,1,24],[1024,1,1000]]");
    assert_json(p, "lifetimes", "[[32,1,8]]");
    assert_json(p, "shape",
                "{\"at_bytes\":1064,\"live_bytes\":1056,\"objects\":4,\"roots\":1,"
                "\"references\":4,\"leaves\":1,\"shared\":1,\"depth\":3,\"width\":2}");
}

Test(profile, agrees_with_a_run_and_with_itself) {
    const char *const workloads[] = {"splay:n=2000:nodes=100",
                                     SOURCE_DIR "/examples/lisp/programs/deriv.lisp",
                                     SOURCE_DIR "/tests/traces/zero-counts.heapsnapshot"};
    const char *const fields[] = {"allocated_objects", "allocated_bytes", "live_objects", "result"};
    for (size_t i = 0; i < G_N_ELEMENTS(workloads); i++) {
        const command_result *first = GCLAB(0, "profile", workloads[i], "--json");
        cr_expect_str_eq(first->output, GCLAB(0, "profile", workloads[i], "--json")->output);
        const json_t *run = only_record(GCLAB(0, "run", workloads[i], "--heap", "8M", "--json"));
        for (size_t f = 0; f < G_N_ELEMENTS(fields); f++)
            cr_expect_eq(json_get_integer(only_record(first), fields[f]),
                         json_get_integer(run, fields[f]), "%s: %s", workloads[i], fields[f]);
    }
}

Test(profile, ballast_is_live_and_changes_nothing_else) {
    put_queue("queue.trace", 5000);
    const json_t *p = only_record(GCLAB(0, "profile", "queue.trace", "--ballast", "1M", "--json"));
    assert_json(p, "lifetimes", "[[65536,3976,254464]]");
    assert_json(json_object_get(p, "shape"), "live_bytes", "1114112");
    cr_expect_eq(json_get_real(json_object_get(p, "survival"), "262144"), 1.0 / 4);
}

/* Most of its bytes are garbage, which dies as the loading ends. */
Test(profile, a_still_heap_has_no_lifetimes_or_stores) {
    put_file("still.heapsnapshot",
             "{\"snapshot\":{\"meta\":{\"node_fields\":[\"self_size\",\"edge_count\"],"
             "\"edge_fields\":[\"type\",\"to_node\"],\"edge_types\":[[\"element\"],\"node\"]},"
             "\"node_count\":3,\"edge_count\":1},\"nodes\":[16,1,1000,0,8,0],\"edges\":[0,4]}");
    GCLAB(0, "profile", "still.heapsnapshot", "--out", "results");
    assert_contains(file_contents("results/tables/profile-lifetimes.csv"), ",24,,,,\n");
    assert_contains(file_contents("results/tables/profile-shape.csv"), "snapshot,,,,2,2,1,0\n");
}

Test(profile, is_saved_once_and_plotted) {
    put_queue("queue.trace", 5000);
    put_file("nothing.trace", "% no operation\n");
    for (int i = 0; i < 2; i++)
        GCLAB(0, "profile", "queue.trace", "nothing.trace", "--out", "results");
    cr_assert_eq(count_occurrences(file_contents("results/profiles.jsonl"), "\n"), 2);
    assert_contains(GCLAB(0, "report", "results")->output, "25.0% of its bytes survive");
    const char *const plots[] = {"object-sizes", "lifetimes", "survival", "live-data"};
    for (size_t i = 0; i < G_N_ELEMENTS(plots); i++) {
        const char *path = format_string("results/plots/%s-queue-trace.%s", plots[i],
                                         program_is_installed("gnuplot") ? "svg" : "dat");
        cr_expect(path_exists(path), "%s", path);
    }
    put_file("bad/profiles.jsonl",
             "{\"format\":1,\"record\":\"profile\",\"workload\":\"w\",\"collector\":\"profiler\","
             "\"outcome\":\"ok\",\"sizes\":[[8,1]]}\n");
    assert_contains(GCLAB(2, "report", "bad")->errors, "\"sizes\" is missing or malformed");
}

Test(profile, tells_of_bad_input_and_of_a_run_that_does_not_end) {
    put_file("bad.trace", "a O1 S8 N0\nw P1 #0 O1\n");
    assert_contains(GCLAB(2, "profile", "bad.trace")->errors, "bad.trace:2:");
    assert_contains(GCLAB(3, "profile", "splay:n=1000000000", "--timeout", "50ms")->output,
                    "timeout");
}
