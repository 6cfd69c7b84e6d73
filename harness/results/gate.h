/* --fail-above: whether any collector is worse than the baseline by more than a margin. */
#pragma once

#include "harness/results/comparison.h"

/* Set `margin`, 0.02 for 2%, and leave the rest zero. */
typedef struct {
    double margin;
    size_t passed;
    size_t in_doubt;             /* of those, the ones whose interval reaches past the margin */
    string_list worse, unjudged; /* a sentence for each */
} gate;

/* A collector is worse if it did not finish where the baseline did. In time, it is also worse if
 * its ratio's whole interval is above the margin; in cycles, if its ratio is. A table with
 * only a baseline is unjudged, unless several folders gave that same build. */
void gate_times(gate *self, const comparison *c);
void gate_cycles(gate *self, const record_list *records, const char *baseline);

void gate_free(gate *self);
