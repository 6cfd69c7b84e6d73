/* Exact statistics of one run's pauses. Pauses are in order, do not overlap, and lie in the run. */
#pragma once

#include "harness/base/base.h"

typedef struct {
    uint64_t start_ns, length_ns;
} pause_span;

/* Minimum mutator utilisation: the mutator's least share of any window of this length. A window
 * longer than the run is taken as the whole run. */
double stats_mmu(const pause_span *pauses, size_t count, uint64_t total_ns, uint64_t window_ns);

/* Bounded mutator utilisation: its least share of any window at least this long. */
double stats_bmu(const pause_span *pauses, size_t count, uint64_t total_ns, uint64_t window_ns);

/* Cuts the run into `slices` equal times and keeps the longest pause that starts in each, so the
 * longest of all is always kept. No more than `slices` pauses are kept whole. Returns how many
 * were written to `kept`, which has room for `slices`. */
size_t stats_thin_pauses(const pause_span *pauses, size_t count, uint64_t total_ns, size_t slices,
                         pause_span *kept);
