#include "harness/analysis/cycles.h"

#include <math.h>

#include "harness/analysis/label.h"
#include "harness/analysis/measures.h"

static int64_t position_of(const any_record *record) {
    return MAX(AS_RECORD(cache, record)->collector_position, 0);
}

/* On the command line. A run that was lost and made again is not the first in its file. */
static const any_record *first_named(const record_list *records) {
    const any_record *first = records->items[0];
    for (size_t i = 1; i < records->count; i++)
        if (position_of(records->items[i]) < position_of(first))
            first = records->items[i];
    return first;
}

const any_record *cycles_baseline(const record_group *group, const char *named) {
    const record_list *records = &group->records;
    for (size_t i = records->count; !named && i-- > 0;)
        if (*AS_RECORD(cache, records->items[i])->baseline)
            named = AS_RECORD(cache, records->items[i])->baseline;
    if (!named)
        return first_named(records);
    const any_record *found = NULL;
    int best = 0;
    for (size_t i = 0; i < records->count; i++) {
        int match = baseline_match(records->items[i]->collector, named);
        found = match > best ? records->items[i] : found;
        best = MAX(best, match);
    }
    return found;
}

double cycles_ratio(const any_record *record, const any_record *baseline) {
    if (!baseline || baseline->outcome != OUTCOME_OK || record->outcome != OUTCOME_OK)
        return NAN;
    return measure_of(record, MEASURE_CYCLES) / measure_of(baseline, MEASURE_CYCLES);
}
