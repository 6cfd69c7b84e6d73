/* Results as a terminal shows them. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/comparison.h"

/* Frees the table. */
void print_table(FILE *out, const char *lead, table *t);

/* For each workload, a table if it has one heap and a grid if it has several. Then any latencies,
 * geometric means and verdicts. */
void print_comparison(FILE *out, const comparison *c);

void print_run_summary(const run_record *run);
