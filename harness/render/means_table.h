/* Geometric means relative to the baseline: a group of rows for each suite. */
#pragma once

#include "harness/analysis/means.h"
#include "harness/render/document/table.h"

table *means_table(const suite_list *suites);
