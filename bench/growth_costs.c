/* What MemBalancer's rule saves over a fixed multiple. */
#include <math.h>

#include "bench/sections.h"
#include "harness/base/base.h"

#define RULES                                                                                      \
    "2x,balanced:16K,balanced:64K,balanced:256K,balanced:1M,balanced:4M,balanced:16M,balanced:"    \
    "64M,balanced:256M"

enum {
    RULE_COUNT = 9
};

typedef struct {
    double gc_ns[RULE_COUNT], mean_heap[RULE_COUNT];
} trade_off;

/* In percent of the first rule's mean heap. The others are joined by lines on logarithmic axes. */
static double saving_at_equal_time(const trade_off *t) {
    for (size_t i = 1; i + 1 < RULE_COUNT; i++) {
        double along = log(t->gc_ns[0] / t->gc_ns[i]) / log(t->gc_ns[i + 1] / t->gc_ns[i]);
        if (along >= 0 && along <= 1)
            return 100 * (1 - t->mean_heap[i] * pow(t->mean_heap[i + 1] / t->mean_heap[i], along) /
                                  t->mean_heap[0]);
    }
    return NAN;
}

void bench_growth(void) {
    static const char *const workloads[] = {"gcbench", "tree", "splay", "binary-tree:n=12",
                                            "validate-input:n=10000"};
    trade_off together = {0};
    for (size_t w = 0; w < G_N_ELEMENTS(workloads); w++) {
        race r = race_of_compare("%s -c immix --grow " RULES " --runs 10", workloads[w]);
        trade_off alone;
        for (size_t i = 0; i < RULE_COUNT; i++) {
            together.gc_ns[i] += alone.gc_ns[i] = race_median(&r, i, MEASURE_GC_TIME).value;
            together.mean_heap[i] += alone.mean_heap[i] =
                race_median(&r, i, MEASURE_MEAN_HEAP).value;
        }
        for_reference(exactly(saving_at_equal_time(&alone)),
                      "`%s`: mean heap that `balanced` saves over `2x`, %%", workloads[w]);
        race_free(&r);
    }
    for_reference(exactly(saving_at_equal_time(&together)),
                  "The five together, with one balance for all, %%");
}
