/* An evaluation is what a paper's main figure and table show: the same workloads at each size of
 * heap. It has their geometric means or, where there are none, one workload's own figures. */
#pragma once

#include "harness/report/views.h"

typedef struct {
    double at;           /* on the axis */
    const char *heading; /* "2x" for any multiple, or "4 MiB" */
    comparison_list counted;
    const suite *means; /* NULL for one workload */
} evaluated_size;

typedef struct {
    const char *subject;  /* "10 workloads", or the one's title */
    const char *left_out; /* a sentence, or "" */
    plot_axis axis;
    LIST(evaluated_size) sizes; /* smallest first */
    row_list collectors;
    const evaluated_size *anchor; /* chosen as a sweep's focus is */
    const row *base;              /* times are relative to its own there. NULL if none has a time */
} evaluation;

typedef LIST(evaluation) evaluation_list;

/* One for each family of means or, failing that, for each workload. The fullest comes first. */
evaluation_list find_evaluations(const comparison_set *set);
void evaluations_free(evaluation_list *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(evaluation_list, evaluations_free)

/* One collector at one size. */
typedef struct {
    const char *failure; /* why it has no figures, or NULL */
    bool leads;
    estimate ratio, cpu_ratio; /* to the reference at that size */
    estimate lbo, cpu_lbo;
    double time; /* over the base's at the anchor */
} evaluated;

evaluated evaluate(const evaluation *e, const evaluated_size *size, const row *named);

/* Why the row gives no time that can be compared, or NULL. It is NOT_MEASURED for one that was not
 * run, or that lacked its cores. */
const char *failure_of(const row *r);
const char *why_no_mean(const suite *u, const row *named, const char *if_it_failed);

/* The axis for a workload's heaps, and the place of one on it. */
plot_axis sweep_axis(const heap_sweep *s);
double sweep_place(const comparison *c);

/* How many runs were made, on what, and how they differed. */
const char *describe_runs(const comparison_list *comparisons);

const char *describe_evaluated_runs(const evaluation *e);

/* main_table.c */
void add_main_table(page *p, const evaluation_list *evaluations);
