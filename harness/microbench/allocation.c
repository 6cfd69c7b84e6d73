/* allocate/COLLECTOR/SHAPE: objects that die at once, with the clock stopped in every pause. */
#include "harness/base/base.h"
#include "harness/microbench/bodies.h"

enum {
    HEAP_BYTES = 16 << 20,
    BATCH = 4096
};

typedef struct {
    const char *name;
    size_t words;
    void (*allocate_batch)(gc_heap *heap);
} shape;

/* A loop for each shape, since a mutator's sizes are mostly constants. */
#define BATCH_OF(function, allocation)                                                             \
    static void function(gc_heap *heap) {                                                          \
        for (int64_t i = 0; i < BATCH; i++)                                                        \
            (allocation);                                                                          \
    }

BATCH_OF(pairs, gc_cons(heap, gc_fixnum(i), GC_NIL))
BATCH_OF(small_objects, gc_alloc(heap, 0, 0, 3))
BATCH_OF(large_objects, gc_alloc(heap, 0, 0, 31))
BATCH_OF(raw_objects, gc_alloc(heap, 0, 7, 0))

static const shape shapes[] = {{"pair", GC_PAIR_WORDS, pairs},
                               {"slots:3", 4, small_objects},
                               {"slots:31", 32, large_objects},
                               {"raw:7", 8, raw_objects}};

static void stop_clock_in_pauses(void *state, gc_heap *heap, const gc_event *event) {
    (void)heap;
    if (event->kind == GC_EVENT_PAUSE_BEGIN)
        bench_pause(state);
    else if (event->kind == GC_EVENT_PAUSE_END)
        bench_resume(state);
}

static void measure(bench_state *state, const gc_collector *collector, const void *what) {
    const shape *objects = what;
    size_t batch_bytes = BATCH * objects->words * GC_WORD_BYTES;
    gc_listener pauses = {.hear = stop_clock_in_pauses, .context = state};
    gc_heap *heap = open_heap(state, collector, HEAP_BYTES);
    if (heap)
        gc_add_listener(heap, &pauses);
    while (bench_keep_running(state) && heap_is_sound(state, heap)) {
        if (!collector->collect && gc_heap_stats(heap).free_bytes < 2 * batch_bytes) {
            bench_pause(state);
            gc_heap_destroy(heap);
            if (!(heap = open_heap(state, collector, HEAP_BYTES)))
                return;
            bench_resume(state);
        }
        objects->allocate_batch(heap);
    }
    if (heap && heap_is_sound(state, heap))
        bench_report(state, BATCH, batch_bytes, "objects");
    gc_heap_destroy(heap);
}

void register_allocation(const gc_collector *const *collectors) {
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++)
        for (const gc_collector *const *collector = collectors; *collector; collector++)
            register_case("allocate", *collector, shapes[i].name, measure, &shapes[i]);
}
