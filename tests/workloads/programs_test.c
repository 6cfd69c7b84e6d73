/* The workloads that show why each collector exists. */
#include "tests/workloads/trial.h"

static gc_config checked(size_t heap_bytes, uint64_t stress) {
    return (gc_config){.heap_bytes = heap_bytes, .stress = stress, .verify = true};
}

Test(programs, every_collector_agrees_under_stress) {
    cr_assert_eq(agreed_result("queens:n=5", checked(64 * KIB, 1)), 10);
    cr_assert_eq(agreed_result("queens:n=5:mutate=on", checked(64 * KIB, 1)), 10);
    agreed_result("graph:objects=16:steps=500", checked(64 * KIB, 1));
    agreed_result("graph:objects=400:steps=10000:seed=7", checked(256 * KIB, 211));
    agreed_result("arrays:n=20", checked(MIB, 2003));
    agreed_result("cycles:n=150", checked(128 * KIB, 37));
    agreed_result("fragment:n=2", checked(2 * MIB, 997));
    agreed_result("splay:n=60:nodes=10", checked(256 * KIB, 101));
    agreed_result("server:requests=60:entries=20", checked(256 * KIB, 101));
}

Test(programs, no_value_goes_unrooted) {
    const char *specs[] = {"arrays:n=2", "cycles:n=20", "splay:n=4:nodes=3", "splay:n=3:nodes=1",
                           "server:requests=3:entries=1"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++)
        finish((trial){.spec = specs[i], .collector = "cheney", .config = checked(64 * KIB, 1)});
}

static trial plain(const char *spec, const char *collector, size_t heap_bytes) {
    return attempt(
        (trial){.spec = spec, .collector = collector, .config = {.heap_bytes = heap_bytes}});
}

Test(programs, eight_queens_fit_in_500_cells) {
    trial t = plain("queens:n=8", "morris", 500 * 16);
    cr_assert_eq(t.ending, GC_RUN_DONE, "%s", t.run.message);
    cr_assert_eq(t.run.result, 92);
    cr_assert_eq(t.stats.allocated_objects, 3 * 15720); /* three cells for each square tried */
}

Test(programs, cycles_exhaust_plain_reference_counting) {
    cr_assert_eq(plain("cycles:n=5000", "refcount", 256 * KIB).ending, GC_RUN_OUT_OF_MEMORY);
    cr_assert_eq(plain("cycles:n=5000", "refcount:backup=on", 256 * KIB).ending, GC_RUN_DONE);
    cr_assert_eq(plain("arrays:n=200", "refcount", MIB).ending, GC_RUN_DONE);
}

Test(programs, fragment_needs_a_collector_that_moves) {
    cr_assert_eq(plain("fragment:n=5", "morris", 192 * KIB).ending, GC_RUN_DONE);
    cr_assert_eq(plain("fragment:n=5", "cheney", 384 * KIB).ending, GC_RUN_DONE);
    cr_assert_eq(plain("fragment:n=5", "mark-sweep", 480 * KIB).ending, GC_RUN_OUT_OF_MEMORY);
    cr_assert_eq(plain("fragment:n=5", "mark-sweep", MIB).ending, GC_RUN_DONE);
}

Test(graph, the_seed_chooses_the_graph_and_the_option_bounds_it) {
    trial one = plain("graph:objects=500:steps=20000:seed=1", "cheney", MIB);
    trial two = plain("graph:objects=500:steps=20000:seed=2", "cheney", MIB);
    cr_assert_neq(one.run.result, two.run.result);
    cr_assert(one.census.live_objects > 100 && one.census.live_objects <= 500);
    cr_assert_gt(one.stats.header_only_objects, 0);
}

static void flip_raw_bit(void *context, gc_value object) {
    (void)context;
    if (!gc_is_pair(object) && gc_raw_count(object) > 1)
        gc_raw(object)[1] ^= 8;
}

static void swap_halves(void *context, gc_value object) {
    (void)context;
    if (gc_is_pair(object)) {
        gc_value car = gc_car(object);
        gc_pair_slots(object)[0] = gc_cdr(object);
        gc_pair_slots(object)[1] = car;
    }
}

static void damage_after_pause(void *context, gc_heap *heap, const gc_event *event) {
    if (event->kind == GC_EVENT_PAUSE_END)
        gc_each_live_object(heap, *(gc_object_visitor **)context, NULL);
}

static void assert_caught(gc_object_visitor *damage, const char *words) {
    trial t = attempt((trial){.spec = "graph:objects=200:steps=5000",
                              .collector = "cheney",
                              .config = {.heap_bytes = 64 * KIB},
                              .listener = {.hear = damage_after_pause, .context = &damage}});
    cr_assert_eq(t.ending, GC_RUN_WRONG);
    cr_assert(strstr(t.run.message, words), "%s", t.run.message);
}

Test(graph, the_model_catches_damage_with_no_verifier) {
    assert_caught(flip_raw_bit, "raw word 1 of the object");
    assert_caught(swap_halves, "no longer holds what was stored there");
}
