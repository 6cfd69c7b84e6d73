/* Geometric means relative to the baseline: a group of rows for each suite. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/means.h"

table *means_table(const suite_list *suites);
