/* What the commands show of records: in a terminal, as JSON and as pages. Each function that takes
 * records takes them of any types, in the order of their files, and picks those that it needs. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/results/comparison_set.h"

/* Frees the table, which may be NULL. Here and below, `lead` comes before whatever is printed. */
void print_table(FILE *out, const char *lead, table *t);

/* For each workload, a table if it has one heap and a grid if it has several. Then any latencies,
 * geometric means and verdicts. */
/* `searches` may hold those for xmin. What a page has need not all be printed. */
void print_comparison(FILE *out, const comparison_set *set, const record_list *searches,
                      bool has_page);

void print_run_summary(const run_record *run);
void print_profiles(FILE *out, const char *lead, const record_list *records);

/* What `cache` counted, and then the cycles with their ratios. `baseline` may be NULL. */
void print_cycles(FILE *out, const char *lead, const record_list *records, const char *baseline);

table *minheap_table(const record_list *records);
table *least_heaps_table(const record_list *records); /* NULL if no xmin was found */

/* Its `faults` records must all be of one workload and setting. */
table *faults_table(const record_list *records);

/* Adds a series: one record's extra faults against frames. */
void plot_fault_curve(plot *figure, const faults_record *record);

/* A warning if some runs were off the processor for part of their time, or else NULL. */
const char *describe_interference(const comparison_set *set);

/* A `report` record for each workload, heap and collector. */
void print_report_records(FILE *out, const comparison_set *set);

/* Each `cache` record that the tables show, with `cycles`, `baseline` and `ratio`. */
void print_cycles_records(FILE *out, const record_list *records, const char *baseline);

/* Writes index.html, plots/ and tables/. */
bool write_report_page(const record_list *records, const comparison_set *set, const char *folder,
                       problem *why);

#define STEPS_PAGE "steps.html"

/* The step view of `steps` records. `has_report`: index.html lies beside it, and is linked to. */
bool write_steps_file(const record_list *records, const char *path, bool has_report, problem *why);
