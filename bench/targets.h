/* The rows of a section's Markdown table: what was measured, and whether it meets its target. */
#pragma once

#include "harness/results/statistics.h"

estimate exactly(double value);
estimate per_second(estimate ns, double amount);

void at_most(double limit, estimate measured, const char *format, ...) PRINTF_LIKE(3);
void at_least(double limit, estimate measured, const char *format, ...) PRINTF_LIKE(3);
void for_reference(estimate measured, const char *format, ...) PRINTF_LIKE(2);
void not_measured(const char *row);

/* These rows have no target, and are printed only for a section that is asked for by name. */
void show_detail(bool shown);
void in_detail(estimate measured, const char *format, ...) PRINTF_LIKE(2);
