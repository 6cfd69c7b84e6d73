/* The findings in words. */
#pragma once

#include "harness/results/means.h"

/* Adds the collectors that pass the test, and returns how many did. */
size_t text_add_collectors(GString *to, const contest *k, entry_test *passes);

/* Adds the flags that give a run the entry's heap, as in "--heap 60M --grow 2x". */
void text_add_heap_flags(GString *to, const entry *e);

/* Adds "a is fastest" or "a and b are fastest, too close to call", among those that pass, which all
 * finished. */
void text_add_winners(GString *to, const contest *k, entry_test *passes);

bool has_too_few_runs(const contest *contests, size_t count);

/* An aside to end a sentence on the fastest, if the runs are too few or too noisy; or else "". */
const char *doubt_about(const contest *contests, size_t count);

/* One sentence, to free, on the collector with the least mean. Some workload must be counted. */
const char *suite_answer(const suite *u);

/* A warning, to free, if some runs were off the processor for part of their time; otherwise NULL.
 */
const char *describe_interference(const comparison *c);
