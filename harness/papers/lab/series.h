/* Reading figures off a command's records. What is missing, or did not end as ok, reads as NAN. */
#pragma once

#include "harness/papers/lab/lab.h"
#include "harness/results/repeats.h"

/* The repetitions of one workload, collector and heap. */
typedef struct {
    lab *lab; /* which is told why a figure is missing */
    const run_record *runs;
    size_t count;
    /* If this is set, each run's times are scaled so that it spends that long outside pauses. Where
     * the mutator always does the same work, that takes out the machine's changing speed. */
    double mutator_ns;
} series;

/* The first that fits. A name may leave out options; a NULL workload and a heap of 0 fit any. */
series find_series(lab *self, const run_list *runs, const char *workload, const char *collector,
                   int64_t heap_bytes);

/* The first run that did not end as ok, or else the first; NULL if there is none. */
const run_record *series_ending(series of);

double value_in_run(series of, size_t repetition, measure what);
estimate median_of(series of, measure what);
double value_of(series of, measure what); /* that median, without its interval */
double per_collection(series of, measure what);
estimate ratio_of(series of, series baseline, measure what);

/* The same for two series of different commands that went through lab_interleave. */
estimate interleaved_ratio(series of, series baseline, measure what);

/* One collector's record among those of `faults` or `cache`, or NULL. */
const any_record *find_record(lab *self, const record_list *records, const char *collector);

/* For a sentence: the text lasts to the end of the statement. */
#define AS(unit, value) quantity(UNIT_##unit, value)
