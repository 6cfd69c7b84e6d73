/* Geometric means of the ratios across workloads. */
#pragma once

#include "harness/results/comparison.h"

typedef struct {
    const entry *named; /* an entry of this collector */
    bool is_set_aside;  /* its failures cost the others no workload */
    bool has_mean;      /* it finished every workload that is counted */
    estimate ratio;     /* to the suite's reference */
} collector_mean;

/* Contests of several workloads that were given their heap in the same way, such as 3x. */
typedef struct {
    uint64_t key, family; /* a family's suites differ only in the heap */
    const char *title;    /* as in ", heap 3x" */
    contest_list contests;
    contest_list counted; /* the same workloads in a whole family, or none */
    const char *left_out; /* the others, in words, or NULL */
    const entry *baseline;
    const entry *reference; /* the baseline or, if that has no mean, a stand-in */
    LIST(collector_mean) means;
} suite;

typedef LIST(suite) suite_list;

suite_list find_suites(const comparison *c);
void suite_list_free(suite_list *suites);

const collector_mean *suite_best(const suite *u); /* the least; some workload must be counted */
size_t suite_mean_count(const suite *u);

/* The mean of its time over that of the reference in `anchor`, another size of the family. Unlike
 * the ratios within a heap, these can be compared from size to size. */
estimate mean_over_anchor(const suite *u, const collector_mean *of, const suite *anchor);

/* Whether the heaps were asked for alike: as the same multiple, or else the same size. */
bool same_heap_request(const contest *a, const contest *b);
