/* Plots of what collectors name for themselves. Each is left out if no run has any. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/results/comparison.h"

void add_phases_plot(page *p, const contest *k);

/* Against heap size if the workload has several. */
void add_counters_plot(page *p, const heap_sweep *s);
