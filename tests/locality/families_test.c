/* faults, the heap map and the step view, under collectors that work between pauses or in steps. */
#include "tests/support/command.h"

#define FAMILIES "compressor,segregated,sticky,generational:barrier=cards,baker:step=16"

TestSuite(families, .init = enter_temporary_folder, .fini = leave_temporary_folder);

Test(families, every_access_is_traced_in_a_forced_collection_and_in_a_later_one) {
    for (int later = 0; later < 2; later++) {
        const char *out = later ? "later" : "forced";
        const command_result *faults =
            later ? GCLAB(0, "faults", "tree:depth=4:rounds=200", "-c", FAMILIES, "--heap=8K",
                          "--at=2", "--steps", "--out", out, "--json")
                  : GCLAB(0, "faults", "tree:depth=4", "-c", FAMILIES, "--steps", "--out", out,
                          "--json");
        cr_assert_eq(faults->records.count, 5);
        for (size_t i = 0; i < 5; i++)
            cr_assert_geq(json_get_integer(faults->records.items[i], "accesses"), 30);
        const char *path = path_join(out, "steps.jsonl");
        const char *steps = file_contents(path);
        cr_assert_eq(count_occurrences(steps, "\"steps\":[["), 5);
        assert_lacks(steps, "\"untraced\"");
    }
}

static int64_t total(const json_t *map, const char *moment, const char *layer) {
    const json_t *cells = json_object_get(json_object_get(map, moment), layer);
    int64_t bytes = 0;
    for (size_t i = 0; i < json_array_size(cells); i++)
        bytes += json_integer_value(json_array_get(cells, i));
    return bytes;
}

Test(families, a_heap_map_accounts_for_each_byte_once) {
    static const char *const layers[] = {"live", "garbage", "free", "waste", "reserve", "tables"};
    GCLAB(0, "compare", "tree:depth=8:rounds=200", "-c", FAMILIES, "--heap=64K", "--runs=1",
          "--heap-map=2", "--out=o");
    const command_result *maps = PROGRAM(0, "cat", "o/heap_maps.jsonl");
    g_autofree string_list lines = split_string(maps->output, '\n');
    for (size_t i = 0; i < 2 * 5; i++) {
        problem why;
        json_t *map = json_parse(lines.items[i / 2], strlen(lines.items[i / 2]), &why);
        const char *moment = i % 2 ? "after" : "before";
        int64_t bytes = 0;
        for (size_t layer = 0; layer < G_N_ELEMENTS(layers); layer++)
            bytes += total(map, moment, layers[layer]);
        cr_assert_eq(bytes, 65536, "%s", json_get_string(map, "collector"));
        cr_assert_geq(total(map, moment, "live"), 255 * 16);
        json_decref(map);
    }
}
