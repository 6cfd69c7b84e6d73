/* The tables of a comparison: a group of rows for each contest, and a row for each collector. */
#pragma once

#include "harness/report/caveats.h"
#include "harness/results/terms.h"

/* Time, ratio, GC share, collections, pauses and overhead, in 100 columns. */
table *summary_table(const contest_list *contests);

table *time_table(const contest_list *contests);
table *pause_table(const contest_list *contests);
table *work_table(const contest_list *contests);
table *memory_table(const contest_list *contests);

/* The columns and cells that say which entry a row is about. */
table *new_entry_table(void);
void begin_entry_row(table *t, const contest *k, const entry *e);

/* A group for each contest, and a row for each entry, which `fill` ends if the entry finished. */
typedef void cell_filler(table *t, const contest *k, const entry *e);
void add_entry_rows(table *t, const contest_list *contests, cell_filler *fill);

/* Ends the row with the entry's outcome, and returns true, if it never finished. */
bool add_outcome_if_failed(table *t, const entry *e);

/* Under the measure's own heading, if `heading` is NULL. Each is explained under the table. */
void add_measure_column(table *t, measure what, const char *heading);
void add_topic_columns(table *t, measure_topic topic);
void add_medians(table *t, const entry *e, measure_topic topic);

/* Explains a topic's columns, or a figure that is no measure of one record. */
void add_legend(table *t, measure_topic topic);
void add_term(table *t, term which);

/* As in "base 1.00" or "tie 1.02". CSV is given `value`. */
void add_ratio_cell(table *t, estimate ratio, bool is_base, double value);
