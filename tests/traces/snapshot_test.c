/* V8 heap snapshots: the counting rule, bad files, and what Node really writes. */
#include "harness/base/base.h"
#include "tests/traces/support.h"
#include "traces/v8/json_stream.h"

TestSuite(snapshot, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* Node 3 has only a weak edge, and node 4 only a shortcut from another node than the root. */
static const char small[] =
    "{\"snapshot\":{\"meta\":{\"node_fields\":[\"id\",\"self_size\",\"edge_count\"],\n"
    " \"edge_fields\":[\"type\",\"name_or_index\",\"to_node\"],\n"
    " \"edge_types\":[[\"property\",\"shortcut\",\"weak\"],\"string_or_number\",\"node\"]},\n"
    " \"node_count\":5,\"edge_count\":5},\n"
    " \"nodes\":[1,0,1, 3,16,3, 5,13,1, 7,32,0, 9,64,0],\n"
    " \"edges\":[1,0,3, 0,0,6, 2,0,9, 1,0,12, 0,0,3], \"strings\":[\"\"]}\n";
static const figures small_figures = {5, 3, 29};

static void put_changed(const char *path, const char *old, const char *new) {
    const char *at = strstr(small, old);
    cr_assert(at, "%s", old);
    g_autoptr(GString) changed = g_string_new(NULL);
    g_string_append_printf(changed, "%.*s%s%s", (int)(at - small), small, new, at + strlen(old));
    put_text(path, changed);
}

Test(snapshot, drops_weak_edges_and_shortcuts) {
    put_file("small", small);
    assert_figures_everywhere("small", (gc_config){.stress = 1, .verify = true}, small_figures);
    cr_assert_eq(run_file("small", (gc_config){0}).collections, 2);
}

/* Node 0 holds node 3 as two elements and three properties. Its stores, nodes 1 and 2, hold four of
 * those. It also has node 4 as an element that no store holds. */
Test(snapshot, keeps_what_a_backing_store_holds_only_on_the_store) {
    put_file("stores", "{\"snapshot\":{\"meta\":{\"node_fields\":[\"self_size\",\"edge_count\"],"
                       "\"edge_fields\":[\"type\",\"name_or_index\",\"to_node\"],"
                       "\"edge_types\":[[\"element\",\"property\",\"internal\"]]},"
                       "\"node_count\":5,\"edge_count\":12},\"nodes\":[8,8, 8,2, 8,2, 8,0, 8,0],"
                       "\"edges\":[0,0,6, 0,1,6, 0,2,8, 1,0,6, 1,0,6, 1,0,6, 2,1,2, 2,2,4, 2,0,6, "
                       "2,0,6, 2,0,6, 2,0,6],"
                       "\"strings\":[\"\",\"elements\",\"properties\"]}");
    heap_graph graph = {.word_bytes = 8};
    cr_assert(read_live_graph("stores", &graph, &(gc_error){0}));
    const uint32_t first_edge[] = {0, 4, 6, 8, 8, 8}, targets[] = {4, 3, 1, 2, 3, 3, 3, 3};
    cr_expect_arr_eq(graph.first_edge, first_edge, sizeof first_edge);
    cr_expect_arr_eq(graph.targets, targets, sizeof targets);
    heap_graph_free(&graph);
}

Test(snapshot, reads_a_file_however_it_was_saved) {
    assert_any_saving_gives(small, small_figures);
}

Test(snapshot, takes_keys_and_fields_in_any_order) {
    put_file(
        "reordered",
        "{\"extra\":{\"nodes\":[1],\"snapshot\":{\"node_count\":9}},\n"
        "\"edges\":[2,0, 4,2, 6,1, 8,0, 2,2], \"\\u006eodes\":[1,0, 3.0,16.00, 1,13, 0,32, 0,64],\n"
        "\"trace_tree\":[[[[[[[[{\"edges\":null},1.5e3,true,\"\\ud800\xFF\"]]]]]]]],\n"
        "\"snapshot\":{\"edge_count\":5,\"node_count\":5,\"meta\":{\"node_count\":0,\n"
        "\"edge_types\":[\"node\",[\"shortcut\",\"weak\",\"hidden\"]],\n"
        "\"edge_fields\":[\"to_node\",\"type\"],\"node_fields\":[\"edge_count\",\"self_size\"]}}}");
    assert_figures("reordered", (gc_config){0}, small_figures);
}

static const struct {
    const char *old, *new, *place, *cause;
} faults[] = {
    {"\"snapshot\"", "\"other\"", "$.snapshot", "not a V8 heap snapshot"},
    {"\"nodes\"", "\"other\"", "$.nodes", "missing"},
    {"\"edges\"", "\"other\"", "$.edges", "missing"},
    {"\"node_count\"", "\"other\"", "$.snapshot.node_count", "missing"},
    {"\"edge_count\":", "\"other\":", "$.snapshot.edge_count", "missing"},
    {"\"self_size\"", "\"other\"", "node_fields", "\"self_size\" is missing"},
    {"\"id\"", "\"self_size\"", "node_fields", "named twice"},
    {"\"to_node\"", "\"other\"", "edge_fields", "\"to_node\" is missing"},
    {"\"edge_types\"", "\"other\"", "edge_types[0]", "missing"},
    {"\"node_count\":5", "\"node_count\":0", "node_count", "no nodes"},
    {"\"node_count\":5", "\"node_count\":1000000000", "$.nodes:", "has 15 numbers"},
    {"\"node_count\":5", "\"node_count\":4", "$.nodes[12]", "longer than the 4 records"},
    {"\"node_count\":5", "\"node_count\":1073741824", "node_count", "limit"},
    {"\"edge_count\":5", "\"edge_count\":6", "$.edges:", "has 15 numbers"},
    {"9,64,0]", "9,64]", "$.nodes:", "has 14 numbers"},
    {"9,64,0]", "9,64,1]", "$.nodes", "sum to 6"},
    {"9,64,0]", "9,-64,0]", "$.nodes[13]", "-64 should be a whole number"},
    {"9,64,0]", "9,6.5,0]", "$.nodes[13]", "6.5 should be a whole number"},
    {"9,64,0]", "9,18446744073709551680,0]", "$.nodes[13]", "node 4 is too large"},
    {"9,64,0]", "9,8589934585,0]", "$.nodes[13]",
     "too large for one object: 8589934585 is over the limit of 8589934584"},
    {"9,64,0]", "[9],64,0]", "$.nodes[12]", "should be a number"},
    {"2,0,9", "3,0,9", "$.edges[6]", "edge type 3 is outside the list"},
    {"2,0,9", "2,0,15", "$.edges[8]", "out of range"},
    {"2,0,9", "2,0,10", "$.edges[8]", "not a multiple"},
    {"\"nodes\":", "\"nodes\":7,\"other\":", "$.nodes", "should be an array"},
    {"\"strings\"", "\"edges\"", "$.edges", "given twice"},
    {"2,0,9", "2 0,9", "byte ", "parse error"},
    {"[\"\"]}", "[\"\"]}{", "byte ", "trailing garbage"},
};

Test(snapshot, names_the_place_and_the_cause_of_each_fault) {
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        put_changed("bad", faults[i].old, faults[i].new);
        assert_refused("bad", faults[i].place, faults[i].cause);
    }
}

Test(snapshot, takes_counts_of_zero_from_the_arrays) {
    assert_figures(SOURCE_DIR "/tests/traces/zero-counts.heapsnapshot", (gc_config){0},
                   (figures){3, 3, 64});
    const char *counts = "5,\"edge_count\":5},\n \"nodes\":[";
    put_changed("zero", counts, "0,\"edge_count\":0},\"nodes\":[");
    assert_figures("zero", (gc_config){0}, small_figures);
    put_changed("ragged", counts, "0,\"edge_count\":0},\"nodes\":[1,");
    assert_refused("ragged", "$.nodes", "16 numbers are not whole records");
    put_changed("empty", counts, "0,\"edge_count\":0},\"nodes\":[],\"other\":[");
    assert_refused("empty", "node_count", "no nodes");
}

Test(snapshot, refuses_a_file_cut_anywhere) {
    for (size_t length = 1; length < strlen(small) - 1; length++) {
        char place[32];
        snprintf(place, sizeof place, "byte %zu:", length);
        put_bytes("cut", small, length);
        assert_refused("cut", place, "truncated");
    }
}

Test(snapshot, nests_up_to_the_limit) {
    for (size_t depth = MAX_JSON_DEPTH; depth <= MAX_JSON_DEPTH + 1; depth++) {
        g_autoptr(GString) nest = g_string_new(NULL);
        for (size_t i = 0; i < 2 * (depth - 1); i++)
            g_string_append_c(nest, i < depth - 1 ? '[' : ']');
        put_changed("deep", "[\"\"]", nest->str);
        if (depth == MAX_JSON_DEPTH)
            assert_figures("deep", (gc_config){0}, small_figures);
        else
            assert_refused("deep", "$.strings[0]", "deeper than the limit");
    }
}

Test(snapshot, passes_over_a_string_of_many_pieces) {
    const char *string = format_string("[\"%*s\"]", 3000000, "");
    put_changed("long", "[\"\"]", string);
    assert_figures("long", (gc_config){0}, small_figures);
}

static void lose_a_slot(gc_run *run) {
    gc_set(run->heap, gc_mark_roots(run->heap).ranges->base[0], 0, GC_NIL);
}

Test(snapshot, notices_a_heap_that_differs_from_the_file) {
    put_file("small", small);
    gc_run run = {.heap = new_heap((gc_config){0}), .path = "small", .on_built = lose_a_slot};
    cr_assert_eq(gc_run_workload(&run, &snapshot_workload), GC_RUN_WRONG);
    assert_contains(run.message, "at node 1");
    gc_heap_destroy(run.heap);
}

Test(snapshot, agrees_with_a_count_made_in_node) {
    if (!program_is_installed("node"))
        cr_skip_test("node is not installed");
    const char *script = SOURCE_DIR "/tests/traces/write_snapshot.js";
    const json_t *count = only_record(PROGRAM(0, "node", script, "app", "--json"));
    figures expected = {(uint64_t)json_get_integer(count, "allocations"),
                        (uint64_t)json_get_integer(count, "live_objects"),
                        json_get_integer(count, "live_bytes")};
    cr_assert_gt(expected.live_objects, 20000);
    assert_figures("app", (gc_config){.heap_bytes = 32 * MIB}, expected);
    assert_figures("app.gz", (gc_config){.heap_bytes = 32 * MIB}, expected);
    const json_t *run = only_record(GCLAB(0, "run", "app", "-c", "mark-sweep", "--json"));
    cr_assert_eq(json_get_integer(run, "result"), expected.result);
    cr_assert_eq(json_get_integer(run, "collections"), 10);
    /* The wide array's elements, counted twice, would add 800,000 bytes. */
    cr_assert_lt(json_get_integer(run, "live_bytes"), expected.result + 600000);
}
