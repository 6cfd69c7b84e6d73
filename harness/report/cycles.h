/* What `cache` measured, as tables, plots and JSON. Each takes records of any types, and shows
 * those of `cache`. `baseline` may be NULL, as for cycles_baseline. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/store/record_types.h"

/* The counts, and then the cycles with their ratios. With no such records, not even `lead`. */
void print_cycles(FILE *out, const char *lead, const record_list *records, const char *baseline);

/* Each record that the tables show, with `cycles`, `baseline` and `ratio`. */
void print_cycles_records(FILE *out, const record_list *records, const char *baseline);

/* The table of cycles, and their plots against the heap and any swept parameter. */
void add_cycles_section(page *p, const record_list *records, const char *baseline);
