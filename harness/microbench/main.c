/* gclab-microbench: allocation, the barrier and collection, under every collector.
 *
 * A new tree or size is a row in collection.c or allocation.c. A new family is a file, with a
 * function that is called here to register it. All run in this process, so a crash ends them all.
 * The exit status is 1 if a benchmark fails, and 2 if the filter matches none.
 */
#include "harness/microbench/bodies.h"
#include "harness/run/catalogue.h"

static void print_help(void) {
    puts("gclab-microbench times allocate/, barrier/ and collect/ under every collector.\n\n"
         "  --load FILE.so  Add a plug-in's collector; may be repeated. LABEL=FILE.so gives "
         "NAME@LABEL\n\n"
         "It also takes Google Benchmark's flags:\n");
}

static bool read_own_flags(int argc, char **argv, string_list *plugins, problem *why) {
    for (int i = 1; i < argc; i++) {
        if (g_str_has_prefix(argv[i], "--load="))
            LIST_PUSH(*plugins, argv[i] + strlen("--load="));
        else if (!g_str_equal(argv[i], "--load"))
            return bad_input(why, "unknown argument '%s': see gclab-microbench --help", argv[i]);
        else if (++i < argc)
            LIST_PUSH(*plugins, argv[i]);
        else
            return bad_input(why, "--load needs a value: FILE.so");
    }
    return true;
}

static void register_benchmarks(void) {
    g_autofree LIST(const gc_collector *) collectors = {0};
    for (const chosen_collector *known; (known = known_collector_at(collectors.count));)
        LIST_PUSH(collectors, known->plain);
    LIST_PUSH(collectors, NULL);
    register_allocation(collectors.items);
    register_barrier(collectors.items);
    register_collection(collectors.items);
}

int main(int argc, char **argv) {
    bench_take_flags(&argc, argv, print_help);
    g_autofree string_list plugins = {0};
    problem why;
    bool ready = read_own_flags(argc, argv, &plugins, &why) && load_plugins(&plugins, &why);
    if (!ready)
        return fail_with(&why);
    register_benchmarks();
    return bench_run();
}

void register_case(const char *family, const gc_collector *collector, const char *name,
                   bench_body *body, const void *what) {
    bench_register(format_string("%s/%s/%s", family, collector->name, name), body, collector, what);
}

gc_heap *open_heap(bench_state *state, const gc_collector *collector, size_t bytes) {
    gc_error error;
    gc_heap *heap =
        gc_any_heap_create(&(gc_config){.collector = collector, .heap_bytes = bytes}, &error);
    if (!heap)
        bench_fail(state, error.message);
    return heap;
}

bool heap_is_sound(bench_state *state, const gc_heap *heap) {
    if (gc_last_failure(heap) != GC_NO_FAILURE)
        bench_fail(state, gc_failure_message(heap));
    return gc_last_failure(heap) == GC_NO_FAILURE;
}
