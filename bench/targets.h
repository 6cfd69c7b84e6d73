/* The rows of a section's Markdown table: what was measured, and whether it meets its target. */
#pragma once

#include "harness/results/statistics.h"

estimate exactly(double value);
estimate per_second(estimate ns, double amount);

void at_most(double limit, estimate measured, const char *format, ...) PRINTF_LIKE(3);
void at_least(double limit, estimate measured, const char *format, ...) PRINTF_LIKE(3);
void for_reference(estimate measured, const char *format, ...) PRINTF_LIKE(2);

/* A whole run is pasted into the manual, so it leaves out these rows, which have no target. */
void show_detail(bool shown);
void in_detail(estimate measured, const char *format, ...) PRINTF_LIKE(2);
