/* Slots are read only through gc_peek, so one build serves with or without a load barrier. */
#include "traces/still_heap.h"

#include "traces/shape.h"

static object_shape node_shape(const heap_graph *graph, size_t node) {
    return shape_of(graph->sizes[node], graph_edge_count(graph, node), graph->word_bytes);
}

static void fill_slots(const heap_graph *graph, gc_heap *heap, const gc_value *objects) {
    for (size_t node = 0; node < graph->node_count; node++) {
        for (size_t i = 0; i < graph_edge_count(graph, node); i++) {
            uint32_t target = graph_target(graph, node, i);
            if (target != NO_NODE)
                gc_set(heap, objects[node], i, objects[target]);
        }
    }
}

/* Every object is a root until all the slots are filled. */
void build_still_heap(still_heap *built, const heap_graph *graph, gc_run *run) {
    gc_value *objects = gc_run_resize(run, NULL, graph->node_count, sizeof *objects);
    gc_value *roots = gc_run_resize(run, NULL, graph->root_count, sizeof *roots);
    *built = (still_heap){graph, {.base = objects}};
    gc_add_range(run->heap, &built->roots);
    bool announces_drops = gc_offer_drops(run->heap, &built->roots);
    for (size_t node = 0; node < graph->node_count; node++) {
        objects[node] = allocate_shape(run->heap, node_shape(graph, node));
        built->roots.count = node + 1;
    }
    fill_slots(graph, run->heap, objects);
    for (size_t i = 0; i < graph->root_count; i++)
        roots[i] = objects[graph->roots[i]];
    for (size_t node = 0; announces_drops && node < graph->node_count; node++)
        gc_announce_drop(run->heap, objects[node]);
    built->roots.base = roots;
    built->roots.count = graph->root_count;
    gc_run_resize(run, objects, 0, 0);
}

typedef struct {
    gc_run *run;
    const heap_graph *graph;
    gc_value *objects; /* one for each node, once it is reached */
    uint32_t *pending;
    size_t pending_count;
} joint_walk;

static _Noreturn void fail_at(const joint_walk *walk, uint32_t node) {
    gc_run_fail(walk->run, GC_RUN_WRONG, "the heap differs from the file's graph at node %u", node);
}

static void reach(joint_walk *walk, uint32_t node, gc_value value) {
    gc_value object = gc_peek(walk->run->heap, value);
    if (object != GC_NIL && walk->objects[node] == object)
        return;
    if (walk->objects[node] != GC_NIL || !has_shape(object, node_shape(walk->graph, node)))
        fail_at(walk, node);
    walk->objects[node] = object;
    walk->pending[walk->pending_count++] = node;
}

static void follow_edges(joint_walk *walk, uint32_t node) {
    const gc_value *slots = gc_slots(walk->objects[node]);
    for (size_t i = 0; i < graph_edge_count(walk->graph, node); i++) {
        uint32_t target = graph_target(walk->graph, node, i);
        if (target != NO_NODE)
            reach(walk, target, slots[i]);
        else if (slots[i] != GC_NIL)
            fail_at(walk, node);
    }
}

uint64_t check_still_heap(const still_heap *built, gc_run *run) {
    const heap_graph *graph = built->graph;
    joint_walk walk = {.run = run, .graph = graph};
    walk.objects = gc_run_alloc(run, graph->node_count, sizeof *walk.objects);
    walk.pending = gc_run_resize(run, NULL, graph->node_count, sizeof *walk.pending);
    uint64_t bytes = 0;
    for (size_t i = 0; i < graph->root_count; i++)
        reach(&walk, graph->roots[i], built->roots.base[i]);
    while (walk.pending_count) {
        uint32_t node = walk.pending[--walk.pending_count];
        bytes += graph->sizes[node];
        follow_edges(&walk, node);
    }
    return bytes;
}

static void release(void *graph) {
    heap_graph_free(graph);
}

void run_still_heap(gc_run *run, graph_reader *read) {
    gc_heap *heap = run->heap;
    gc_untimed_begin(heap);
    heap_graph graph = {.word_bytes = gc_heap_word_bytes(heap)};
    still_heap built;
    gc_error error;
    run->cleanup = release;
    run->resource = &graph;
    if (!read_reachable_nodes(read, run->path, &graph, &error))
        gc_run_fail(run, GC_RUN_BAD_INPUT, "%s", error.message);
    run->unreachable_objects = graph.unreachable_count;
    run->unreachable_share = graph.unreachable_share;
    build_still_heap(&built, &graph, run);
    gc_untimed_end(heap);

    gc_run_built(run);
    for (int64_t i = 0; i < run->collections; i++)
        gc_collect(heap);

    gc_untimed_begin(heap);
    uint64_t bytes = check_still_heap(&built, run);
    gc_untimed_end(heap);
    gc_run_done(run, (int64_t)bytes);
}
