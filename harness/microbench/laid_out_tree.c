#include "harness/base/base.h"
#include "harness/microbench/bodies.h"

size_t tree_nodes(const tree_shape *shape) {
    size_t nodes = 0;
    for (size_t level = 0; level < shape->depth; level++)
        nodes = nodes * shape->arity + 1;
    return nodes;
}

size_t tree_words(const tree_shape *shape) {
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

tree_plan plan_tree(const tree_shape *shape) {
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

void tree_plan_free(tree_plan *plan) {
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

gc_value build_tree(gc_heap *heap, const tree_plan *plan) {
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

bool tree_is_whole(gc_value root, const tree_plan *plan) {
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
