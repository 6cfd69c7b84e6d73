/* Ellis, Kovac and Boehm's GCBench: short-lived binary trees of many sizes, built top down and
 * bottom up, beside one long-lived tree and an array of doubles. With several threads, each runs
 * the whole benchmark.
 */
#include "workloads/gcbench.h"

#include "gclab/workload.h"

#include <string.h>

static const gc_option options[] = {
    GC_THREADS_OPTION("program threads, each of which runs the whole benchmark"), {0}};

enum {
    NODE,
    ARRAY
};

/* A node is one raw word, for its two 32-bit integers, and then these slots. */
enum {
    LEFT,
    RIGHT
};

GC_INLINE gc_value *child(gc_value node, size_t side) {
    return gc_slots_after(node, 1) + side;
}

GC_INLINE gc_value new_node(gc_heap *heap, gc_value left, gc_value right) {
    gc_value node = gc_make(heap, NODE, 1, 2, (gc_value[]){left, right});
    gc_raw(node)[0] = 0;
    return node;
}

static void populate(gc_heap *heap, int depth, gc_value node) {
    gc_push(heap, &node);
    gc_value left = new_node(heap, GC_NIL, GC_NIL);
    gc_store(heap, node, child(node, LEFT), left);
    gc_value right = new_node(heap, GC_NIL, GC_NIL);
    gc_store(heap, node, child(node, RIGHT), right);
    if (depth > 1) {
        populate(heap, depth - 1, gc_load(heap, child(node, LEFT)));
        populate(heap, depth - 1, gc_load(heap, child(node, RIGHT)));
    }
    gc_pop(heap, &node);
}

static gc_value top_down(gc_heap *heap, int depth) {
    gc_value tree = new_node(heap, GC_NIL, GC_NIL);
    gc_push(heap, &tree);
    populate(heap, depth, tree);
    gc_pop(heap, &tree);
    return tree;
}

static gc_value bottom_up(gc_heap *heap, int depth) {
    gc_value left = depth > 1 ? bottom_up(heap, depth - 1) : new_node(heap, GC_NIL, GC_NIL);
    gc_push(heap, &left);
    gc_value right = depth > 1 ? bottom_up(heap, depth - 1) : new_node(heap, GC_NIL, GC_NIL);
    gc_pop(heap, &left);
    return new_node(heap, left, right);
}

static int64_t count_nodes(gc_heap *heap, gc_value node, int depth) {
    if (!gc_is_ref(node) || depth < 0)
        return 0;
    return 1 + count_nodes(heap, gc_load(heap, child(node, LEFT)), depth - 1) +
           count_nodes(heap, gc_load(heap, child(node, RIGHT)), depth - 1);
}

static gc_word element(int index) {
    double number = 1.0 / (index + 1);
    gc_word bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

/* What one thread leaves live. */
typedef struct survivors {
    gc_value tree, array;
} survivors;

/* The threads hold their stretch trees at one moment, so that the peak is the same in every run. */
static void stretch(gc_run *run) {
    gc_value tree = bottom_up(run->heap, STRETCH_DEPTH);
    gc_push(run->heap, &tree);
    gc_run_meet(run);
    gc_pop(run->heap, &tree);
}

static void run_thread(gc_run *run, size_t number, void *context) {
    gc_heap *heap = run->heap;
    survivors *own = (survivors *)context + number;
    stretch(run);

    own->tree = top_down(heap, LONG_LIVED_DEPTH);
    own->array = gc_alloc(heap, ARRAY, ARRAY_LENGTH, 0);
    for (int i = 0; i < ARRAY_LENGTH / 2; i++)
        gc_raw(own->array)[i] = element(i);

    for (int depth = MIN_DEPTH; depth <= MAX_DEPTH; depth += 2) {
        for (int i = iterations(depth); i > 0; i--)
            top_down(heap, depth);
        for (int i = iterations(depth); i > 0; i--)
            bottom_up(heap, depth);
    }

    if (gc_raw(own->array)[1000] != element(1000))
        gc_run_fail(run, GC_RUN_WRONG, "the long-lived array is damaged");
    gc_run_done(run, count_nodes(heap, own->tree, LONG_LIVED_DEPTH + 1));
}

static void run_gcbench(gc_run *run) {
    size_t threads = gc_run_thread_count(run);
    survivors *all = gc_run_alloc(run, threads, sizeof *all);
    for (size_t i = 0; i < threads; i++) {
        gc_push(run->heap, &all[i].tree);
        gc_push(run->heap, &all[i].array);
    }
    gc_run_done(run, gc_run_threads(run, run_thread, all));
}

static bool expect(const gc_args *args, int64_t *nodes) {
    *nodes = args->values[0] * tree_size(LONG_LIVED_DEPTH);
    return true;
}

extern GC_LOAD_BARRIER_BUILD(gcbench);
GC_WORKLOAD(gcbench) = {
    .name = "gcbench",
    .summary = "Ellis, Kovac and Boehm's GCBench: binary trees beside long-lived data",
    .options = options,
    .run = run_gcbench,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_gcbench,
    .threading = GC_THREADS_OWN_DATA,
};
