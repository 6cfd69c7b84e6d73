/* Figures that a profile's histograms and curves give. Each is NAN where there is nothing to count.
 */
#pragma once

#include "harness/store/record_types.h"

/* The columns of a histogram's row. */
typedef enum {
    BUCKET_BOUND,
    BUCKET_OBJECTS,
    BUCKET_BYTES
} bucket_column;

static inline double bucket_cell(const json_t *histogram, size_t row, bucket_column column) {
    return json_number_value(json_array_get(json_array_get(histogram, row), column));
}

/* The bound of the first bucket by which half of the total has been counted, if there is one. */
double histogram_median(const json_t *histogram, bucket_column column, int64_t total);

/* For a figure that, in a snapshot or a dump, would tell only of its loading. */
static inline double unless_still(const profile_record *profile, double figure) {
    return profile->tracing_only ? NAN : figure;
}

/* The share of allocated bytes in the buckets above that size. */
double share_larger_than(const profile_record *profile, double bytes);

/* From `survival` or `old_to_young_stores`. NAN unless a program filled a nursery of that size. */
double at_nursery(const profile_record *profile, const json_t *by_size, uint64_t bytes);

/* The peak or, where a record lacks that, the most that the live curve or the shape shows. A still
 * heap's curve is only of its loading. */
double highest_live_bytes(const profile_record *profile);
