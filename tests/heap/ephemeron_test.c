/* Ephemerons and finalizers: what `gclab check` does not ask of them. */
#include "tests/heap/heaps.h"

#define MIB ((size_t)1 << 20)

static size_t count_keys(gc_heap *heap, gc_value table) {
    size_t keys = 0;
    for (size_t i = 0; i < gc_slot_count(table); i++)
        keys += gc_ephemeron_key(heap, gc_peek(heap, gc_slots(table)[i])) != GC_NIL;
    return keys;
}

static size_t count_finalized(gc_heap *heap) {
    size_t count = 0;
    while (gc_next_finalized(heap) != GC_NIL)
        count++;
    return count;
}

Test(ephemerons, a_weak_map_empties_and_finalizers_run_with_no_forced_collection) {
    EACH_COLLECTOR_WITH(GC_TRACES_FOR_HOOKS, spec) {
        gc_heap *heap = verified_heap(spec, MIB);
        gc_value table = gc_alloc(heap, 0, 0, 1000), key = GC_NIL;
        gc_push(heap, &table);
        gc_push(heap, &key);
        for (size_t i = 0; i < 1000; i++) {
            key = gc_cons(heap, GC_NIL, GC_NIL);
            gc_value value = gc_cons(heap, key, GC_NIL), entry = gc_ephemeron(heap, key, value);
            gc_set(heap, table, i, entry);
            gc_add_finalizer(heap, gc_cons(heap, GC_NIL, GC_NIL));
        }
        key = GC_NIL;
        size_t finalized = 0;
        for (int round = 0; round < 100; round++) {
            key = gc_alloc(heap, 0, 8000, 0); /* too large for a nursery */
            make_garbage(heap, 2000);
            finalized += count_finalized(heap);
        }
        cr_expect_eq(finalized, 1000, "%s: %zu", spec, finalized);
        cr_expect_eq(count_keys(heap, table), 0, "%s", spec);
        close_sound_heap(heap);
    }
}

/* Each value is the next key, and no order of the entries suits the chain. */
static uint64_t work_for_chain(const char *spec, size_t length) {
    gc_heap *heap = configured_heap(spec, (gc_config){.heap_bytes = 16 * MIB});
    gc_value keys = gc_alloc(heap, 0, 0, length + 1), table = GC_NIL;
    gc_push(heap, &keys);
    gc_push(heap, &table);
    table = gc_alloc(heap, 0, 0, length);
    for (size_t i = 0; i <= length; i++) {
        gc_value key = gc_cons(heap, GC_NIL, GC_NIL);
        gc_set(heap, keys, i, key);
    }
    for (size_t i = 0; i < length; i++) {
        size_t at = i * 7919 % length;
        gc_value entry = gc_ephemeron(heap, gc_slots(keys)[at], gc_slots(keys)[at + 1]);
        gc_set(heap, table, i, entry);
    }
    keys = gc_slots(keys)[0];
    gc_collect(heap);
    uint64_t work = gc_heap_stats(heap).max_pause_words;
    cr_assert_eq(count_keys(heap, table), length, "%s", spec);
    close_sound_heap(heap);
    return work;
}

Test(ephemerons, a_chain_ten_times_longer_takes_ten_times_the_work) {
    const char *const specs[] = {"cheney", "mark-sweep", "generational", "incremental", "baker"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++)
        cr_expect_leq(work_for_chain(specs[i], 20000), 11 * work_for_chain(specs[i], 2000), "%s",
                      specs[i]);
}

Test(ephemerons, a_key_that_is_no_reference_never_dies) {
    gc_heap *heap = verified_heap("cheney", MIB);
    gc_value entry = gc_ephemeron(heap, gc_fixnum(1), gc_cons(heap, gc_fixnum(7), GC_NIL));
    gc_push(heap, &entry);
    gc_collect(heap);
    cr_assert_eq(gc_car(gc_ephemeron_value(heap, entry)), gc_fixnum(7));
    close_sound_heap(heap);
}

Test(ephemerons, a_collector_that_cannot_trace_for_them_refuses_with_the_reason) {
    gc_error error;
    gc_args args;
    cr_assert_not(gc_check_ephemerons(gc_find_collector("refcount", &args, NULL), NULL, &error));
    gc_heap *heap = verified_heap("refcount", MIB);
    cr_assert_eq(gc_ephemeron(heap, GC_NIL, GC_NIL), GC_NIL);
    assert_failure(heap, GC_MISUSE, error.message);
    gc_heap_destroy(heap);
}

Test(ephemerons, reading_something_else_as_one_is_misuse) {
    gc_heap *heap = verified_heap("cheney", MIB);
    cr_assert_eq(gc_ephemeron_key(heap, gc_cons(heap, GC_NIL, GC_NIL)), GC_NIL);
    assert_failure(heap, GC_MISUSE, "ephemeron");
    gc_heap_destroy(heap);
}

Test(ephemerons, a_young_object_does_not_keep_an_old_one_from_its_finalizer) {
    EACH_COLLECTOR_WITH(GC_TRACES_FOR_HOOKS, spec) {
        gc_heap *heap = verified_heap(spec, MIB);
        gc_value old = gc_cons(heap, GC_NIL, GC_NIL), ballast = GC_NIL;
        gc_push(heap, &old);
        gc_push(heap, &ballast);
        gc_add_finalizer(heap, old);
        grow_list(heap, &ballast, 9000);
        gc_collect(heap);
        gc_add_finalizer(heap, gc_cons(heap, old, GC_NIL));
        for (uint64_t pauses = gc_heap_stats(heap).pauses;
             strcmp(spec, "baker") == 0 && gc_heap_stats(heap).pauses == pauses;)
            make_garbage(heap, 1); /* until a cycle has begun */
        old = GC_NIL;
        gc_collect(heap);
        cr_expect_eq(count_finalized(heap), 2, "%s", spec);
        close_sound_heap(heap);
    }
}

Test(ephemerons, the_dead_cost_later_collections_nothing) {
    gc_heap *heap = verified_heap("cheney", MIB);
    gc_value entry = GC_NIL;
    gc_push(heap, &entry);
    for (int i = 0; i < 10000; i++)
        entry = gc_ephemeron(heap, gc_cons(heap, GC_NIL, GC_NIL), GC_NIL);
    gc_collect(heap);
    gc_collect(heap);
    uint64_t swept = gc_heap_stats(heap).work.swept_words;
    gc_collect(heap);
    cr_assert_eq(gc_heap_stats(heap).work.swept_words, swept);
    cr_assert_eq(gc_ephemeron_key(heap, entry), GC_NIL);
    close_sound_heap(heap);
}

static uint64_t work_beside_old_entries(const char *spec, size_t count) {
    gc_heap *heap = configured_heap(spec, (gc_config){.heap_bytes = 16 * MIB, .repeatable = true});
    gc_value list = GC_NIL;
    gc_push(heap, &list);
    for (size_t i = 0; i < count; i++) {
        gc_value entry = gc_ephemeron(heap, list, GC_NIL);
        gc_add_finalizer(heap, list = gc_cons(heap, entry, list));
    }
    gc_collect(heap);
    make_garbage(heap, 2000000);
    gc_stats before = gc_heap_stats(heap);
    make_garbage(heap, 4000000);
    gc_stats after = gc_heap_stats(heap);
    cr_assert_gt(after.collections, before.collections + 2, "%s", spec);
    close_sound_heap(heap);
    return (after.work.swept_words - before.work.swept_words) /
           (after.collections - before.collections);
}

Test(ephemerons, the_old_cost_young_collections_nothing) {
    const char *const specs[] = {"generational", "sticky", "g1:threads=1"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++)
        cr_expect_lt(work_beside_old_entries(specs[i], 20000),
                     work_beside_old_entries(specs[i], 10) + 5000, "%s", specs[i]);
}

/* A survivor is still young in the next pause, and a large object may die in any. */
Test(ephemerons, young_pauses_still_see_what_has_survived_one) {
    gc_heap *heap =
        configured_heap("g1:threads=1:region=4K:pause=1s",
                        (gc_config){.heap_bytes = MIB, .verify = true, .repeatable = true});
    gc_value keys = GC_NIL, table = gc_alloc(heap, 0, 0, 3);
    gc_push(heap, &keys);
    gc_push(heap, &table);
    keys = gc_alloc(heap, 0, 0, 3);
    gc_collect(heap);
    for (size_t i = 0; i < 3; i++) {
        gc_value key = gc_alloc(heap, 0, i == 2 ? 1000 : 1, 0);
        gc_set(heap, keys, i, key);
        gc_value entry = gc_ephemeron(heap, key, gc_fixnum(1));
        gc_set(heap, table, i, entry);
    }
    gc_add_finalizer(heap, gc_cons(heap, gc_fixnum(7), GC_NIL));
    for (uint64_t pause = 1; pause <= 4; pause++) {
        while (gc_heap_stats(heap).collections <= pause)
            make_garbage(heap, 100);
        cr_assert_eq(count_keys(heap, table),
                     pause == 1  ? 3
                     : pause < 4 ? 2
                                 : 1,
                     "pause %d: %zu", (int)pause, count_keys(heap, table));
        gc_set(heap, keys, pause < 3 ? 1 : 2, GC_NIL);
    }
    cr_assert_eq(gc_heap_stats(heap).full_collections, 1);
    cr_assert_eq(gc_car(gc_next_finalized(heap)), gc_fixnum(7));
    close_sound_heap(heap);
}
