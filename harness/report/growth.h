/* Heaps that grow, compared by time against mean size. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/results/comparison.h"

/* It has rows only for the contests whose heaps grew. */
table *growth_table(const contest_list *contests);

/* Nothing, unless its heaps grew. */
void add_growth_plots(page *p, const contest *k);
