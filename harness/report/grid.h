/* Collectors against heap sizes, with each time over the best there: a comparison at a glance. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/means.h"

#define GRID_COLOURS "Blue is within 5% of the best, and darker orange is slower."

/* With its headlines under it, but no key. */
table *sweep_grid(const heap_sweep *s, bool with_title);

/* Explains the cells, and those of the marks that the contests have. */
void add_grid_key(table *t, const contest_list *contests);

/* Whether there are geometric means, and they were sought at several sizes. */
bool has_means_grids(const suite_list *suites);

/* If so, those of the nth suite's family. NULL if it has none, or that is not its first suite. */
table *means_grid(const suite_list *suites, size_t n);
