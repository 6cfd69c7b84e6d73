/* collect/COLLECTOR/SHAPE: one full collection of a tree that is all live. A collector rearranges
 * what it collects, so the tree is built again, untimed, for every iteration.
 * collect/memcpy/SHAPE moves as many bytes, from a source that has likewise just been written. */
#include "harness/base/base.h"
#include "harness/microbench/bodies.h"

enum {
    HEAP_MULTIPLE = 4,
    SMALLEST_HEAP = 4 << 20
};

static const tree_shape shapes[] = {
    {2, 14, PARENT_FIRST},   {2, 18, PARENT_FIRST},     {2, 22, PARENT_FIRST},
    {2, 18, CHILDREN_FIRST}, {2, 18, BREADTH_FIRST},    {2, 18, SHUFFLED},
    {4, 9, PARENT_FIRST},    {4, 9, SHUFFLED},          {16, 5, PARENT_FIRST},
    {64, 3, PARENT_FIRST},   {1, 262144, PARENT_FIRST}, {1, 262144, SHUFFLED}};

static const char *const layout_names[] = {[PARENT_FIRST] = "parent-first",
                                           [CHILDREN_FIRST] = "children-first",
                                           [BREADTH_FIRST] = "breadth-first",
                                           [SHUFFLED] = "shuffled"};

/* True if the collector copied anything meanwhile, as a nursery's does, changing the layout. */
static bool rebuild(gc_heap *heap, const tree_plan *plan, gc_value *root) {
    *root = GC_NIL;
    gc_collect(heap);
    uint64_t copied = heap->work.copied_words;
    *root = build_tree(heap, plan);
    return heap->work.copied_words != copied;
}

static size_t heap_bytes_for(const tree_shape *shape) {
    return HEAP_MULTIPLE * tree_words(shape) * GC_WORD_BYTES + SMALLEST_HEAP;
}

static void measure(bench_state *state, const gc_collector *collector, const void *shape) {
    size_t words = tree_words(shape), bytes = words * GC_WORD_BYTES;
    gc_heap *heap = open_heap(state, collector, heap_bytes_for(shape));
    if (!heap)
        return;
    tree_plan plan = plan_tree(shape);
    gc_value root = GC_NIL;
    gc_push(heap, &root);
    bool rearranged = false;
    while (heap_is_sound(state, heap) && bench_keep_running(state)) {
        bench_pause(state);
        rearranged |= rebuild(heap, &plan, &root);
        bench_resume(state);
        gc_collect(heap);
    }
    if (gc_last_failure(heap) == GC_NO_FAILURE) {
        if (tree_is_whole(root, &plan))
            bench_report(state, words, bytes,
                         rearranged ? "live words, moved while being built" : "live words");
        else
            bench_fail(state, "the collection damaged the tree");
    }
    tree_plan_free(&plan);
    gc_heap_destroy(heap);
}

/* Between the halves of a heap, so that it has the same kind of pages as a copier. */
static void measure_memcpy(bench_state *state, const gc_collector *arena, const void *shape) {
    size_t words = tree_words(shape), bytes = words * GC_WORD_BYTES;
    gc_heap *heap = open_heap(state, arena, heap_bytes_for(shape));
    if (!heap)
        return;
    gc_word *from = heap->arena, *to = from + heap->arena_words / 2;
    while (bench_keep_running(state)) {
        bench_pause(state);
        for (size_t i = 0; i < words; i++)
            from[i] = i;
        keep_stores(from);
        bench_resume(state);
        memcpy(to, from, bytes);
        keep_stores(to);
    }
    bench_report(state, words, bytes, "words");
    gc_heap_destroy(heap);
}

static bool leave_arena_alone(gc_heap *heap, gc_error *error) {
    (void)heap, (void)error;
    return true;
}

static gc_usage no_usage(gc_heap *heap) {
    (void)heap;
    return (gc_usage){0};
}

static const gc_collector bare_arena = {
    .name = "memcpy", .init = leave_arena_alone, .usage = no_usage};

void register_collection(const gc_collector *const *collectors) {
    for (const tree_shape *shape = shapes; shape < shapes + G_N_ELEMENTS(shapes); shape++) {
        const char *name = format_string("arity:%zu/depth:%zu/%s", shape->arity, shape->depth,
                                         layout_names[shape->layout]);
        register_case("collect", &bare_arena, name, measure_memcpy, shape);
        for (const gc_collector *const *collector = collectors; *collector; collector++)
            if ((*collector)->collect)
                register_case("collect", *collector, name, measure, shape);
    }
}
