/* collect/COLLECTOR/SHAPE: one full collection of a tree that is all live. A collector rearranges
 * what it collects, so the tree is built again, untimed, for every iteration.
 * collect/memcpy/SHAPE moves as many bytes, from a source that has likewise just been written. */
#include "harness/base/base.h"
#include "harness/microbench/bodies.h"

/* A balanced tree whose nodes are allocated in a chosen order. As in the `tree` workload, arity 2
 * is pairs and leaves are fixnums. Arity 1 is a list of pairs. */

typedef enum {
    PARENT_FIRST,
    CHILDREN_FIRST,
    BREADTH_FIRST,
    SHUFFLED
} tree_layout;

typedef struct {
    size_t arity, depth;
    tree_layout layout;
} tree_shape;

/* Nodes are numbered level by level, so the children of node i are i * arity + 1 onwards. */
typedef struct {
    tree_shape shape;
    size_t nodes;
    uint32_t *turn;    /* by node: its place in the order of allocation */
    gc_value *scratch; /* a value for each node */
} tree_plan;

static size_t tree_nodes(const tree_shape *shape) {
    size_t nodes = 0;
    for (size_t level = 0; level < shape->depth; level++)
        nodes = nodes * shape->arity + 1;
    return nodes;
}

static size_t tree_words(const tree_shape *shape) {
    return tree_nodes(shape) * (shape->arity <= 2 ? GC_PAIR_WORDS : 1 + shape->arity);
}

static void order_depth_first(tree_plan *plan, bool parent_first) {
    size_t arity = plan->shape.arity, subtree = plan->nodes, level_end = 0;
    plan->turn[0] = parent_first ? 0 : (uint32_t)plan->nodes - 1;
    for (size_t node = 0; node * arity + 1 < plan->nodes; node++) {
        if (node == level_end) {
            subtree = (subtree - 1) / arity;
            level_end = level_end * arity + 1;
        }
        size_t parent = plan->turn[node];
        for (size_t i = 0; i < arity; i++)
            plan->turn[node * arity + 1 + i] =
                (uint32_t)(parent_first ? parent + 1 + i * subtree
                                        : parent - 1 - (arity - 1 - i) * subtree);
    }
}

static tree_plan plan_tree(const tree_shape *shape) {
    size_t nodes = tree_nodes(shape);
    tree_plan plan = {*shape, nodes, must_alloc(nodes, sizeof(uint32_t)),
                      must_alloc(nodes, sizeof(gc_value))};
    if (shape->layout == PARENT_FIRST || shape->layout == CHILDREN_FIRST) {
        order_depth_first(&plan, shape->layout == PARENT_FIRST);
        return plan;
    }
    for (size_t node = 0; node < nodes; node++) {
        size_t other = shape->layout == SHUFFLED ? hash_number(1, node) % (node + 1) : node;
        plan.turn[node] = plan.turn[other];
        plan.turn[other] = (uint32_t)node;
    }
    return plan;
}

static void tree_plan_free(tree_plan *plan) {
    free(plan->turn);
    free(plan->scratch);
}

/* A list's one child is its cdr. */
static gc_value *children(gc_value node, size_t arity) {
    return gc_slots(node) + (arity == 1);
}

static bool allocate_nodes(gc_heap *heap, const tree_plan *plan) {
    size_t arity = plan->shape.arity;
    gc_range made = {.base = plan->scratch};
    gc_add_range(heap, &made);
    for (; made.count < plan->nodes; made.count++) {
        gc_value node = arity <= 2 ? gc_cons(heap, GC_NIL, GC_NIL) : gc_alloc(heap, 0, 0, arity);
        if (node == GC_NIL)
            break;
        made.base[made.count] = node;
    }
    gc_remove_range(heap, &made);
    return made.count == plan->nodes;
}

/* Nil if the heap failed. */
static gc_value build_tree(gc_heap *heap, const tree_plan *plan) {
    if (!allocate_nodes(heap, plan))
        return GC_NIL;
    size_t arity = plan->shape.arity, child = 1;
    for (size_t number = 0; number < plan->nodes; number++) {
        gc_value node = plan->scratch[plan->turn[number]];
        for (size_t i = 0; i < arity; i++, child++)
            gc_store(heap, node, children(node, arity) + i,
                     child < plan->nodes ? plan->scratch[plan->turn[child]]
                                         : gc_fixnum((int64_t)child));
    }
    return plan->scratch[plan->turn[0]];
}

static bool tree_is_whole(gc_value root, const tree_plan *plan) {
    size_t arity = plan->shape.arity, child = 1;
    plan->scratch[0] = root;
    for (size_t number = 0; number < plan->nodes; number++) {
        gc_value node = plan->scratch[number];
        if (!gc_is_ref(node))
            return false;
        for (size_t i = 0; i < arity; i++, child++) {
            gc_value value = children(node, arity)[i];
            if (child < plan->nodes)
                plan->scratch[child] = value;
            else if (value != gc_fixnum((int64_t)child))
                return false;
        }
    }
    return true;
}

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
