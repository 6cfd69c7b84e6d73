/* Pauses taken across runs. A serial collector makes the same pauses in every run, so each pause
 * has a median of its own. An interruption by the system drops out of that, and a real long pause
 * never does. */
#pragma once

#include "harness/results/repeats.h"
#include "harness/store/pauses.h"

/* Each is one of those medians, with its interval, but for their mean, which has none. */
typedef struct {
    estimate min, mean, p50, p99, max;
} steady_pauses;

/* False unless three or more runs have their pauses at hand, and each pause has the same kind and
 * words in all of them. Where a thread races the program, one run's fifth is not another's. */
bool find_steady_pauses(const repeats *runs, steady_pauses *found);

/* Gives each of one run's pauses the median that those figures come from, if there are such. */
void take_steady_lengths(const repeats *runs, pause_list *pauses);
