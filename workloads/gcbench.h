/* GCBench's sizes, which the versions written against bdwgc and malloc share. */
#ifndef WORKLOADS_GCBENCH_H
#define WORKLOADS_GCBENCH_H

enum {
    STRETCH_DEPTH = 18,
    LONG_LIVED_DEPTH = 16,
    MIN_DEPTH = 4,
    MAX_DEPTH = 16,
    ARRAY_LENGTH = 500000
};

static inline int tree_size(int depth) {
    return (1 << (depth + 1)) - 1;
}

static inline int iterations(int depth) {
    return 2 * tree_size(STRETCH_DEPTH) / tree_size(depth);
}

#endif
