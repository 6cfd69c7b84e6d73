/* barrier/COLLECTOR/VALUE: one store into each slot, all nil, of an array that has survived a
 * collection. barrier/bare-store is the same loop with no barrier. */
#include "harness/base/base.h"
#include "harness/microbench/bodies.h"

enum {
    HEAP_BYTES = 16 << 20,
    SLOTS = 32768
};

enum {
    ARRAY,
    FIXNUM,
    OLD,
    YOUNG,
    ROOT_COUNT
};

typedef struct {
    const char *name;
    size_t root;
} stored_value;

static const stored_value values[] = {
    {"fixnum", FIXNUM}, {"old-to-old", OLD}, {"old-to-young", YOUNG}};

static void fill(gc_heap *heap, gc_value array, gc_value value) {
    gc_value *slots = gc_slots(array);
    for (size_t i = 0; i < SLOTS; i++)
        gc_store(heap, array, slots + i, value);
}

static void measure(bench_state *state, const gc_collector *collector, const void *what) {
    const stored_value *value = what;
    gc_heap *heap = open_heap(state, collector, HEAP_BYTES);
    if (!heap)
        return;
    gc_value roots[ROOT_COUNT] = {[FIXNUM] = gc_fixnum(1)};
    gc_range range = {.base = roots, .count = ROOT_COUNT};
    gc_add_range(heap, &range);
    roots[ARRAY] = gc_alloc(heap, 0, 0, SLOTS);
    roots[OLD] = gc_cons(heap, GC_NIL, GC_NIL);
    while (heap_is_sound(state, heap) && bench_keep_running(state)) {
        bench_pause(state);
        fill(heap, roots[ARRAY], GC_NIL);
        gc_collect(heap);
        if (collector->collect || roots[YOUNG] == GC_NIL)
            roots[YOUNG] = gc_cons(heap, GC_NIL, GC_NIL);
        bench_resume(state);
        fill(heap, roots[ARRAY], roots[value->root]);
    }
    if (gc_last_failure(heap) == GC_NO_FAILURE) {
        if (gc_get(roots[ARRAY], SLOTS - 1) == roots[value->root])
            bench_report(state, SLOTS, SLOTS * GC_WORD_BYTES, "stores");
        else
            bench_fail(state, "a store was lost");
    }
    gc_heap_destroy(heap);
}

static void measure_bare_stores(bench_state *state, const gc_collector *none, const void *what) {
    (void)none, (void)what;
    volatile gc_value *slots = must_alloc(SLOTS, sizeof *slots); /* a word at a time */
    while (bench_keep_running(state))
        for (size_t i = 0; i < SLOTS; i++)
            slots[i] = gc_fixnum(1);
    bench_report(state, SLOTS, SLOTS * GC_WORD_BYTES, "stores");
    free((gc_value *)slots);
}

void register_barrier(const gc_collector *const *collectors) {
    bench_register("barrier/bare-store", measure_bare_stores, NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        for (const gc_collector *const *collector = collectors; *collector; collector++)
            register_case("barrier", *collector, values[i].name, measure, &values[i]);
}
