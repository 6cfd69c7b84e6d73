/* The `report` records: one for each workload, heap and collector. */
#pragma once

#include "harness/results/comparison.h"

void print_report_records(FILE *out, const comparison *c);
