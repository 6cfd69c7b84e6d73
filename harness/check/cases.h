/* The conformance suite's cases, as data. */
#pragma once

#include "gclab/collector.h"
#include "gclab/workload.h"

enum {
    MAX_TRIALS = 4
};

/* One program on one new heap, in its own process. */
typedef struct {
    void (*program)(gc_run *run); /* NULL for the `graph` workload */
    size_t size;                  /* for `graph`, its objects. 0 ends a case's list */
    size_t steps;                 /* for `graph` */
    size_t kib;                   /* of heap, on top of the least that every trial gets */
    uint64_t stress;
    double trigger;
    const char *grow; /* the heap is then a ceiling */
    bool has_threads; /* the program calls gc_run_threads */
    bool unverified;  /* too large to walk at every pause: the program checks it alone */
    bool fills;       /* it stops only when the heap is full */
    bool tightest;    /* search for the smallest heap, and try every size on the way */
} trial;

typedef struct {
    const char *name;
    bool needs_collection;
    unsigned only_if, unless; /* of gc_promise */
    trial trials[MAX_TRIALS];
} check_case;

/* The simplest first, since the first failure is the one most worth reading. Ends with zeros. */
extern const check_case check_cases[];
