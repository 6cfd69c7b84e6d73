#include "harness/results/profile.h"

double histogram_median(const json_t *histogram, bucket_column column, int64_t total) {
    double counted = 0;
    for (size_t row = 0; total > 0 && row < json_array_size(histogram); row++) {
        counted += bucket_cell(histogram, row, column);
        if (2 * counted >= (double)total)
            return bucket_cell(histogram, row, BUCKET_BOUND);
    }
    return NAN;
}

double share_larger_than(const profile_record *profile, double bytes) {
    double larger = 0;
    for (size_t row = 0; row < json_array_size(profile->sizes); row++)
        if (bucket_cell(profile->sizes, row, BUCKET_BOUND) > bytes)
            larger += bucket_cell(profile->sizes, row, BUCKET_BYTES);
    return profile->allocated_bytes > 0 ? larger / (double)profile->allocated_bytes : NAN;
}

double at_nursery(const profile_record *profile, const json_t *by_size, uint64_t bytes) {
    char key[24];
    snprintf(key, sizeof key, "%" PRIu64, bytes);
    return isnan(json_get_real(profile->survival, key))
               ? NAN
               : unless_still(profile, json_get_real(by_size, key));
}

double highest_live_bytes(const profile_record *profile) {
    if (profile->peak_live_bytes != ABSENT)
        return (double)profile->peak_live_bytes;
    const json_t *curve = profile->live_curve;
    double highest = profile->shape.live_bytes == ABSENT ? NAN : (double)profile->shape.live_bytes;
    for (size_t i = 0; !profile->tracing_only && i < json_array_size(curve); i++)
        highest = fmax(highest, json_number_value(json_array_get(json_array_get(curve, i), 1)));
    return highest;
}
