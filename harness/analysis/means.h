/* Geometric means of the ratios across workloads. */
#pragma once

#include "harness/analysis/comparison.h"

typedef struct {
    const entry *named; /* an entry of this collector */
    estimate ratio;
} collector_mean;

/* Contests of several workloads that were given their heap in the same way, such as 3x. */
typedef struct {
    uint64_t key, family; /* a family's suites differ only in the heap */
    char *title;          /* as in ", heap 3x" */
    LIST(const contest *) contests;
    LIST(const contest *)
    counted; /* every collector finished these; they are the same in a whole family, or none */
    char *left_out; /* the others, in words, or NULL */
    const entry *baseline;
    LIST(collector_mean) means;
} suite;

typedef LIST(suite) suite_list;

suite_list find_suites(const comparison *c);
void suite_list_free(suite_list *suites);

const collector_mean *suite_best(const suite *u); /* the least */

/* Whether the heaps were asked for alike: as the same multiple, or else the same size. */
bool same_heap_request(const contest *a, const contest *b);
