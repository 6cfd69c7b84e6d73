/* The plots of a comparison. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/results/means.h"

/* Against heap size if the workload has several, and otherwise as bars. The lower-bound overhead
 * comes with the time, and the collectors' own counters with the collections. */
void add_measure_plot(page *p, const heap_sweep *s, measure what);

/* Nothing, unless the workload marks requests. */
void add_latency_plot(page *p, const contest *k);

/* The pauses' distribution, GC time by phase, utilisation and the timeline. */
void add_pause_plots(page *p, const contest *k);

/* Memory in use over time, and the overhead. */
void add_memory_plot(page *p, const contest *k);

/* Across workloads: the means at one heap size, and the means against heap size. */
void add_means_plot(page *p, const suite *u);
void add_means_sweeps(page *p, const suite_list *suites);

/* Against each collector option, or each workload parameter, that takes several values. */
void add_option_sweeps(page *p, const contest *k);
void add_parameter_sweeps(page *p, const comparison *c);
