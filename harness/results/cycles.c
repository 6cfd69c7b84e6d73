#include "harness/results/cycles.h"

#include "harness/results/baseline.h"
#include "harness/results/measures.h"

const any_record *cycles_baseline(const record_group *group, const char *named) {
    const record_list *records = &group->records;
    for (size_t i = records->count; !named && i-- > 0;)
        if (*AS_RECORD(cache, records->items[i])->baseline)
            named = AS_RECORD(cache, records->items[i])->baseline;
    baseline_candidate *candidates = must_alloc(records->count, sizeof *candidates);
    for (size_t i = 0; i < records->count; i++) {
        const cache_record *record = AS_RECORD(cache, records->items[i]);
        candidates[i] = (baseline_candidate){record->collector, record->collector_position, true};
    }
    size_t chosen = choose_baseline(candidates, records->count, named);
    free(candidates);
    return chosen < records->count ? records->items[chosen] : NULL;
}

double cycles_ratio(const any_record *record, const any_record *baseline) {
    if (!baseline || baseline->outcome != OUTCOME_OK || record->outcome != OUTCOME_OK)
        return NAN;
    return measure_of(record, MEASURE_CYCLES) / measure_of(baseline, MEASURE_CYCLES);
}
