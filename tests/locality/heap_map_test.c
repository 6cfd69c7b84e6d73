#include "harness/probes/probes.h"
#include "tests/support/command.h"

TestSuite(heap_map, .init = enter_temporary_folder, .fini = leave_temporary_folder);

enum {
    HEAP_BYTES = 100000
};

static json_t *map_of(const char *collector, uint64_t n) {
    workload_list workloads = {0};
    collector_list collectors = {0};
    problem why;
    cr_assert(add_workloads("tree:depth=9:rounds=99", &workloads, &why));
    cr_assert(add_collectors(collector, &collectors, &why));
    run_plan plan = {workloads.items, collectors.items, HEAP_BYTES, DEFAULT_CONDITIONS};
    job map = {&heap_map_type, .plan = plan};
    cr_assert(measure_by_probe(&map, "heap_map", json_pack("{sI}", "at", n), &why), "%s",
              why.message);
    json_t *object = record_to_json(map.record);
    record_free(map.record);
    free(workloads.items);
    free(collectors.items);
    return object;
}

static int64_t bytes_of(const json_t *map, const char *moment, const char *layer) {
    const json_t *cells = json_object_get(json_object_get(map, moment), layer);
    int64_t sum = 0;
    for (size_t i = 0; i < json_array_size(cells); i++)
        sum += json_integer_value(json_array_get(cells, i));
    return sum;
}

static int64_t first_cell(const json_t *map, const char *moment, const char *layer) {
    return json_integer_value(
        json_array_get(json_object_get(json_object_get(map, moment), layer), 0));
}

Test(heap_map, every_byte_is_of_one_kind_and_a_full_collection_leaves_no_garbage) {
    static const char *const layers[] = {"live", "garbage", "free", "waste", "reserve", "tables"};
    static const char *const collectors[] = {"cheney", "reservation", "mark-sweep",
                                             "morris", "jonkers",     "immix"};
    for (size_t i = 0; i < G_N_ELEMENTS(collectors); i++) {
        json_t *map = map_of(collectors[i], 2);
        int64_t before = 0, after = 0;
        for (size_t layer = 0; layer < G_N_ELEMENTS(layers); layer++) {
            before += bytes_of(map, "before", layers[layer]);
            after += bytes_of(map, "after", layers[layer]);
        }
        cr_expect(before == HEAP_BYTES && after == HEAP_BYTES, "%s", collectors[i]);
        cr_expect_geq(bytes_of(map, "before", "live"), 511 * 16);
        cr_expect_eq(bytes_of(map, "before", "live"), bytes_of(map, "after", "live"));
        cr_expect_gt(bytes_of(map, "before", "garbage"), 0);
        cr_expect_eq(bytes_of(map, "after", "garbage"), 0, "%s", collectors[i]);
        json_decref(map);
    }
}

Test(heap_map, shows_a_flip_and_a_slide) {
    json_t *copied = map_of("cheney", 1), *slid = map_of("morris", 1);
    int64_t cell = json_get_integer(copied, "cell_bytes");
    cr_expect_eq(bytes_of(copied, "before", "reserve"), HEAP_BYTES / 2);
    cr_expect_eq(first_cell(copied, "before", "garbage"), cell);
    cr_expect_eq(first_cell(copied, "after", "reserve"), cell);
    cr_expect_eq(first_cell(slid, "before", "garbage"), cell);
    cr_expect_eq(first_cell(slid, "after", "live"), cell);
    cr_expect_gt(bytes_of(slid, "after", "tables"), 0);
    json_decref(copied);
    json_decref(slid);
}

Test(heap_map, compare_saves_a_map_or_the_reason_for_none) {
    GCLAB(0, "compare", "tree:depth=9:rounds=8", "-c", "cheney,morris,malloc-sweep", "--heap",
          "96K", "--runs", "1", "--heap-map", "1", "--out", "out");
    const char *maps = file_contents("out/heap_maps.jsonl");
    cr_expect_eq(count_occurrences(maps, "\n"), 3);
    cr_expect_eq(count_occurrences(maps, "\"after\":{"), 1);
    assert_contains(maps, "the run made 0 collections");
    assert_contains(maps, "no heap of its own");
    assert_contains(file_contents("out/index.html"), "Heap maps");
}
