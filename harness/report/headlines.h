/* What a workload's runs come to, in at most three short sentences. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/comparison.h"

/* As the table's findings: one on time, one on pauses, and the bad news. */
void add_headlines(table *t, const heap_sweep *s);
