/* A heap that stands for one with words of 4 bytes. */
#include "tests/heap/heaps.h"

static gc_stats stats_after_work(const char *spec, size_t word_bytes, gc_census *census) {
    gc_config config = {.heap_bytes = 32768 * word_bytes, .word_bytes = word_bytes};
    gc_heap *heap = configured_heap(spec, config);
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    grow_list(heap, &list, 3000);
    make_garbage(heap, 50000);
    gc_collect(heap);
    *census = gc_heap_census(heap);
    gc_stats stats = gc_heap_stats(heap);
    close_sound_heap(heap);
    return stats;
}

Test(word, the_same_words_are_half_the_bytes) {
    const char *const specs[][2] = {{"cheney", "cheney"},
                                    {"mark-sweep", "mark-sweep"},
                                    {"simple-stack", "simple-stack"},
                                    {"hierarchical:page=4K", "hierarchical:page=8K"},
                                    {"malloc-sweep:threshold=10K", "malloc-sweep:threshold=20K"}};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        gc_census narrow_census, wide_census;
        gc_stats narrow = stats_after_work(specs[i][0], 4, &narrow_census);
        gc_stats wide = stats_after_work(specs[i][1], 8, &wide_census);
        cr_expect_eq(narrow.allocated_bytes, 53000 * 8);
        cr_expect_eq(narrow_census.live_bytes, 3000 * 8);
        cr_expect_eq(narrow.collections, wide.collections, "%s", specs[i][0]);
        cr_expect_eq(narrow_census.retained_bytes, wide_census.retained_bytes / 2);
#define HALF(field) cr_expect_eq(narrow.field, wide.field / 2, "%s: " #field, specs[i][0])
        HALF(reserve_bytes);
        HALF(table_bytes);
        HALF(fragmentation_bytes);
        HALF(outside_bytes);
        HALF(padding_bytes);
        HALF(space_bytes);
        HALF(free_bytes);
        HALF(peak_overhead_bytes);
    }
}

/* Bits for each word of the space: a mark; a mark and an offset table; the GC table's three. */
Test(word, side_tables_take_what_they_would_on_the_target) {
    const struct {
        const char *spec, *wide_spec;
        double bits;
    } cases[] = {{"immix:line=64", "immix:line=128", 1 + 1.0 / 16},
                 {"generational:nursery=8K", "generational:nursery=16K", 1 + 1.0 / 16},
                 {"compressor", "compressor", 2},
                 {"jonkers", "jonkers", 3}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        gc_census narrow_census, wide_census;
        gc_stats narrow = stats_after_work(cases[i].spec, 4, &narrow_census);
        stats_after_work(cases[i].wide_spec, 8, &wide_census);
        cr_expect_eq(narrow_census.retained_bytes, wide_census.retained_bytes / 2);
        double rest = (double)(narrow.space_bytes + narrow.reserve_bytes);
        cr_expect_float_eq((double)narrow.table_bytes / rest * 32 / cases[i].bits, 1, 0.03, "%s",
                           cases[i].spec);
        cr_expect_float_eq(rest + (double)narrow.table_bytes, 32768 * 4, 64, "%s", cases[i].spec);
        cr_expect_geq(narrow.peak_overhead_bytes, narrow.table_bytes);
    }
}

Test(word, a_failure_is_told_in_the_targets_bytes) {
    gc_heap *heap = configured_heap("cheney", (gc_config){.heap_bytes = 1600, .word_bytes = 4});
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    grow_list(heap, &list, 100);
    cr_assert_eq(gc_cons(heap, GC_NIL, GC_NIL), GC_NIL);
    assert_failure(heap, GC_OUT_OF_MEMORY,
                   "for 8 bytes does not fit after a full collection: 800 bytes");
    gc_heap_destroy(heap);
}

static void assert_config_refused(const char *spec, gc_config config, const char *cause) {
    gc_error error;
    gc_args args;
    config.collector = gc_find_collector(spec, &args, &error);
    config.args = &args;
    config.heap_bytes = 4096;
    cr_assert_null(gc_heap_create(&config, &error));
    cr_assert(strstr(error.message, cause), "%s", error.message);
}

Test(word, refuses_what_it_cannot_stand_for) {
    static gc_word arena[512];
    assert_config_refused("cheney", (gc_config){.word_bytes = 2}, "4 or 8 bytes, not 2");
    assert_config_refused("cheney", (gc_config){.word_bytes = 4, .arena = arena}, "an arena");
    assert_config_refused("immix:line=512", (gc_config){.word_bytes = 4}, "line is at most 256");
}
