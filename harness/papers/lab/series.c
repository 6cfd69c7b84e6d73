#include "harness/papers/lab/series.h"

#include <string.h>

static bool spec_fits(const char *spec, const char *wanted) {
    string_list have = {0}, want = {0};
    split_string(spec, ':', &have);
    split_string(wanted, ':', &want);
    bool fits = true;
    for (size_t i = 0; fits && i < want.count; i++) {
        fits = false;
        for (size_t j = 0; !fits && j < have.count; j++)
            fits = same_string(want.items[i], have.items[j]);
    }
    string_list_free(&have);
    string_list_free(&want);
    return fits;
}

series find_series(lab *self, const run_list *runs, const char *workload, const char *collector,
                   int64_t heap_bytes) {
    series found = {self, NULL, 0};
    for (size_t i = 0; i < runs->count; i++) {
        const run_record *run = &runs->items[i];
        if (!found.runs && (!heap_bytes || run->heap_bytes == heap_bytes) &&
            (!workload || spec_fits(run->workload, workload)) &&
            spec_fits(run->collector, collector))
            found.runs = run;
        found.count += found.runs && run->position == found.runs->position;
    }
    return found;
}

const run_record *series_ending(series of) {
    for (size_t i = 0; i < of.count; i++)
        if (of.runs[i].outcome != OUTCOME_OK)
            return &of.runs[i];
    return of.runs;
}

/* The caller frees the items. It is empty unless every run gives the measure. */
static repeats repeats_with(series of, measure what) {
    const run_record *ending = series_ending(of);
    bool needs_pause =
        what == MEASURE_GC_TIME || what == MEASURE_GC_SHARE || measures[what].topic == TOPIC_PAUSES;
    size_t having = 0;
    while (having < of.count && isfinite(measure_of(&of.runs[having].head, what)))
        having++;
    repeats all = {0};
    if (!ending)
        return all;
    if (ending->outcome != OUTCOME_OK)
        lab_trouble(of.lab, "%s under %s ended as %s", ending->workload_name,
                    ending->collector_name, outcome_name(ending->outcome));
    else if (ending->collections == 0 && needs_pause)
        lab_trouble(of.lab, "%s never collected on %s", ending->collector_name,
                    ending->workload_name);
    else if (having < of.count)
        lab_trouble(of.lab, "%s under %s gave no %s", ending->workload_name, ending->collector_name,
                    measures[what].name);
    else
        for (size_t i = 0; i < of.count; i++)
            LIST_PUSH(all, &of.runs[i]);
    return all;
}

estimate median_of(series of, measure what) {
    repeats runs = repeats_with(of, what);
    estimate median = repeats_median(&runs, what);
    free(runs.items);
    return median;
}

double value_of(series of, measure what) {
    return median_of(of, what).value;
}

double per_collection(series of, measure what) {
    return value_of(of, what) / value_of(of, MEASURE_COLLECTIONS);
}

estimate ratio_of(series of, series baseline, measure what) {
    repeats above = repeats_with(of, what), below = repeats_with(baseline, what);
    estimate ratio = repeats_ratio(&above, what, &below, what);
    free(above.items);
    free(below.items);
    return ratio;
}

estimate interleaved_ratio(series of, series baseline, measure what) {
    repeats above = repeats_with(of, what), below = repeats_with(baseline, what);
    size_t rounds = MIN(above.count, below.count);
    double *ratios = must_alloc(rounds, sizeof *ratios);
    for (size_t i = 0; i < rounds; i++)
        ratios[i] =
            measure_of(&above.items[i]->head, what) / measure_of(&below.items[i]->head, what);
    stats_sort(ratios, rounds);
    estimate median = stats_median(ratios, rounds);
    free(ratios);
    free(above.items);
    free(below.items);
    return median;
}

const any_record *find_record(lab *self, const record_list *records, const char *collector) {
    for (size_t i = 0; i < records->count; i++) {
        const any_record *record = records->items[i];
        if (!spec_fits(record->collector, collector))
            continue;
        if (record->outcome == OUTCOME_OK)
            return record;
        lab_trouble(self, "%s under %s ended as %s", record->workload_name, collector,
                    outcome_name(record->outcome));
    }
    return NULL;
}
