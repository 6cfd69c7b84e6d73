/* The tables of a comparison: a group of rows for each contest, and a row for each collector. */
#pragma once

#include "harness/analysis/means.h"
#include "harness/render/document/table.h"

#define BALLAST_ADVICE                                                                             \
    "For pauses and a verdict, put it under a workload: gclab compare splay --ballast FILE"

/* Time, ratio, GC share, collections, pauses and overhead, in 100 columns. */
table *summary_table(const comparison *c);

table *time_table(const comparison *c);
table *topic_table(const comparison *c, measure_topic topic); /* pauses, work or memory */
table *means_table(const suite_list *suites);

/* The columns and cells that say which entry a row is about. */
table *new_entry_table(void);
void begin_entry_row(table *t, const contest *k, const entry *e);

/* Under the measure's own heading, if `heading` is NULL. */
void add_measure_column(table *t, measure what, const char *heading);
void add_topic_columns(table *t, measure_topic topic);

/* A note that says what each of those columns means. */
void add_legend(table *t, measure_topic topic);

/* Explains the names that analysis/variants.h gives. */
void add_builds_note(table *t);
