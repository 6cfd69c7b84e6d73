#include "harness/microbench/bodies.h"
#include "harness/base/base.h"

void register_case(const char *family, const gc_collector *collector, const char *name,
                   bench_body *body, const void *what) {
    const char *full_name = format_string("%s/%s/%s", family, collector->name, name);
    bench_register(full_name, body, collector, what);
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
