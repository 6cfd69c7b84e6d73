/* Whole distributions of an entry's pauses and of its requests' latencies. */
#pragma once

#include "harness/results/contest.h"

typedef struct {
    double share, ns;
} ranked_time;

typedef LIST(ranked_time) distribution; /* in rising order; the caller frees `items` */

typedef enum {
    PAUSES_MAJOR, /* whole collections */
    PAUSES_MINOR,
    PAUSES_STEPS, /* of incremental cycles */
    PAUSES_OTHER, /* the file names no kind that is known */
    PAUSE_CLASSES
} pause_class;

/* Each pause is at its median over the runs if they all made the same pauses, and otherwise as in
 * the typical run. Its share is that of the pauses of its class that come before it in length, so
 * the longest of ten is at 0.9 and nothing lies beyond. Only the tail is kept whole.
 * All are empty if the pauses cannot be read. */
void pause_distributions(const entry *e, distribution classes[PAUSE_CLASSES]);

/* At each share of the typical run's `latency_curve`, the median of the runs that have it. */
distribution latency_distribution(const entry *e);
