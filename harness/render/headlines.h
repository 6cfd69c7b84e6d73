/* What a workload's runs come to, in at most three short sentences. */
#pragma once

#include "harness/analysis/comparison.h"

/* On time, on pauses, and the bad news. The result is to be freed. */
char *sweep_headlines(const heap_sweep *s);

/* A heap as it was asked for, such as "1.5x" or "2 MiB". */
short_text heap_heading(const contest *k);
