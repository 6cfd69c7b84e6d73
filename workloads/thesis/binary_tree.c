/* Builds and checks binary trees of plain objects. */
#include "workloads/thesis/ejs.h"

enum {
    LEFT,
    RIGHT,
    ITEM
};

#define MIN_DEPTH 4

static gc_value tree(ejs_vm *vm, int64_t item, int64_t depth) {
    gc_value *left = ejs_hold(vm, depth ? tree(vm, 2 * item - 1, depth - 1) : EJS_NULL);
    gc_value *right = ejs_hold(vm, depth ? tree(vm, 2 * item, depth - 1) : EJS_NULL);
    gc_value node = ejs_new_object(vm);
    ejs_set_property(vm, node, LEFT, *left);
    ejs_set_property(vm, node, RIGHT, *right);
    ejs_set_property(vm, node, ITEM, gc_fixnum(item));
    ejs_release(vm, left);
    return node;
}

static int64_t check(const ejs_vm *vm, gc_value node) {
    int64_t item = gc_fixnum_value(ejs_property(vm, node, ITEM));
    if (ejs_property(vm, node, LEFT) == EJS_NULL)
        return item;
    return item + check(vm, ejs_property(vm, node, LEFT)) -
           check(vm, ejs_property(vm, node, RIGHT));
}

static int64_t max_depth(int64_t round) {
    return round > MIN_DEPTH + 2 ? round : MIN_DEPTH + 2;
}

static int64_t iterations(int64_t round, int64_t depth) {
    return (int64_t)1 << (max_depth(round) - depth + MIN_DEPTH);
}

static void run_binary_tree(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 3, 4), sum = 0;
    /* eJS clears no register, so each of these trees lives until its successor is complete. */
    struct {
        gc_value stretch, long_lived, positive, negative, last_checked;
    } *r = ejs_registers(&vm, sizeof *r);

    for (int64_t round = MIN_DEPTH; round <= n; round++) {
        r->stretch = tree(&vm, 0, max_depth(round) + 1);
        sum += check(&vm, r->stretch);
        r->long_lived = tree(&vm, 0, max_depth(round));
        for (int64_t depth = MIN_DEPTH; depth <= max_depth(round); depth += 2) {
            for (int64_t i = 1; i <= iterations(round, depth); i++) {
                r->positive = tree(&vm, i, depth);
                sum += check(&vm, r->positive);
                r->negative = tree(&vm, -i, depth);
                sum += check(&vm, r->negative);
            }
        }
        r->last_checked = r->long_lived;
        sum += check(&vm, r->last_checked);
    }
    ejs_finish(&vm, sum);
}

/* Any tree but a leaf checks to its item less one. */
static bool expect(const gc_args *args, int64_t *sum) {
    *sum = 0;
    for (int64_t round = MIN_DEPTH; round <= args->values[0]; round++) {
        *sum -= 2;
        for (int64_t depth = MIN_DEPTH; depth <= max_depth(round); depth += 2)
            *sum -= 2 * iterations(round, depth);
    }
    return true;
}

extern GC_LOAD_BARRIER_BUILD(binary_tree);
GC_WORKLOAD(binary_tree) = {
    .name = "binary-tree",
    .summary = "Builds and checks binary trees of plain objects",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("depth of the last round's trees", 8, MIN_DEPTH, 30, "levels"),
    .run = run_binary_tree,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_binary_tree,
};
