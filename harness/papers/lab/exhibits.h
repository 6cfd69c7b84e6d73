/* Putting readings into a study's tables and figures. */
#pragma once

#include "harness/papers/lab/series.h"

void plot_estimate(plot *figure, double x, estimate y);

/* Two columns, for a published value and then ours. */
void table_paired_columns(table *grid, const char *heading, quantity_unit unit);

/* Fills two such cells from a judged claim about a number. Ours is bold if it differs. */
void table_claim(table *grid, const lab *self, const char *format, ...) PRINTF_LIKE(3);

/* Sets the last cell in bold if that claim differs. */
void stress_if_differs(table *grid, const lab *self, const char *format, ...) PRINTF_LIKE(3);

/* What the study's claim of that id published, or NAN if there is none or it is only a bound. */
estimate published_value(const lab *self, const char *format, ...) PRINTF_LIKE(2);

/* A cell that shows a value, and in brackets the ratio that its claim is about, unless NAN. */
void table_with_ratio(table *grid, quantity_unit unit, double value, double ratio);

/* Each collector's extra faults against frames, from the records of `faults`. */
plot *fault_curves(const char *title, const record_list *records);
